//! Packs the images of some representatives under the automorphisms.
//!
//! Invariant: a vector is taken for a representative only after its difference from a combination of the observables was found
//! in the span of the checks.

use std::collections::{BTreeMap, HashSet};

use crate::code::{Basis, Elimination, Matrix, Observables};
use crate::polling::{Flow, Poller};
use crate::structure::Automorphism;

/// Representatives of one observable.
#[derive(Clone, Debug)]
pub(super) struct Packing {
    /// The columns of each, ascending.
    pub members: Vec<Vec<u32>>,
    /// The most of them that hold one column.
    pub overlap: usize,
}

impl Packing {
    pub fn bound(&self) -> usize {
        self.members.len().div_ceil(self.overlap)
    }
}

/// The images of the `supports`, in their order, until there are about `most`. Each support is its own first image.
pub(super) fn images_of(
    supports: impl Iterator<Item = Vec<u32>>,
    generators: &[Automorphism],
    most: usize,
    poller: &mut Poller,
) -> Flow<Vec<Vec<u32>>> {
    let (mut images, mut known) = (Vec::new(), HashSet::new());
    for support in supports {
        let mut next = images.len();
        images.extend(known.insert(support.clone()).then_some(support));
        while next < images.len() && images.len() < most {
            for generator in generators {
                poller.add_work(100 + 30 * images[next].len())?;
                let mut image = Vec::from_iter(
                    images[next].iter().map(|&column| generator.images[column as usize] as u32),
                );
                image.sort_unstable();
                images.extend(known.insert(image.clone()).then_some(image));
            }
            next += 1;
        }
    }
    Ok(images)
}

/// Takes the observables with the best packings of these `supports`, until they span all observables. Returns their
/// packings, best first, or none if they do not span.
pub(super) fn packed_basis(
    supports: &[Vec<u32>],
    checks: &Elimination,
    observables: &Observables,
    poller: &mut Poller,
) -> Flow<Vec<Packing>> {
    let (field, columns) = (&observables.rows.field, checks.columns());
    let reduced = Observables { rows: observables.rows.copy(poller)? }.modulo(checks, poller)?;
    let all = Basis::echelon(&reduced.rows, poller)?;
    // Two vectors represent the same observable if they are equal once they are reduced by the checks.
    let mut by_observable: BTreeMap<Vec<u64>, Vec<&[u32]>> = BTreeMap::new();
    for support in supports {
        let mut vector = vec![0; field.stride(columns)];
        support.iter().for_each(|&column| field.set(&mut vector, column as usize, 1));
        checks.reduce(&mut vector, poller)?;
        if field.weight(&vector) > 0 && all.contains(vector.clone(), poller)? {
            by_observable.entry(vector).or_default().push(support);
        }
    }
    let mut packings = Vec::new();
    for (observable, mut members) in by_observable {
        members.sort_by_key(|member| member.len());
        poller.add_work(2 * columns + 5 * members.iter().map(|member| member.len()).sum::<usize>())?;
        packings.push((best_packing(&members, columns), observable));
    }
    packings.sort_by_key(|(packing, _)| std::cmp::Reverse(packing.bound()));
    let mut span = Basis::echelon(&Matrix::zero(field, 0, columns)?, poller)?;
    let mut basis = Vec::new();
    for (packing, observable) in packings {
        if !span.contains(observable.clone(), poller)? {
            span = Basis::echelon(
                &span.matrix.above(&Matrix::from_words(field, columns, observable), poller)?,
                poller,
            )?;
            basis.push(packing);
        }
        if span.k() == all.k() {
            return Ok(basis);
        }
    }
    Ok(Vec::new())
}

/// The better of two: all the lightest `members`, and disjoint ones that are taken greedily. The members ascend by weight.
fn best_packing(members: &[&[u32]], columns: usize) -> Packing {
    let mut loads = vec![0; columns];
    let lightest = &members[..members.partition_point(|member| member.len() == members[0].len())];
    lightest.iter().copied().flatten().for_each(|&column| loads[column as usize] += 1);
    let overlap = loads.into_iter().fold(1, usize::max);
    let (mut is_taken, mut disjoint) = (vec![false; columns], Vec::new());
    for &member in members {
        if member.iter().all(|&column| !is_taken[column as usize]) {
            member.iter().for_each(|&column| is_taken[column as usize] = true);
            disjoint.push(member);
        }
    }
    let (members, overlap) = if lightest.len().div_ceil(overlap) > disjoint.len() {
        (lightest, overlap)
    } else {
        (&disjoint[..], 1)
    };
    Packing { members: members.iter().map(|member| member.to_vec()).collect(), overlap }
}
