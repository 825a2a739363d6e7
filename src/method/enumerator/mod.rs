//! A weight distribution from the MacWilliams identities, and from the few counts of light words that they leave open.
//!
//! Let Aᵢ and Bᵢ be the numbers of words of weight i in the code and in its dual. Each Bⱼ is a linear form in the Aᵢ. A weight that
//! cannot occur on either side is therefore a linear equation for the Aᵢ, and so is Aⱼ = Bⱼ for a self-dual code. For the self-dual
//! codes with divisible weights, the solutions of these equations are the polynomials of Gleason's theorem.
//!
//! Invariant: the true distribution satisfies every equation. Equations that have one solution modulo a prime therefore give it
//! modulo that prime, and enough primes give it exactly.

mod equations;

use crate::BigUint;
use crate::polling::{Flow, Poller};
use crate::structure::Divisibility;
use crate::tuning::Work;
use crate::tuning::enumerator::{PER_COUNTED_WORD, PER_SUM};
use equations::Equations;

/// What is proved of a code and its dual before any count. Each pair has the code first.
pub(crate) struct DualPair {
    pub length: usize,
    /// The size of the field that both are linear over, and their dimensions over it.
    pub q: usize,
    pub dimensions: [usize; 2],
    /// The values of a symbol: q, or q² for a qudit.
    pub alphabet: usize,
    pub divisibility: [Divisibility; 2],
    pub have_equal_weights: bool,
}

pub(crate) struct CountsWanted {
    /// The words of the code and of its dual are to be counted up to these weights.
    pub weights: [usize; 2],
    pub cost: Work,
}

impl DualPair {
    /// The cheapest counts that fix the distribution. `None` if they take more than the `rival` work.
    pub fn plan(&self, rival: Work, poller: &mut Poller) -> Flow<Option<CountsWanted>> {
        let mut equations = self.equations(primes().next().expect("there are primes"), poller)?;
        let mut weights = [0; 2];
        while !equations.have_one_solution() {
            let mut next = Vec::new();
            for (side, counted) in weights.into_iter().enumerate() {
                for weight in counted + 1..=self.length {
                    if equations.is_open(equations.form(side, weight), poller)? {
                        next.push((self.cost(side, weight), side, weight));
                        break;
                    }
                }
            }
            let (cost, side, weight) =
                next.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("some count is open");
            if cost > rival {
                return Ok(None);
            }
            weights[side] = weight;
            equations.add(equations.form(side, weight), 0, poller)?;
        }
        let cost = self.cost(0, weights[0]) + self.cost(1, weights[1]);
        Ok((cost < rival).then_some(CountsWanted { weights, cost }))
    }

    /// The distribution of the code, from the `counts` that the plan wanted, each from weight 0.
    pub fn solve(&self, counts: &[Vec<BigUint>; 2], poller: &mut Poller) -> Flow<Vec<BigUint>> {
        let size = BigUint::from(self.q).pow(self.dimensions[0] as u32);
        let (mut distribution, mut modulus) = (vec![BigUint::ZERO; self.length + 1], BigUint::from(1u8));
        for prime in primes() {
            let residue = |number: &BigUint| u64::try_from(number % prime).expect("less than the prime");
            let mut equations = self.equations(prime, poller)?;
            for (side, counts) in counts.iter().enumerate() {
                for (weight, count) in counts.iter().enumerate().skip(1) {
                    let is_consistent =
                        equations.add(equations.form(side, weight), residue(count), poller)?;
                    assert!(is_consistent, "the counts satisfy the MacWilliams identities");
                }
            }
            // The rank can be lower for a few primes, though not for the one of the plan.
            let Some(solution) = equations.solution() else { continue };
            let inverse = equations.inverse(residue(&modulus));
            for (count, wanted) in distribution.iter_mut().zip(solution) {
                *count += &modulus * ((wanted + prime - residue(count)) * inverse % prime);
            }
            modulus *= prime;
            if modulus > size {
                break;
            }
        }
        assert_eq!(distribution.iter().sum::<BigUint>(), size, "each word has one weight");
        Ok(distribution)
    }

    fn equations(&self, prime: u64, poller: &mut Poller) -> Flow<Equations> {
        let mut equations = Equations::new(prime, self.length, self.alphabet, [self.q, self.dimensions[0]]);
        let mut is_consistent = true;
        for (side, divisibility) in self.divisibility.into_iter().enumerate() {
            for weight in
                (0..=self.length).filter(|&weight| weight == 0 || divisibility.round_down(weight) != weight)
            {
                is_consistent &= equations.add(equations.form(side, weight), (weight == 0).into(), poller)?;
            }
        }
        for weight in (1..=self.length).filter(|_| self.have_equal_weights) {
            let mut difference = equations.form(1, weight);
            difference[weight] = (difference[weight] + prime - 1) % prime;
            is_consistent &= equations.add(difference, 0, poller)?;
        }
        assert!(is_consistent, "the true distribution satisfies the equations");
        Ok(equations)
    }

    /// A rough forecast for a count up to this `weight`: sums of rows on information sets, and the words themselves.
    fn cost(&self, side: usize, weight: usize) -> Work {
        let (n, units) = (self.length as f64, (self.alphabet - 1) as f64);
        let rows = self.dimensions[side] as f64 * (self.q as f64).log(self.alphabet as f64);
        let log_of_vectors = |length: f64, weight: usize| -> f64 {
            (0..weight)
                .map(|taken| (units * (length - taken as f64).max(1.0) / (taken + 1) as f64).ln())
                .sum()
        };
        let level = (weight as f64 * rows / n) as usize;
        let sums = log_of_vectors(rows, level.min((rows * units / (units + 1.0)) as usize)).exp() * n
            / rows.max(1.0);
        let heaviest = weight.min((n * units / (units + 1.0)) as usize);
        let words =
            (log_of_vectors(n, heaviest) - self.dimensions[1 - side] as f64 * (self.q as f64).ln()).exp();
        (PER_SUM * sums + PER_COUNTED_WORD * words) / (self.q - 1) as f64
    }
}

/// They descend from 2³¹, so that a product of two residues fits in 64 bits.
fn primes() -> impl Iterator<Item = u64> {
    (1 << 30..1 << 31)
        .rev()
        .filter(|&number: &u64| (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor)))
}
