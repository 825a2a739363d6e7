//! Chooses among the methods by their prices, and gives the probes their share of the time.
//!
//! The windows apply to every target, and their probes find the light words. Another method takes over where it is
//! clearly cheaper. No choice here can make an answer wrong.

use super::algebra::Algebra;
use super::clusters::{self, Clusters};
use super::cycles::Cycles;
use super::dual::Dual;
use super::folds::{Folds, Maps};
use super::windows::Windows;
use super::{GraphTarget, Method, Target};
use crate::code::Checks;
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::{Runner, Sink};
use crate::{Algorithm, Proof};

/// The share of the expected time that goes into looking for lighter words, which make the proof cheaper.
const PROBE_SHARE: f64 = 0.05;
/// The same while a theorem has the best bound, when a word of that weight may be all that is missing. The probes then
/// get up to this many times the time of the proof so far.
const PROBE_SHARE_AFTER_THEOREM: f64 = 0.3;
const PROBES_AFTER_THEOREM: f64 = 3.0;
/// That is unless sums of rows would reach the bound in this time.
const TELLING_COST: f64 = 1e9;
/// A forecast is then held back for this many nanoseconds of probes.
const LONGEST_WAIT: f64 = 1e10;
/// Folds begin once the probes have had this long, and get this many times their time.
const FOLDS_FROM: f64 = 2e7;
const FOLDS_BESIDE_PROBES: f64 = 1.0;
/// Probes run ahead of the proof by this much at most, in nanoseconds, so that the lower bound keeps rising.
const PROBE_LEAD: f64 = 3e7;
/// The same share and lead for an estimate, which no proof follows.
const ESTIMATE_SHARE: f64 = 0.25;
const ESTIMATE_LEAD: f64 = 2e9;
/// Dives get this many times the time of an estimate's probes, since the forecast hangs on the word that they find.
const DIVES_FOR_ESTIMATE: f64 = 2.5;
/// A rival must be this many times as cheap as the windows.
const RIVAL_MARGIN: f64 = 1.3;
/// From this cost on, the windows' tables are large. The clusters need next to no memory, and so win a near tie.
const LARGE_TABLES: f64 = 2e9;
/// The windows get this share of a rival's price first, since a lighter word may make them cheaper.
const SHARE_BEFORE_RIVAL: f64 = 0.15;
/// The clusters are priced by their first levels, which get this share of the best price.
const SCOUTING_SHARE: f64 = 0.03;
/// They get this many row reductions' time before the windows are planned at all.
const REDUCTIONS_BEFORE_WINDOWS: f64 = 20.0;
/// The clusters look for light words themselves, so that the probes get only this share of their time.
const PROBES_BESIDE_CLUSTERS: f64 = 0.1;
/// The rest of a search is taken to be at most this many times its past and next steps, where its price may yet fall.
const LOOK_AHEAD: f64 = 20.0;
/// The same for the theorems: by its past steps, and a share of the price that no lighter word is likely to undercut.
const THEOREM_LOOK_AHEAD: f64 = 60.0;
const SURE_SHARE: f64 = 1e-3;
const GREATEST_SURE_COST: f64 = 4e9;

pub(super) struct Choice<'a> {
    target: Target<'a>,
    options: &'a Options,
    pub windows: Windows<'a>,
    algebra: Option<Algebra<'a>>,
    /// The windows would take long to reach its bound.
    is_theorem_telling: bool,
    folds: Folds<'a>,
    dual: Option<Dual<'a>>,
    /// These two wait until there are sparse checks, as does a resumed state of the clusters.
    cycles: Option<Box<Cycles<'a>>>,
    clusters: Option<Box<Clusters<'a>>>,
    resumed: Option<clusters::State>,
    at_work: Bidder,
    last_bid: Option<Bid>,
}

