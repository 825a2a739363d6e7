//! The depth-first search through the clusters.
//!
//! A check is *open* if it is not zero on the cluster. A word is *within reach* if it holds the cluster and no further
//! point that is *barred*. Invariant: a sought word within reach of a cluster is that cluster, or is within reach of
//! one of its branches, or holds a banned pair.
//!
//! A point is *active* if it is not barred and meets an open check. A check is *lonely* if it is not open and just
//! one active point meets it. A word that holds that point then needs an inactive one there too.
//!
//! The clusters of one size are the units of work. So all threads must walk the same tree above them, and no choice
//! may depend on what a thread did below them.

use super::clusters::{BASE_SIZE, Rules};
use super::{Outcome, Runner, Worker};
use crate::algebra::{Row, row};

/// What each point has to pay with. Prices are rounded down to whole fractions of it.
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
    let share = (UNIT as usize / rules.checks_of.iter().map(Vec::len).fold(1, usize::max)) as u32;
    runner.share(points as f64 * 4_f64.powi(limit as i32), |worker| {
        let mut state = State {
            syndrome: vec![0; checks],
            places: vec![0; checks],
            prices: vec![0; checks],
            actives_at: vec![0; checks],
            counts: vec![0; points],
            means: vec![0; points],
            bans: vec![Vec::new(); points],
            room: rules.trivial_words.iter().map(size).collect(),
            ..State::default()
        };
        let search = Search { rules, limit, meet, share };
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
    /// What a point that is not active can give to each of its checks.
    share: u32,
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
    /// While prices are set: the active points, what each can pay, and their number at each check. Otherwise zero.
    active: Vec<usize>,
    means: Vec<u32>,
    actives_at: Vec<u32>,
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
        worker.tick(200 + state.counts.len())?;
        state.bar(point);
        let size = state.cluster.len() + 1;
        // The units of work lie deep enough to be many, and no deeper than the look-up.
        let unit_size = (2 + self.limit / 4).min(self.limit.max(2) - 1);
        if size == unit_size && !worker.claims() {
            return Ok(());
        }
        if size + 1 >= self.limit {
            return self.look_up_last(state, point);
        }
        let (barred_before, first) = (state.barred.len(), state.branches.len());
        state.take(self.rules, point);
        if state.open.is_empty() {
            self.meet(state.cluster.iter())?
        } else {
            self.push_branches(state)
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

    /// Meets the words that are made of the cluster, this point, and at most one more within the limit.
    fn look_up_last(&self, state: &State, point: usize) -> Outcome {
        let (rules, points) = (self.rules, || state.cluster.iter().chain([&point]));
        let syndrome = row::sum(rules.problem.field(), points().flat_map(|&j| &rules.checks_of[j]).copied());
        if syndrome.is_empty() {
            return self.meet(points());
        }
        let may_follow = |&&last: &&usize| self.limit > 1 && state.counts[last] >= 0;
        let mut lasts = rules.cancelling.get(&syndrome).into_iter().flatten().filter(may_follow);
        lasts.try_for_each(|last| self.meet(points().chain([last])))
    }

    fn meet<'p>(&self, points: impl Iterator<Item = &'p usize>) -> Outcome {
        let Rules { problem, values, .. } = self.rules;
        let terms = points.flat_map(|point| problem.vector(point / values, point % values + 1));
        (self.meet)(&row::sum(problem.field(), terms))
    }

    /// Pushes the points with which a word within the limit could satisfy one of the open checks.
    fn push_branches(&self, state: &mut State) {
        let State { cluster, syndrome, open, counts, branches, active, means, actives_at, prices, .. } =
            state;
        let rules = self.rules;
        let checks_of = |point: usize| rules.checks_of[point].iter().map(|&(check, _)| check);
        for &point in open.iter().flat_map(|&check| &rules.points_of[check]) {
            if counts[point] > 0 && means[point] == 0 {
                means[point] = UNIT;
                active.push(point);
                checks_of(point).for_each(|check| actives_at[check] += 1);
            }
        }
        open.iter().for_each(|&check| prices[check] = u32::MAX);
        for &point in active.iter() {
            let lonely = checks_of(point).filter(|&check| (syndrome[check] == 0) & (actives_at[check] == 1));
            means[point] += lonely.count() as u32 * self.share;
            let offer = means[point] / counts[point] as u32;
            checks_of(point).for_each(|check| prices[check] = prices[check].min(offer));
        }
        // Each further point within the limit has one unit. What a point does not spend on prices is lost.
        let total: i64 = open.iter().map(|&check| i64::from(prices[check])).sum();
        let spare = (self.limit - cluster.len()) as i64 * i64::from(UNIT) - total;
        if spare >= 0 {
            let loss = |point: usize| means[point] - checks_of(point).map(|check| prices[check]).sum::<u32>();
            let narrowest = open.iter().min_by_key(|&&check| (actives_at[check], prices[check], check));
            let points = &rules.points_of[*narrowest.expect("a check is open")];
            branches.extend(points.iter().filter(|&&j| counts[j] > 0 && i64::from(loss(j)) <= spare));
        }
        for point in active.drain(..) {
            means[point] = 0;
            checks_of(point).for_each(|check| actives_at[check] = 0);
        }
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
