//! Seeded codes of every kind, for the comparison of the default with each forced method.

use mindist::read::{self, AnyCode, Options};
use mindist::{Code, QuantumCode, Search, Sector};

type Matrix = Vec<Vec<u8>>;

pub struct Case {
    pub kind: &'static str,
    pub name: String,
    code: AnyCode,
    logicals: Option<Code>,
}

impl Case {
    fn linear(kind: &'static str, name: String, code: Code) -> Case {
        Case { kind, name, code: AnyCode::Linear(code), logicals: None }
    }

    fn quantum(kind: &'static str, name: String, code: QuantumCode) -> Case {
        Case { kind, name, code: AnyCode::Quantum(code), logicals: None }
    }

    pub fn search(&self) -> Search<'_> {
        let search = match &self.code {
            AnyCode::Linear(code) => Search::new(code),
            AnyCode::Quantum(code) => Search::quantum(code),
            AnyCode::ErrorModel(model) => Search::error_model(model),
            _ => unreachable!("only those three are made"),
        };
        self.logicals.iter().fold(search, Search::logicals)
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    /// Each column has `weight` nonzero entries.
    fn sparse_matrix(&mut self, q: usize, [rows, columns]: [usize; 2], weight: usize) -> Matrix {
        let mut matrix = vec![vec![0; columns]; rows];
        for column in 0..columns {
            while matrix.iter().filter(|row| row[column] != 0).count() < weight {
                let row = self.below(rows);
                matrix[row][column] = 1 + self.below(q - 1) as u8;
            }
        }
        matrix
    }

    /// A circulant with up to `weight` nonzero entries in each row.
    fn circulant(&mut self, q: usize, size: usize, weight: usize) -> Matrix {
        circulant(size, &Vec::from_iter((0..weight).map(|_| (self.below(size), 1 + self.below(q - 1) as u8))))
    }
}

fn circulant(size: usize, terms: &[(usize, u8)]) -> Matrix {
    let mut first = vec![0; size];
    terms.iter().for_each(|&(shift, entry)| first[shift] = entry);
    (0..size).map(|row| (0..size).map(|column| first[(column + size - row) % size]).collect()).collect()
}

fn identity(size: usize) -> Matrix {
    circulant(size, &[(0, 1)])
}

fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix[0].len()).map(|column| matrix.iter().map(|row| row[column]).collect()).collect()
}

/// Over a prime field.
fn negated(q: usize, matrix: &Matrix) -> Matrix {
    matrix.iter().map(|row| row.iter().map(|&entry| (q as u8 - entry) % q as u8).collect()).collect()
}

/// One of the two matrices has only the entries 0 and 1.
fn kronecker(left: &Matrix, right: &Matrix) -> Matrix {
    let product = |a: &Vec<u8>, b: &Vec<u8>| a.iter().flat_map(|x| b.iter().map(move |y| x * y)).collect();
    left.iter().flat_map(|a| right.iter().map(move |b| product(a, b))).collect()
}

/// The entries of the two matrices side by side, row by row.
fn beside(left: &Matrix, right: &Matrix) -> Vec<u8> {
    left.iter().zip(right).flat_map(|(a, b)| [&a[..], b].concat()).collect()
}

fn hypergraph_product(q: usize, checks: &Matrix) -> QuantumCode {
    let (rows, columns, turned) = (checks.len(), checks[0].len(), transposed(checks));
    let hx = beside(&kronecker(checks, &identity(columns)), &kronecker(&identity(rows), &turned));
    let hz =
        beside(&kronecker(&identity(columns), checks), &negated(q, &kronecker(&turned, &identity(rows))));
    QuantumCode::css(q, columns * columns + rows * rows, &hx, &hz).unwrap()
}

/// The gauge generators are the checks of a classical code along the rows and along the columns of a square.
fn subsystem_product(checks: &Matrix) -> QuantumCode {
    let side = identity(checks[0].len());
    let [hx, hz] = [kronecker(checks, &side), kronecker(&side, checks)].map(|rows| rows.concat());
    QuantumCode::css_subsystem(2, side.len() * side.len(), &hx, &hz).unwrap()
}

