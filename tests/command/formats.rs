use std::fs;

use mindist::Code;
use mindist::internal::{Hints, read_codes};

use crate::{Random, run};

const FIXTURES: &str = "tests/fixtures/formats";

fn read(text: impl AsRef<[u8]>, field: Option<usize>) -> Result<Vec<Code>, String> {
    let entries =
        read_codes(text.as_ref(), Hints { field, ..Hints::default() }).map_err(|error| error.to_string())?;
    Ok(entries.into_iter().map(|entry| entry.code).collect())
}

fn identity(code: &Code) -> (usize, usize, Vec<u8>) {
    (code.field_size(), code.length(), code.generator_matrix())
}

fn fixtures(folder: &str) -> Vec<(String, String)> {
    let files = fs::read_dir(format!("{FIXTURES}/{folder}"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    files
        .map(|path| (path.file_name().unwrap().to_str().unwrap().into(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// The same text as editors, Windows and people leave it.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let plain = &text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let utf16 = |text: String, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let changed = [
        format!("\u{feff}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r\r\n"),
        plain.replace('\n', "\r"),
        plain.replace(" 0", "\t0"),
        plain.trim_end().into(),
        format!("\u{1b}[1;32m{plain}\u{1b}[0m"),
        format!("\n\n# saved 2 3\nOur code, version 2\n\n{plain}\n\n// the end\n"),
    ];
    let encoded = [
        utf16(format!("\u{feff}{plain}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{plain}"), u16::to_be_bytes),
        utf16(plain.into(), u16::to_le_bytes),
    ];
    changed.into_iter().map(String::into_bytes).chain(encoded).chain([text.into()]).collect()
}

#[test]
fn every_form_of_the_sample_is_the_same_code() {
    let expected = identity(&read(fs::read(format!("{FIXTURES}/plain.txt")).unwrap(), None).unwrap()[0]);
    assert_eq!(fixtures("").len(), 17);
    for (name, text) in fixtures("") {
        for (index, variant) in variants(&text).iter().enumerate() {
            let hints = Hints { parity_check: name == "checks.mtx", ..Hints::default() };
            let entries =
                read_codes(variant, hints).unwrap_or_else(|error| panic!("{name}, variant {index}: {error}"));
            assert!(entries.len() == 1 && identity(&entries[0].code) == expected, "{name}, variant {index}");
        }
    }
}

#[test]
fn files_name_their_fields() {
    for (name, text) in fixtures("fields") {
        let (q, d) = (name[2..3].parse().unwrap(), &name[name.find('.').unwrap() - 1..][..1]);
        let names_none = name.starts_with("gf3-gap-display");
        assert_eq!(run(if names_none { &["--field", "3"] } else { &[] }, &text).out.trim(), d, "{name}");
        assert_eq!(read(&text, None).is_err_and(|error| error.contains("--field")), names_none);
        let sibling = fixtures("fields")
            .into_iter()
            .find(|(other, _)| other.starts_with(&format!("gf{q}-gap-print")))
            .unwrap()
            .1;
        assert_eq!(
            identity(&read(&text, Some(q)).unwrap()[0]),
            identity(&read(sibling, None).unwrap()[0]),
            "{name}"
        );
    }
}

/// A form that says where it ends is refused when cut, unless only its last marks are gone.
#[test]
fn a_file_cut_anywhere_is_never_another_code() {
    let delimited = ["checks.", "gap-print", "header-", "magma-", "matlab", "nested", "numpy-print"];
    for (name, text) in
        fixtures("").into_iter().filter(|(name, _)| delimited.iter().any(|start| name.starts_with(start)))
    {
        let whole = identity(&read(&text, None).unwrap()[0]);
        for end in text.find('\n').unwrap()..text.len() {
            assert!(
                read(&text[..end], None).is_err() || identity(&read(&text[..end], None).unwrap()[0]) == whole,
                "{name} cut at {end}"
            );
        }
    }
}

/// The powers of the Conway root.
fn powers(q: usize) -> &'static [u8] {
    match q {
        2 => &[1],
        3 => &[1, 2],
        4 => &[1, 2, 3],
        5 => &[1, 2, 4, 3],
        9 => &[1, 3, 4, 7, 2, 6, 8, 5],
        _ => &[1, 2, 4, 8, 5, 10, 9, 7, 3, 6],
    }
}

fn write(form: usize, q: usize, rows: &[Vec<u8>]) -> String {
    let (k, n) = (rows.len(), rows[0].len());
    let table = |entry: &dyn Fn(u8) -> String, [open, comma, close, between]: [&str; 4]| {
        let row = |row: &Vec<u8>| {
            format!("{open}{}{close}", row.iter().map(|&value| entry(value)).collect::<Vec<_>>().join(comma))
        };
        rows.iter().map(row).collect::<Vec<_>>().join(between)
    };
    let (number, log) =
        (|value: u8| value.to_string(), |value: u8| powers(q).iter().position(|&power| power == value));
    let is_prime = ![4, 9].contains(&q);
    let named = |value: u8| {
        log(value).filter(|_| !is_prime).map_or(value.to_string(), |exponent| format!("w^{exponent}"))
    };
    let p = if is_prime { q as u8 } else { q.isqrt() as u8 };
    let sage =
        |value: u8| if value < p { value.to_string() } else { format!("{}*a + {}", value / p, value % p) };
    let gap = |value: u8| log(value).map_or(format!("0*Z({q})"), |exponent| format!("Z({q})^{exponent}"));
    let wrapped = |text: String| {
        text.as_bytes().chunks(37).map(|part| str::from_utf8(part).unwrap()).collect::<Vec<_>>().join("\\\n")
    };
    match form {
        0 => format!("{k} {n} {q}\n{}", table(&number, ["", " ", "", "\n"])),
        1 => format!("Over GF({q})\n{n},{k},1\n{}", table(&number, ["", ",", "", "\n"])),
        2 => format!("{{\"q\": {q}, \"generator\": [{}]}}", table(&number, ["[", ", ", "]", ",\n"])),
        3 => wrapped(format!("M := [ {} ];", table(&gap, ["[ ", ", ", " ]", ", "]))),
        4 => format!(
            "[{n}, {k}] Linear Code over GF({q})\nGenerator matrix:\n{}",
            table(&named, ["[", " ", "]", "\n"])
        ),
        5 => {
            format!("F<w> := GF({q});\nC := LinearCode<F, {n} |\n{}>;", table(&named, ["[", ",", "]", ",\n"]))
        }
        6 => format!("G := Matrix(GF({q}), {k}, {n}, [{}]);", table(&named, ["", ", ", "", ",\n"])),
        7 => format!("G = matrix(GF({q}), [{}])", table(&sage, ["[", ", ", "]", ", "])),
        8 => format!("% Field: GF({q})\nG = [{}];", table(&named, ["", " ", "", "\n"])),
        9 => format!(
            "% Field: GF({q})\narray([{}], dtype=uint8)",
            table(&|value| format!("{value}."), ["[", ", ", "]", ",\n"])
        ),
        _ => {
            let value = |value: u8| {
                if is_prime { i32::from(value) } else { log(value).map_or(-1, |exponent| exponent as i32) }
            };
            let entries: String = (0..k * n)
                .map(|i| format!("{} {} {}\n", i / n + 1, i % n + 1, value(rows[i / n][i % n])))
                .collect();
            format!(
                "%%MatrixMarket matrix coordinate integer general\n% Field: GF({q})\n{k} {n} {}\n{entries}",
                k * n
            )
        }
    }
}

#[test]
fn seeded_matrices_come_back_from_every_form_alone_and_in_company() {
    let mut random = Random(1);
    for round in 0..660 {
        let (form, count) = (round % 11, 1 + random.below(3));
        let (mut text, mut expected) = (String::new(), Vec::new());
        for _ in 0..count {
            let (q, n) = ([2, 3, 4, 5, 9, 11][random.below(6)], 4 + random.below(40));
            let rows: Vec<Vec<u8>> =
                (0..1 + random.below(3)).map(|_| (0..n).map(|_| random.below(q) as u8).collect()).collect();
            text += &(write(form, q, &rows) + "\n\n");
            expected.push(identity(&Code::from_generator(q, n, &rows.concat()).unwrap()));
        }
        let codes = read(&text, None).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(codes.iter().map(identity).eq(expected), "{text}");
    }
}

#[test]
fn headers_are_told_from_rows_by_what_follows() {
    let cases = [
        ("1 1\n1 0\n0 1\n", None, (2, 2)),
        ("1 1\n1 1\n1 1\n", None, (2, 1)),
        ("2 3\n1 1 0\n0 1 1\n", None, (3, 2)),
        ("2 3 2\n1 1 0\n0 1 1\n", None, (3, 2)),
        ("2 3 2\n1 1 0\n0 1 1\n", Some(5), (3, 3)),
        ("1 3\n111\n", None, (3, 1)),
        ("4 2\n1100\n0011\n", None, (4, 2)),
        ("4,1,99\n1111\n", None, (4, 1)),
        ("0 5\n", None, (5, 0)),
        ("2 4 matrix\n\n[1 1 0\n  0]\n\n[0 0 1\n  1]\n", None, (4, 2)),
        ("a,b,c,d\n1,0,1,1\n", None, (4, 1)),
        ("C := CheckMatCode([[1,1,1]]*Z(3), GF(3));", None, (3, 2)),
    ];
    for (text, field, parameters) in cases {
        let codes = read(text, field).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(codes.iter().map(|code| (code.length(), code.dimension())).eq([parameters]), "{text}");
    }
    assert_eq!(
        run(&[], "3,1,1\n111\n4,1,1\n1111\n\n11\n10\n\n[[[1,1]], [[1,1,1,1,1]]]").out,
        "3\n4\n1\n2\n5\n"
    );
}

#[test]
fn doubtful_input_is_refused_with_its_line_and_cause() {
    let deep = "[".repeat(100_000);
    let cases = [
        ("", 1, "without a matrix"),
        ("1 0 1 1\n1 0 1\n", 2, "3 entries"),
        ("1011\n10O1\n1111\n", 2, "'10O1'"),
        ("1 0 1 1\n1 0 ? 1\n", 2, "'?'"),
        ("Gen = 1 0 1 1\n1 0 0 1\n", 1, "'Gen'"),
        ("1,0,,1\n1,0,,1\n", 1, "empty cell"),
        ("1 0 1 1\n1 0 2 1\n", 2, "--field"),
        ("1 0 0.5 1\n", 1, "'0.5'"),
        ("1011\n\n0111\n", 3, "one matrix or several"),
        ("1011\n\n0111\n1100\n", 3, "one matrix or several"),
        ("1;0;1;1\n0;1;1;1\n;;;\n1;1;0;0\n0;0;0;1\n", 4, "one matrix or several"),
        ("#DIV/0!;0;1;1\n0;1;1;1\n", 1, "spreadsheet"),
        ("3 4\n1011\n0111\n", 1, "cut short"),
        ("1 4\n1011\n0111\n", 3, "one more"),
        ("1 4 3\n1 0 3 1\n", 2, "column 3, the entry 3 is outside GF(3)"),
        ("1 4 6\n1 0 3 1\n", 1, "not a prime power"),
        ("over GF(3)\n1 2\n1 1\n", 2, "header or a row"),
        ("over GF(16)\n1011\n", 2, "ambiguous"),
        ("[1 0 1\n0 1 1]", 1, "several rows or one"),
        ("[[1 0 ... 1]\n[0 1 ... 1]]", 1, "abbreviated"),
        ("G = [1 0; 1 1] * X;", 1, "expression"),
        ("Reversed([[1,0],[1,1]]);", 1, "Reversed"),
        ("LinearCode<GF(4), 2 | [1,2]>;", 1, "ambiguous"),
        ("[[Z(2), Z(3)]]", 1, "outside"),
        ("[[Z(2^17), Z(2)]]", 1, "131072"),
        ("4000000 4000000\n1 0\n", 1, "limit"),
        ("%%MatrixMarket matrix coordinate integer general\n20000000 2000 1\n1 1 1\n", 2, "limit"),
        ("%%MatrixMarket matrix coordinate integer general\n2000000 2000 1\n1 1 1\n", 3, "limit"),
        (
            "%%MatrixMarket matrix coordinate integer general\n% Field: GF(9) PrimitiveP(x): x^2+2\n1 1 1\n1 1 1\n",
            2,
            "does not define GF(9)",
        ),
        ("3 1\n1 2\n1 1 0\n2\n1\n1\n0\n1 3\n", 8, "disagree"),
        (&deep, 1, "nested too deeply"),
        ("\0\0\0\0", 1, "not UTF-8"),
    ];
    for (text, line, cause) in cases {
        let run = run(&[], text);
        assert!(
            run.status == 2
                && run.out.is_empty()
                && run.err.contains(&format!("line {line}: "))
                && run.err.contains(cause),
            "{text:.60} {run:?}"
        );
    }
}