/// The cheapest way to finish the proof.
#[derive(Clone, Copy)]
struct Bid {
    bidder: Bidder,
    cost: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Bidder {
    Windows,
    Dual,
    Clusters,
}

impl<'a> Choice<'a> {
    pub fn new(
        target: Target<'a>,
        windows: Windows<'a>,
        resumed: Option<clusters::State>,
        options: &'a Options,
    ) -> Choice<'a> {
        let dual = Dual::new(target, options);
        Choice {
            target,
            options,
            windows,
            algebra: Algebra::new(target, options),
            is_theorem_telling: false,
            folds: Folds::new(target, options.seed),
            dual,
            cycles: None,
            clusters: None,
            resumed,
            at_work: Bidder::Windows,
            last_bid: None,
        }
    }

    pub fn bound(&self) -> usize {
        self.leader().bound().max(self.algebra.as_ref().map_or(0, Algebra::bound))
    }

    pub fn explain(&self) -> Proof {
        let algebra = self.algebra.as_ref().filter(|algebra| algebra.bound() > self.leader().bound());
        algebra.map_or_else(|| self.leader().explain(), Algebra::explain)
    }

    /// Whether the other methods have had their chance, and the windows use no symmetry that a count could not.
    pub fn is_left_to_windows(&self) -> bool {
        let group = &self.windows.group;
        self.last_bid
            .is_some_and(|bid| bid.bidder == Bidder::Windows && LOOK_AHEAD * self.windows.spent() >= bid.cost)
            && self.clusters.is_none()
            && !self.is_witness_missing()
            && group.generators.len() <= 1
            && group.inversion.is_none()
    }

    /// Whether a bound that met no word is ahead of the searches.
    fn is_witness_missing(&self) -> bool {
        let by_theorem = self.algebra.as_ref().filter(|_| self.is_theorem_telling).map_or(0, Algebra::bound);
        let bound = by_theorem.max(self.dual.as_ref().map_or(0, Method::bound));
        bound > 0 && bound > self.clusters.as_deref().map_or(0, Method::bound).max(self.windows.bound())
    }

    /// The method with the greatest bound.
    fn leader(&self) -> &dyn Method {
        let rivals: [Option<&dyn Method>; 3] = [
            self.clusters.as_deref().map(|clusters| clusters as _),
            self.cycles.as_deref().map(|cycles| cycles as _),
            self.dual.as_ref().map(|dual| dual as _),
        ];
        let started = rivals.into_iter().flatten().filter(|rival| rival.bound() > 0);
        started
            .fold(&self.windows, |leader, rival| if rival.bound() >= leader.bound() { rival } else { leader })
    }

    /// The state of the clusters, if they have one, and then that of the windows.
    pub fn save(&self) -> Vec<u8> {
        let clusters = self.clusters.as_deref().map(Clusters::save);
        let mut bytes =
            clusters.or_else(|| self.resumed.as_ref().map(clusters::State::save)).unwrap_or_default();
        bytes.extend(self.windows.save());
        bytes
    }

    /// Looks for a theorem that is free, and sets up the clusters where they are forced or resumed.
    pub fn begin(&mut self, runner: &mut Runner) -> Flow {
        self.algebra.iter_mut().try_for_each(|algebra| algebra.glance(&mut runner.pulse()))?;
        let is_needed = self.resumed.is_some() || self.options.algorithm == Algorithm::Clusters;
        match self.target.part.filter(|_| is_needed && self.clusters.is_none()) {
            Some(part) => self.take_checks(part.any_checks(&mut runner.pulse())?, runner),
            None => Ok(()),
        }
    }

    fn take_checks(&mut self, checks: &'a Checks, runner: &mut Runner) -> Flow {
        self.windows.expect_sparse();
        if self.clusters.is_some() || !self.options.allows_clusters() && self.resumed.is_none() {
            return Ok(());
        }
        let target = GraphTarget::new(self.target, checks);
        if !self.options.forced.no_cycles {
            self.cycles = Cycles::new(target, &mut runner.pulse())?.map(Box::new);
        }
        let state = self.resumed.take().unwrap_or_default();
        self.clusters = Some(Box::new(Clusters::new(target, state, self.options, runner.resources)));
        Ok(())
    }

