//! Chooses among the methods by their prices, and gives the probes their share of the time.
//!
//! The windows apply to every target, and their probes find the light words. Another method takes over where it is
//! clearly cheaper. No choice here can make an answer wrong.

use super::dual::Dual;
use super::windows::Windows;
use super::{Method, Target};
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::Runner;

/// The share of the expected time that goes into looking for lighter words, which make the proof cheaper.
const PROBE_SHARE: f64 = 0.05;
/// The same once a rival has given its bound, when a word of that weight may be all that is missing.
const PROBE_SHARE_AFTER_RIVAL: f64 = 0.5;
/// Probes run ahead of the proof by this much at most, in nanoseconds, so that the lower bound keeps rising.
const PROBE_LEAD: f64 = 3e7;
/// The same share and lead for an estimate, which no proof follows.
const ESTIMATE_SHARE: f64 = 0.25;
const ESTIMATE_LEAD: f64 = 2e9;
/// A rival must be this many times as cheap as the windows.
const RIVAL_MARGIN: f64 = 1.3;
/// The windows get this share of a rival's price first, since a lighter word may make them cheaper.
const SHARE_BEFORE_RIVAL: f64 = 0.15;

pub(super) struct Choice<'a> {
    pub windows: Windows<'a>,
    rivals: Vec<Box<dyn Method + 'a>>,
    /// A rival has been at work since the windows last probed.
    is_rival_news: bool,
}

/// The cheapest way to finish the proof.
#[derive(Clone, Copy)]
struct Bid {
    /// `None` for the windows.
    rival: Option<usize>,
    cost: f64,
}

impl<'a> Choice<'a> {
    pub fn new(target: Target<'a>, windows: Windows<'a>, options: &Options) -> Choice<'a> {
        let mut rivals: Vec<Box<dyn Method + 'a>> = Vec::new();
        if let Some(dual) = Dual::new(target, options) {
            rivals.push(Box::new(dual));
        }
        Choice { windows, rivals, is_rival_news: false }
    }

    /// The method with the greatest bound.
    pub fn leader(&self) -> &dyn Method {
        let started = self.rivals.iter().map(Box::as_ref).filter(|rival| rival.bound() > 0);
        started
            .fold(&self.windows, |leader, rival| if rival.bound() >= leader.bound() { rival } else { leader })
    }

    pub fn save(&self) -> Vec<u8> {
        self.windows.save().expect("the windows are saved")
    }

    /// The method whose step is next, or `None` if the time went into probes or a new plan.
    pub fn next_method(&mut self, runner: &mut Runner) -> Flow<Option<&mut (dyn Method + 'a)>> {
        if std::mem::take(&mut self.is_rival_news) {
            self.windows.renew_probes();
        }
        if self.windows.probe_first(runner)? {
            return Ok(None);
        }
        let bid = self.best_bid(runner)?;
        if self.windows.has_open_step() {
            return Ok(Some(&mut self.windows));
        }
        if self.windows.probe_within(self.probe_allowance(bid, runner), runner)? {
            return Ok(None);
        }
        if let Some(rival) = bid.rival
            && self.windows.spent() + self.windows.next_cost() > SHARE_BEFORE_RIVAL * bid.cost
        {
            self.is_rival_news = true;
            return Ok(Some(self.rivals[rival].as_mut()));
        }
        Ok(if self.windows.reconsider_cover(runner)? { None } else { Some(&mut self.windows) })
    }

    /// The cost of the proof, or `None` while the probes go on.
    pub fn estimate(&mut self, runner: &mut Runner) -> Flow<Option<f64>> {
        if self.windows.probe_first(runner)? {
            return Ok(None);
        }
        let allowance = (ESTIMATE_SHARE * self.best_bid(runner)?.cost).min(ESTIMATE_LEAD);
        if self.windows.probe_within(allowance, runner)? {
            return Ok(None);
        }
        self.windows.reconsider_cover(runner)?;
        Ok(Some(self.best_bid(runner)?.cost * (1.0 + PROBE_SHARE)))
    }

    /// Prices every method, and makes the best price the forecast.
    fn best_bid(&mut self, runner: &mut Runner) -> Flow<Bid> {
        let by_windows = self.windows.price(f64::INFINITY, runner)?.expect("the windows always apply");
        let mut best = Bid { rival: None, cost: by_windows };
        for (index, rival) in self.rivals.iter_mut().enumerate() {
            let to_beat = best.cost.min(by_windows / RIVAL_MARGIN);
            if let Some(cost) = rival.price(to_beat, runner)?.filter(|&cost| cost < to_beat) {
                best = Bid { rival: Some(index), cost };
            }
        }
        runner.monitor.status.remaining = Some(best.cost);
        runner.monitor.status.is_premature = self.windows.is_premature(best.cost, runner)?;
        Ok(best)
    }

    /// What the probes may have cost in all by now.
    fn probe_allowance(&self, bid: Bid, runner: &Runner) -> f64 {
        let has_rival_bound = self.rivals.iter().any(|rival| rival.bound() > 0);
        let share = if has_rival_bound { PROBE_SHARE_AFTER_RIVAL } else { PROBE_SHARE };
        let spent = self.windows.spent();
        // Other processes wait while this one probes.
        (share * (bid.cost + spent)).min(PROBE_LEAD + spent) / runner.monitor.processes() as f64
    }
}
