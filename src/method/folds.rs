//! Folds: probes of the words that are constant on the orbits of a small group. They lower the limit, and prove nothing.
//!
//! Such words make a far shorter code, and the lightest words of an algebraic code are often among them. Any partition
//! gives words of the code, so the maps behind it need not be automorphisms.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Target;
use crate::code::{Basis, Matrix};
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;
use crate::run::{Hit, Lightest, Runner, Sink};
use crate::structure::{Automorphism, Partition, cycles_of};

/// The most information sets for one fold.
const MOST_ROUNDS: usize = 256;
/// The checks of a longer code would take too much memory.
const LONGEST: usize = 8192;

/// The columns as the powers of a root of unity, on which affine maps act.
#[derive(Clone)]
pub(super) struct Powers {
    /// The column of each exponent, as far as there are any.
    pub columns: Vec<usize>,
    /// The column of the element zero, whose exponent is taken to be the `order`.
    pub origin: Option<usize>,
    pub order: usize,
    /// The exponent of each power plus one, if the powers fill a field.
    pub successors: Option<Vec<usize>>,
}

impl Powers {
    /// The orbits of a few random maps: a Frobenius map with a shift, a shift of small order, and translations.
    fn draw(&self, q: usize, n: usize, rng: &mut Rng) -> Partition {
        let order = self.order;
        let mut orbits = Partition::singletons(order + 1);
        let mut join =
            |image: &dyn Fn(usize) -> usize| (0..order).for_each(|from| _ = orbits.merge(from, image(from)));
        if rng.below(3) > 0 {
            let factor = (0..=rng.below(order.ilog(q) as usize + 1)).fold(1, |power, _| power * q % order);
            let shift = rng.below(2) * rng.below(order);
            join(&|exponent| (exponent * factor + shift) % order);
        }
        if rng.below(3) == 0 {
            let divisors: Vec<usize> = (1..=order / 2).filter(|&step| order.is_multiple_of(step)).collect();
            let step = divisors[rng.below(divisors.len())];
            join(&|exponent| (exponent + step) % order);
        }
        if let Some(successors) = self.successors.as_ref().filter(|_| rng.below(2) == 0) {
            for _ in 0..=rng.below(order.ilog2() as usize) {
                let addend = rng.below(order);
                join(&|exponent| match successors[(exponent + order - addend) % order] {
                    zero if zero == order => order,
                    sum => (sum + addend) % order,
                });
            }
        }
        let mut blocks = Partition::singletons(n);
        let mut firsts = vec![None; order + 1];
        for (exponent, &column) in
            self.columns.iter().enumerate().chain(self.origin.iter().map(|zero| (order, zero)))
        {
            blocks.merge(*firsts[orbits.root(exponent)].get_or_insert(column), column);
        }
        blocks
    }
}

/// The orbits of one or two random elements of prime order.
fn draw_in_group(generators: &[Automorphism], n: usize, rng: &mut Rng) -> Partition {
    let mut blocks = Partition::singletons(n);
    for _ in 0..=rng.below(3) / 2 {
        let mut images: Vec<usize> = (0..n).collect();
        for _ in 0..8 + rng.below(40) {
            let next = &generators[rng.below(generators.len())].images;
            images.iter_mut().for_each(|image| *image = next[*image]);
        }
        let cycles = cycles_of(&images);
        let longest = cycles.iter().map(Vec::len).max().unwrap_or(1);
        let orders: Vec<usize> = (2..=longest).filter(|&order| longest.is_multiple_of(order)).collect();
        let step = orders
            .get(rng.below(orders.len()).min(rng.below(orders.len())))
            .map_or(1, |order| longest / order);
        for cycle in cycles {
            (0..cycle.len())
                .for_each(|place| _ = blocks.merge(cycle[place], cycle[(place + step) % cycle.len()]));
        }
    }
    blocks
}

/// Where the partitions come from. There are powers or a generator.
#[derive(Clone, Copy)]
pub(super) struct Maps<'a> {
    pub powers: Option<&'a Powers>,
    pub generators: &'a [Automorphism],
}

pub(super) struct Folds<'a> {
    target: Target<'a>,
    seed: u64,
    /// The syndrome of each column.
    syndromes: Option<Matrix>,
    done: u64,
    pub spent: f64,
}