    /// Finds the checks and the symmetry that a search of this `cost` repays, for both searches.
    fn study(&mut self, cost: f64, runner: &mut Runner) -> Flow {
        let Some(part) = self.target.part.filter(|_| self.options.algorithm != Algorithm::Bz) else {
            return Ok(());
        };
        let pulse = &mut runner.pulse();
        if part.sparse_checks(cost, pulse)?.is_none()
            && part.lightest_checks(cost, pulse)?.is_none()
            && self.clusters.is_none()
        {
            return Ok(());
        }
        self.windows.grow_group(cost, pulse)?;
        let checks = part.any_checks(pulse)?;
        self.take_checks(checks, runner)?;
        self.clusters.iter_mut().for_each(|clusters| clusters.adopt(checks, &self.windows.group));
        Ok(())
    }

    /// Puts a method to work, unless the time goes into probes or a new plan.
    pub fn choose(&mut self, runner: &mut Runner) -> Flow<bool> {
        Ok(self.next_bidder(runner)?.map(|bidder| self.at_work = bidder).is_some())
    }

    pub fn at_work(&mut self) -> &mut (dyn Method + 'a) {
        match self.at_work {
            Bidder::Windows => &mut self.windows,
            Bidder::Dual => self.dual.as_mut().expect("it made a bid"),
            Bidder::Clusters => {
                match (self.cycles.as_deref_mut(), self.clusters.as_deref_mut().expect("they made a bid")) {
                    (Some(cycles), clusters) if !clusters.has_open_step() => cycles,
                    (_, clusters) => clusters,
                }
            }
        }
    }

    fn next_bidder(&mut self, runner: &mut Runner) -> Flow<Option<Bidder>> {
        if self.windows.has_open_step() {
            let bid = self.best_bid(runner)?;
            return Ok((!self.consult_algebra(bid, runner)?).then_some(Bidder::Windows));
        }
        self.look_at_given_checks(runner)?;
        if self.cycles.is_some() && self.options.allows_clusters() {
            return Ok(Some(Bidder::Clusters));
        }
        if self.windows.probe_first(runner)? {
            return Ok(None);
        }
        let limit = runner.lightest().limit();
        let bid = self.best_bid(runner)?;
        if self.consult_algebra(bid, runner)? {
            return Ok(None);
        }
        if self.clusters.as_deref().is_some_and(Clusters::has_open_step) {
            return Ok(Some(Bidder::Clusters));
        }
        if self.probe_within(self.probe_allowance(bid, runner), runner)? {
            return Ok(None);
        }
        if bid.bidder == Bidder::Clusters || self.may_scout(SCOUTING_SHARE * bid.cost, limit) {
            self.prepare_clusters(runner)?;
            let clusters = self.clusters.as_mut().expect("they made a bid");
            let has_dived = bid.bidder == Bidder::Clusters && clusters.dive(runner)?;
            return Ok((!has_dived).then_some(Bidder::Clusters));
        }
        let near_cost = self.windows.spent() + self.windows.next_cost();
        if bid.bidder == Bidder::Dual && near_cost > SHARE_BEFORE_RIVAL * bid.cost {
            return Ok(Some(Bidder::Dual));
        }
        if self.windows.reconsider_cover(runner)? {
            return Ok(None);
        }
        let had_clusters = self.clusters.is_some();
        self.study(bid.cost.min(LOOK_AHEAD * near_cost), runner)?;
        Ok((self.windows.is_planned() && had_clusters == self.clusters.is_some()).then_some(Bidder::Windows))
    }

    /// Tries the theorems that the search so far repays, with the next step of the clusters. Returns whether the bound rose.
    fn consult_algebra(&mut self, bid: Bid, runner: &mut Runner) -> Flow<bool> {
        let limit = runner.lightest().limit();
        let next = match &self.clusters {
            Some(clusters) if bid.bidder == Bidder::Clusters => clusters.spent() + clusters.next_cost(limit),
            _ => 0.0,
        };
        let near_cost = next + self.windows.spent() + self.windows.probe_cost();
        let sure_cost = THEOREM_LOOK_AHEAD * near_cost + (SURE_SHARE * bid.cost).min(GREATEST_SURE_COST);
        // The other threads wait while this one tries them.
        let duration = bid.cost / runner.resources.threads_for(bid.cost) as f64;
        self.consult_within(duration.min(sure_cost), runner)
    }

