//! Matrices as they stand in other programs' source and printouts.

use std::fs;

use crate::run;

fn answer(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let run = run(&[arguments, &["--json", "--quiet"]].concat(), input);
    let parameters = |line: &str| {
        let json: serde_json::Value = serde_json::from_str(line).unwrap();
        format!("[{},{},{}]_{}", json["n"], json["k"], json["distance"], json["q"])
    };
    if run.status == 0 {
        run.out.lines().map(parameters).collect::<Vec<_>>().join(" ")
    } else {
        run.out + &run.err
    }
}

#[track_caller]
fn check_all(cases: &[(&str, &str)]) {
    let found = cases.iter().map(|&(text, expected)| (text, expected, answer(&[], text)));
    let is_right = |(_, expected, found): &(&str, &str, String)| match expected.strip_prefix('!') {
        Some(cause) => found.starts_with("mindist: standard input: line ") && found.contains(cause),
        None => found == expected,
    };
    let wrong: Vec<String> = found.filter(|case| !is_right(case)).map(|case| format!("{case:?}")).collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn the_sample_inputs_have_their_right_values() {
    let cases = [
        ("nested-flat.m space-then-coerce.m one-size.sage", "", "[5,2,3]_2"),
        ("galois-order.txt field-after.g field-key.json q-title.txt", "", "[3,3,1]_3"),
        ("matlab-columns.txt", "", "[8,3,4]_2"),
        ("checks-by-name.g eye.m dual.sage", "", "[7,4,3]_2"),
        ("rows-first.alist", "--transpose", "[5,1,5]_2"),
        ("shor.txt", "", "[18,8,2]_2"),
        ("sage-gf8.txt", "--field 8", "[3,1,3]_8"),
        ("sage-rows.txt", "--field 27", "[7,3,4]_27"),
        ("sage-row-space.txt", "", "[7,3,4]_16"),
        ("code-tables.txt", "", "[6,3,4]_4"),
        ("latex.tex mathematica.txt pari.txt pandas-default.csv matrix.npy", "", "[5,2,3]_2"),
        ("symmetric.mtx", "", "[7,4,3]_2"),
        ("generator.sage", "", "[4,2,3]_4"),
        ("matrix-space.sage", "", "[4,2,3]_3"),
        ("nonbinary.alist", "", "[4,2,3]_4"),
        ("base.qc", "", "[20,10,3]_2"),
        ("letter-row.txt", "--field 4", "line 2: "),
        ("hex-rows.txt", "", "line 1: "),
    ];
    for (names, options, expected) in cases {
        for name in names.split(' ') {
            let path = format!("tests/fixtures/inputs/{name}");
            let found =
                answer(&[&path[..]].into_iter().chain(options.split_whitespace()).collect::<Vec<_>>(), "");
            assert!(
                found == expected || expected.starts_with("line") && found.contains(expected),
                "{name}: {found}"
            );
        }
    }
    assert!(run(&["tests/fixtures/inputs/rows-first.alist", "--quiet"], "").err.contains("--transpose"));
    let base = fs::read("tests/fixtures/inputs/base.qc").unwrap();
    assert!(
        answer(&[], &base).contains("--circulant") && answer(&["--circulant", "4"], &base).contains("size 5")
    );
    assert_eq!(answer(&["--circulant", "5"], base), "[20,10,3]_2");
    assert_eq!(answer(&["--circulant", "5"], "0 1 - 0\n3 - 0 0\n"), "[20,10,3]_2");
}

#[test]
fn binary_containers_hold_the_sample_and_are_refused_when_cut() {
    let words = |bytes: &[u8]| run(&["--quiet", "--words", "--max-weight", "6", "--threads", "1"], bytes);
    let expected = words(&fs::read("tests/fixtures/formats/plain.txt").unwrap()).out;
    let files: Vec<_> =
        fs::read_dir("tests/fixtures/binary").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() == 12 && !expected.is_empty());
    for file in files {
        let bytes = fs::read(&file).unwrap();
        assert_eq!(words(&bytes).out, expected, "{file:?}");
        for end in (20..bytes.len() / 2).step_by(37) {
            assert!(
                mindist::internal::read_codes(&bytes[..end], Default::default()).is_err(),
                "{file:?} cut at {end}"
            );
        }
    }
}