impl<'a> Folds<'a> {
    pub fn new(target: Target<'a>, seed: u64) -> Folds<'a> {
        Folds { target, seed, syndromes: None, done: 0, spent: 0.0 }
    }

    pub fn apply(&self) -> bool {
        self.target.is_linear() && self.target.code.n() <= LONGEST
    }

    /// Searches folds for about `cost` nanoseconds, where they apply.
    pub fn run(&mut self, maps: Maps, cost: f64, runner: &mut Runner) -> Flow {
        let Folds { target, seed, .. } = *self;
        let code = target.code;
        let syndromes = match &mut self.syndromes {
            Some(syndromes) => syndromes,
            unmade => unmade.insert(code.dual(&mut runner.pulse())?.matrix.transposed(&mut runner.pulse())?),
        };
        let lightest = runner.lightest();
        let next = AtomicU64::new(self.done);
        let spent = AtomicU64::new(0);
        let bytes = 24 * code.n() * code.matrix.stride;
        let flow = runner.share(runner.within_memory(cost, bytes), |worker| {
            while (spent.load(Relaxed) as f64) < cost {
                let number = next.fetch_add(1, Relaxed);
                let mut rng = Rng::stream(!seed, number);
                let partition = match maps.powers {
                    Some(powers) => powers.draw(code.matrix.field.q, code.n(), &mut rng),
                    None => draw_in_group(maps.generators, code.n(), &mut rng),
                };
                let mut fold = Fold::new(target, partition);
                // The first folds are only glanced at, since some give their word at once.
                let rounds = (1 + number as usize / 8).min(MOST_ROUNDS);
                let flow = fold.search(syndromes, rounds, &mut rng, lightest, &mut worker.pulse);
                spent.fetch_add(fold.work as u64, Relaxed);
                flow?;
            }
            Ok(())
        });
        self.done = next.into_inner();
        self.spent += spent.into_inner() as f64;
        flow
    }
}

struct Fold<'a> {
    target: Target<'a>,
    blocks: Vec<Vec<usize>>,
    /// In nanoseconds.
    work: f64,
}

impl<'a> Fold<'a> {
    fn new(target: Target<'a>, mut partition: Partition) -> Fold<'a> {
        let n = target.code.n();
        let mut blocks = vec![Vec::new(); n];
        (0..n).for_each(|column| blocks[partition.root(column)].push(column));
        blocks.retain(|block| !block.is_empty());
        Fold { target, blocks, work: 100.0 * n as f64 }
    }

    /// The code on the blocks.
    fn folded(&mut self, syndromes: &Matrix, pulse: &mut Pulse) -> Flow<Basis> {
        let field = &syndromes.field;
        let length = self.blocks.len();
        let mut sums = Matrix::zero(field, length, syndromes.columns)?;
        for (index, block) in self.blocks.iter().enumerate() {
            block.iter().for_each(|&column| field.add_scaled(sums.row_mut(index), syndromes.row(column), 1));
        }
        self.work += (length * syndromes.columns * (4 + field.addition_cost(field.stride(length)))) as f64;
        Basis::echelon(&sums.transposed(pulse)?, pulse)?.dual(pulse)
    }

    /// Offers the light sums of up to two rows, on at most this many information sets.
    fn search(
        &mut self,
        syndromes: &Matrix,
        rounds: usize,
        rng: &mut Rng,
        lightest: &Lightest,
        pulse: &mut Pulse,
    ) -> Flow {
        pulse.beat(self.work as usize)?;
        self.blocks.retain(|block| block.len() <= lightest.limit());
        if self.blocks.is_empty() || 4 * self.blocks.len() > 3 * self.target.code.n() {
            return Ok(());
        }
        let folded = self.folded(syndromes, pulse)?;
        let field = &folded.matrix.field;
        let k = folded.k();
        // Most blocks are as long as the longest, and a count of those rejects most words.
        let longest = self.blocks.iter().map(Vec::len).max().expect("a block");
        let is_long: Vec<u8> = self.blocks.iter().map(|block| u8::from(block.len() == longest)).collect();
        let long_blocks: Vec<u64> =
            field.pack(&is_long).into_iter().map(|word| field.support_bits(word)).collect();
        let mut sum = vec![0; folded.matrix.stride];
        let per_row = k * (field.q - 1) * (2 + field.addition_cost(sum.len()));
        for _ in 0..rounds.min((k as f64 / 5.0).exp2() as usize).min(k * k) {
            let basis = folded.along(&rng.permutation(folded.n()), pulse)?;
            self.work += Basis::reduction_cost(field, folded.n(), k) + (k * per_row) as f64;
            for (index, row) in basis.matrix.iter().enumerate() {
                pulse.beat(per_row)?;
                self.offer(row, lightest, pulse)?;
                let most = (lightest.limit() / longest) as u32;
                for (other, factor) in
                    field.units().flat_map(|factor| (0..index).map(move |other| (other, factor)))
                {
                    sum.copy_from_slice(row);
                    field.add_scaled(&mut sum, basis.matrix.row(other), factor);
                    let counts = sum
                        .iter()
                        .zip(&long_blocks)
                        .map(|(&word, long)| (field.support_bits(word) & long).count_ones());
                    if counts.sum::<u32>() <= most {
                        self.offer(&sum, lightest, pulse)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn offer(&mut self, folded: &[u64], lightest: &Lightest, pulse: &mut Pulse) -> Flow {
        let Target { code, subcode, .. } = self.target;
        let field = &code.matrix.field;
        let weight = field.support(folded).map(|block| self.blocks[block].len()).sum();
        if weight > lightest.limit() {
            return Ok(());
        }
        let mut word = vec![0; code.matrix.stride];
        for block in field.support(folded) {
            self.blocks[block]
                .iter()
                .for_each(|&column| field.set(&mut word, column, field.get(folded, block)));
        }
        self.work += (50 + 5 * weight) as f64;
        if subcode.is_some_and(|subcode| subcode.holds(&word)) {
            return Ok(());
        }
        lightest.accept(Hit { word: &word, weight, is_first: true }, pulse)
    }
}
