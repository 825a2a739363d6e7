//! The depth-first search through the clusters.
//!
//! A check is *open* if it is not zero on the cluster. A word is *within reach* if it holds the cluster and no further
//! point that is *barred*. Invariant: a sought word within reach of a cluster is that cluster, or is within reach of
//! one of its branches.

use super::clusters::{BASE_SIZE, Meet, Rules};
use super::{Outcome, Runner};
use crate::algebra::row;

/// What a point pays. Prices are rounded down to whole fractions of it.
const UNIT: u32 = 720_720;
/// Subtracted from the reach of a barred point, which makes that negative.
const BAR: i32 = 1 << 30;

/// A node of the tree, with all that is needed to go on from it.
#[derive(Clone)]
pub struct Task {
    /// The number of the root's orbit. The earlier orbits are barred.
    pub rank: usize,
    /// The number of the branch. The images of the pairs of the earlier branches are banned.
    pub branch: usize,
    pub cluster: Vec<usize>,
    /// The points that are barred because other tasks have them.
    pub barred: Vec<usize>,
}

pub struct Search<'a> {
    rules: &'a Rules<'a>,
    runner: &'a Runner,
    meet: &'a Meet<'a>,
    rank: usize,
    branch: usize,
    cluster: Vec<usize>,
    syndrome: Vec<u8>,
    /// The open checks, and the place of each in that list.
    open: Vec<usize>,
    places: Vec<usize>,
    /// For each point, the number of open checks that it meets, less `BAR` if it is barred.
    reach: Vec<i32>,
    /// The barred points, apart from the earlier orbits, in the order in which they were barred.
    barred: Vec<usize>,
    /// For each trivial word, its size less twice the size of the points that the cluster holds of it.
    room: Vec<i64>,
    /// The price of each open check, and zero for the others.
    prices: Vec<u32>,
    /// The points to branch on, for all clusters on the way to this one.
    branches: Vec<usize>,
    nodes: usize,
}

impl<'a> Search<'a> {
    pub fn new(rules: &'a Rules<'a>, runner: &'a Runner, meet: &'a Meet<'a>) -> Self {
        let checks = rules.points_of.len();
        let size = |word: &Vec<usize>| word.iter().map(|&point| rules.sizes[point] as i64).sum();
        Self {
            rules,
            runner,
            meet,
            rank: 0,
            branch: 0,
            cluster: Vec::new(),
            syndrome: vec![0; checks],
            open: Vec::new(),
            places: vec![0; checks],
            reach: vec![0; rules.checks_of.len()],
            barred: Vec::new(),
            room: rules.trivial_words.iter().map(size).collect(),
            prices: vec![0; checks],
            branches: Vec::new(),
            nodes: 0,
        }
    }

    /// Searches all that lies below a task.
    pub fn finish(&mut self, task: &Task) -> Outcome {
        if self.enter(task) {
            self.grow()?;
        }
        self.leave();
        Ok(())
    }

    /// Returns a task for each branch of a task.
    pub fn split(&mut self, task: &Task) -> Outcome<Vec<Task>> {
        if self.enter(task) {
            self.push_branches()?;
        }
        self.leave();
        let points = std::mem::take(&mut self.branches);
        let child = |index: usize| Task {
            cluster: [&task.cluster, &points[index..=index]].concat(),
            barred: [&task.barred, &points[..index]].concat(),
            ..*task
        };
        Ok((0..points.len()).map(child).collect())
    }

    /// Sets up the state of a task. Returns false if the rules bar one of its points.
    fn enter(&mut self, task: &Task) -> bool {
        let change = if task.rank > self.rank { -BAR } else { BAR };
        let orbits = &self.rules.orbits[self.rank.min(task.rank)..self.rank.max(task.rank)];
        orbits.iter().flatten().for_each(|&point| self.reach[point] += change);
        (self.rank, self.branch) = (task.rank, task.branch);
        task.barred.iter().for_each(|&point| self.bar(point));
        for &point in &task.cluster {
            if self.reach[point] < 0 {
                return false;
            }
            self.take(point);
        }
        true
    }

    fn leave(&mut self) {
        while !self.cluster.is_empty() {
            self.drop_last();
        }
        self.unbar_to(0);
    }

    fn grow(&mut self) -> Outcome {
        let (first, barred_before) = (self.branches.len(), self.barred.len());
        self.push_branches()?;
        for index in first..self.branches.len() {
            let point = self.branches[index];
            // This bar outlasts the branch: each word with the point is then done.
            self.bar(point);
            let barred_now = self.barred.len();
            self.take(point);
            self.grow()?;
            self.drop_last();
            self.unbar_to(barred_now);
        }
        self.branches.truncate(first);
        self.unbar_to(barred_before);
        Ok(())
    }

