//! The depth-first search through the clusters.
//!
//! A check is *open* if it is not zero on the cluster. A word is *within reach* if it holds the cluster and no further
//! point that is *barred*. Invariant: a sought word within reach of a cluster is that cluster, or is within reach of
//! one of its branches, or holds a banned pair.
//!
//! The clusters of one size are the units of work. So all threads must walk the same tree above them, and no choice
//! may depend on what a thread did below them.

use super::clusters::{BASE_SIZE, Rules};
use super::{Outcome, Runner, Worker};
use crate::algebra::{Row, row};

/// What a point can pay. Prices are rounded down to whole fractions of it.
const UNIT: u32 = 720_720;
/// Subtracted from the count of a barred point, which makes that negative. The memory limit allows fewer checks.
const BAR: i32 = 1 << 30;
/// No more pairs than this are banned. Any part of the bans is as sound as the whole.
const MAX_BANS: usize = 1 << 18;

/// What is called for each cluster that leaves no check open.
type Meet<'a> = dyn Fn(&Row) -> Outcome + Sync + 'a;

pub fn search(rules: &Rules, limit: usize, runner: &Runner, meet: &Meet) -> Outcome {
    runner.start(limit)?;
    let (points, checks) = (rules.checks_of.len(), rules.points_of.len());
    let size = |word: &Vec<usize>| word.iter().map(|&point| rules.sizes[point]).sum();
    runner.share(points as f64 * 4_f64.powi(limit as i32), |worker| {
        let mut state = State {
            syndrome: vec![0; checks],
            places: vec![0; checks],
            prices: vec![0; checks],
            counts: vec![0; points],
            bans: vec![Vec::new(); points],
            room: rules.trivial_words.iter().map(size).collect(),
            ..State::default()
        };
        let search = Search { rules, limit, meet };
        rules.orbits.iter().try_for_each(|orbit| {
            search.branch(&mut state, orbit[0], worker)?;
            orbit.iter().for_each(|&point| state.bar(point));
            Ok(())
        })
    })
}

struct Search<'a> {
    rules: &'a Rules<'a>,
    limit: usize,
    meet: &'a Meet<'a>,
}

#[derive(Default)]
struct State {
    cluster: Vec<usize>,
    syndrome: Vec<u8>,
    /// The open checks, and the place of each in that list.
    open: Vec<usize>,
    places: Vec<usize>,
    /// The price of each open check, and zero for the others.
    prices: Vec<u32>,
    /// For each point, the number of open checks that it meets, less `BAR` if it is barred.
    counts: Vec<i32>,
    /// The barred points, in the order in which they were barred.
    barred: Vec<usize>,
    /// For each point, the points that make a banned pair with it.
    bans: Vec<Vec<usize>>,
    banned_pairs: usize,
    /// For each trivial word, its size less twice the size of the points that the cluster holds of it.
    room: Vec<i64>,
    /// The points to branch on, for all clusters on the way to this one.
    branches: Vec<usize>,
}

