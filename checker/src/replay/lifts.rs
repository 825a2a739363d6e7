//! The search `lifts`, for the error model of a circuit.
//!
//! Summing detectors makes a small problem, and each column *becomes* one of its columns or nothing. So a word x that
//! counts becomes a summed word y that counts and is no heavier. The replay lists every such y within the limit, and
//! searches each for a *lift* x.

use std::collections::HashSet;
use std::sync::Mutex;

use super::cluster_search::search;
use super::clusters::Rules;
use super::{Outcome, Runner, Worker, weigh};
use crate::algebra::{Row, row};
use crate::certificate::{Lifts, read_rows};
use crate::problem::Problem;
use crate::refusal::require;
use crate::steps::sum_detectors;
use crate::symmetry::{Group, automorphisms};

/// The columns of a binary word.
type Word = Vec<usize>;

pub fn lifts(step: &Lifts, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    require!(problem.has_lists, "the problem is not given by binary lists of checks and observables");
    let observables: Vec<usize> = (0..problem.trivial.matrix.rows.len()).collect();
    let (summed, becomes) = sum_detectors(problem, &step.checks, &observables, &step.columns)?;
    let maps = automorphisms(&step.automorphisms, &summed)?;
    let given = read_rows(&step.triples, summed.field(), summed.length)?;
    require!(given.iter().all(|triple| triple.len() == 3), "a triple has another weight than 3");
    require!(summed.are_trivial_codewords(&given)?, "a triple is no trivial codeword of the summed problem");
    runner.start(limit)?;

    let group = Group::on_symbols(&maps);
    let bytes = |words: &HashSet<Word>| words.len() as f64 * (200 + 16 * limit) as f64;
    let add_orbit = |word: &Row, words: &mut HashSet<Word>| {
        let columns: Word = word.iter().map(|&(column, _)| column).collect();
        group.walk_orbit(&columns, |image| bytes(words) <= runner.memory() && words.insert(image.to_vec()));
        runner.allow(bytes(words))
    };
    let mut triples = HashSet::new();
    given.iter().try_for_each(|triple| add_orbit(triple, &mut triples))?;

    // A word is *taut* if it holds at most one column of each triple. That is the rule on halves.
    let (taut, rows) = (Mutex::new(HashSet::new()), Vec::from_iter(triples.iter().cloned().map(row::ones)));
    search(&Rules::new(&summed, &summed.code.matrix, &maps, &rows, runner)?, limit, runner, &|word| {
        let is_trivial = summed.trivial.contains(word)?;
        if is_trivial { Ok(()) } else { add_orbit(word, &mut taut.lock().expect("no thread panics")) }
    })?;
    let taut = taut.into_inner().expect("no thread panics");
    let Some(least) = taut.iter().map(Vec::len).min() else { return Ok(()) };

    // Under these conditions, every summed word that counts comes from a taut one by splitting columns.
    let (mut sources, mut splits) = (vec![Vec::new(); summed.length], vec![Vec::new(); summed.length]);
    (0..problem.length).for_each(|old| becomes[old].iter().for_each(|&new| sources[new].push(old)));
    if sources.iter().any(Vec::is_empty) || limit > least + 2 || limit >= 2 * least {
        let rules = Rules::new(problem, &problem.code.matrix, &[], &[], runner)?;
        return search(&rules, limit, runner, &|word| weigh(problem, word, limit));
    }
    for triple in &triples {
        (0..3).for_each(|i| splits[triple[i]].push([triple[(i + 1) % 3], triple[(i + 2) % 3]]));
    }
    let lifter = Lifter { problem, limit, becomes, sources, splits };
    runner.share(1e5 * taut.len() as f64, |worker| {
        taut.iter().try_for_each(|word| if worker.claims() { lifter.lift(word, worker) } else { Ok(()) })
    })
}

struct Lifter<'a> {
    problem: &'a Problem,
    limit: usize,
    becomes: Vec<Option<usize>>,
    /// For each summed column, the old columns that become it.
    sources: Vec<Vec<usize>>,
    /// For each summed column, the pairs that make a triple with it.
    splits: Vec<Vec<[usize; 2]>>,
}

impl Lifter<'_> {
    /// Searches for lifts of a summed word, and of all that splitting its columns makes within the limit.
    fn lift(&self, word: &[usize], worker: &mut Worker) -> Outcome {
        for &start in &self.sources[word[0]] {
            let open = &self.problem.code.matrix.columns()[start];
            self.grow(&mut vec![start], open, &mut word[1..].to_vec(), worker)?;
        }
        for (index, &column) in word.iter().enumerate().filter(|_| word.len() < self.limit) {
            for pair in self.splits[column].iter().filter(|pair| !pair.iter().any(|new| word.contains(new))) {
                self.lift(&[&word[..index], &word[index + 1..], pair].concat(), worker)?;
            }
        }
        Ok(())
    }

    /// Meets the lifts that hold `cluster`. `open` is its syndrome, and `rest` is what the rest of a lift becomes.
    fn grow(&self, cluster: &mut Word, open: &Row, rest: &mut Word, worker: &mut Worker) -> Outcome {
        worker.tick(200)?;
        let checks = &self.problem.code.matrix;
        let Some(&(check, _)) = open.first() else {
            return weigh(self.problem, &row::ones(cluster.iter().copied()), self.limit);
        };
        for &(column, _) in &checks.rows[check] {
            toggle(rest, self.becomes[column]);
            // The rest of a lift has at least as many columns as it becomes.
            if cluster.len() + 1 + rest.len() <= self.limit && !cluster.contains(&column) {
                let open = row::sum(&checks.field, open.iter().chain(&checks.columns()[column]).copied());
                cluster.push(column);
                self.grow(cluster, &open, rest, worker)?;
                cluster.pop();
            }
            toggle(rest, self.becomes[column]);
        }
        Ok(())
    }
}

/// Adds a unit vector, or nothing, to a word whose columns are in any order.
fn toggle(word: &mut Word, column: Option<usize>) {
    match word.iter().position(|&other| Some(other) == column) {
        Some(place) => _ = word.swap_remove(place),
        None => word.extend(column),
    }
}
