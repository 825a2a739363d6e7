//! The root runs the search as it would alone, and also grants ranges of units to the ranks that ask.
//!
//! A request carries the rank's last finished range together with its lightest word, so the root's ledger and
//! witness, and hence its checkpoints, never get ahead of each other.

use std::ops::Range;

use super::channel::Channel;
use super::messages::{Found, Grant, Request, decode};
use crate::polling::{Flow, Poller};
use crate::run::{Hit, Ledger, Lightest, Sink};
use crate::stored::Stored;
use crate::tuning::searches::sharing::{GRANT_COST, LEAST_SHARED_COST};

#[derive(Default)]
pub(super) struct Root {
    /// The number of the last job.
    job: u64,
    offer: Option<Offer>,
    waiting: Vec<Waiting>,
    pub grants: u64,
}

/// The job that is being shared.
struct Offer {
    bytes: Vec<u8>,
    cost: f64,
    units: u64,
}

/// A rank that waits for a grant.
struct Waiting {
    rank: i32,
    request: Request,
}

impl Root {
    /// Makes a step the job that is being shared, unless it is too small.
    pub fn offer(&mut self, units: u64, cost: f64, to_bytes: &dyn Fn() -> Flow<Vec<u8>>) -> Flow {
        if cost > LEAST_SHARED_COST && units > 1 {
            self.offer = Some(Offer { bytes: to_bytes()?, cost, units });
            self.job += 1;
        }
        Ok(())
    }

    pub fn withdraw(&mut self) {
        self.offer = None;
    }

    pub fn poll(&mut self, channel: &Channel, lightest: &Lightest, ledger: &Ledger) -> Flow {
        if self.offer.is_some() {
            self.take_in_results(channel, lightest, ledger)?;
            self.grant_units(channel, lightest, ledger);
        }
        Ok(())
    }

    fn take_in_results(&mut self, channel: &Channel, lightest: &Lightest, ledger: &Ledger) -> Flow {
        let mut flow = Ok(());
        while let Some((rank, bytes)) = channel.try_receive() {
            let mut request: Request = decode(&bytes);
            // The results of a job that was given up are dropped, words and units alike.
            if request.job == self.job {
                if let Some(Found { word, weight }) = request.found.take() {
                    flow = flow.and(
                        lightest.accept(Hit { word: &word, weight, is_first: true }, &mut Poller::unlinked()),
                    );
                }
                request.notes.iter().for_each(|&class| ledger.note(class));
                request.finished.iter().for_each(|units| ledger.finish(units.clone()));
            }
            self.waiting.push(Waiting { rank, request });
        }
        flow
    }

    fn grant_units(&mut self, channel: &Channel, lightest: &Lightest, ledger: &Ledger) {
        let Some(offer) = &self.offer else { return };
        let units_per_thread = (GRANT_COST * offer.units as f64 / offer.cost) as u64;
        while let Some(Waiting { rank, request }) = self.waiting.last() {
            let has_job = request.job == self.job;
            let last_end = request.finished.as_ref().filter(|_| has_job).map(|units| units.end);
            let choose = |waiting: &[Range<u64>]| {
                // Grants shrink towards the end, so that all ranks finish together.
                let fair_share = waiting.iter().map(length).sum::<u64>() / (2 * channel.size() as u64);
                let most = (units_per_thread * request.threads).min(fair_share).max(request.threads);
                apart(waiting, last_end, most)
            };
            let Some(units) = ledger.take_chosen(choose) else { break };
            channel.send(
                *rank,
                &Grant { job: self.job, cost: offer.cost, limit: lightest.limit(), units }.to_bytes(),
            );
            if !has_job {
                channel.send(*rank, &offer.bytes);
            }
            self.grants += 1;
            self.waiting.pop();
        }
    }
}

fn length(units: &Range<u64>) -> u64 {
    units.end - units.start
}

/// Up to `most` units from `wanted` if those wait, and otherwise from the middle of the longest waiting range. Ranks
/// thus work far apart, and each prepares few batches of units.
fn apart(waiting: &[Range<u64>], wanted: Option<u64>, most: u64) -> Option<Range<u64>> {
    let following = waiting.iter().find(|range| Some(range.start) == wanted).cloned();
    let second_half = || {
        waiting
            .iter()
            .max_by_key(|range| length(range))
            .map(|range| range.start.midpoint(range.end)..range.end)
    };
    let range = following.or_else(second_half)?;
    Some(range.start..range.end.min(range.start + most))
}