impl Search<'_> {
    /// Searches the words within reach that hold this point, and leaves it barred.
    fn branch(&self, state: &mut State, point: usize, worker: &mut Worker) -> Outcome {
        worker.tick(200)?;
        state.bar(point);
        let (barred_before, first) = (state.barred.len(), state.branches.len());
        state.take(self.rules, point);
        if state.cluster.len() != 2 + self.limit / 4 || worker.claims() {
            self.push_branches(state)?;
        }
        for index in first..state.branches.len() {
            let next = state.branches[index];
            if state.counts[next] >= 0 {
                self.branch(state, next, worker)?;
                if state.cluster.len() == 1 {
                    state.ban(self.rules, point, next);
                }
            }
        }
        state.branches.truncate(first);
        state.drop_last(self.rules);
        state.barred.drain(barred_before..).for_each(|point| state.counts[point] += BAR);
        Ok(())
    }

    /// Meets the cluster if no check is open. Otherwise pushes the points with which a word could satisfy one.
    fn push_branches(&self, state: &mut State) -> Outcome {
        let (rules, State { cluster, open, counts, prices, branches, .. }) = (self.rules, state);
        if open.is_empty() {
            let vector = |point: &usize| rules.problem.vector(point / rules.values, point % rules.values + 1);
            return (self.meet)(&row::sum(rules.problem.field(), cluster.iter().flat_map(vector)));
        }
        // Each further point within the limit has one unit, and the prices of the open checks must be paid.
        let mut spare = (self.limit - cluster.len()) as i64 * i64::from(UNIT);
        for &check in open.iter() {
            let most = rules.points_of[check].iter().fold(0, |most, &point| most.max(counts[point]));
            prices[check] = UNIT / most.max(1) as u32;
            spare -= i64::from(prices[check]);
            if most == 0 || spare < 0 {
                return Ok(());
            }
        }
        // What a point does not pay for its open checks is lost, and no more than `spare` may be.
        let paid = |point: usize| rules.checks_of[point].iter().map(|&(check, _)| prices[check]).sum::<u32>();
        let is_affordable = |&&point: &&usize| counts[point] > 0 && i64::from(UNIT - paid(point)) <= spare;
        let options = |check: usize| rules.points_of[check].iter().filter(is_affordable);
        let narrowest = open.iter().min_by_key(|&&check| (options(check).count(), check));
        branches.extend(options(*narrowest.expect("a check is open")));
        Ok(())
    }
}

impl State {
    /// Adds a point to the cluster, and bars the points that the rules forbid beside it.
    fn take(&mut self, rules: &Rules, point: usize) {
        self.cluster.push(point);
        rules.checks_of[point].iter().for_each(|&(check, product)| self.add_to_check(rules, check, product));
        let first_of_symbol = point - point % rules.values;
        (first_of_symbol..first_of_symbol + rules.values).for_each(|other| self.bar(other));
        self.bar_banned(point);
        for &word in &rules.trivial_words_of[point] {
            self.room[word] -= 2 * rules.sizes[point];
            let room = self.room[word];
            if room < 3 * BASE_SIZE {
                let too_large =
                    rules.trivial_words[word].iter().filter(|&&other| 2 * rules.sizes[other] > room);
                too_large.for_each(|&other| self.bar(other));
            }
        }
    }

    /// Undoes `take`, apart from the bars.
    fn drop_last(&mut self, rules: &Rules) {
        let point = self.cluster.pop().expect("the cluster has a point");
        for &(check, product) in &rules.checks_of[point] {
            self.add_to_check(rules, check, rules.problem.field().negative(product));
        }
        rules.trivial_words_of[point].iter().for_each(|&word| self.room[word] += 2 * rules.sizes[point]);
    }

    #[inline]
    fn add_to_check(&mut self, rules: &Rules, check: usize, product: u8) {
        let old = self.syndrome[check];
        self.syndrome[check] = rules.problem.field().add(old, product);
        let change = if old == 0 {
            self.places[check] = self.open.len();
            self.open.push(check);
            1
        } else if self.syndrome[check] == 0 {
            self.places[self.open[self.open.len() - 1]] = self.places[check];
            self.open.swap_remove(self.places[check]);
            self.prices[check] = 0;
            -1
        } else {
            return;
        };
        rules.points_of[check].iter().for_each(|&point| self.counts[point] += change);
    }

    /// Bans the images of a root and a second point whose branch is done.
    fn ban(&mut self, rules: &Rules, root: usize, second: usize) {
        rules.group.walk_orbit(&[root.min(second), root.max(second)], |pair| {
            let is_new = self.banned_pairs < MAX_BANS && !self.bans[pair[0]].contains(&pair[1]);
            if is_new {
                self.banned_pairs += 1;
                (0..2).for_each(|i| self.bans[pair[i]].push(pair[1 - i]));
            }
            is_new
        });
        self.bar_banned(root);
    }

    fn bar_banned(&mut self, point: usize) {
        (0..self.bans[point].len()).for_each(|index| self.bar(self.bans[point][index]));
    }

    #[inline]
    fn bar(&mut self, point: usize) {
        if self.counts[point] >= 0 {
            self.counts[point] -= BAR;
            self.barred.push(point);
        }
    }
}
