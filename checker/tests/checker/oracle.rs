//! Slow and plain arithmetic, random codes with known distances, and the writing of certificates.

use std::collections::HashSet;

use mindist_check::{Refusal, Report, Settings, check, sha256};
use serde_json::{Value, json};

pub type Vector = Vec<usize>;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn vector(&mut self, q: usize, length: usize) -> Vector {
        (0..length).map(|_| self.below(q)).collect()
    }

    pub fn permutation(&mut self, length: usize) -> Vector {
        let mut images: Vector = (0..length).collect();
        (1..length).for_each(|index| images.swap(index, self.below(index + 1)));
        images
    }
}

#[derive(Clone)]
pub struct Field {
    pub p: usize,
    pub q: usize,
    pub polynomial: Vector,
}

impl Field {
    pub fn new(q: usize) -> Self {
        let (p, polynomial) = match q {
            4 => (2, vec![1, 1, 1]),
            8 => (2, vec![1, 1, 0, 1]),
            9 => (3, vec![1, 0, 1]),
            16 => (2, vec![1, 1, 0, 0, 1]),
            25 => (5, vec![2, 4, 1]),
            243 => (3, vec![1, 2, 0, 0, 0, 1]),
            256 => (2, vec![1, 1, 0, 1, 1, 0, 0, 0, 1]),
            _ => (q, vec![0, 1]),
        };
        Self { p, q, polynomial }
    }

    pub fn add(&self, a: usize, b: usize) -> usize {
        if a == 0 || b == 0 { a + b } else { (a + b) % self.p + self.p * self.add(a / self.p, b / self.p) }
    }

    pub fn multiply(&self, a: usize, b: usize) -> usize {
        let (p, degree, mut digits) = (self.p, self.polynomial.len() - 1, [0; 16]);
        for (i, j) in (0..degree).flat_map(|i| (0..degree).map(move |j| (i, j))) {
            digits[i + j] += (a / p.pow(i as u32) % p) * (b / p.pow(j as u32) % p);
        }
        for top in (degree..2 * degree - 1).rev() {
            let factor = p - digits[top] % p;
            (0..=degree).for_each(|i| digits[top - degree + i] += factor * self.polynomial[i]);
        }
        digits[..degree].iter().rfold(0, |number, digit| number * p + digit % p)
    }

    pub fn negative(&self, a: usize) -> usize {
        self.multiply(a, self.p - 1)
    }

    pub fn plus_multiple(&self, a: &[usize], factor: usize, b: &[usize]) -> Vector {
        a.iter().zip(b).map(|(&a, &b)| self.add(a, self.multiply(factor, b))).collect()
    }

    pub fn product(&self, a: &[usize], b: &[usize]) -> usize {
        a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.multiply(a, b)))
    }

    /// All combinations of the rows, with repetitions if they are dependent.
    pub fn span(&self, rows: &[Vector], width: usize) -> Vec<Vector> {
        rows.iter().fold(vec![vec![0; width]], |words, row| {
            (0..self.q)
                .flat_map(|factor| words.iter().map(move |word| self.plus_multiple(word, factor, row)))
                .collect()
        })
    }

    /// The text of a problem. `more` has any further keys, each after a comma.
    pub fn problem(&self, kind: &str, length: usize, given: &[Vector], more: &str) -> String {
        let (p, polynomial, rows) = (self.p, json!(self.polynomial), rows(given));
        format!(
            r#"{{"kind":"{kind}","characteristic":{p},"polynomial":{polynomial},"length":{length},"rows":{rows}{more}}}"#
        )
    }
}

pub fn row(vector: &[usize]) -> Value {
    let (columns, entries): (Vector, Vector) =
        vector.iter().copied().enumerate().filter(|term| term.1 != 0).unzip();
    if entries.iter().all(|&entry| entry == 1) {
        json!({"columns": columns})
    } else {
        json!({"columns": columns, "entries": entries})
    }
}

pub fn rows(vectors: &[Vector]) -> Value {
    vectors.iter().map(|vector| row(vector)).collect()
}

/// Rows of digits, with spaces between them.
pub fn matrix(text: &str) -> Vec<Vector> {
    text.split(' ').map(|row| row.bytes().map(|digit| usize::from(digit - b'0')).collect()).collect()
}