#[test]
fn source_is_followed_across_lines() {
    check_all(&[
        (
            "q := 3; n := 4;\nF := GF(q);\nV := VectorSpace(F, n);\nC := LinearCode(sub<V | [1,0,1,1], [0,1,1,2]>);\nMinimumDistance(C);",
            "[4,2,3]_3",
        ),
        ("G := Matrix(GF(2), 5, [1,1,1,0,0, 0,0,1,1,1]);", "[5,2,3]_2"),
        ("G := KMatrixSpace(GF(3), 2, 4) ! \\[1,0,1,1, 0,1,1,2];\nC := Dual(LinearCode(G));", "[4,2,3]_3"),
        ("K<w> := FiniteField(2, 2);\nC :=\n  LinearCode<K, 4 | [1,0,1,w], [0,1,K.1,1]>;", "[4,2,3]_4"),
        ("F := GF(4);\nG := Matrix([[F | 1,0,1,F.1], [F | 0,1,F.1,1]]);", "[4,2,3]_4"),
        ("G := HorizontalJoin(IdentityMatrix(GF(2), 2), Matrix(GF(2), [[1,1,0],[0,1,1]]));", "[5,2,3]_2"),
        (
            "LoadPackage(\"guava\");\nH := [[1,1,1]]\n  * One(GF(3));;\nC := CheckMatCode(H, \"ours\", GF(3));;",
            "[3,2,2]_3",
        ),
        ("M := [[1,1,0],[0,1,1],[1,0,1]];\nF := GF(3);", "[3,3,1]_3"),
        (
            "gap> H := [[1,1,1,1]]*Z(2);\n[ [ Z(2)^0, Z(2)^0, Z(2)^0, Z(2)^0 ] ]\ngap> C := CheckMatCode(H, GF(2));;\ngap> MinimumDistance(C);\n2",
            "[4,3,2]_2",
        ),
        (
            "sage: F.<a> = GF(4)\nsage: G = matrix(F, [[1,0,1,a],\n....:  [0,1,a,1]])\nsage: LinearCode(G).minimum_distance()\n3",
            "[4,2,3]_4",
        ),
        ("C = codes.from_parity_check_matrix(matrix(GF(2), 1, 4, [1,1,1,1]))", "[4,3,2]_2"),
        ("K.<a> = GF(8, modulus=x^3+x^2+1)\nG = matrix([[1,a,a^2],[a,a^2,a^2+1]])", "[3,1,3]_8"),
        (
            "import numpy as np\nimport galois\nGF = galois.GF(2**3, irreducible_poly=\"x^3 + x^2 + 1\")\nG = GF([[1,2,4],[2,4,5]])",
            "[3,1,3]_8",
        ),
        (
            "P = np.array([[1,1,0],[0,1,1]], dtype=np.uint8)\nG = np.hstack((np.eye(2, dtype=int), P))\nprint(G)",
            "[5,2,3]_2",
        ),
        ("G = np.array([1,1,0, 0,1,1, 1,0,1]).reshape(3, 3) % 3", "[3,3,1]_3"),
        ("G = np.array([[1,0],[1,0],[1,1],[0,1],[0,1]]).T", "[5,2,3]_2"),
        ("A = [1 0; 1 0; 1 1; 0 1; 0 1]; G = A';", "[5,2,3]_2"),
        ("G = gf([1 2 4; 2 4 3], 3);", "[3,1,3]_8"),
        ("G = gf([1 64; 2 9], 7);", "[2,1,2]_128"),
        ("G = mod([1 1 0 ...\n 0; 0 1 1 0; 1 0 1 0], 3); % three rows", "[4,3,1]_3"),
        ("g1 = [1 1 1 0 0];\ng2 = [0 0 1 1 1];\nG = [g1; g2];", "[5,2,3]_2"),
        ("F, a = finite_field(2, 2, \"a\")\nG = matrix(F, [1 0 1 a\n 0 1 a 1])", "[4,2,3]_4"),
        ("P = Int[1 1 0; 0 1 1]\nG = [I P]", "[5,2,3]_2"),
        ("M = [1,1,0;0,1,1;1,0,1]*Mod(1,3)", "[3,3,1]_3"),
        ("(* a code *)\ng = Mod[{{1,1,0},{0,1,1},{1,0,1}}, 3];", "[3,3,1]_3"),
        ("G = [1 1 1];\nG = [1 1 1 1 1];", "[3,1,3]_2 [5,1,5]_2"),
        ("parity_check = [[1,1,1,1]]", "[4,3,2]_2"),
        ("# The parity-check matrix\nH = [1 1 1 1; 0 0 1 1];", "[4,2,2]_2"),
    ]);
}