/// A generalised bicycle code that has a logical qudit.
fn bicycle(q: usize, size: usize, weight: usize, random: &mut Random) -> QuantumCode {
    loop {
        let [a, b] = [(); 2].map(|()| random.circulant(q, size, weight));
        let hx = beside(&a, &b);
        if Code::from_generator(q, 2 * size, &hx).unwrap().dimension() < size {
            let hz = beside(&transposed(&b), &negated(q, &transposed(&a)));
            return QuantumCode::css(q, 2 * size, &hx, &hz).unwrap();
        }
    }
}

/// The stabilizers (I|A) of a graph with these adjacencies, less the first `k`. As gauge generators they are joined by
/// `gauge` operators that do not commute with them.
fn graph_code(q: usize, adjacencies: &Matrix, k: usize, gauge: usize) -> QuantumCode {
    let n = adjacencies.len();
    let mut rows = beside(&identity(n), adjacencies).split_off(2 * n * k);
    rows.extend(beside(&vec![vec![0; n]; gauge], &identity(n).split_off(n - gauge)));
    if gauge == 0 { QuantumCode::stabilizer(q, n, &rows) } else { QuantumCode::subsystem(q, n, &rows) }
        .unwrap()
}

/// The same code in other generators, so that leaving some out leaves no light logical operator.
fn random_stabilizer_code(q: usize, n: usize, k: usize, random: &mut Random) -> QuantumCode {
    let graph = beside(&identity(n), &symmetric(random.sparse_matrix(q, [n, n], n * (q - 1) / q)));
    let mut rows = vec![0; (n - k) * 2 * n];
    for row in rows.chunks_mut(2 * n) {
        for generator in graph.chunks(2 * n) {
            let factor = random.below(q);
            row.iter_mut()
                .zip(generator)
                .for_each(|(sum, &entry)| *sum = ((*sum as usize + factor * entry as usize) % q) as u8);
        }
    }
    QuantumCode::stabilizer(q, n, &rows).unwrap()
}

fn symmetric(matrix: Matrix) -> Matrix {
    let size = matrix.len();
    (0..size).map(|row| (0..size).map(|column| matrix[row.min(column)][row.max(column)]).collect()).collect()
}

fn fixture(text: &str, options: Options) -> AnyCode {
    read::from_reader(text.as_bytes(), &options).unwrap().remove(0).code
}