    fn consult_within(&mut self, cost: f64, runner: &mut Runner) -> Flow<bool> {
        let limit = runner.lightest().limit();
        let Some(algebra) = &mut self.algebra else { return Ok(false) };
        let has_risen = algebra.consult(cost, limit, &self.windows.group.cycle, &mut runner.pulse())?;
        if has_risen {
            self.is_theorem_telling = self.windows.rough_cost(algebra.bound() - 1) > TELLING_COST;
        }
        Ok(has_risen)
    }

    /// Runs a batch of folds or of probes, unless they have had their time. Returns whether it did.
    fn probe_within(&mut self, allowance: f64, runner: &mut Runner) -> Flow<bool> {
        let is_witness_missing = self.is_witness_missing();
        self.windows.expect_witness(is_witness_missing);
        let powers = self.algebra.as_ref().and_then(Algebra::powers).filter(|_| is_witness_missing);
        let maps = Maps { powers, generators: &self.windows.group.generators };
        let probed = self.windows.probe_cost();
        let are_worth_it = powers.is_some()
            || !maps.generators.is_empty() && probed > FOLDS_FROM && self.windows.are_probes_outmatched();
        let due = FOLDS_BESIDE_PROBES * probed - self.folds.spent;
        if are_worth_it && self.folds.apply() && due > 0.0 {
            return self.folds.run(maps, due, runner).map(|()| true);
        }
        self.windows.probe_within(allowance - self.folds.spent, runner)
    }

    fn look_at_given_checks(&mut self, runner: &mut Runner) -> Flow {
        let is_new = self.clusters.is_none() && self.options.algorithm != Algorithm::Bz;
        let Some(part) = self.target.part.filter(|part| is_new && part.whole.given.is_some()) else {
            return Ok(());
        };
        let cost = self.windows.rough_cost(runner.lightest().limit());
        part.sparse_checks(cost, &mut runner.pulse())?
            .map_or(Ok(()), |checks| self.take_checks(checks, runner))
    }

    /// Whether the next level of the clusters keeps them within this `allowance`.
    fn may_scout(&self, allowance: f64, limit: usize) -> bool {
        let clusters = self.clusters.as_ref().filter(|_| self.options.allows_clusters());
        clusters.is_some_and(|clusters| clusters.spent() + clusters.next_cost(limit) < allowance)
    }

    fn prepare_clusters(&mut self, runner: &mut Runner) -> Flow {
        let limit = runner.lightest().limit();
        self.study(
            self.clusters.as_ref().map_or(0.0, |clusters| clusters.worth_of_structure(limit)),
            runner,
        )?;
        self.best_bid(runner).map(drop)
    }

    /// Puts the clusters to work for an estimate, if it can afford a level that sharpens their price.
    pub fn scout(&mut self, runner: &mut Runner) -> Flow<bool> {
        self.at_work = Bidder::Clusters;
        self.look_at_given_checks(runner)?;
        if self.cycles.is_some() {
            return Ok(true);
        }
        while self.windows.probe_first(runner)? {}
        let allowance = (ESTIMATE_SHARE * self.best_bid(runner)?.cost).min(ESTIMATE_LEAD / 2.0);
        self.study(allowance, runner)?;
        if !self.may_scout(allowance, runner.lightest().limit()) {
            return Ok(false);
        }
        self.prepare_clusters(runner).map(|()| true)
    }

