//! The one search for light words. It shares its work among the registered searches, by what each has been yielding.

use crate::error::Abort;
use crate::method::{Bid, Context, Situation, WORD_SEARCHES, WordSearch, Yields, damaged};
use crate::polling::Flow;
use crate::rng::Rng;
use crate::run::{Runner, SavedState};
use crate::stored::{Stored, stored_by_fields};
use crate::tuning::Work;
use crate::tuning::light_words::sharing::*;

/// Its number in checkpoints, which it shares with the methods.
pub(super) const TAG: u64 = 2;

#[derive(Default)]
pub(super) struct LightWords<'a> {
    /// That of all searches, in this run and earlier ones.
    pub work: Work,
    /// The batches of earlier runs. The random choices depend on their number, so that a resumed run makes new ones.
    earlier_batches: u64,
    batches: u64,
    /// They are set up for the first batch, which a small code never has.
    searches: Option<Box<Searches<'a>>>,
}

struct Searches<'a> {
    /// In the order of the registry, each with its work.
    each: Vec<(Box<dyn WordSearch<'a> + 'a>, Work)>,
    yields: Yields,
}

impl<'a> Searches<'a> {
    /// Each with the number of its search.
    fn bids(&mut self, situation: Situation, context: &Context<'a>) -> Vec<(usize, Bid)> {
        let forced = context.options.forced.word_search;
        let allowed =
            (0..self.each.len()).filter(|&index| forced.is_none_or(|name| name == WORD_SEARCHES[index].name));
        allowed.filter_map(|index| Some((index, self.each[index].0.bid(situation, context)?))).collect()
    }

    /// The bid whose search lags most behind its share of the `work` so far, among those that need no more than is `left`.
    fn furthest_behind(&self, bids: &[(usize, Bid)], work: Work, left: Work) -> Option<(usize, Bid)> {
        let promise = |index: usize| {
            let words = self.yields.of(index);
            // A lucky first batch must not look like a high rate.
            let spent = self.each[index].1 + work / 64.0 + LEAST_BATCH;
            words / (1.0 + (words / PROMISING_WORDS).powi(2)) / spent
        };
        let all_promise = bids.iter().map(|&(index, _)| promise(index)).sum::<f64>().max(f64::MIN_POSITIVE);
        let all_shares: f64 = bids.iter().map(|(_, bid)| bid.share).sum();
        let work_per_share = |&(index, bid): &(usize, Bid)| {
            let share = (1.0 - SHARE_BY_YIELD) * bid.share / all_shares
                + SHARE_BY_YIELD * promise(index) / all_promise;
            (self.each[index].1 + bid.least_work) / share
        };
        let affordable = bids.iter().copied().filter(|(_, bid)| bid.least_work <= left);
        affordable.min_by(|a, b| work_per_share(a).total_cmp(&work_per_share(b)))
    }
}

/// What a checkpoint keeps.
struct Record {
    batches: u64,
    work: Work,
    expected_meetings: f64,
}

stored_by_fields! {
    Record { batches, work, expected_meetings }
}

/// How far the search may go.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// What it may have cost in all.
    pub work: Work,
    /// It ends once it would have met a given word within the limit this often, on average.
    pub meetings: f64,
}

impl<'a> LightWords<'a> {
    pub fn resumed(saved: &[u8], context: &mut Context) -> Result<LightWords<'a>, Abort> {
        let is_sane = |record: &Record| {
            record.batches < 1 << 62 && record.work >= 0.0 && record.expected_meetings >= 0.0
        };
        let record = Record::from_bytes(saved).filter(is_sane);
        let record =
            record.ok_or_else(|| damaged("its record of the search for light words cannot be read"))?;
        context.expected_meetings = record.expected_meetings;
        Ok(LightWords { work: record.work, earlier_batches: record.batches, ..LightWords::default() })
    }

    pub fn save(&self, context: &Context) -> SavedState {
        let batches = self.earlier_batches + self.batches;
        let record = Record { batches, work: self.work, expected_meetings: context.expected_meetings };
        SavedState { tag: TAG, bytes: record.to_bytes(), ..SavedState::default() }
    }

    fn searches(&mut self, context: &Context<'a>) -> &mut Searches<'a> {
        self.searches.get_or_insert_with(|| {
            let each = Vec::from_iter(WORD_SEARCHES.iter().map(|entry| ((entry.start)(context), 0.0)));
            Box::new(Searches { yields: Yields::new(each.len()), each })
        })
    }

    /// Runs one batch of the search that is furthest behind its share. Returns whether the `allowance` had room for one.
    pub fn run_batch(
        &mut self,
        allowance: Allowance,
        situation: Situation,
        context: &mut Context<'a>,
        runner: &mut Runner,
    ) -> Flow<bool> {
        let (work, left) = (self.work, allowance.work - self.work);
        let wanted_meetings = allowance.meetings - context.expected_meetings;
        if left <= LEAST_BATCH || wanted_meetings <= 0.0 {
            return Ok(false);
        }
        let seed = Rng::stream(context.options.seed, self.earlier_batches).next();
        let searches = self.searches(context);
        let mut bids = searches.bids(Situation { work, ..situation }, context);
        if bids.is_empty() {
            bids = searches.bids(Situation { work, is_alone: true, ..situation }, context);
        }
        let Some((index, bid)) = searches.furthest_behind(&bids, work, left) else { return Ok(false) };
        // Batches grow, since the first ones lower the limit and with it the allowance. A search with no rival needs fewer.
        let growth = if bids.len() > 1 { CONTESTED_BATCH_SHARE } else { LONE_BATCH_SHARE };
        let batch = (growth * work).clamp(FIRST_BATCH, GREATEST_BATCH).min(left).max(bid.least_work);
        let Searches { each, yields } = searches;
        let mut finds = yields.finds(index, context.problem, runner.lightest());
        finds.seed = Rng::stream(seed, index as u64).next();
        (finds.is_contested, finds.wanted_meetings) = (bids.len() > 1, wanted_meetings);
        let spent_before = runner.monitor.status.spent;
        let outcome = each[index].0.run(batch, &finds, context, runner);
        let taken = outcome.unwrap_or(0.0).max(LEAST_BATCH);
        each[index].1 += taken;
        self.work += taken;
        self.batches += 1;
        runner.monitor.status.spent = spent_before + taken;
        outcome.map(|_| true)
    }

    /// What the proof would take after the lighter word that a search still expects.
    pub fn hoped_for_work(&mut self, context: &Context<'a>, runner: &mut Runner) -> Flow<Option<Work>> {
        let mut least = None;
        for (search, _) in &mut self.searches(context).each {
            least = search.hoped_for_work(context, runner)?.into_iter().chain(least).reduce(Work::min);
        }
        Ok(least)
    }

    /// About how many words of the least weight the searches of the whole code have found. The more there are, the less
    /// likely is a lighter one.
    pub fn confirmations(&self) -> f64 {
        let of_whole_code = (0..WORD_SEARCHES.len()).filter(|&index| WORD_SEARCHES[index].may_find_any_word);
        self.searches
            .as_ref()
            .map_or(0.0, |searches| of_whole_code.map(|index| searches.yields.of(index)).sum())
    }

    /// The name, the work and the yield of each search that has worked.
    pub fn summary(&self) -> impl Iterator<Item = (&'static str, Work, f64)> {
        self.searches.iter().flat_map(|searches| {
            let working = searches.each.iter().enumerate().filter(|(_, (_, work))| *work > 0.0);
            working.map(|(index, (_, work))| (WORD_SEARCHES[index].name, *work, searches.yields.of(index)))
        })
    }
}
