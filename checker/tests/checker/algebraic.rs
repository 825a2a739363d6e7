//! Punctured and added columns, tails, outer codes and the order bound, against brute force.

use mindist_check::{Source, compare};
use serde_json::{Value, json};

use crate::oracle::*;

/// The least weight of a nonzero word, if there is one.
fn distance(words: impl IntoIterator<Item = Vector>) -> Option<usize> {
    let weights = words.into_iter().map(|word| word.iter().filter(|&&entry| entry != 0).count());
    weights.filter(|&weight| weight > 0).min()
}

fn all_vectors(field: &Field, n: usize) -> Vec<Vector> {
    field.span(&Vec::from_iter((0..n).map(|i| (0..n).map(|j| usize::from(i == j)).collect())), n)
}

/// The words of the code of this kind.
fn words(field: &Field, kind: &str, given: &[Vector], n: usize) -> Vec<Vector> {
    let passes = |word: &Vector| given.iter().all(|check| field.product(check, word) == 0);
    if kind == "checks" {
        all_vectors(field, n).into_iter().filter(passes).collect()
    } else {
        field.span(given, n)
    }
}

fn times(field: &Field, a: &[usize], b: &[usize]) -> Vector {
    a.iter().zip(b).map(|(&a, &b)| field.multiply(a, b)).collect()
}

fn power(field: &Field, a: usize, exponent: usize) -> usize {
    (0..exponent).fold(1, |power, _| field.multiply(power, a))
}

/// The step with another value for one of its keys.
fn changed(step: &Value, key: &str, value: Value) -> Value {
    let mut step = step.clone();
    step.as_object_mut().unwrap().values_mut().for_each(|keys| keys[key] = value.clone());
    step
}

