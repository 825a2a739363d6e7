//! Counts and lists the light words.
//!
//! The cover is fixed in advance and meets many words more than once, so each word has an owner, which alone
//! reports it: the first window that is searched deep enough for it, and there the one task that is first to
//! meet it. With symmetry, an orbit is reported by the least of its words that have an owner.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};

use super::bounds::{Aim, Findings, conclude, prove_summands};
use super::distribution::{counts_by_dual, dual_cost, histogram, sweep_cost};
use super::subject::Subject;
use super::{Abort, Call, given_automorphisms, whole};
use crate::code::Field;
use crate::plan::{HIT, Task, Window};
use crate::pulse::{Flow, Halt, Pulse};
use crate::run::{Callback, Crew, Goal};
use crate::search::{Hit, Sink};
use crate::structure::{Automorphism, Summand};
use crate::{Answer, BigUint, Error};

/// The result of a count.
pub struct Census {
    /// The nonzero words of each weight.
    pub counts: Vec<u64>,
    /// The minimum distance, if it was asked for, and otherwise only the dimension.
    pub bounds: Answer,
}

impl Call<'_> {
    pub fn collect(self, max_weight: Option<usize>, on_word: Callback<[u8]>) -> Result<Census, Error> {
        self.refuse_proof_options("a count of words")?;
        let (code, options, n, is_listed) = (self.code, self.options, self.code.length(), on_word.is_some());
        self.with_crew(Goal::default(), on_word, |crew| {
            let mut work = || -> Result<Census, Abort> {
                let (basis, mut findings) = (code.basis(&mut crew.pulse())?, Findings::new(1));
                let given = given_automorphisms(&basis, options, crew)?;
                let mut summands = vec![Summand::whole(&basis)];
                // A word of minimum weight lies in one summand. A heavier one need not.
                if max_weight.is_none() || basis.k() == 0 {
                    summands = Summand::split(&basis, &mut crew.pulse())?;
                    let outcome = (&mut findings.proofs, &mut findings.lower);
                    prove_summands(
                        (&basis, &summands, &given),
                        Aim::Distance,
                        Vec::new(),
                        options,
                        outcome,
                        crew,
                    )?;
                }
                let limit = max_weight.or(crew.monitor.board.upper()).unwrap_or(n).min(n);
                let mut counts = vec![0u64; limit + 1];
                for summand in &summands {
                    let part = summand.basis(&basis, &mut crew.pulse())?;
                    let mut subject = Subject::summand(
                        part.as_ref().unwrap_or(&basis),
                        (&basis, summand, &given),
                        options,
                        crew,
                    )?;
                    subject.planner.minimal_words_suffice = max_weight.is_none();
                    let listing = is_listed.then_some((&summand.coordinates[..], n));
                    let found = collect_summand(subject, limit, listing, crew)?;
                    add_counts(&mut counts, &found)?;
                }
                findings.basis = Some(basis);
                Ok(Census { counts, bounds: conclude(&findings, n, crew) })
            };
            let result = work();
            whole(result, crew)
        })
    }
}

/// The total must fit as well as each count.
fn add_counts(counts: &mut [u64], found: &[BigUint]) -> Result<(), Error> {
    let total = found.iter().skip(1).sum::<BigUint>() + counts.iter().sum::<u64>();
    if u64::try_from(&total).is_err() {
        return Err(Error::too_large(format!(
            "there are {total} such words, which is past 64 bits; ask for the weight distribution"
        )));
    }
    for (count, found) in counts.iter_mut().zip(found).skip(1) {
        *count += u64::try_from(found).expect("less than the total");
    }
    Ok(())
}

/// A count of all weights at once, which rebuilds no word.
#[derive(Clone, Copy)]
struct Tally {
    is_of_dual: bool,
    cost: f64,
}

