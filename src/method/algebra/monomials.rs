//! Reads the rows of an evaluation code as monomials in a few functions, and extends them to a basis of all vectors.
//!
//! The rows of a code on a curve are usually listed by the orders of their poles, so that a product of two rows is a later
//! row plus earlier ones. A row that is no such product is a *generator*. Each generator gets a weight, as a guess at its
//! pole order, and the basis lists the independent monomials by weight. A wrong guess only weakens the order bound.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::effort::{Attempt, Effort};
use super::ordered_basis::{OrderedBasis, product};
use crate::code::{LargeField, LargeMatrix};
use crate::memory;
use crate::tuning::order_bound::{MOST_GENERATORS, MOST_SWEEPS};

/// The exponent of each generator in a monomial, or the difference of two such lists.
type Exponents = [i32; MOST_GENERATORS];
type Weights = [f64; MOST_GENERATORS];

const TOLERANCE: f64 = 1e-7;

pub(super) struct Monomials {
    pub generators: Vec<Vec<u16>>,
    /// The first basis vector is all ones. Each later one is the product of an earlier one and a generator, in this list.
    pub factors: Vec<[usize; 2]>,
    pub basis: OrderedBasis,
}

/// What the given rows say of the weights. Each is a difference of exponents.
#[derive(Default)]
struct Relations {
    positive: Vec<Exponents>,
    zero: Vec<Exponents>,
}

/// The first of the `functions` is all ones. `None` if they are not products of a few, or if those do not tell all columns apart.
pub(super) fn basis_for(functions: &LargeMatrix, effort: &mut Effort) -> Attempt<Option<Monomials>> {
    memory::ensure(8 * functions.columns * functions.columns)?;
    let Some((generators, mut relations)) = find_generators(functions, effort)? else { return Ok(None) };
    let Some(mut weights) = relations.solve(effort)? else { return Ok(None) };
    // A few rows may not yet show the equation of the curve. It turns up among the further monomials.
    loop {
        let (monomials, equations) = list_by_weight(functions.field, &generators, &weights, effort)?;
        let mut better = None;
        for equation in
            equations.into_iter().filter(|equation| dot(&weights, equation).abs() > TOLERANCE).take(1)
        {
            relations.zero.push(equation);
            better = relations.solve(effort)?;
        }
        match better {
            Some(better) if relations.zero.len() <= 4 * MOST_GENERATORS => weights = better,
            _ => return Ok((monomials.basis.vectors.len() == functions.columns).then_some(monomials)),
        }
    }
}

fn find_generators(
    functions: &LargeMatrix,
    effort: &mut Effort,
) -> Attempt<Option<(Vec<Vec<u16>>, Relations)>> {
    let mut given = OrderedBasis::new(functions.field);
    for function in &functions.rows {
        given.insert(function.clone(), effort)?;
    }
    let rows = &given.vectors;
    let mut exponents: Vec<Option<Exponents>> = vec![None; rows.len()];
    let (mut generators, mut relations, mut previous) =
        (Vec::new(), Relations::default(), Exponents::default());
    for row in 1..rows.len() {
        let mut pairs = Vec::from_iter((0..generators.len()).map(|generator| (generator, row)));
        if exponents[row].is_none() {
            if generators.len() == MOST_GENERATORS {
                return Ok(None);
            }
            exponents[row] = Some(times_generator(Exponents::default(), generators.len()));
            pairs.extend((1..=row).map(|other| (generators.len(), other)));
            generators.push(rows[row].clone());
        }
        for (generator, other) in pairs {
            let found =
                given.coordinates(&product(functions.field, &generators[generator], &rows[other]), effort)?;
            // A product that falls back, as x^q does to x, says nothing of pole orders.
            let Some(&(leading, _)) =
                found.as_ref().and_then(|found| found.last()).filter(|term| term.0 > row)
            else {
                continue;
            };
            let own = times_generator(exponents[other].expect("an earlier row"), generator);
            let equation = difference(&own, exponents[leading].get_or_insert(own));
            if equation != Exponents::default() && !relations.zero.contains(&equation) {
                relations.zero.push(equation);
            }
        }
        let own = exponents[row].expect("it was set");
        relations.positive.push(difference(&own, &std::mem::replace(&mut previous, own)));
    }
    Ok((generators.len() + 1 < rows.len()).then_some((generators, relations)))
}