#[test]
fn punctured_codes_agree_with_brute_force() {
    let mut random = Random(1);
    for _ in 0..300 {
        let (q, n) = [(2, 10), (3, 6), (4, 5)][random.below(3)];
        let (field, kind) = (Field::new(q), ["generators", "checks"][random.below(2)]);
        let k = 1 + random.below(3);
        let given =
            Vec::from_iter((0..if kind == "checks" { n - k } else { k }).map(|_| random.vector(q, n)));
        let (punctured, kept): (Vector, Vector) = (0..n).partition(|&j| j != 2 && random.below(4) == 0);
        let (mut more, logical) =
            (format!(r#","punctured":{}"#, json!(punctured)), random.vector(q, kept.len()));
        let cut = |word: &Vector| Vec::from_iter(kept.iter().map(|&j| word[j]));
        let mut code = Vec::from_iter(words(&field, kind, &given, n).iter().map(cut));
        if random.below(2) == 0 {
            code.retain(|word| field.product(word, &logical) != 0);
            more += &format!(r#","logicals":{}"#, rows(&[logical]));
        }
        let (problem, step) = (field.problem(kind, n, &given, &more), trellis(kept.len()));
        proves_exactly(&problem, distance(code).unwrap_or(kept.len()), &step);
    }
}

#[test]
fn all_refers_to_the_columns_that_are_not_punctured() {
    let code =
        |more: &str| problem(2, "checks", "11000 01100 00110 00011", &format!(r#","punctured":{more}"#));
    let clusters =
        |checks| json!({"clusters": {"automorphisms": [], "checks": rows(&matrix(checks)), "trivial": []}});
    let file = with_witness(&code("[0,1,3]"), 2, &clusters("11"), &[1, 1], 2);
    let agreement = compare(file.as_bytes(), Source::Matrix("11000\n10100\n10010\n10001")).unwrap();
    for line in [&run(&file).unwrap().lines[0], &agreement] {
        assert!(line.contains("columns 0 to 1, 3 "), "{line}");
    }
    assert!(compare(file.as_bytes(), Source::Matrix("11")).is_err());
    // A given row that is only cut down is no check.
    refuses(&code("[0,1,3]"), 2, &clusters("10 01"), "no check");
    let lifts = json!({"lifts": {"checks": [], "columns": [], "automorphisms": [], "triples": []}});
    refuses(&code(r#"[0],"logicals":[]"#), 2, &lifts, "lists");
    assert!(run(&certificate(&code("[0,1,2,3,4]"), 0, &json!("none"), r#","upper":0"#)).is_ok());
    let additive = problem(2, "additive", "1111", r#","punctured":[0]"#);
    for problem in [code("[1,0]"), code("[1,1]"), code("[5]"), code("[4294967295,0]"), additive] {
        is_malformed(&certificate(&problem, 1, &json!("none"), ""));
    }
}

/// The field, the length, the problem and the words of a short code. It may be zero, and its rows dependent.
fn random_code(random: &mut Random) -> (Field, usize, String, Vec<Vector>) {
    let (q, n) = [(2, 9), (3, 6), (4, 5), (5, 4)][random.below(4)];
    let (field, kind, k) = (Field::new(q), ["generators", "checks"][random.below(2)], random.below(4));
    let given = Vec::from_iter((0..if kind == "checks" { n - k } else { k }).map(|_| random.vector(q, n)));
    let (problem, code) = (field.problem(kind, n, &given, ""), words(&field, kind, &given, n));
    (field, n, problem, code)
}

#[test]
fn added_columns_agree_with_brute_force() {
    let (mut random, mut proved) = (Random(4), 0);
    for _ in 0..600 {
        let (field, n, problem, code) = random_code(&mut random);
        let forms = Vec::from_iter((0..random.below(4)).map(|_| random.vector(field.q, n)));
        let longer = Vec::from_iter(code.iter().map(|word| {
            Vec::from_iter(word.iter().copied().chain(forms.iter().map(|form| field.product(form, word))))
        }));
        let bound = distance(longer.clone()).map_or(n, |weight| weight.saturating_sub(forms.len()).max(1));
        assert!(bound <= distance(code).unwrap_or(n), "{forms:?}, {problem}");
        // The outer code pins the signs and the order of the new columns, which weights alone do not show.
        let length = n + forms.len();
        let proof = json!({"inside": {"polynomial": field.polynomial, "root": field.p % field.q, "length": length,
            "columns": Vec::from_iter(0..length), "rows": rows(&longer), "are_checks": false, "proof": trellis(length)}});
        proves_exactly(&problem, bound, &json!({"added-columns": {"forms": rows(&forms), "proof": proof}}));
        proved += usize::from(1 < bound && bound < n && !forms.is_empty());
    }
    assert!(proved > 50, "{proved}");
}

#[test]
fn a_tail_agrees_with_brute_force() {
    let (mut random, mut proved) = (Random(5), 0);
    for _ in 0..1500 {
        let (_, n, problem, code) = random_code(&mut random);
        let tail = random.permutation(n)[..1 + random.below(n)].to_vec();
        let (rest, gain) =
            (Vec::from_iter((0..n).filter(|j| !tail.contains(j))), random.below(tail.len() + 1));
        let step = json!({"tail": {"columns": tail, "gain": gain, "on_tail": trellis(tail.len()),
            "without": trellis(rest.len()), "zero_there": trellis(rest.len())}});
        let on =
            |columns: &[usize]| distance(code.iter().map(|word| columns.iter().map(|&j| word[j]).collect()));
        let zero_on = |columns: &[usize]| {
            distance(code.iter().filter(|word| columns.iter().all(|&j| word[j] == 0)).cloned())
        };
        if zero_on(&rest).is_some() {
            refuses(&problem, 2, &step, "within the tail");
        } else if on(&tail).is_some_and(|weight| weight < gain) {
            refuses(&problem, 2, &step, " counts");
        } else {
            let bound = on(&rest).map_or(n, |weight| weight + gain).min(zero_on(&tail).unwrap_or(n));
            assert!(bound <= distance(code).unwrap_or(n), "{step}, {problem}");
            proves_exactly(&problem, bound, &step);
            proved += usize::from(gain > 1 && gain < bound && bound < n);
        }
    }
    assert!(proved > 20, "{proved}");
}

#[test]
fn added_columns_and_tails_must_be_well_formed() {
    // The code on the tail is within the span of (1 2) only in the order of the list.
    let on_tail = json!({"inside": {"polynomial": [0, 1], "root": 0, "length": 2, "columns": [0, 1],
        "rows": rows(&matrix("12")), "are_checks": false, "proof": "systematic"}});
    let tail = json!({"tail": {"columns": [3, 1], "gain": 2, "on_tail": on_tail, "without": "systematic", "zero_there": "no-word"}});
    let added = json!({"added-columns": {"forms": rows(&matrix("1000")), "proof": "systematic"}});
    let code = problem(5, "generators", "1211", "");
    for step in [&tail, &added] {
        proves_exactly(&code, 4, step);
        refuses(&problem(2, "additive", "11110000", ""), 4, step, "not paired");
    }
    refuses(&code, 4, &changed(&tail, "columns", json!([1, 3])), "not in the outer code");
    for step in [
        changed(&changed(&tail, "gain", json!(0)), "columns", json!([])),
        changed(&tail, "columns", json!([3, 3])),
        changed(&tail, "columns", json!([3, 4])),
        changed(&tail, "gain", json!(3)),
        changed(&tail, "gain", json!(u32::MAX)),
        // A form cannot refer to a new column.
        changed(&added, "forms", rows(&matrix("10000 00001"))),
        changed(&added, "forms", rows(&matrix("5000"))),
    ] {
        is_malformed(&certificate(&code, 4, &step, ""));
    }
}

#[test]
fn an_outer_code_bounds_its_subfield_subcodes() {
    let mut random = Random(2);
    for (q, size, n) in [(2, 8, 7), (3, 9, 6), (4, 16, 5), (5, 25, 4), (4, 4, 4), (8, 8, 3)].repeat(10) {
        let (inner, outer) = (Field::new(q), Field::new(size));
        let value =
            |digits: &[usize], x| digits.iter().rfold(0, |high, &c| outer.add(outer.multiply(high, x), c));
        let (roots, others): (Vector, Vector) = (0..size).partition(|&x| value(&inner.polynomial, x) == 0);
        let (root, p) = (roots[random.below(roots.len())], inner.p);
        let embed = |&a: &usize| value(&[a % p, a / p % p, a / p / p], root);

        // A Reed-Solomon code, scaled so that it has a word of full weight over the subfield.
        let (columns, redundancy) =
            (random.permutation(size)[..n].to_vec(), 2 + random.below(n.min(size - 1) - 2));
        let mut scale = vec![1; size];
        for &x in &columns {
            let differences = columns.iter().filter(|&&y| y != x).map(|&y| outer.add(x, outer.negative(y)));
            let product = differences.fold(embed(&(1 + random.below(q - 1))), |a, b| outer.multiply(a, b));
            scale[x] = power(&outer, product, size - 2);
        }
        let check = |i| Vec::from_iter((0..size).map(|x| outer.multiply(scale[x], power(&outer, x, i))));
        let checks = Vec::from_iter((0..redundancy).map(check));
        let (code, strangers): (Vec<_>, Vec<_>) = all_vectors(&inner, n).into_iter().partition(|word| {
            let image = Vec::from_iter(word.iter().map(embed));
            checks
                .iter()
                .all(|check| outer.product(&Vec::from_iter(columns.iter().map(|&x| check[x])), &image) == 0)
        });
        let step = json!({"inside": {"polynomial": outer.polynomial, "root": root, "length": size,
            "columns": columns, "rows": rows(&checks), "are_checks": true, "proof": "cauchy"}});
        let problem = inner.problem("generators", n, &code, "");
        accepts(&problem, redundancy + 1, &step);
        refuses(&problem, distance(code.clone()).unwrap() + 1, &step, "");
        refuses(&problem, 2, &changed(&step, "root", json!(others[random.below(others.len())])), "no root");
        refuses(&problem, 2, &changed(&step, "proof", json!("none")), "nothing proves");
        let larger = [code, vec![strangers[random.below(strangers.len())].clone()]].concat();
        refuses(&inner.problem("generators", n, &larger, ""), 2, &step, "not in the outer code");
    }
}

#[test]
fn an_outer_code_must_be_well_formed() {
    let step = json!({"inside": {"polynomial": [1, 1, 1], "root": 0, "length": 4, "columns": [3, 0, 1],
        "rows": rows(&matrix("2202")), "are_checks": false, "proof": "systematic"}});
    let code = problem(2, "checks", "110 011", "");
    proves_exactly(&code, 3, &step);
    refuses(&code, 3, &changed(&step, "columns", json!([0, 1, 2])), "not in the outer code");
    refuses(&code, 3, &changed(&step, "are_checks", json!(true)), "not in the outer code");
    refuses(&problem(2, "additive", "111000", ""), 3, &step, "not paired");
    for (key, value) in [
        ("polynomial", json!([1, 0, 1])),
        ("root", json!(4)),
        ("length", json!(3)),
        ("length", json!(u32::MAX)),
        ("columns", json!([0, 0, 1])),
        ("columns", json!([0, 1])),
        ("columns", json!([3, 0, 1, 2])),
    ] {
        is_malformed(&certificate(&code, 3, &changed(&step, key, value), ""));
    }
}

fn order(scale: &[usize], functions: &[Vector], products: &[[usize; 2]], dual: bool) -> Value {
    json!({"order": {"scale": row(scale), "functions": rows(functions), "products": products, "dual": dual}})
}

/// The rule as the format states it, with the orders looked up in a list of all vectors.
#[test]
fn the_order_bound_agrees_with_its_definition_and_with_brute_force() {
    let (mut random, mut proved) = (Random(3), 0);
    for _ in 0..1500 {
        let (q, n) = [(2, 6), (3, 5), (4, 4), (5, 4)][random.below(4)];
        let (field, dual) = (Field::new(q), random.below(2) == 0);
        let functions = Vec::from_iter((0..5).map(|_| random.vector(q, n)));
        let products = Vec::from_iter((1..n).map(|l| [random.below(l), random.below(5)]));
        let scale = Vec::from_iter((0..n).map(|_| 1 + random.below(q - 1)));
        let mut basis = vec![vec![1; n]];
        products.iter().for_each(|&[i, g]| basis.push(times(&field, &basis[i], &functions[g])));
        let kind = ["generators", "checks"][usize::from(dual != (random.below(4) == 0))];
        let mut given =
            Vec::from_iter(basis[..1 + random.below(n - 1)].iter().map(|w| times(&field, w, &scale)));
        if random.below(3) == 0 {
            given[0] = random.vector(q, n);
        }
        let (problem, step) =
            (field.problem(kind, n, &given, ""), order(&scale, &functions, &products, dual));
        // The place of a vector in this list has its coordinates as digits.
        let all = field.span(&basis, n);
        if all[1..].contains(&all[0]) {
            refuses(&problem, 2, &step, "dependent");
            continue;
        }
        let rho =
            |v: &Vector| all.iter().position(|other| other == v).unwrap().checked_ilog(q).map(|l| l as usize);
        let orders = Vec::from_iter(
            basis.iter().map(|a| Vec::from_iter(basis.iter().map(|b| rho(&times(&field, a, b))))),
        );
        let is_member =
            |i: usize, l| (0..n).any(|j| orders[i][j] == Some(l) && (0..i).all(|s| orders[s][j] < Some(l)));
        let inverses = Vec::from_iter(scale.iter().map(|&a| power(&field, a, q - 2)));
        let bound = |word: &Vector| match dual {
            true => (0..n)
                .find(|&l| field.product(&times(&field, word, &scale), &basis[l]) != 0)
                .map(|l| (0..n).filter(|&i| is_member(i, l)).count()),
            false => {
                rho(&times(&field, word, &inverses)).map(|i| (0..n).filter(|&l| is_member(i, l)).count())
            }
        };
        let code = words(&field, kind, &given, n);
        if let Some(bound) = code.iter().filter_map(bound).min() {
            assert!(Some(bound) <= distance(code), "{step}, {problem}");
            proves_exactly(&problem, bound, &step);
            proved += usize::from(bound > 1);
        }
    }
    assert!(proved > 100, "{proved}");
}

#[test]
fn the_order_bound_proves_the_distance_of_a_hermitian_code() {
    // The curve x⁵ = y⁴ + y has the genus 6, and this code is its own dual.
    let field = Field::new(16);
    let points = (0..16).flat_map(|x| (0..16).map(move |y| (x, y)));
    let (xs, ys): (Vector, Vector) =
        points.filter(|&(x, y)| power(&field, x, 5) == power(&field, y, 4) ^ y).unzip();
    let mut monomials = Vec::from_iter((0..16).flat_map(|a| (0..4).map(move |b| (a, b))));
    monomials.sort_by_key(|&(a, b)| 4 * a + 5 * b);
    let index = |monomial| monomials.iter().position(|&other| other == monomial).unwrap();
    let pair = |&(a, b): &(usize, usize)| if a > 0 { [index((a - 1, b)), 0] } else { [index((a, b - 1)), 1] };
    let (products, functions) = (Vec::from_iter(monomials[1..].iter().map(pair)), [xs, ys]);
    let mut given = vec![vec![1; 64]];
    products[..31].iter().for_each(|&[i, g]| given.push(times(&field, &given[i], &functions[g])));
    for (kind, dual) in [("generators", false), ("generators", true), ("checks", false), ("checks", true)] {
        proves_exactly(
            &field.problem(kind, 64, &given, ""),
            27,
            &order(&[1; 64], &functions, &products, dual),
        );
    }
}

#[test]
fn the_order_bound_needs_its_hypotheses() {
    let (code, step) = (
        problem(5, "generators", "1111 0123", ""),
        order(&[1; 4], &matrix("0123"), &[[0, 0], [1, 0], [2, 0]], false),
    );
    proves_exactly(&code, 3, &step);
    refuses(&code, 3, &changed(&step, "scale", row(&[1, 1, 0, 1])), "has a zero");
    refuses(&code, 3, &changed(&step, "scale", row(&[1, 1, 2, 1])), "has the bound");
    refuses(&code, 3, &changed(&step, "functions", rows(&matrix("0122"))), "dependent");
    refuses(&problem(2, "additive", "11110000", ""), 3, &step, "not paired");
    for products in
        [json!([[0, 0], [1, 0]]), json!([[0, 0], [2, 0], [2, 0]]), json!([[0, 0], [1, 1], [2, 0]])]
    {
        is_malformed(&certificate(&code, 3, &changed(&step, "products", products), ""));
    }
    let (long, products) = (Field::new(2).problem("checks", 1 << 13, &[], ""), vec![[0, 0]; (1 << 13) - 1]);
    is_malformed(&certificate(&long, 2, &order(&[1; 1 << 13], &matrix("1"), &products, false), ""));
}