    /// Meets the cluster if no check is open. Otherwise pushes the points with which a word could satisfy one.
    fn push_branches(&mut self) -> Outcome {
        self.runner.tick(&mut self.nodes)?;
        let rules = self.rules;
        if self.open.is_empty() {
            let vector = |point: &usize| rules.problem.vector(point / rules.values, point % rules.values + 1);
            return (self.meet)(&row::sum(rules.problem.field(), self.cluster.iter().flat_map(vector)));
        }
        let Some(spare) = self.set_prices() else { return Ok(()) };
        // What a point does not pay for open checks is lost, and no more than `spare` may be.
        let (reach, prices) = (&self.reach, &self.prices);
        let is_affordable = |&point: &usize| {
            reach[point] > 0 && {
                let paid: u32 = rules.checks_of[point].iter().map(|&(check, _)| prices[check]).sum();
                u64::from(UNIT - paid) <= spare
            }
        };
        let options =
            |check: usize| rules.points_of[check].iter().map(|&point| point as usize).filter(is_affordable);
        let narrowest = self.open.iter().min_by_key(|&&check| options(check).count());
        self.branches.extend(options(*narrowest.expect("a check is open")));
        Ok(())
    }

    /// Prices the open checks, so that those of any point that is not barred cost at most one unit. Returns what is
    /// left of a unit for each further point within the limit, or `None` if the cluster cannot be completed.
    fn set_prices(&mut self) -> Option<u64> {
        let mut spare = (self.rules.limit - self.cluster.len()) as u64 * u64::from(UNIT);
        if spare == 0 {
            return None;
        }
        for &check in &self.open {
            let most = self.rules.points_of[check]
                .iter()
                .fold(0, |most, &point| most.max(self.reach[point as usize]));
            self.prices[check] = UNIT.checked_div(most as u32)?;
            spare = spare.checked_sub(u64::from(self.prices[check]))?;
        }
        Some(spare)
    }

    /// Adds a point to the cluster, and bars the points that the rules forbid beside it.
    fn take(&mut self, point: usize) {
        let rules = self.rules;
        self.cluster.push(point);
        rules.checks_of[point].iter().for_each(|&(check, product)| self.add_to_check(check, product));
        let first_of_symbol = point - point % rules.values;
        (first_of_symbol..first_of_symbol + rules.values).for_each(|other| self.bar(other));
        let branch = self.branch;
        let bans = rules.bans[point].iter().take_while(|&&(after, _)| (after as usize) < branch);
        bans.for_each(|&(_, other)| self.bar(other as usize));
        for &word in &rules.trivial_words_of[point] {
            self.room[word] -= 2 * rules.sizes[point] as i64;
            let room = self.room[word];
            if room < 3 * BASE_SIZE as i64 {
                let too_large =
                    rules.trivial_words[word].iter().filter(|&&other| 2 * rules.sizes[other] as i64 > room);
                too_large.for_each(|&other| self.bar(other));
            }
        }
    }

    /// Undoes `take`, apart from the bars.
    fn drop_last(&mut self) {
        let (rules, point) = (self.rules, self.cluster.pop().expect("the cluster has a point"));
        let field = rules.problem.field();
        rules.checks_of[point]
            .iter()
            .for_each(|&(check, product)| self.add_to_check(check, field.negative(product)));
        rules.trivial_words_of[point]
            .iter()
            .for_each(|&word| self.room[word] += 2 * rules.sizes[point] as i64);
    }

    #[inline]
    fn add_to_check(&mut self, check: usize, product: u8) {
        let old = self.syndrome[check];
        self.syndrome[check] = self.rules.problem.field().add(old, product);
        let change = if old == 0 {
            self.places[check] = self.open.len();
            self.open.push(check);
            1
        } else if self.syndrome[check] == 0 {
            let (place, last) = (self.places[check], self.open[self.open.len() - 1]);
            self.open.swap_remove(place);
            self.places[last] = place;
            self.prices[check] = 0;
            -1
        } else {
            return;
        };
        self.rules.points_of[check].iter().for_each(|&point| self.reach[point as usize] += change);
    }

    #[inline]
    fn bar(&mut self, point: usize) {
        if self.reach[point] >= 0 {
            self.reach[point] -= BAR;
            self.barred.push(point);
        }
    }

    fn unbar_to(&mut self, count: usize) {
        self.barred.drain(count..).for_each(|point| self.reach[point] += BAR);
    }
}
