//! The first look for a light word: sums of two rows, on information sets that differ by a few exchanges. It needs no plan,
//! and so rejects most poor codes within microseconds. It proves nothing.

use crate::code::{Basis, Field, lowest_bits};
use crate::kernel::Isa;
use crate::method::interface::Context;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;
use crate::run::{Hit, Lightest, Runner, Sink};
use crate::tuning::Work;
use crate::tuning::searches::first_look::{EXCHANGED, FEWEST_PAIRS, LONGEST_STEP, LONGEST_WALK};

/// Walks for as long as the `allowance` for the present limit permits, and adds its `work` up.
pub(crate) fn first_look(
    context: &Context,
    allowance: impl Fn(usize) -> Work,
    work: &mut Work,
    runner: &mut Runner,
) -> Flow {
    let problem = context.problem;
    let Some(code) = problem.known_generators() else { return Ok(()) };
    let field = &code.matrix.field;
    let pairs = code.k().pow(2) * (field.q - 1) / 2;
    let mut multiples = Multiples::new(field, code.n());
    let exchanges = code.k().min(code.n() - code.k()).div_ceil(EXCHANGED);
    let step_cost = pairs * multiples.size() / 2
        + (exchanges + field.q) * code.k() * field.addition_cost(code.matrix.stride);
    if !problem.is_linear() || pairs < FEWEST_PAIRS || step_cost > LONGEST_STEP {
        return Ok(());
    }
    let lightest = runner.lightest();
    let isa = runner.resources.isa;
    let poller = &mut runner.poller();
    let mut rng = Rng::stream(context.options.seed, u64::MAX - 1);
    let mut basis = code.copy(poller)?;
    let mut free = basis.free_columns();
    let mut allowed = (usize::MAX, 0.0);
    loop {
        poller.add_work(step_cost)?;
        multiples.fill(&basis);
        offer_pairs(problem, &basis, &multiples, lightest, isa, poller)?;
        *work += step_cost as f64;
        if allowed.0 != lightest.limit() {
            allowed = (lightest.limit(), allowance(lightest.limit()).min(LONGEST_WALK));
        }
        if *work + step_cost as f64 > allowed.1 {
            return Ok(());
        }
        for _ in 0..4 * exchanges / field.q.min(3) {
            let row = rng.below(code.k());
            let column = &mut free[rng.below(code.n() - code.k())];
            if basis.matrix.get(row, *column) != 0 {
                *column = basis.exchange(row, *column, poller)?;
            }
        }
    }
}

/// Offers each row, and its difference from each multiple of an earlier one.
fn offer_pairs(
    problem: &Problem,
    basis: &Basis,
    multiples: &Multiples,
    lightest: &Lightest,
    isa: Isa,
    poller: &mut Poller,
) -> Flow {
    let field = &basis.matrix.field;
    let mut from = (0, 0);
    while let Some((row, other)) = multiples.next_close(from, lightest.limit(), isa) {
        from = (row, other + 1);
        let mut word = basis.matrix.row(row).to_vec();
        if let Some(other) = other.checked_sub(1) {
            let factor = (other % (field.q - 1) + 1) as u8;
            field.add_scaled(&mut word, basis.matrix.row(other / (field.q - 1)), field.neg(factor));
        }
        if !problem.is_trivial(&word) {
            lightest.accept(Hit { word: &word, weight: field.weight(&word), is_first: true }, poller)?;
        }
    }
    Ok(())
}

/// Zero, and then the nonzero multiples of each row. Each 64 entries are a word for each bit of an element.
struct Multiples {
    units: usize,
    planes: usize,
    blocks: usize,
    words: Vec<u64>,
}

impl Multiples {
    fn new(field: &Field, n: usize) -> Multiples {
        Multiples {
            units: field.q - 1,
            planes: (field.q - 1).ilog2() as usize + 1,
            blocks: n.div_ceil(64),
            words: Vec::new(),
        }
    }

    fn size(&self) -> usize {
        self.planes * self.blocks
    }

    fn fill(&mut self, basis: &Basis) {
        let field = &basis.matrix.field;
        self.words.clear();
        self.words.resize(self.size(), 0);
        if field.q == 2 {
            return self.words.extend_from_slice(basis.matrix.words());
        }
        let mut multiple = vec![0; 8 * self.blocks];
        for (row, factor) in
            basis.matrix.iter().flat_map(|row| field.units().map(move |factor| (row, factor)))
        {
            multiple.fill(0);
            field.add_scaled(&mut multiple, row, factor);
            for block in multiple.as_chunks::<8>().0 {
                let plane = |bit: usize| {
                    block.iter().rev().fold(0, |plane, bytes| plane << 8 | lowest_bits(bytes >> bit))
                };
                self.words.extend((0..self.planes).map(plane));
            }
        }
    }

    /// The first row, with the number of an earlier multiple, `from` on, that differ in at most `limit` entries.
    fn next_close(&self, from: (usize, usize), limit: usize, isa: Isa) -> Option<(usize, usize)> {
        isa.accelerate(
            #[inline(always)]
            || match (self.blocks, self.planes) {
                (1, 1) => self.search(1, 1, from, limit),
                (2, 1) => self.search(2, 1, from, limit),
                (3, 1) => self.search(3, 1, from, limit),
                (1, 2) => self.search(1, 2, from, limit),
                (1, 3) => self.search(1, 3, from, limit),
                (blocks, planes) => self.search(blocks, planes, from, limit),
            },
        )
    }

    /// The sizes are passed so that the loops unroll where they are constants.
    #[inline(always)]
    fn search(
        &self,
        blocks: usize,
        planes: usize,
        (first_row, mut first): (usize, usize),
        limit: usize,
    ) -> Option<(usize, usize)> {
        let size = blocks * planes;
        for row in first_row..(self.words.len() / size - 1) / self.units {
            let (earlier, rest) = self.words.split_at((1 + row * self.units) * size);
            let own = &rest[..size];
            for (index, other) in earlier[first * size..].chunks_exact(size).enumerate() {
                let mut distance = 0;
                for block in 0..blocks {
                    let mut differences = 0;
                    for word in block * planes..(block + 1) * planes {
                        differences |= own[word] ^ other[word];
                    }
                    distance += differences.count_ones() as usize;
                }
                if distance <= limit {
                    return Some((row, first + index));
                }
            }
            first = 0;
        }
        None
    }
}
