//! The bounds for products and from representatives never pass the distance, and attain it where they should.

use mindist::internal::{Forced, force};
use mindist::{Code, QuantumCode, Search, Sector};

use crate::certified::{Certified, bound_of};
use crate::oracle::*;

type Matrix = Vec<Word>;

fn kronecker(q: usize, left: &Matrix, right: &Matrix) -> Matrix {
    let product = |a: &Word, b: &Word| a.iter().flat_map(|&x| b.iter().map(move |&y| mul(q, x, y))).collect();
    left.iter().flat_map(|a| right.iter().map(move |b| product(a, b))).collect()
}

fn identity(size: usize) -> Matrix {
    (0..size).map(|row| (0..size).map(|column| u8::from(row == column)).collect()).collect()
}

fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix[0].len()).map(|column| matrix.iter().map(|row| row[column]).collect()).collect()
}

fn beside(left: Matrix, right: Matrix) -> Matrix {
    left.into_iter().zip(right).map(|(a, b)| [a, b].concat()).collect()
}

/// Each row has three ones.
fn sparse_matrix([rows, columns]: [usize; 2], random: &mut Random) -> Matrix {
    let row = |ones: &[usize]| Word::from_iter((0..columns).map(|column| u8::from(ones.contains(&column))));
    (0..rows).map(|_| row(&random.permutation(columns)[..3])).collect()
}

/// The bound of the `method` alone, and the distance without it.
fn bound_and_distance<'a>(method: &'static str, search: impl Fn() -> Search<'a>) -> (usize, usize) {
    let d = force(search(), Forced { no_theorems: true, ..Forced::default() }).certified_distance().upper();
    let bound = bound_of(method, search());
    assert!(bound <= d, "{method} gives {bound}, past the distance {d}");
    assert_eq!(search().certified_distance().distance(), Some(d));
    (bound, d)
}

#[test]
fn tensor_products_attain_their_bound_and_codes_near_them_do_not_pass_theirs() {
    let (random, mut attained) = (&mut Random(1), 0);
    for round in 0..60 {
        let q = [2, 2, 3, 4][round % 4];
        let [a, b] = [7 + random.below(4), 9]
            .map(|n| Vec::from_iter((0..2 + random.below(2)).map(|_| random.word(q, n))));
        let mut rows = kronecker(q, &a, &b);
        let n = rows[0].len();
        match round % 3 {
            0 => {}
            1 => rows[0][random.below(n)] = random.below(q) as u8,
            _ => rows[0] = (0..n).map(|column| u8::from(column % 9 == 0 && column < 20)).collect(),
        }
        let code = Code::from_generator(q, n, &rows.concat()).unwrap();
        let (bound, d) = bound_and_distance("products", || Search::new(&code));
        attained += usize::from(bound == d && d > 8);
    }
    assert!(attained >= 5, "{attained}");
}

#[test]
fn hypergraph_products_attain_their_bound_in_any_order_and_codes_near_them_do_not_pass_theirs() {
    let (random, mut attained) = (&mut Random(2), 0);
    for round in 0..120 {
        let [a, b] = [(); 2].map(|()| sparse_matrix([7 + random.below(4), 8 + random.below(3)], random));
        let mut hx = beside(
            kronecker(2, &a, &identity(b[0].len())),
            kronecker(2, &identity(a.len()), &transposed(&b)),
        );
        let hz = beside(
            kronecker(2, &identity(a[0].len()), &b),
            kronecker(2, &transposed(&a), &identity(b.len())),
        );
        for _ in 0..random.pick(&[0, 0, 1, 4]) {
            hx.swap_remove(random.below(hx.len()));
        }
        let order = random.permutation(hx[0].len());
        let [hx, hz] =
            [hx, hz].map(|rows| Word::from_iter(rows.iter().flat_map(|row| order.iter().map(|&j| row[j]))));
        let code = QuantumCode::css(2, order.len(), &hx, &hz)
            .unwrap()
            .sector([Sector::X, Sector::Z][round % 2])
            .unwrap();
        let (bound, d) = bound_and_distance("products", || Search::quantum(&code));
        attained += usize::from(bound == d && d > 2);
        bound_and_distance("representatives", || Search::quantum(&code));
    }
    assert!(attained >= 5, "{attained}");
}