/// Also returns the difference between each dependent monomial and the last basis vector that it needs.
fn list_by_weight(
    field: LargeField,
    generators: &[Vec<u16>],
    weights: &Weights,
    effort: &mut Effort,
) -> Attempt<(Monomials, Vec<Exponents>)> {
    let mut basis = OrderedBasis::new(field);
    basis.insert(vec![1; generators[0].len()], effort)?;
    let (mut exponents, mut factors, mut equations) = (vec![Exponents::default()], Vec::new(), Vec::new());
    let (mut waiting, mut seen, mut extended) = (BinaryHeap::new(), HashSet::new(), 0);
    loop {
        for (parent, &of_parent) in
            exponents.iter().enumerate().skip(std::mem::replace(&mut extended, exponents.len()))
        {
            for generator in 0..generators.len() {
                let own = times_generator(of_parent, generator);
                let weight = (dot(weights, &own) / TOLERANCE).round() as i64;
                waiting.extend(seen.insert(own).then_some(Reverse((weight, own, parent, generator))));
            }
        }
        let Some(Reverse((_, own, parent, generator))) = waiting.pop() else { break };
        match basis.insert(product(field, &basis.vectors[parent], &generators[generator]), effort)? {
            Some(found) => {
                equations.extend(found.last().map(|&(leading, _)| difference(&own, &exponents[leading])))
            }
            None => {
                exponents.push(own);
                factors.push([parent, generator]);
            }
        }
    }
    Ok((Monomials { generators: generators.to_vec(), factors, basis }, equations))
}

impl Relations {
    /// Weights that satisfy them, by the perceptron rule within the solutions of the equations.
    fn solve(&self, effort: &mut Effort) -> Attempt<Option<Weights>> {
        let mut normals: Vec<Weights> = Vec::new();
        for equation in &self.zero {
            normals.extend(unit_projection(equation, &normals));
        }
        let directions: Option<Vec<Weights>> =
            self.positive.iter().map(|step| unit_projection(step, &normals)).collect();
        let (Some(directions), mut weights) = (directions, Weights::default()) else { return Ok(None) };
        for _ in 0..MOST_SWEEPS {
            effort.spend(10 * directions.len())?;
            let mut is_solved = true;
            for direction in &directions {
                if dot(&weights, direction) < 0.01 {
                    weights = std::array::from_fn(|index| weights[index] + direction[index]);
                    is_solved = false;
                }
            }
            if is_solved {
                return Ok(Some(weights));
            }
        }
        Ok(None)
    }
}

/// The direction of the part of a vector that is orthogonal to the orthonormal `normals`, unless that part is zero.
fn unit_projection(vector: &Exponents, normals: &[Weights]) -> Option<Weights> {
    let mut rest = vector.map(f64::from);
    for normal in normals {
        let along = dot(&rest, normal);
        rest = std::array::from_fn(|index| rest[index] - along * normal[index]);
    }
    let length = dot(&rest, &rest).sqrt();
    (length > TOLERANCE).then(|| rest.map(|entry| entry / length))
}

fn dot<T: Copy + Into<f64>>(weights: &Weights, vector: &[T; MOST_GENERATORS]) -> f64 {
    weights.iter().zip(vector).map(|(weight, &entry)| weight * entry.into()).sum()
}

fn times_generator(mut exponents: Exponents, generator: usize) -> Exponents {
    exponents[generator] += 1;
    exponents
}

fn difference(a: &Exponents, b: &Exponents) -> Exponents {
    std::array::from_fn(|index| a[index] - b[index])
}
