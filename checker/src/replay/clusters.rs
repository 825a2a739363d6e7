//! The search `clusters`: its conditions, its rules, and its division into tasks.
//!
//! A *point* is a symbol with a nonzero value, and a *cluster* is a set of points of a word. The automorphisms and
//! the scalars generate a group that permutes the points. The search in `cluster_search` meets a member of each orbit
//! of *sought* words: those within the limit that hold no smaller codeword and obey the rule on halves.

use std::collections::{HashSet, VecDeque};

use super::cluster_search::{Search, Task};
use super::{Outcome, Runner, limit_depth, weigh};
use crate::algebra::{Matrix, Row, row};
use crate::certificate::{Clusters, read_rows};
use crate::problem::Problem;
use crate::refusal::require;
use crate::symmetry::{Map, add_orbit, automorphisms, orbits};

/// The tree is split into about so many tasks for the threads.
const TASKS: usize = 4096;
/// No more pairs than this are banned. Any part of the bans is as sound as the whole.
const MAX_BANS: usize = 1 << 21;

pub fn clusters(step: &Clusters, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    let (field, width) = (problem.field(), problem.width());
    let maps = automorphisms(&step.automorphisms, problem)?;
    let (checks, trivial) = (read_rows(&step.checks, field, width)?, read_rows(&step.trivial, field, width)?);
    require!(problem.code.dual().contains_all(&checks)?, "a row of `checks` is no check");
    require!(problem.are_trivial_codewords(&trivial)?, "a row of `trivial` is no trivial codeword");
    rule_out(problem, &Matrix::new(field, width, checks), &maps, &trivial, limit, runner)
}

/// Shows that no word counts within the limit. The lightest ones of least cost would be sought.
pub fn rule_out(
    problem: &Problem,
    checks: &Matrix,
    maps: &[Map],
    trivial: &[Row],
    limit: usize,
    runner: &Runner,
) -> Outcome {
    Rules::new(problem, checks, maps, trivial, limit, runner)?.search(runner, &|word| {
        require!(problem.code.contains(word)?, "the rows of `checks` define a larger code");
        weigh(problem, word, limit)
    })
}

/// What is called for each cluster that leaves no check open.
pub type Meet<'a> = dyn Fn(&Row) -> Outcome + Sync + 'a;

/// All that is fixed during a search. The point of the symbol j with the value v is j · `values` + v − 1.
pub struct Rules<'a> {
    pub problem: &'a Problem,
    pub limit: usize,
    /// The number of nonzero values of a symbol.
    pub values: usize,
    /// The nonzero products of each point with the checks.
    pub checks_of: Vec<Row>,
    /// The points that each check is not zero on.
    pub points_of: Vec<Vec<u32>>,
    /// The group's generators, as permutations of the points.
    group: Vec<Vec<usize>>,
    /// The orbits of the points. The first point of each is its root.
    pub orbits: Vec<Vec<usize>>,
    /// For each point, the pairs (branch, other point) that are banned after that branch, in the order of the branches.
    pub bans: Vec<Vec<(u32, u32)>>,
    /// The points of each trivial word, and the trivial words of each point.
    pub trivial_words: Vec<Vec<usize>>,
    pub trivial_words_of: Vec<Vec<usize>>,
    /// The *size* of a point is a large constant plus its cost. Sums of sizes thus compare by the number of points
    /// first, and a sought word holds at most half of the size of a trivial word.
    pub sizes: Vec<u64>,
}

/// The size of a point without cost. It exceeds the cost of any trivial word that is used.
pub const BASE_SIZE: u64 = 1 << 50;
const MAX_TRIVIAL_WEIGHT: usize = 1 << 10;
const MAX_COST_ROOT: usize = 1 << 19;

