//! The search `clusters`: its conditions, and the tables for its rules.
//!
//! A *point* is a symbol with a nonzero value, and a *cluster* is a set of points of a word. The automorphisms and
//! the scalars generate a group that permutes the points. The search in `cluster_search` meets a member of each orbit
//! of *sought* words: those within the limit that hold no smaller codeword and obey the rule on halves.

use std::collections::HashMap;

use super::cluster_search::search;
use super::{Outcome, Runner, weigh};
use crate::algebra::{Matrix, Row, row};
use crate::certificate::{Clusters, read_rows};
use crate::problem::Problem;
use crate::refusal::require;
use crate::symmetry::{Group, Map, automorphisms};

pub fn clusters(step: &Clusters, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    let (field, width) = (problem.field(), problem.width());
    let maps = automorphisms(&step.automorphisms, problem)?;
    let (checks, trivial) = (read_rows(&step.checks, field, width)?, read_rows(&step.trivial, field, width)?);
    require!(problem.code.dual().contains_all(&checks)?, "a row of `checks` is no check");
    require!(problem.are_trivial_codewords(&trivial)?, "a row of `trivial` is no trivial codeword");
    let mut rules = Rules::new(problem, &Matrix::new(field, width, checks), &maps, &trivial, runner)?;
    // The early orbits take the longest, so they are made dear. That moves words on to the later ones.
    for (rank, orbit) in rules.orbits.iter().rev().enumerate() {
        orbit.iter().for_each(|&point| rules.sizes[point] += (rank.min(1 << 19) as i64).pow(2));
    }
    search(&rules, limit, runner, &|word| {
        require!(problem.code.contains(word)?, "the rows of `checks` define a larger code");
        weigh(problem, word, limit)
    })
}

/// The size of a point without cost. A cost is at most 2³⁸, and a trivial word that is used has at most 2¹⁰ points.
/// So this exceeds the cost of any such word, and its size is less than 2⁶¹.
pub const BASE_SIZE: i64 = 1 << 50;

/// All that is fixed during a search. The point of the symbol j with the value v is j · `values` + v − 1.
pub struct Rules<'a> {
    pub problem: &'a Problem,
    /// The number of nonzero values of a symbol.
    pub values: usize,
    /// The nonzero products of each point with the checks.
    pub checks_of: Vec<Row>,
    /// The points that each check is not zero on.
    pub points_of: Vec<Vec<usize>>,
    /// For a syndrome, the points that cancel it.
    pub cancelling: HashMap<Row, Vec<usize>>,
    pub group: Group,
    /// The orbits of the points. The first point of each is its root.
    pub orbits: Vec<Vec<usize>>,
    /// The points of each trivial word, and the trivial words of each point.
    pub trivial_words: Vec<Vec<usize>>,
    pub trivial_words_of: Vec<Vec<usize>>,
    /// The *size* of a point is a large constant plus its cost. Sums of sizes thus compare by the number of points
    /// first. The rule on halves says that a word holds at most half of the size of each trivial word.
    pub sizes: Vec<i64>,
}

impl<'a> Rules<'a> {
    /// The rules under which no point has a cost.
    pub fn new(
        problem: &'a Problem,
        checks: &Matrix,
        maps: &[Map],
        trivial: &[Row],
        runner: &Runner,
    ) -> Outcome<Self> {
        runner.poll()?;
        let (field, n, values) = (problem.field(), problem.length, problem.values() - 1);
        let (count, entries) = (n * values, checks.rows.iter().map(Vec::len).sum::<usize>());
        runner.allow(count as f64 * (300 + 8 * maps.len()) as f64 + (entries * values) as f64 * 128.0)?;
        let vector = |point: usize| problem.vector(point / values, point % values + 1);
        let points =
            |word: &Row| Vec::from_iter(problem.symbols_of(word).iter().map(|(j, v)| j * values + v - 1));

        let checks_of: Vec<Row> = (0..count).map(|point| checks.times(&vector(point))).collect();
        let columns = |row: &Row| row.iter().map(|&(column, _)| column).collect();
        let points_of = row::transpose(&checks_of, checks.rows.len()).iter().map(columns).collect();
        let mut cancelling = HashMap::<Row, Vec<usize>>::new();
        for (point, products) in checks_of.iter().enumerate() {
            cancelling
                .entry(row::scaled(field, field.negative(1), products).collect())
                .or_default()
                .push(point);
        }

        let scalar = Map { images: (0..n).collect(), factors: vec![field.primitive(); n] };
        let image = |map: &Map, point: usize| {
            let scaled = row::scaled(field, map.factors[point / values], &vector(point)).collect();
            map.images[point / values] * values + points(&scaled)[0] % values
        };
        let on_points = |map: &Map| (0..count).map(|point| image(map, point)).collect();
        let group = Group(maps.iter().chain([&scalar]).map(on_points).collect());

        let usable = trivial.iter().filter(|word| field.size == 2 && word.len() <= 1 << 10);
        let trivial_words: Vec<Vec<usize>> = usable.map(points).collect();
        let mut trivial_words_of = vec![Vec::new(); count];
        for (index, word) in trivial_words.iter().enumerate() {
            word.iter().for_each(|&point| trivial_words_of[point].push(index));
        }
        let (orbits, sizes) = (group.orbits(count), vec![BASE_SIZE; count]);
        Ok(Self {
            problem,
            values,
            checks_of,
            points_of,
            cancelling,
            group,
            orbits,
            trivial_words,
            trivial_words_of,
            sizes,
        })
    }
}