#[test]
fn source_that_is_not_understood_is_refused_by_name() {
    check_all(&[
        ("G := [[1,1,0],[0,1,1]]*Z(2);\nC := ExtendedCode(GeneratorMatCode(G, GF(2)));", "!'ExtendedCode'"),
        ("G = matrix(GF(2), [[1,1,0],[0,1,1]])\nG.delete_columns([0])", "!'delete_columns'"),
        ("G = [1 1 0; 0 1 1];\nG(1,1) = 0;", "!part of a matrix"),
        ("G = [1 1 0; 0 1 1];\nG += 1", "!line 2"),
        ("G := [[1,1,0],[0,1,1]];\nG[1][1] := 0;", "!part of a matrix"),
        ("G = [1 1 0; 0 1 1];\nC = hammgen(3)", "!'hammgen'"),
        ("for i in [1..3] do\nG := [[1,1]];\nod;", "!line 1"),
        ("F := SomeField(3);\nG := Matrix(F, [[1,1,0]]);", "!'SomeField'"),
        ("G = matrix(Zmod(4), [[1,1,2]])", "!no field"),
        ("Matrix(GF(2), 2, [1,1,1,0,0,1]);", "!rows or columns"),
        ("G = [[1,0,1] [0,1,1]]", "!side by side"),
        ("G = [1 0 1]\n    [0 1 1]", "!line of its own"),
        ("G = [1,0,1,\n     0,1,1]", "!several rows or one"),
        ("H = [1 1 1 1; 0 0 1 1];", "!--parity-check or --generator"),
        ("G = [[1,0]*2, [0,1,1,1]]", "!expression"),
    ]);
    assert_eq!(answer(&["--generator"], "H = [1 1 1 1];"), "[4,1,4]_2");
}

#[test]
fn titles_comments_and_keys_are_used_or_refused() {
    let rows = "\n1 1 0\n0 1 1\n1 0 1\n";
    let named = [
        "A ternary code",
        "Code over F_3",
        "over $\\mathbb{F}_{3}$",
        "# q: 3",
        "Field size = 3",
        "mod 3",
        "[3,3,1]_3",
        "GF3",
        "q = 3",
    ];
    let refused = [
        "Over a finite field",
        "Code over Z_4",
        "GF(2) or GF(3)",
        "[4,3] code",
        "[3,1] code",
        "Transposed",
        "Parity bits",
        "Row: 1 0 1",
        "B2C",
    ];
    let texts =
        named.map(|title| (title, "[3,3,1]_3")).into_iter().chain(refused.map(|title| (title, "!line 1")));
    let texts: Vec<(String, &str)> =
        texts.map(|(title, expected)| (format!("{title}{rows}"), expected)).collect();
    check_all(&texts.iter().map(|(text, expected)| (&text[..], *expected)).collect::<Vec<_>>());
    check_all(&[
        ("Parity check matrix of the [4,3] code\n1111\n", "[4,3,2]_2"),
        ("Generator matrix of a single parity check code\n1111\n", "[4,1,4]_2"),
        ("1 1 0\n0 1 1\n1 0 1\nover GF(3)\n", "!after the matrix"),
        ("The generator matrix is [[1,1,0],[0,1,1],[1,0,1]] over GF(3)", "[3,3,1]_3"),
        (
            "{\"meta\": {\"field\": \"GF(3)\", \"seconds\": 0.5}, \"G\": [[1,1,0],[0,1,1],[1,0,1]]}",
            "[3,3,1]_3",
        ),
        ("{\"q\": null, \"G\": [[1,1,0],[0,1,1],[1,0,1]]}", "!looks like a field"),
        ("[[1; 1; 0];\n [0; 1; 1]]", "!one column"),
        ("{\"characteristic\": 3, \"G\": [[1,1,0],[0,1,1],[1,0,1]]}", "!looks like a field"),
        ("{\"q\": 8, \"modulus\": [1,0,1,1], \"G\": [[1,2,4],[2,4,5]]}", "!Conway"),
        ("{\"matrix\": [[1,1,1,1]], \"type\": \"parity_check\"}", "[4,3,2]_2"),
        ("{\"G\": [[1,1,1,1]], \"transposed\": true}", "!transposed"),
        ("[{\"G\": [\"1111\"]},\n {\"H\": [[1,1,1]], \"q\": 5}]", "[4,1,4]_2 [3,2,2]_5"),
    ]);
}

