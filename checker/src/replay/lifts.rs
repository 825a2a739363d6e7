//! The search `lifts`, for the error model of a circuit.
//!
//! Summing detectors makes a small problem, and each column *becomes* one of its columns or nothing. So a word x that
//! counts becomes a summed word y that counts and is no heavier. The replay lists every such y within the limit, and
//! searches each for a *lift* x.

use std::collections::HashSet;
use std::sync::Mutex;

use super::clusters::{BASE_SIZE, Rules, rule_out};
use super::{Halt, Outcome, Runner, weigh};
use crate::algebra::{Row, row};
use crate::certificate::{Lifts, read_rows};
use crate::problem::Problem;
use crate::refusal::require;
use crate::steps::{Summed, sum_detectors};
use crate::symmetry::{add_orbit, automorphisms, permutations};

/// The columns of a binary word.
type Word = Vec<usize>;

pub fn lifts(step: &Lifts, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    require!(problem.has_lists, "the problem is not given by binary lists of checks and observables");
    let observables: Vec<usize> = (0..problem.trivial.matrix.rows.len()).collect();
    let Summed { problem: summed, becomes } =
        sum_detectors(problem, &step.checks, &observables, &step.columns)?;
    let maps = automorphisms(&step.automorphisms, &summed)?;
    let given = read_rows(&step.triples, summed.field(), summed.length)?;
    require!(given.iter().all(|triple| triple.len() == 3), "a triple has another weight than 3");
    require!(summed.are_trivial_codewords(&given)?, "a triple is no trivial codeword of the summed problem");
    runner.poll()?;

    let group = permutations(&maps);
    let bytes_per_word = 2.0 * (40 + 8 * limit) as f64;
    let most_words = (runner.memory() / bytes_per_word) as usize;
    let add_images = |word: &Row, words: &mut HashSet<Word>| {
        add_orbit(word.iter().map(|&(column, _)| column).collect(), &group, words, most_words);
        if words.len() <= most_words {
            Ok(())
        } else {
            Err(Halt::Unfinished("its words exceed the memory limit".into()))
        }
    };
    let mut triples = HashSet::new();
    given.iter().try_for_each(|triple| add_images(triple, &mut triples))?;
    let triples: Vec<Row> = triples.into_iter().map(row::ones).collect();

    // A word is *taut* if it holds at most one column of each triple. No costs may break ties among these.
    let taut = Mutex::new(HashSet::new());
    let mut rules = Rules::new(&summed, &summed.code.matrix, &maps, &triples, limit, runner)?;
    rules.sizes.fill(BASE_SIZE);
    rules.search(runner, &|word| match summed.trivial.contains(word)? {
        true => Ok(()),
        false => add_images(word, &mut taut.lock().expect("no thread panics")),
    })?;
    let taut: Vec<Word> = taut.into_inner().expect("no thread panics").into_iter().collect();

    // Under these conditions, every summed word that counts comes from a taut one by splitting columns.
    let Some(least) = taut.iter().map(Vec::len).min() else { return Ok(()) };
    let are_distinct = becomes.iter().flatten().collect::<HashSet<_>>().len() == summed.length;
    if !(are_distinct && limit <= least + 2 && limit < 2 * least) {
        return rule_out(problem, &problem.code.matrix, &[], &[], limit, runner);
    }
    let lifter = Lifter::new(problem, becomes, &triples, summed.length, limit, runner);
    runner.for_each(
        taut.len(),
        1e5 * taut.len() as f64,
        || 0,
        |nodes, index| lifter.lift_with_splits(&taut[index], nodes),
    )
}

struct Lifter<'a> {
    problem: &'a Problem,
    limit: usize,
    runner: &'a Runner,
    becomes: Vec<Option<usize>>,
    /// For each summed column, the old columns that become it.
    sources: Vec<Vec<usize>>,
    /// For each summed column, the pairs that make a triple with it.
    splits: Vec<Vec<[usize; 2]>>,
}

impl<'a> Lifter<'a> {
    fn new(
        problem: &'a Problem,
        becomes: Vec<Option<usize>>,
        triples: &[Row],
        width: usize,
        limit: usize,
        runner: &'a Runner,
    ) -> Self {
        let (mut sources, mut splits) = (vec![Vec::new(); width], vec![Vec::new(); width]);
        for (old, &new) in becomes.iter().enumerate() {
            new.into_iter().for_each(|new| sources[new].push(old));
        }
        for triple in triples {
            (0..3).for_each(|i| splits[triple[i].0].push([triple[(i + 1) % 3].0, triple[(i + 2) % 3].0]));
        }
        Self { problem, limit, runner, becomes, sources, splits }
    }

    /// Searches for lifts of a summed word, and of all that splitting its columns makes within the limit.
    fn lift_with_splits(&self, word: &[usize], nodes: &mut usize) -> Outcome {
        for &start in &self.sources[word[0]] {
            self.grow(
                &mut vec![start],
                &self.problem.code.matrix.columns()[start],
                &mut word[1..].to_vec(),
                nodes,
            )?;
        }
        if word.len() < self.limit {
            for (index, &column) in word.iter().enumerate() {
                for pair in
                    self.splits[column].iter().filter(|pair| !pair.iter().any(|new| word.contains(new)))
                {
                    self.lift_with_splits(&[&word[..index], &word[index + 1..], pair].concat(), nodes)?;
                }
            }
        }
        Ok(())
    }

    /// Meets the lifts that hold `cluster`. `open` is its syndrome, and `rest` is what the rest of a lift becomes.
    fn grow(
        &self,
        cluster: &mut Vec<usize>,
        open: &Row,
        rest: &mut Vec<usize>,
        nodes: &mut usize,
    ) -> Outcome {
        self.runner.tick(nodes)?;
        let checks = &self.problem.code.matrix;
        let Some(&(check, _)) = open.first() else {
            return weigh(self.problem, &row::ones(cluster.iter().copied()), self.limit);
        };
        for &(column, _) in &checks.rows[check] {
            let new = self.becomes[column];
            toggle(rest, new);
            // The rest of a lift has at least as many columns as it becomes.
            if cluster.len() + 1 + rest.len() <= self.limit && !cluster.contains(&column) {
                let open = row::sum(&checks.field, open.iter().chain(&checks.columns()[column]).copied());
                cluster.push(column);
                self.grow(cluster, &open, rest, nodes)?;
                cluster.pop();
            }
            toggle(rest, new);
        }
        Ok(())
    }
}

/// Adds a unit vector, or nothing, to a binary word whose columns are in any order.
fn toggle(word: &mut Vec<usize>, column: Option<usize>) {
    let Some(column) = column else { return };
    match word.iter().position(|&other| other == column) {
        Some(place) => _ = word.swap_remove(place),
        None => word.push(column),
    }
}