impl<'a> Rules<'a> {
    pub fn new(
        problem: &'a Problem,
        checks: &Matrix,
        maps: &[Map],
        trivial: &[Row],
        limit: usize,
        runner: &Runner,
    ) -> Outcome<Self> {
        runner.poll()?;
        limit_depth(limit, 4096)?;
        let (field, n, values) = (problem.field(), problem.length, problem.values() - 1);
        let (count, entries) = (n * values, checks.rows.iter().map(Vec::len).sum::<usize>() * values);
        let bytes = (count * (200 + 8 * maps.len()) + 20 * entries) as f64;
        runner.allow(if count < 1 << 31 { bytes } else { f64::INFINITY })?;

        let vector = |point: usize| problem.vector(point / values, point % values + 1);
        let checks_of: Vec<Row> = (0..count).map(|point| checks.times(&vector(point))).collect();
        let points_in = |row: &Row| row.iter().map(|&(point, _)| point as u32).collect();
        let points_of = row::transpose(&checks_of, checks.rows.len()).iter().map(points_in).collect();

        let scalar = Map { images: (0..n).collect(), factors: vec![field.primitive(); n] };
        let image = |map: &Map, point: usize| {
            let (symbol, vector) = (point / values, vector(point));
            let scaled = row::scaled(field, map.factors[symbol], &vector).collect();
            map.images[symbol] * values + points(problem, &scaled)[0] % values
        };
        let on_points = |map: &Map| (0..count).map(|point| image(map, point)).collect();
        let group: Vec<Vec<usize>> = maps.iter().chain([&scalar]).map(on_points).collect();
        let orbits = orbits(count, &group.iter().map(Vec::as_slice).collect::<Vec<_>>());

        // The early orbits take the longest, so they are made dear. That moves words on to the later ones.
        let mut sizes = vec![0; count];
        for (rank, orbit) in orbits.iter().rev().enumerate() {
            orbit
                .iter()
                .for_each(|&point| sizes[point] = BASE_SIZE + (rank.min(MAX_COST_ROOT) as u64).pow(2));
        }
        let usable = trivial.iter().filter(|word| field.size == 2 && word.len() <= MAX_TRIVIAL_WEIGHT);
        let trivial_words: Vec<Vec<usize>> = usable.map(|word| points(problem, word)).collect();
        let mut trivial_words_of = vec![Vec::new(); count];
        for (index, word) in trivial_words.iter().enumerate() {
            word.iter().for_each(|&point| trivial_words_of[point].push(index));
        }
        let bans = vec![Vec::new(); count];
        Ok(Self {
            problem,
            limit,
            values,
            checks_of,
            points_of,
            group,
            orbits,
            bans,
            trivial_words,
            trivial_words_of,
            sizes,
        })
    }

    pub fn search(mut self, runner: &Runner, meet: &Meet) -> Outcome {
        // A *branch* is a root with a second point. They are numbered in the order in which the proof takes them.
        let mut search = Search::new(&self, runner, meet);
        let mut tasks = VecDeque::new();
        for (rank, orbit) in self.orbits.iter().enumerate() {
            tasks.extend(search.split(&Task {
                rank,
                branch: 0,
                cluster: vec![orbit[0]],
                barred: Vec::new(),
            })?);
        }
        let group: Vec<&[usize]> = self.group.iter().map(Vec::as_slice).collect();
        let mut banned = HashSet::new();
        for (branch, task) in tasks.iter_mut().enumerate() {
            task.branch = branch;
            let (a, b) = (task.cluster[0], task.cluster[1]);
            for [a, b] in add_orbit([a.min(b), a.max(b)], &group, &mut banned, MAX_BANS) {
                self.bans[a].push((branch as u32, b as u32));
                self.bans[b].push((branch as u32, a as u32));
            }
        }

        let mut search = Search::new(&self, runner, meet);
        for _ in 0..4 * TASKS {
            if tasks.len() >= TASKS {
                break;
            }
            let Some(task) = tasks.pop_front() else { return Ok(()) };
            tasks.extend(search.split(&task)?);
        }
        let new_search = || Search::new(&self, runner, meet);
        runner.for_each(tasks.len(), f64::INFINITY, new_search, |search, index| search.finish(&tasks[index]))
    }
}

/// The points of a word.
fn points(problem: &Problem, word: &Row) -> Vec<usize> {
    let (n, q, values) = (problem.length, problem.field().size, problem.values() - 1);
    let mut shares: Vec<_> =
        word.iter().map(|&(j, entry)| (j % n, entry as usize * if j < n { 1 } else { q })).collect();
    shares.sort_unstable();
    let point = |shares: &[(usize, usize)]| {
        shares[0].0 * values + shares.iter().map(|share| share.1).sum::<usize>() - 1
    };
    shares.chunk_by(|a, b| a.0 == b.0).map(point).collect()
}
