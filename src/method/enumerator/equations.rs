//! Linear equations for the numbers A₀, …, Aₙ of the words of a code, modulo a prime.

use crate::polling::{Flow, Poller};

pub(super) struct Equations {
    prime: u64,
    /// For each weight i of the code, what a word of that weight adds to each count of the dual.
    transform: Vec<Vec<u64>>,
    /// For each unknown, the equation whose first nonzero coefficient is a 1 there. Its last entry is its right side.
    rows: Vec<Option<Vec<u64>>>,
}

impl Equations {
    /// The code has qᵏ words, and a symbol has `alphabet` values.
    pub fn new(prime: u64, n: usize, alphabet: usize, [q, k]: [usize; 2]) -> Equations {
        let (mut equations, units) =
            (Equations { prime, transform: Vec::new(), rows: vec![None; n + 1] }, alphabet as u64 - 1);
        // The Krawtchouk polynomials at i are the coefficients of (1 + units·z)^(n − i) (1 − z)^i.
        let mut values = vec![0; n + 1];
        values[0] = equations.inverse(equations.power(q as u64, k as u64));
        for degree in (0..n).flat_map(|_| (1..=n).rev()) {
            values[degree] = (values[degree] + units * values[degree - 1]) % prime;
        }
        for _ in 0..=n {
            let mut next = values.clone();
            for degree in 1..=n {
                next[degree] =
                    (values[degree] + (prime - values[degree - 1]) + units * (prime - next[degree - 1]))
                        % prime;
            }
            equations.transform.push(std::mem::replace(&mut values, next));
        }
        equations
    }

    /// The number of words of this `weight` in the code (side 0) or in its dual (side 1), as a linear form.
    pub fn form(&self, side: usize, weight: usize) -> Vec<u64> {
        let coefficient =
            |own: usize| if side == 0 { (own == weight).into() } else { self.transform[own][weight] };
        (0..self.rows.len()).map(coefficient).collect()
    }

    /// Returns the first unknown that is left in the `equation` and has no equation of its own.
    fn reduce(&self, equation: &mut [u64], poller: &mut Poller) -> Flow<Option<usize>> {
        for (unknown, row) in self.rows.iter().enumerate() {
            match (equation[unknown], row) {
                (0, _) => {}
                (_, None) => return Ok(Some(unknown)),
                (factor, Some(row)) => {
                    poller.add_work(4 * row.len())?;
                    let terms = equation.iter_mut().zip(row).skip(unknown).filter(|(_, entry)| **entry != 0);
                    terms.for_each(|(sum, entry)| *sum = (*sum + (self.prime - factor) * entry) % self.prime);
                }
            }
        }
        Ok(None)
    }

    /// Whether the equations leave the value of a `form` open.
    pub fn is_open(&self, mut form: Vec<u64>, poller: &mut Poller) -> Flow<bool> {
        Ok(self.reduce(&mut form, poller)?.is_some())
    }

    /// Adds that a `form` has this `value`. Returns false if that contradicts the other equations.
    pub fn add(&mut self, mut form: Vec<u64>, value: u64, poller: &mut Poller) -> Flow<bool> {
        form.push(value);
        let Some(unknown) = self.reduce(&mut form, poller)? else { return Ok(form.last() == Some(&0)) };
        let inverse = self.inverse(form[unknown]);
        self.rows[unknown] = Some(form.into_iter().map(|entry| entry * inverse % self.prime).collect());
        Ok(true)
    }

    pub fn have_one_solution(&self) -> bool {
        self.rows.iter().all(Option::is_some)
    }

    pub fn solution(&self) -> Option<Vec<u64>> {
        let mut values = vec![0; self.rows.len()];
        for (unknown, row) in self.rows.iter().enumerate().rev() {
            let (&right, coefficients) = row.as_ref()?.split_last()?;
            let known = coefficients.iter().zip(&values);
            values[unknown] = known
                .fold(right, |rest, (factor, value)| (rest + (self.prime - factor) * value) % self.prime);
        }
        Some(values)
    }

    pub fn inverse(&self, number: u64) -> u64 {
        self.power(number, self.prime - 2)
    }

    fn power(&self, base: u64, exponent: u64) -> u64 {
        let step = |power: u64, bit: u32| {
            power * power % self.prime * if exponent >> bit & 1 == 1 { base } else { 1 } % self.prime
        };
        (0..32).rev().fold(1, step)
    }
}