/// Codes that an earlier default took hundreds of times too long for.
fn known_traps() -> Vec<Case> {
    let qudits = fixture(
        include_str!("../../tests/fixtures/limits/qudits-gf7.txt"),
        Options::new().field(7).stabilizer(true),
    );
    let bits = |text: &str| Vec::from_iter(text.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0'));
    let hx = bits(include_str!("../../tests/fixtures/limits/count.hx.txt"));
    let hz = bits(include_str!("../../tests/fixtures/limits/count.hz.txt"));
    let repetition = |length: usize| circulant(length, &[(0, 1), (1, 1)]).split_off(1);
    let mut cases = vec![
        Case { kind: "qudit", name: "cyclic [[19,0]] over GF(7)".into(), code: qudits, logicals: None },
        Case::quantum("CSS", "bicycle [[112,4]]".into(), QuantumCode::css(2, 112, &hx, &hz).unwrap()),
    ];
    for side in [5, 7, 11, 31] {
        cases.push(Case::quantum(
            "subsystem",
            format!("Bacon-Shor {side} x {side}"),
            subsystem_product(&repetition(side)),
        ));
    }
    // The checks of the simplex codes, from the primitive trinomials of degrees 3, 4 and 5.
    for (degree, middle) in [(3, 1), (4, 1), (5, 2)] {
        let size = (1 << degree) - 1;
        let code = subsystem_product(&circulant(size, &[(0, 1), (middle, 1), (degree, 1)]));
        cases.push(Case::quantum("subsystem", format!("SHYPS of length {}", size * size), code));
    }
    cases
}

pub const MODELS: &str = "error model";
pub const PUNCTURED: &str = "punctured checks";

/// The polynomials in two variables up to a degree, at all points of the plane over a prime field.
fn plane_evaluation_code(q: usize, degree: u32) -> Code {
    let exponents = (0..=degree).flat_map(|total| (0..=total).map(move |i| (i, total - i)));
    let values = |(i, j)| (0..q * q).map(move |point| ((point / q).pow(i) * (point % q).pow(j) % q) as u8);
    Code::from_generator(q, q * q, &Vec::from_iter(exponents.flat_map(values))).unwrap()
}

/// A model of a circuit that measures a ring of checks. Each qubit lies in `weight` of them, and flips those that it has
/// already met a round late. A hook acts as two qubits, and a Y error also flips the detectors of a second ring.
fn ring_circuit(checks: usize, weight: usize, rounds: usize, random: &mut Random) -> Case {
    let qubits = [(); 2].map(|()| random.circulant(2, checks, weight));
    let observable = random.sparse_matrix(2, [2, 2 * checks], 1).remove(0);
    let symptoms = |qubit: usize, late: usize, ring: usize| {
        let own = (0..checks).filter(|&offset| qubits[qubit / checks][0][offset] != 0);
        let detector =
            |(place, offset)| (qubit + offset) % checks + checks * (ring + 2 * usize::from(place < late));
        let detectors = String::from_iter(own.enumerate().map(|each| format!(" D{}", detector(each))));
        detectors + if observable[qubit] != 0 && ring == 0 { " L0" } else { "" }
    };
    let mut text = format!("repeat {rounds} {{\n");
    for qubit in 0..2 * checks {
        text += &format!("error(0.01) D{qubit} D{}\n", qubit + 2 * checks);
        for late in 0..weight {
            let [x, z] = [0, 1].map(|ring| symptoms(qubit, late, ring));
            text += &format!("error(0.01){x}\nerror(0.01){z}\nerror(0.01){x}{z}\n");
        }
        if qubit < checks {
            text += &format!("error(0.01){}{}\n", symptoms(qubit, 1, 0), symptoms(qubit + checks, 0, 0));
        }
    }
    text += &format!("shift_detectors {}\n}}\n", 2 * checks);
    let code = read::from_reader(text.as_bytes(), &Options::new()).unwrap().remove(0).code;
    Case {
        kind: MODELS,
        name: format!("{rounds} rounds of {checks} checks, {weight} on a qubit"),
        code,
        logicals: None,
    }
}

pub fn all(seed: u64) -> Vec<Case> {
    let random = &mut Random(seed);
    let mut cases = known_traps();
    for (q, n, k) in [
        (2, 130, 65),
        (2, 200, 28),
        (2, 300, 272),
        (2, 180, 130),
        (3, 76, 38),
        (4, 120, 106),
        (7, 44, 22),
        (16, 30, 15),
    ] {
        cases.push(Case::linear(
            "classical, dense",
            format!("[{n},{k}] over GF({q})"),
            Code::random(q, n, k, seed).unwrap(),
        ));
    }
    let sparse = [
        (2, 120, 60, 5),
        (2, 200, 100, 4),
        (2, 400, 200, 3),
        (2, 600, 150, 4),
        (2, 4000, 1000, 3),
        (3, 120, 60, 3),
        (16, 80, 40, 2),
        (16, 48, 24, 3),
    ];
    for (q, n, rows, weight) in sparse {
        let code =
            Code::from_parity_check(q, n, &random.sparse_matrix(q, [rows, n], weight).concat()).unwrap();
        let name = format!("{rows} x {n} checks over GF({q}), column weight {weight}");
        let logicals = Some(Code::random(q, n, 1, seed).unwrap());
        cases.push(Case { logicals, ..Case::linear("with one observable", name.clone(), code.clone()) });
        cases.push(Case::linear("classical, sparse", name, code));
    }
    for (q, size, weight) in [
        (2, 45, 15),
        (2, 63, 5),
        (2, 75, 3),
        (2, 93, 4),
        (2, 150, 3),
        (3, 26, 9),
        (3, 40, 3),
        (5, 24, 3),
        (7, 18, 4),
    ] {
        let name = format!("bicycle of length {} over GF({q}), check weight {}", 2 * size, 2 * weight);
        cases.push(Case::quantum(
            if q == 2 { "CSS" } else { "qudit" },
            name,
            bicycle(q, size, weight, random),
        ));
    }
    for (q, rows, columns) in [(2, 9, 12), (2, 15, 20), (2, 24, 32), (3, 6, 9), (5, 6, 8)] {
        let code = hypergraph_product(q, &random.sparse_matrix(q, [rows, columns], 3));
        let name = format!("hypergraph product of {rows} x {columns} checks over GF({q})");
        cases.push(Case::quantum(if q == 2 { "CSS" } else { "qudit" }, name, code));
    }
    for side in [6, 9, 12] {
        let toric = hypergraph_product(2, &circulant(side, &[(0, 1), (1, 1)]));
        cases.push(Case::quantum(
            "CSS",
            format!("toric {side} x {side}, Z sector"),
            toric.sector(Sector::Z).unwrap(),
        ));
    }
    for (q, n, k) in [(2, 50, 4), (2, 60, 20), (2, 70, 50), (3, 32, 4), (5, 22, 2), (13, 14, 2)] {
        let code = random_stabilizer_code(q, n, k, random);
        cases.push(Case::quantum(
            if q == 2 { "stabilizer" } else { "qudit" },
            format!("random [[{n},{k}]] over GF({q})"),
            code,
        ));
    }
    for (q, n, shifts) in [(2, 45, 3), (2, 70, 4), (2, 200, 4), (3, 31, 3), (7, 20, 3)] {
        let terms = Vec::from_iter(
            (0..shifts).map(|_| 1 + random.below(n / 2)).flat_map(|shift| [(shift, 1), (n - shift, 1)]),
        );
        let graph = circulant(n, &terms);
        let name = format!("circulant graph of {n} vertices over GF({q})");
        cases.push(Case::quantum(
            if q == 2 { "stabilizer" } else { "qudit" },
            name.clone(),
            graph_code(q, &graph, 0, 0),
        ));
        cases.push(Case::quantum("subsystem", name, graph_code(q, &graph, 2, 3)));
    }
    for (rows, columns) in [(7, 10), (10, 14), (15, 20)] {
        let code = subsystem_product(&random.sparse_matrix(2, [rows, columns], 3));
        cases.push(Case::quantum("subsystem", format!("product of {rows} x {columns} checks"), code));
    }
    for (checks, weight, rounds) in
        [(40, 2, 8), (15, 3, 3), (31, 3, 6), (63, 3, 10), (120, 3, 4), (45, 4, 8), (24, 5, 20)]
    {
        cases.push(ring_circuit(checks, weight, rounds, random));
    }
    for (q, n, rows, weight, unsent) in
        [(2, 200, 100, 4, 10), (2, 400, 200, 3, 40), (2, 900, 300, 3, 30), (3, 120, 60, 3, 8)]
    {
        let code =
            Code::from_parity_check(q, n, &random.sparse_matrix(q, [rows, n], weight).concat()).unwrap();
        let name = format!("{rows} x {n} checks over GF({q}), less {unsent} columns");
        cases.push(Case::linear(PUNCTURED, name, code.puncture(&Vec::from_iter(0..unsent)).unwrap()));
    }
    for (q, m, blocks) in [(2, 41, 3), (2, 63, 2), (3, 22, 3), (4, 19, 3)] {
        let polynomials =
            Vec::from_iter((0..blocks).map(|_| Vec::from_iter((0..m).map(|_| random.below(q) as u8))));
        let parent =
            Code::quasi_cyclic(q, m, &[&Vec::from_iter(polynomials.iter().map(Vec::as_slice))]).unwrap();
        let derived = [
            ("punctured", parent.puncture(&[m + 1])),
            ("punctured six times", parent.puncture(&[0, 1, 2, 3, 4, 5])),
            ("shortened", parent.shorten(&[m + 1])),
        ];
        for (change, code) in derived {
            cases.push(Case::linear(
                "derived",
                format!("{blocks} blocks of {m} over GF({q}), {change}"),
                code.unwrap(),
            ));
        }
    }
    for (q, degree) in [(5, 3), (7, 3), (7, 4), (7, 8), (11, 2)] {
        let name = format!("polynomials of degree {degree} on the plane over GF({q})");
        cases.push(Case::linear("evaluation", name, plane_evaluation_code(q, degree)));
    }
    cases
}
