//! Brute force over schoolbook field arithmetic, and seeded test codes.

use mindist::internal::{Forced, force, kernels};
use mindist::{Algorithm, Answer, Code, Search};

pub type Word = Vec<u8>;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn unit(&mut self, q: usize) -> u8 {
        1 + self.below(q - 1) as u8
    }

    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..n).collect();
        (1..n).for_each(|last| order.swap(last, self.below(last + 1)));
        order
    }

    pub fn word(&mut self, q: usize, n: usize) -> Word {
        (0..n).map(|_| self.below(q) as u8).collect()
    }
}

/// The characteristic, and x^m as a polynomial of lower degree in the Conway root.
fn field(q: usize) -> (usize, &'static [usize]) {
    match q {
        4 => (2, &[1, 1]),
        8 => (2, &[1, 1, 0]),
        9 => (3, &[1, 1]),
        16 => (2, &[1, 1, 0, 0]),
        25 => (5, &[3, 1]),
        27 => (3, &[2, 1, 0]),
        256 => (2, &[1, 0, 1, 1, 1, 0, 0, 0]),
        prime => (prime, &[0]),
    }
}

pub fn add(q: usize, a: u8, b: u8) -> u8 {
    let (p, reduction) = field(q);
    let digit = |place: u32| (a as usize / p.pow(place) + b as usize / p.pow(place)) % p * p.pow(place);
    (0..reduction.len() as u32).map(digit).sum::<usize>() as u8
}

pub fn mul(q: usize, a: u8, b: u8) -> u8 {
    let (p, reduction) = field(q);
    let (m, digit) = (reduction.len(), |x: u8, place: usize| x as usize / p.pow(place as u32) % p);
    let mut product = [0; 16];
    (0..m * m).for_each(|i| product[i / m + i % m] += digit(a, i / m) * digit(b, i % m));
    for high in (m..2 * m - 1).rev() {
        (0..m).for_each(|i| product[high - m + i] += product[high] % p * reduction[i]);
    }
    product[..m].iter().rev().fold(0, |sum, digit| sum * p + digit % p) as u8
}

pub fn neg(q: usize, a: u8) -> u8 {
    (0..=u8::MAX).find(|&minus| add(q, minus, a) == 0).unwrap()
}

pub fn dot(q: usize, a: &[u8], b: &[u8]) -> u8 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| add(q, sum, mul(q, a, b)))
}

pub fn weight(word: &[u8]) -> usize {
    word.iter().filter(|&&entry| entry != 0).count()
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub q: usize,
    pub n: usize,
    pub rows: Vec<Word>,
}

impl Sample {
    pub fn of(code: &Code) -> Sample {
        let rows = code.generator_matrix().chunks(code.length()).map(<[u8]>::to_vec).collect();
        Sample { q: code.field_size(), n: code.length(), rows }
    }

    /// Dense or sparse, with dependent and zero rows, and zero and repeated columns.
    pub fn awkward(q: usize, n: usize, random: &mut Random) -> Sample {
        let k = random.below((4100f64.log(q as f64) as usize).max(2).min(n) + 1);
        let sparsity = random.pick(&[1, 1, 1, 2, 6]);
        let mut sparse =
            |_| (0..n).map(|_| (random.below(q) * usize::from(random.below(sparsity) == 0)) as u8).collect();
        let mut rows: Vec<Word> = (0..k).map(&mut sparse).collect();
        for _ in 0..random.pick(&[0, 0, 1, n / 2]) {
            let (from, to, keep) = (random.below(n), random.below(n), random.below(3).min(1) as u8);
            rows.iter_mut().for_each(|row| row[to] = row[from] * keep);
        }
        if k >= 2 && random.below(3) == 0 {
            rows.push((0..n).map(|j| add(q, rows[0][j], rows[1][j])).collect());
            rows.insert(random.below(k), vec![0; n]);
        }
        Sample { q, n, rows }
    }

    pub fn code(&self) -> Code {
        Code::from_generator(self.q, self.n, &self.rows.concat()).unwrap()
    }

    pub fn shuffled(&self, random: &mut Random) -> Sample {
        let order = random.permutation(self.n);
        Sample {
            rows: self.rows.iter().map(|row| order.iter().map(|&j| row[j]).collect()).collect(),
            ..*self
        }
    }