impl Tally {
    fn cheapest(subject: &Subject, limit: usize, crew: &Crew) -> Option<Tally> {
        let (code, planner) = (subject.code, &subject.planner);
        if planner.classic || planner.forced.names_windows() {
            return None;
        }
        let is_of_dual = planner.forced.dual || !planner.forced.sweep && 2 * code.k() > code.n();
        let cost = if is_of_dual {
            dual_cost(code, limit, crew.resources)?
        } else {
            sweep_cost(&code.matrix.field, code.n(), code.k(), crew.resources)?
        };
        Some(Tally { is_of_dual, cost: if planner.forced.dual || planner.forced.sweep { 0.0 } else { cost } })
    }
}

/// The words of each weight up to `limit`. Whether the zero word is counted is left open.
fn collect_summand(
    mut subject: Subject,
    limit: usize,
    listing: Option<(&[usize], usize)>,
    crew: &mut Crew,
) -> Flow<Vec<BigUint>> {
    let limit = subject.divisibility.round_down(limit);
    if limit == 0 {
        return Ok(Vec::new());
    }
    let tally = Tally::cheapest(&subject, limit, crew).filter(|_| listing.is_none());
    let counts: Vec<AtomicU64> = (0..=limit).map(|_| AtomicU64::new(0)).collect();
    let budget = tally.map_or(f64::INFINITY, |tally| tally.cost);
    let counts = if search_windows(&mut subject, &counts, listing, budget, crew)? {
        counts.into_iter().map(AtomicU64::into_inner).collect()
    } else if tally.is_some_and(|tally| tally.is_of_dual) {
        return counts_by_dual(subject.code, limit, crew);
    } else {
        histogram(subject.code, crew)?
    };
    Ok(counts.into_iter().take(limit + 1).map(BigUint::from).collect())
}

/// Returns false, with the counts unfinished, if that would cost more than `budget`.
fn search_windows(
    subject: &mut Subject,
    counts: &[AtomicU64],
    listing: Option<(&[usize], usize)>,
    budget: f64,
    crew: &mut Crew,
) -> Flow<bool> {
    let (code, limit) = (subject.code, counts.len() - 1);
    let field = &code.matrix.field;
    let hit_cost = HIT + (code.k().min(limit) * field.addition_cost(code.matrix.stride)) as f64;
    if budget < 2e4 {
        return Ok(false);
    }
    subject.keep_one_automorphism();
    let outlines = subject.outlines(limit, &mut crew.pulse())?;
    let hits_cost = hit_cost * subject.planner.expected_words(limit) / subject.orbits.longest() as f64;
    if budget.is_finite() && (outlines[0].sweep || outlines[0].cost + hits_cost > budget) {
        return Ok(false);
    }
    let mut cover =
        subject.new_cover(&outlines, None, &mut crew.pulse())?.expect("a cover with none to beat");
    let remaining = subject.planner.remaining(&cover);
    if budget.is_finite() && (cover.sweep || remaining + hits_cost > budget) {
        return Ok(false);
    }
    crew.monitor.status.remaining = Some(remaining);
    // Sparse and structured codes have far more light words than random ones.
    let hits_left = AtomicI64::new((0.5 * budget / hit_cost) as i64);

    let mut schedule = Vec::new();
    while cover.bound() <= limit.min(subject.code.n()) {
        crew.pulse().poll()?;
        let index = cover.next_window();
        let (task, cost) = subject.planner.next_task(&cover, index);
        let level = cover.windows[index].searched;
        cover.windows[index].complete(&task);
        schedule.push((index, level, task, cost));
    }
    let mask = |columns: &mut dyn Iterator<Item = usize>| {
        let mut mask = vec![0; subject.code.matrix.stride];
        columns.for_each(|column| field.set(&mut mask, column, 1));
        mask.into_iter().map(|word| field.support_bits(word)).collect::<Vec<u64>>()
    };
    let reach = |window: &Window| Reach {
        columns: mask(&mut window.columns()),
        pivots: mask(&mut window.pivots.iter().copied()),
        searched: window.searched,
        by_rows: window.by_rows,
    };
    let (windows, symmetry): (Vec<Reach>, _) =
        (cover.windows.iter().map(reach).collect(), subject.automorphisms.pop());
    for (index, level, task, cost) in schedule {
        let is_join = matches!(task, Task::Joins { .. });
        let collector = Collector {
            field,
            limit,
            windows: &windows,
            index,
            is_join,
            symmetry: symmetry.as_ref(),
            counts,
            listing,
            hits_left: &hits_left,
        };
        crew.monitor.board.ledger.open(subject.planner.units(&task), &[]);
        let window = Window { searched: level, ..cover.windows[index].clone() };
        let flow = subject.search((index, &window), (&task, cost), &collector, crew);
        if hits_left.load(Relaxed) < 0 {
            return crew.pulse().poll().map(|()| false);
        }
        flow?;
    }
    Ok(true)
}