#[test]
fn subsystem_products_attain_their_bound() {
    let (random, mut attained) = (&mut Random(3), 0);
    for round in 0..60 {
        let [a, b] = [(); 2].map(|()| Vec::from_iter((0..6).map(|_| random.word(2, 9))));
        let (mut hx, mut hz) = (kronecker(2, &a, &identity(9)), kronecker(2, &identity(9), &b));
        // Without one gauge generator in each line, the code is no product.
        for line in (0..9).filter(|_| round % 3 == 0) {
            hx[line % 6 * 9 + line].fill(0);
            hz[line * 6 + line % 6].fill(0);
        }
        let code = QuantumCode::css_subsystem(2, 81, &hx.concat(), &hz.concat()).unwrap();
        let code = code.sector([Sector::X, Sector::Z][round % 2]).unwrap();
        let (bound, d) = bound_and_distance("products", || Search::quantum(&code));
        attained += usize::from(bound == d && d > 2);
    }
    assert!(attained >= 3, "{attained}");
}

/// The qubits are the edges of a periodic cubic lattice, with an X check on each vertex and a Z check on each face.
fn toric_code(sides: [usize; 3]) -> QuantumCode {
    let (vertices, strides) = (sides.iter().product::<usize>(), [sides[1] * sides[2], sides[2], 1]);
    let moved = |vertex: usize, axis: usize, by: usize| {
        let place = vertex / strides[axis] % sides[axis];
        vertex - place * strides[axis] + (place + by) % sides[axis] * strides[axis]
    };
    let row =
        |edges: Vec<usize>| Word::from_iter((0..3 * vertices).map(|edge| u8::from(edges.contains(&edge))));
    let (mut hx, mut hz) = (Vec::new(), Vec::new());
    for vertex in 0..vertices {
        hx.extend(row((0..3)
            .flat_map(|a| [3 * vertex + a, 3 * moved(vertex, a, sides[a] - 1) + a])
            .collect()));
        for [a, b] in [[0, 1], [1, 2], [2, 0]] {
            hz.extend(row(vec![
                3 * vertex + a,
                3 * vertex + b,
                3 * moved(vertex, a, 1) + b,
                3 * moved(vertex, b, 1) + a,
            ]));
        }
    }
    QuantumCode::css(2, 3 * vertices, &hx, &hz).unwrap()
}

#[test]
fn the_representatives_of_a_toric_code_prove_its_smallest_membrane() {
    for (sides, area) in [([3, 3, 3], 9), ([3, 4, 5], 12), ([5, 4, 4], 16)] {
        let code = toric_code(sides).sector(Sector::X).unwrap();
        assert_eq!(bound_and_distance("representatives", || Search::quantum(&code)), (area, area));
    }
}

#[test]
fn the_representatives_of_cyclic_codes_with_observables_do_not_pass_the_distance() {
    let (random, mut telling) = (&mut Random(4), 0);
    for _ in 0..100 {
        let n = random.pick(&[24, 30, 36, 42]);
        let shifts =
            |row: &Word| Vec::from_iter((0..n).map(|by| Word::from_iter((0..n).map(|j| row[(j + by) % n]))));
        let step = random.pick(&[1, 2, 3, 6]);
        let ones = [0, step * (1 + random.below(3)), step * random.pick(&[0, 4, 5])];
        let checks = shifts(&Word::from_iter((0..n).map(|j| u8::from(ones.contains(&j)))));
        let logicals =
            Vec::from_iter((0..1 + random.below(3)).map(|_| sparse_matrix([1, n], random).remove(0)));
        let code = Code::from_parity_check(2, n, &checks.concat()).unwrap();
        let logicals = Code::from_generator(2, n, &logicals.concat()).unwrap();
        if Search::new(&code).logicals(&logicals).distance().is_ok() {
            telling += usize::from(
                bound_and_distance("representatives", || Search::new(&code).logicals(&logicals)).0 > 1,
            );
        }
    }
    assert!(telling >= 10, "{telling}");
}

#[test]
fn representatives_that_overlap_count_for_less() {
    // Each column of the Hamming code is repeated six times. Each lightest representative has three columns.
    let hamming: Matrix = (0..3).map(|bit| (1..8).map(|column| column >> bit & 1).collect()).collect();
    let equal: Matrix = (0..6)
        .flat_map(|a| (0..a).map(move |b| (0..6).map(|j| u8::from(j == a || j == b)).collect()))
        .collect();
    let copies = kronecker(2, &hamming, &identity(6));
    let code =
        Code::from_parity_check(2, 42, &[kronecker(2, &identity(7), &equal), copies].concat().concat())
            .unwrap();
    let logical =
        Code::from_generator(2, 42, &Word::from_iter((0..42).map(|column| u8::from(column % 6 == 0))))
            .unwrap();
    let (bound, d) = bound_and_distance("representatives", || Search::new(&code).logicals(&logical));
    assert!(d == 18 && bound >= 6, "{bound}");
}