    /// Every word once, sorted, so that zero comes first.
    pub fn words(&self) -> Vec<Word> {
        let q = self.q;
        let sums: Vec<u8> = (0..q * q).map(|i| add(q, (i / q) as u8, (i % q) as u8)).collect();
        let mut words = vec![vec![0; self.n]];
        for row in &self.rows {
            if words.binary_search(row).is_err() {
                let multiples: Vec<Word> =
                    (0..q).map(|c| row.iter().map(|&entry| mul(q, c as u8, entry)).collect()).collect();
                let plus = |a: &Word, b: &Word| {
                    a.iter().zip(b).map(|(&a, &b)| sums[a as usize * q + b as usize]).collect()
                };
                words = words
                    .iter()
                    .flat_map(|word| multiples.iter().map(move |multiple| plus(word, multiple)))
                    .collect();
                words.sort();
            }
        }
        words
    }
}

pub fn distance(words: &[Word]) -> usize {
    words[1..].iter().map(|word| weight(word)).min().unwrap_or(words[0].len())
}

pub fn distribution(words: &[Word]) -> Vec<u64> {
    let mut counts = vec![0; words[0].len() + 1];
    words.iter().for_each(|word| counts[weight(word)] += 1);
    counts
}

/// The planner's own choice, or a random forced cover, on a random kernel, seed and budget.
pub fn random_plan<'a>(code: &'a Code, random: &mut Random) -> Search<'a> {
    let (windows, k) = (1 + random.below(5), code.dimension());
    let checks = if code.field_size() > 9 { 1 } else { 16 / (1 + code.field_size()) };
    let cover = Some((windows, windows * k + random.below(windows * checks + 1)));
    let forced = match random.below(7) {
        0 => Forced::default(),
        6 => Forced {
            dual: (code.field_size() as f64).powi((code.length() - k) as i32) < 1e6,
            ..Forced::default()
        },
        1 => Forced { sweep: true, ..Forced::default() },
        // A few windows on a long code would be searched to their last level, which is slow over large fields.
        _ if code.field_size() > 9 && code.length() > 8 => Forced { no_probes: true, ..Forced::default() },
        choice => Forced { cover, joins: choice > 2, no_probes: true, ..Forced::default() },
    };
    force(Search::new(code), forced)
        .algorithm(random.pick(&[Algorithm::Auto, Algorithm::Auto, Algorithm::Auto, Algorithm::Bz]))
        .kernel(random.pick(&kernels()))
        .seed(random.below(1000) as u64)
        .threads(random.pick(&[1, 1, 3]))
        .memory(random.pick(&[0, 0, 20_000]))
}

/// Redoes the arithmetic of each proof as its documentation states it.
pub fn check_proofs(answer: &Answer) {
    for proof in answer.proofs().iter().filter(|proof| !proof.exhaustive) {
        if proof
            .theorem
            .as_ref()
            .is_some_and(|theorem| proof.windows.is_empty() || theorem.contains("moments"))
        {
            continue;
        }
        let mut loads = proof
            .loads
            .iter()
            .flat_map(|load| vec![load.numerator as f64 / load.denominator as f64; load.coordinates]);
        let places: usize = proof.windows.iter().map(|window| window.width).sum();
        assert!((loads.clone().sum::<f64>() - places as f64).abs() < 1e-6, "{proof}");
        let levels: isize = proof.windows.iter().map(|window| window.level + 1).sum();
        let (mut least, mut sum) = (0, 0.0);
        while sum < levels as f64 - 1e-9 {
            (least, sum) = (least + 1, sum + loads.next().unwrap_or(f64::INFINITY));
        }
        let bound = (least.max(usize::from(proof.windows.is_empty()))..)
            .find(|w| proof.residues.contains(&(w % proof.modulus)));
        assert!(proof.bound <= bound.unwrap(), "{proof}");
    }
    assert!(answer.is_assumed() || answer.proofs().iter().all(|proof| proof.bound >= answer.lower()));
}

/// The answer is exact, and its word is one of `words` and has that weight.
pub fn check_answer(answer: &Answer, words: &[Word], context: impl std::fmt::Debug) {
    assert_eq!(answer.distance(), Some(distance(words)), "{context:?}");
    assert_eq!(answer.word().is_some(), words.len() > 1);
    if let Some(word) = answer.word() {
        assert!(words.binary_search(&word.to_vec()).is_ok() && weight(word) == answer.upper(), "{context:?}");
    }
    check_proofs(answer);
}