/// The problem for rows of digits.
pub fn problem(q: usize, kind: &str, text: &str, more: &str) -> String {
    let (rows, per_symbol) = (matrix(text), if ["additive", "quantum"].contains(&kind) { 2 } else { 1 });
    Field::new(q).problem(kind, rows[0].len() / per_symbol, &rows, more)
}

pub fn certificate(problem: &str, lower: usize, proof: &Value, more: &str) -> String {
    let hash = sha256(problem.as_bytes());
    let start = r#""format":"mindist certificate","version":1,"release":"test""#;
    format!(
        r#"{{{start},"problem":{problem},"problem_sha256":"{hash}","lower":{lower}{more},"proof":{proof}}}"#
    )
}

pub fn with_witness(problem: &str, lower: usize, proof: &Value, witness: &[usize], upper: usize) -> String {
    certificate(problem, lower, proof, &format!(r#","upper":{upper},"witness":{}"#, row(witness)))
}

pub fn run(certificate: &str) -> Result<Report, Refusal> {
    check(certificate.as_bytes(), &Settings { threads: 3, ..Settings::default() })
}

#[track_caller]
pub fn accepts(problem: &str, claim: usize, proof: &Value) {
    let result = run(&certificate(problem, claim, proof, ""));
    assert!(
        result.as_ref().is_ok_and(|report| report.is_complete),
        "{result:?} for {claim}, {proof}, {problem}"
    );
}

#[track_caller]
pub fn refuses(problem: &str, claim: usize, proof: &Value, reason: &str) {
    let result = run(&certificate(problem, claim, proof, ""));
    let is_right = matches!(&result, Err(Refusal::Fails(message)) if message.contains(reason));
    assert!(is_right, "{result:?} for {claim}, {proof}, {problem}");
}

pub fn trellis(n: usize) -> Value {
    json!({"trellis": {"order": Vec::from_iter(0..n)}})
}

#[track_caller]
pub fn proves_exactly(problem: &str, distance: usize, proof: &Value) {
    accepts(problem, distance, proof);
    refuses(problem, distance + 1, proof, "");
}

#[track_caller]
pub fn is_malformed(text: &str) {
    let result = run(text);
    assert!(matches!(result, Err(Refusal::Malformed(_))), "{result:?} for {text}");
}

/// A problem with all that is needed to write a search for it.
pub struct Case {
    pub problem: String,
    pub n: usize,
    pub is_plain_binary: bool,
    /// The distance, or n if no word counts.
    pub distance: usize,
    pub checks: Vec<Vector>,
    /// The lightest trivial codewords.
    pub trivial: Vec<Vector>,
    /// Each automorphism turns all blocks of `period` consecutive symbols.
    pub automorphisms: Value,
    pub period: usize,
}

impl Case {
    fn new(
        field: &Field,
        problem: String,
        n: usize,
        code: Vec<Vector>,
        trivial: HashSet<Vector>,
        checks: Vec<Vector>,
    ) -> Self {
        let weight =
            |word: &Vector| (0..n).filter(|&j| word[j..].iter().step_by(n).any(|&entry| entry != 0)).count();
        let is_plain_binary = field.q == 2 && code[0].len() == n;
        let (mut trivial, counting): (Vec<_>, Vec<_>) =
            code.into_iter().partition(|word| trivial.contains(word));
        trivial.sort_by_key(weight);
        trivial.truncate(24);
        let distance = counting.iter().map(weight).min().unwrap_or(n);
        Self { problem, n, is_plain_binary, distance, checks, trivial, automorphisms: json!([]), period: 1 }
    }

    /// A code (I | A) with circulant blocks, which are twisted by a constant. It is given in one of several ways.
    pub fn linear(random: &mut Random) -> Self {
        let field = Field::new([2, 2, 2, 2, 2, 3, 3, 4, 5, 7, 8, 9, 25][random.below(13)]);
        let (q, most) = (field.q, 1100_usize.ilog(field.q) as usize);
        let period = 1 + random.below(most.min(5));
        let is_paired = q == 2 && random.below(3) == 0;
        let k = period * (1 + random.below(most / period));
        let redundancy = period * (1 + random.below((most + 4) / period));
        let redundancy = redundancy + if is_paired { (k + redundancy) / period % 2 * period } else { 0 };
        let (width, twist, sparsity) = (k + redundancy, 1 + random.below(q - 1), 1 + random.below(2));
        let n = if is_paired { width / 2 } else { width };
        let image = |j: usize| j / period * period + (j + 1) % period;
        let factor = |j: usize| if image(j) <= j { twist } else { 1 };

        let mut generators: Vec<Vector> = Vec::new();
        for i in 0..k {
            let mut row = vec![0; width];
            if i % period == 0 {
                row[i] = 1;
                row[k..].fill_with(|| random.below(q) * usize::from(random.below(sparsity) == 0));
            } else {
                (0..width).for_each(|j| row[image(j)] = field.multiply(factor(j), generators[i - 1][j]));
            }
            generators.push(row);
        }
        let entry =
            |i: usize, j: usize| if j < k { field.negative(generators[j][i]) } else { usize::from(i == j) };
        let checks: Vec<Vector> = (k..width).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect();
        let code = field.span(&generators, width);
        let (mut more, mut trivial, mut is_symmetric) = (String::new(), field.span(&[], width), true);
        let vectors = [random.vector(q, width), random.vector(q, width)];
        match random.below(4) {
            0 if !is_paired => {
                let subcode = &generators[..period * random.below(k / period)];
                (more, trivial) = (format!(r#","outside":{}"#, rows(subcode)), field.span(subcode, width));
            }
            1 if !is_paired => {
                let is_trivial = |word: &&Vector| vectors.iter().all(|row| field.product(row, word) == 0);
                trivial = code.iter().filter(is_trivial).cloned().collect();
                (more, is_symmetric) = (format!(r#","logicals":{}"#, rows(&vectors)), false);
            }
            _ => {}
        }
        let problem = match random.below(2) {
            _ if is_paired => field.problem("additive", n, &generators, &more),
            0 => field.problem("generators", n, &generators, &more),
            _ => field.problem("checks", n, &checks, &more),
        };
        let case = Self::new(&field, problem, n, code, trivial.into_iter().collect(), checks);
        let map = json!({"images": Vec::from_iter((0..n).map(image)), "factors": Vec::from_iter((0..n).map(factor))});
        if is_symmetric { Self { automorphisms: json!([map]), period, ..case } } else { case }
    }

    /// A code with random gauge generators, most of which are made to commute with the earlier ones.
    pub fn quantum(random: &mut Random) -> Self {
        let (q, n) = [(2, 5), (2, 6), (2, 6), (3, 4), (4, 3)][random.below(5)];
        let field = Field::new(q);
        let check = |a: &Vector| -> Vector {
            a[n..].iter().copied().chain(a[..n].iter().map(|&x| field.negative(x))).collect()
        };
        let commutes =
            |word: &Vector, checks: &[Vector]| checks.iter().all(|row| field.product(row, word) == 0);
        let (mut gauge, mut checks) = (Vec::new(), Vec::new());
        while gauge.len() < n - 1 {
            let row = random.vector(q, 2 * n);
            if commutes(&row, &checks) || random.below(40) == 0 {
                checks.push(check(&row));
                gauge.push(row);
            }
        }
        let trivial = field.span(&gauge, 2 * n);
        let centre: Vec<Vector> = trivial.iter().filter(|word| commutes(word, &checks)).map(check).collect();
        let units: Vec<Vector> =
            (0..2 * n).map(|i| (0..2 * n).map(|j| usize::from(i == j)).collect()).collect();
        let code = field.span(&units, 2 * n).into_iter().filter(|word| commutes(word, &centre)).collect();
        Self::new(
            &field,
            field.problem("quantum", n, &gauge, ""),
            n,
            code,
            trivial.into_iter().collect(),
            centre,
        )
    }

    /// Requires that a search proves the distance, and that its replay finds the word that refutes one more.
    #[track_caller]
    pub fn is_settled_by(&self, mut search: impl FnMut(usize) -> Value) {
        accepts(&self.problem, self.distance, &search(self.distance - 1));
        if self.distance < self.n {
            refuses(&self.problem, self.distance + 1, &search(self.distance), " counts");
        }
    }
}