/// How far a window is searched in the end, with masks of its columns.
struct Reach {
    columns: Vec<u64>,
    pivots: Vec<u64>,
    searched: usize,
    by_rows: usize,
}

/// The sink for one task on window `index`.
struct Collector<'a> {
    field: &'a Field,
    limit: usize,
    windows: &'a [Reach],
    index: usize,
    is_join: bool,
    symmetry: Option<&'a Automorphism>,
    counts: &'a [AtomicU64],
    /// The summand's coordinates and the whole length, if words are to be delivered.
    listing: Option<(&'a [usize], usize)>,
    /// The words that may still be met before a sweep is the cheaper way.
    hits_left: &'a AtomicI64,
}

impl Collector<'_> {
    /// The owning window, and whether the word falls to one of its joins.
    fn owner(&self, word: &[u64]) -> Option<(usize, bool)> {
        let weight_on = |mask: &[u64]| -> usize {
            word.iter()
                .zip(mask)
                .map(|(&word, mask)| (self.field.support_bits(word) & mask).count_ones() as usize)
                .sum()
        };
        self.windows.iter().enumerate().find_map(|(index, window)| {
            let by_rows = weight_on(&window.pivots) < window.by_rows;
            (by_rows || weight_on(&window.columns) < window.searched).then_some((index, !by_rows))
        })
    }

    /// The multiple whose first nonzero entry is 1.
    fn normalised(&self, mut word: Vec<u64>) -> Vec<u64> {
        let first = self.field.support(&word).next().expect("a nonzero word");
        let factor = self.field.inv(self.field.get(&word, first));
        self.field.scale(&mut word, factor);
        word
    }

    /// The word and its other images, up to multiples.
    fn orbit(&self, word: &[u64]) -> impl Iterator<Item = Vec<u64>> {
        std::iter::successors(Some(word.to_vec()), move |last| {
            Some(self.normalised(self.symmetry?.apply(self.field, last))).filter(|image| image != word)
        })
    }
}

impl Sink for Collector<'_> {
    fn limit(&self) -> usize {
        self.limit
    }

    fn accept(&self, hit: Hit, pulse: &mut Pulse) -> Flow {
        if self.hits_left.fetch_sub(1, Relaxed) <= 0 {
            return Err(Halt::Stopped);
        }
        if !hit.is_first || self.owner(hit.word) != Some((self.index, self.is_join)) {
            return Ok(());
        }
        let (word, mut size) = (self.normalised(hit.word.to_vec()), 0);
        for image in self.orbit(&word) {
            pulse.beat(50 + 3 * hit.weight)?;
            if image < word && self.owner(&image).is_some() {
                return Ok(());
            }
            size += 1;
        }
        self.counts[hit.weight].fetch_add(size * (self.field.q as u64 - 1), Relaxed);
        let Some((coordinates, n)) = self.listing else { return Ok(()) };
        for image in self.orbit(&word) {
            for factor in self.field.units() {
                let mut entries = vec![0; n];
                for index in self.field.support(&image) {
                    entries[coordinates[index]] = self.field.mul(factor, self.field.get(&image, index));
                }
                pulse.beat(n)?;
                pulse.deliver(entries)?;
            }
        }
        Ok(())
    }
}