#[test]
fn printouts_are_read_whole() {
    let page = "Bounds on linear codes [6,3] over GF(4)\nlower bound:\t4\nupper bound:\t4\nConstruction\n\n\
        Construction of a linear code [6,3,4] over GF(4):\n[1]:  [6, 3, 4] Linear Code over GF(2^2)\n\
        Construction from a stored generator matrix:\n\n[ 1, 0, 0, 1, w, w ]\n[ 0, 1, 0, w, 1, w ]\n\
        [ 0, 0, 1, w, w, 1 ] where w:=Root(x^2 + x + 1)[1,1];\n\n";
    check_all(&[
        (
            &format!(
                "{page}last modified: 2001-01-30\nNotes\nCodes over GF(7) and GF(9) are listed apart.\n"
            ),
            "[6,3,4]_4",
        ),
        (
            &format!("{page}[2]:  [5, 2, 4] Linear Code over GF(2^2)\n  Shortening of [1] at {{ 6 }}\n"),
            "!no matrix follows",
        ),
        (
            "\\[\nG = \\left(\\begin{array}{cc|cc}\n1 & 0 & 1 & \\omega \\\\ \\hline\n0 & 1 & \\omega & 1 \\\\\n\\end{array}\\right) \\in \\mathbb{F}_4^{2 \\times 4}\n\\]",
            "[4,2,3]_4",
        ),
        ("$\\begin{bmatrix} 1&0\\\\1&0\\\\1&1\\\\0&1\\\\0&1 \\end{bmatrix}^T$", "[5,2,3]_2"),
        ("\\begin{pmatrix} 1 & \\cdots & 1 \\end{pmatrix}", "!abbreviated"),
        ("2×5 Matrix{Int64}:\n 1  1  1  0  0\n 0  0  1  1  1\n", "[5,2,3]_2"),
        ("   0  1  2  3  4\n0  1  1  1  0  0\n1  0  0  1  1  1\n", "[5,2,3]_2"),
        ("0,1,2,3,4\n1,1,1,0,0\n0,0,1,1,1\n", "[5,2,3]_2"),
        ("a,b,c,d,e\n1,1,1,0,0\n,,,,\n0,0,1,1,1\n", "[5,2,3]_2"),
        ("1,1,1,0,0\n\n0,0,1,1,1\n\n", "[5,2,3]_2"),
        ("\"1\",\"1\",\"1\",\"0\",\"0\"\n\"0\",\"0\",\"1\",\"1\",\"1\"\n", "[5,2,3]_2"),
        ("over GF(5)\n0,1,2,3\n1,1,1,1\n", "!number the columns"),
        ("(1, 1, 1, 0, 0)\n(0, 0, 1, 1, 1)\n", "[5,2,3]_2"),
        ("Columns 1 through 3\n1 1 1\nColumns 5 and 6\n1 1\n", "!columns 4 to 5"),
        ("%%MatrixMarket matrix array integer symmetric\n3 3\n1\n1\n0\n0\n1\n1\n", "[3,2,2]_2"),
        ("%%MatrixMarket matrix array integer skew-symmetric\n% Field: GF(3)\n3 3\n1\n1\n1\n", "[3,2,2]_3"),
    ]);
}

#[test]
fn stabilizers_are_not_taken_for_a_classical_code_in_silence() {
    assert!(run(&["tests/fixtures/inputs/shor.txt"], "").err.contains("--stabilizer"));
    assert!(!run(&[], "[1 0|1 1]\n[0 1|0 1]\n").err.contains("quantum"));
}

#[test]
fn a_blank_quoted_cell_does_not_vanish() {
    check_all(&[("1 \"\" 0\n", "!line 1"), ("'  '\n", "!line "), ("'  '\0 ", "!line 1")]);
}