    /// The cost of the proof, or `None` while the probes go on.
    pub fn estimate(&mut self, runner: &mut Runner) -> Flow<Option<f64>> {
        if self.windows.probe_first(runner)? {
            return Ok(None);
        }
        let bid = self.best_bid(runner)?;
        let mut allowance = (ESTIMATE_SHARE * bid.cost).min(ESTIMATE_LEAD);
        if self.consult_within(bid.cost.min(LOOK_AHEAD * allowance), runner)? {
            return Ok(None);
        }
        if let Some(clusters) = self.clusters.as_mut().filter(|_| bid.bidder == Bidder::Clusters) {
            if clusters.dive_within(DIVES_FOR_ESTIMATE * allowance, runner)? {
                return Ok(None);
            }
            allowance *= PROBES_BESIDE_CLUSTERS;
        }
        if self.probe_within(allowance, runner)? {
            return Ok(None);
        }
        if self.best_bid(runner)?.bidder != Bidder::Clusters {
            self.windows.reconsider_cover(runner)?;
        }
        Ok(Some(self.best_bid(runner)?.cost * (1.0 + PROBE_SHARE)))
    }

    /// Prices every method, and makes the best price the forecast.
    fn best_bid(&mut self, runner: &mut Runner) -> Flow<Bid> {
        let limit = runner.lightest().limit();
        let mut best = None;
        if let Some(clusters) = self
            .clusters
            .as_ref()
            .filter(|clusters| self.options.allows_clusters() || clusters.has_open_step())
        {
            self.windows.rival_cost = clusters.cost_to(limit);
            best = Some(Bid { bidder: Bidder::Clusters, cost: self.windows.rival_cost });
        }
        let is_alone = self.options.algorithm == Algorithm::Clusters
            || self.may_scout(REDUCTIONS_BEFORE_WINDOWS * self.windows.window_setup(), limit);
        let best = match best {
            Some(bid) if is_alone && !self.windows.has_open_step() => bid,
            _ => self.bid_against(best, runner)?,
        };
        self.last_bid = Some(best);
        runner.monitor.status.remaining = Some(best.cost);
        runner.monitor.status.is_premature = match &self.clusters {
            _ if self.is_witness_missing()
                && self.windows.probe_cost() < LONGEST_WAIT.min(PROBE_SHARE * best.cost) =>
            {
                true
            }
            Some(clusters) if best.bidder == Bidder::Clusters => clusters.is_premature(runner),
            _ => self.windows.is_premature(best.cost, runner)?,
        };
        Ok(best)
    }

    fn bid_against(&mut self, clusters: Option<Bid>, runner: &mut Runner) -> Flow<Bid> {
        let by_windows = self.windows.price(f64::INFINITY, runner)?.expect("the windows always apply");
        let mut best = Bid { bidder: Bidder::Windows, cost: by_windows };
        let margin = if by_windows > LARGE_TABLES { RIVAL_MARGIN } else { 1.0 };
        best = clusters.filter(|bid| bid.cost < margin * by_windows).unwrap_or(best);
        let to_beat = best.cost.min(by_windows / RIVAL_MARGIN);
        if let Some(dual) = &mut self.dual
            && let Some(cost) = dual.price(to_beat, runner)?.filter(|&cost| cost < to_beat)
        {
            best = Bid { bidder: Bidder::Dual, cost };
        }
        Ok(best)
    }

    /// What the probes may have cost in all by now.
    fn probe_allowance(&self, bid: Bid, runner: &Runner) -> f64 {
        let mut spent = self.windows.spent();
        let (share, mut lead) = if self.is_witness_missing() {
            (
                PROBE_SHARE_AFTER_THEOREM,
                PROBE_LEAD + PROBES_AFTER_THEOREM * (spent + self.windows.probe_cost() / 4.0),
            )
        } else {
            (PROBE_SHARE, PROBE_LEAD + spent)
        };
        if let Some(clusters) = &self.clusters {
            spent += clusters.spent();
            let by_clusters = clusters.spent() + clusters.next_cost(runner.lightest().limit());
            lead = if bid.bidder == Bidder::Clusters { PROBES_BESIDE_CLUSTERS * by_clusters } else { lead };
        }
        // Other processes wait while this one probes.
        (share * (bid.cost + spent)).min(lead) / runner.monitor.processes() as f64
    }
}
