//! Reads claims from a line of text.

use super::claims::{Claims, FieldClaim, Shape};
use super::mentions::{GAUGE_WORDS, Mention, QUANTUM_WORDS, no_field};
use super::names::Role;
use super::names::{OperatorName, role_of_any_part};
use super::refusal::{ReadError, excerpt};
use super::scalar::{Integers, NamedField};

const ADJECTIVES: [(&str, usize); 5] =
    [("binary", 2), ("ternary", 3), ("quaternary", 4), ("quinary", 5), ("septenary", 7)];
/// A size follows these.
const FIELD_WORDS: [&str; 14] = [
    "gf",
    "f",
    "ff",
    "𝔽",
    "z",
    "ℤ",
    "zz",
    "finitefield",
    "galoisfield",
    "zmod",
    "integers",
    "integermodring",
    "integerring",
    "zmodnz",
];
const RING_WORDS: [&str; 8] = ["z", "ℤ", "zz", "zmod", "integers", "integermodring", "integerring", "zmodnz"];
/// These say that a field is meant, even where no size can be found.
const FIELD_HINTS: [&str; 9] =
    ["gf", "field", "alphabet", "characteristic", "modulo", "ring", "finitefield", "nonbinary", "mathbb"];
const FILLERS: [&str; 14] =
    ["of", "size", "order", "with", "is", "=", ":", ":=", "in", "the", "\"", "-", "(", "q"];

/// Lower-case words, numbers and single marks. LaTeX's braces and subscripts are dropped.
fn pieces(text: &str) -> Vec<String> {
    let plain = |c: char| match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        '×' => 'x',
        _ => c,
    };
    let mut pieces: Vec<String> = Vec::new();
    let mut previous = ' ';
    for c in text
        .replace("**", "^")
        .replace("\\times", "x")
        .replace('²', "^2")
        .replace('³', "^3")
        .chars()
        .map(plain)
    {
        let continues =
            c.is_ascii_digit() && previous.is_ascii_digit() || c.is_alphabetic() && previous.is_alphabetic();
        match pieces.last_mut() {
            Some(last) if continues => last.extend(c.to_lowercase()),
            _ if c.is_whitespace() || "{}$\\".contains(c) => {}
            _ => pieces.push(c.to_lowercase().collect()),
        }
        previous = c;
    }
    pieces
}

/// A size past all fields is left to the check of the field.
fn is_prime(size: usize) -> bool {
    size > 1 << 16 || (2..size).all(|divisor| !size.is_multiple_of(divisor))
}

/// Reads claims from the pieces of one line.
struct Scanner<'a> {
    pieces: &'a [String],
    line: usize,
}

impl Scanner<'_> {
    fn piece(&self, index: usize) -> &str {
        self.pieces.get(index).map_or("", String::as_str)
    }

    fn before(&self, index: usize) -> &str {
        self.piece(index.wrapping_sub(1))
    }

    fn number(&self, index: usize) -> Option<usize> {
        self.piece(index).parse().ok()
    }

    fn has_phrase(&self, first: &[&str], second: &[&str]) -> bool {
        let words: Vec<&str> =
            self.pieces.iter().map(String::as_str).filter(|piece| !["-", "_"].contains(piece)).collect();
        words
            .windows(2)
            .any(|pair| first.contains(&pair[0]) && second.iter().any(|start| pair[1].starts_with(start)))
    }

    fn has_word(&self, starts: &[&str]) -> bool {
        self.pieces.iter().any(|piece| starts.iter().any(|start| piece.starts_with(start)))
    }

    /// `9`, `3^2`, or in brackets `3, 2`. LaTeX's `3^{2 \times 4}` is a space of matrices.
    fn size(&self, index: usize) -> Option<usize> {
        let base = self.number(index)?;
        let is_power = self.piece(index + 1) == "^" && self.piece(index + 3) != "x"
            || self.piece(index + 1) == "," && self.before(index) == "(";
        match self.number(index + 2).filter(|_| is_power) {
            Some(exponent) => Some(base.saturating_pow(exponent.min(64) as u32)),
            None if is_power && self.piece(index + 1) == "^" && self.before(index) == "(" => None,
            None => Some(base),
        }
    }

    /// The size after a word such as "field", past words such as "of size".
    fn size_after(&self, index: usize) -> Option<usize> {
        let is_filler = |&at: &usize| {
            FILLERS.contains(&self.piece(at))
                || self.piece(at) == "_"
                || self.before(at) == "in"
                || self.before(at) == "z"
        };
        (index + 1..index + 9).find(|at| !is_filler(at)).and_then(|at| self.size(at))
    }

    /// The size that the piece at `index` introduces, and whether that is firm.
    fn field_at(&self, index: usize) -> Option<(usize, bool)> {
        let word = self.piece(index);
        let next = self.piece(index + 1);
        let is_over = ["over", "mathbb", "mathbf", "in"].contains(&self.before(index)) || !word.is_ascii();
        let size = match word {
            _ if FIELD_WORDS.contains(&word) && ["(", "_", "/"].contains(&next) => {
                self.size(index + 2).filter(|_| word != "f" || next == "_" || is_over)
            }
            _ if FIELD_WORDS.contains(&word) && (is_over || word == "gf") => self.size(index + 1),
            "q" if ["=", ":", ":="].contains(&next) => self.size_after(index),
            "field" | "alphabet" | "mod" | "modulo" | "pmod" => self.size_after(index),
            "]" if next == "_" => self.size(index + 2),
            "ary" if self.before(index) == "-" => self.number(index.wrapping_sub(2)),
            "p" | "order" | "base" | "prime" | "characteristic" if next == "=" || next == ":" => {
                return self.size_after(index).map(|size| (size, false));
            }
            _ if self.before(index) == "non"
                || self.before(index) == "-" && self.before(index - 1) == "non" =>
            {
                None
            }
            _ => {
                return ADJECTIVES.iter().find(|(adjective, _)| *adjective == word).map(|&(_, q)| (q, false));
            }
        };
        size.map(|size| (size, true))
    }

    /// GAP's `Z(4)` is a root, but `Z_4` and "mod 4" name a ring.
    fn names_ring(&self, index: usize) -> bool {
        let word = self.piece(index);
        RING_WORDS.contains(&word) && (word != "z" || self.piece(index + 1) != "(") || word.contains("mod")
    }

    /// The modulus of a ring that is named at `index`, as in `over Z_4`, `Z4-linear`, `mod 4` or `GR(4, 2)`.
    fn modulus_at(&self, index: usize) -> Option<usize> {
        let is_bare = self.piece(index) == "z" && !["in", "h"].contains(&self.before(index));
        let modulus = match self.number(index + 1) {
            // Z4 may as well be a Pauli operator or the name of a column, and Z96 the size of a circulant.
            Some(modulus) if is_bare => {
                let next = self.piece(index + 2 + usize::from(self.piece(index + 2) == "-"));
                let is_numbered =
                    |&at: &usize| ["x", "y", "z"].contains(&self.piece(at)) && self.number(at + 1).is_some();
                let is_alone = modulus == 4
                    && (0..self.pieces.len().min(200)).filter(is_numbered).count() == 1
                    && !self.pieces.iter().take(200).any(|piece| piece == "gf");
                let is_ring =
                    ["linear", "additive", "cyclic", "valued", "code"].contains(&next) && modulus < 17;
                (is_alone || is_ring || ["over", "mathbb", "ring"].contains(&self.before(index)))
                    .then_some(modulus)
            }
            _ if self.piece(index) == "lee"
                && ["weight", "distance", "metric"].contains(&self.piece(index + 1)) =>
            {
                self.pieces
                    .iter()
                    .take(200)
                    .any(|piece| piece == "quaternary" || piece == "octacode")
                    .then_some(4)
            }
            _ if self.piece(index) == "gr" && self.piece(index + 1) == "(" => self.number(index + 2),
            _ => self.field_at(index).filter(|_| self.names_ring(index)).map(|(size, _)| size),
        };
        modulus.filter(|&modulus| modulus > 1 && !is_prime(modulus))
    }

    /// Whether the field at `index` is that of the coefficients, as in `GF(2)-Additive`.
    fn is_coefficient_field(&self, index: usize) -> bool {
        let is_size =
            |&at: &usize| self.number(at).is_some() || ["(", ")", "^", "_"].contains(&self.piece(at));
        let end = (index + 1..index + 8).find(|at| !is_size(at)).unwrap_or(index);
        self.piece(end) == "-" && ["additive", "linear"].contains(&self.piece(end + 1))
    }

    fn read_field(&self, claims: &mut Claims) {
        let mut found: Vec<_> =
            (0..self.pieces.len()).filter_map(|index| Some((index, self.field_at(index)?))).collect();
        let coefficients = found.iter().position(|&(index, _)| self.is_coefficient_field(index));
        let coefficients = coefficients.filter(|_| found.len() > 1).map(|at| found.remove(at).1.0);
        let is_additive = match coefficients {
            Some(size) => size != found[0].1.0,
            None => self.has_word(&["additive"]) && !self.has_word(&["noise", "gaussian"]),
        };
        claims.mentions.additive = is_additive.then_some(Mention { line: self.line, is_firm: true });
        if let Some((index, modulus)) =
            (0..self.pieces.len()).find_map(|index| Some((index, self.modulus_at(index)?)))
        {
            // The shifts of a quasi-cyclic code are also integers modulo some number.
            let may_be_shifts = modulus > 9
                || self.piece(index).starts_with("mod")
                || self.has_word(&["group", "lift", "circulant", "shift", "bicycle", "automorphism"]);
            let is_firm =
                !may_be_shifts || self.has_word(&["ring"]) && !self.has_word(&["group", "polynomial"]);
            claims.mentions.ring = Some((Mention { line: self.line, is_firm }, modulus));
        }
        let doubt = |cause: String| Some(ReadError::new(self.line, format!("{cause}; give --field")));
        let Some(&(_, (q, _))) = found.first() else {
            let is_hint = |(index, piece): (usize, &String)| {
                FIELD_HINTS.contains(&piece.as_str())
                    || piece == "q" && ["=", ":=", "-"].contains(&self.piece(index + 1))
                    || self.before(index) == "over" && FIELD_WORDS.contains(&piece.as_str())
                    || piece == "non" && self.pieces[index..].iter().take(3).any(|next| next == "binary")
            };
            if let Some((_, hint)) = self.pieces.iter().enumerate().find(|&pair| is_hint(pair)) {
                claims.field_doubt =
                    doubt(format!("'{}' speaks of a field, but no size can be read", excerpt(hint)));
            }
            return;
        };
        if let Some((_, (other, _))) = found.iter().find(|(_, (other, _))| *other != q) {
            claims.field_doubt = doubt(format!("both GF({q}) and GF({other}) are named"));
        } else if !is_prime(q) && found.iter().any(|&(index, _)| self.names_ring(index)) {
            claims.field_doubt = Some(no_field(self.line, q));
        } else {
            let is_firm = found.iter().any(|(_, (_, is_firm))| *is_firm);
            let field = NamedField::conway(q, Integers::Digits);
            claims.field = Some(FieldClaim {
                field,
                line: self.line,
                is_firm,
                is_lasting: claims.announcement.is_none(),
                is_source: false,
            });
        }
    }

    fn read_role(&self) -> Option<Role> {
        let matrix = ["mat", "equations"];
        let has_checks = self.has_phrase(&["check", "checks", "parity", "paritycheck", "h"], &matrix)
            || self.has_phrase(&["parity"], &["checks"])
            || self.has_word(&["checkmat", "paritycheckmat", "pcm"]);
        let has_generators = self
            .has_phrase(&["generator", "generating", "generation", "basis", "g"], &matrix)
            || self.has_word(&["generators", "generatormat"]);
        let is_label = |name: &str| {
            let index = self.pieces.iter().position(|piece| piece == name);
            index.is_some_and(|index| {
                self.pieces[index + 1..].iter().take(3).all(|piece| piece.len() == 1)
                    && index + 4 >= self.pieces.len()
                    || ["=", ":", ":="].contains(&self.piece(index + 1))
            })
        };
        match (has_checks, has_generators) {
            (true, false) => Some(Role::Checks),
            (false, true) => Some(Role::Generators),
            (true, true) => Some(Role::Doubtful),
            _ if self.has_phrase(&["parity"], &["check"]) && !self.has_word(&["code"]) => Some(Role::Checks),
            _ if self.has_word(&["parity", "checks", "syndrome", "ldpc"])
                || ["h", "hx", "hz"].into_iter().any(is_label) =>
            {
                Some(Role::Doubtful)
            }
            _ => None,
        }
    }

    /// `[7,4]` or `[7,4,3]`, but not a quantum code's `[[7,1,3]]`.
    fn parameters_at(&self, index: usize) -> Option<(usize, usize)> {
        let (n, k) = (self.number(index + 1)?, self.number(index + 3)?);
        let is_bracket = self.piece(index) == "[" && self.before(index) != "[";
        let is_round = self.piece(index) == "("
            && self.piece(index + 4) == ")"
            && self
                .pieces
                .iter()
                .take(400)
                .any(|piece| piece.starts_with("code") || piece.starts_with("hamming"))
            && !["rm", "muller", "gf", "reedmullercode"].contains(&self.before(index));
        let is_closed = self.piece(index + 4) == "]" || self.piece(index + 4) == ",";
        (self.piece(index + 2) == "," && n >= k.max(2) && (is_bracket && is_closed || is_round))
            .then_some((n, k))
    }

    fn read_quantum(&self, claims: &mut Claims) {
        let shape_at = |index: usize| {
            let is_double =
                self.piece(index) == "[" && self.before(index) == "[" && self.piece(index + 2) == ",";
            let length = self.number(index + 1).filter(|_| is_double)?;
            Some(Shape {
                line: self.line,
                length: Some(length),
                dimension: self.number(index + 3),
                ..Shape::default()
            })
        };
        claims.quantum_shape = (0..self.pieces.len()).find_map(shape_at);
        let is_square = claims.field.is_some_and(|claim| claim.field.q.isqrt().pow(2) == claim.field.q);
        claims.names_pair_field =
            is_square && claims.quantum_shape.is_some() && self.has_phrase(&["quantum"], &["code"]);
        let has = |word: &str| self.pieces.iter().any(|piece| piece == word);
        let mention = Mention { line: self.line, is_firm: true };
        let is_classical =
            has("classical") || claims.announcement.is_some() || self.has_phrase(&["post"], &["quantum"]);
        // A matrix in a comment starts as [[n, k, d]] does.
        let is_closed = self.pieces.windows(2).any(|pair| pair == ["]", "]"])
            && !self.pieces.windows(3).any(|next| next == ["]", ",", "["]);
        let has_parameters =
            claims.quantum_shape.is_some_and(|shape| shape.length >= shape.dimension.max(Some(2)));
        let is_quantum =
            has_parameters && is_closed || !is_classical && (self.has_word(&QUANTUM_WORDS) || has("css"));
        claims.mentions.quantum = is_quantum.then_some(mention);
        let is_gauge = self.has_word(&GAUGE_WORDS) && !self.has_phrase(&["gauge"], &["fix"]) && !is_classical;
        claims.mentions.gauge = is_gauge.then_some(mention);
        claims.is_linear = (has("linear") || has("hermitian")) && !has("trace") && !has("non") && !has("not");
    }

    /// The length and the number of generators in Magma's `[4, 1 1/2 : 3] GF(2)-Additive Code`.
    fn additive_parameters_at(&self, index: usize) -> Option<(usize, usize)> {
        let n =
            self.number(index + 1).filter(|_| self.piece(index) == "[" && self.piece(index + 2) == ",")?;
        let colon = (index + 4..index + 8).find(|&at| [":", "]"].contains(&self.piece(at)))?;
        Some((n, self.number(colon + 1).filter(|_| self.piece(colon) == ":")?))
    }

    fn read_shape(&self, claims: &mut Claims) {
        let shape = &mut claims.shape;
        let is_space = self.has_word(&["space"]) && !self.has_word(&["polynomial", "extension"]);
        for index in 0..self.pieces.len() {
            let stated = match self.piece(index + 1) {
                "=" | ":" | ":=" => self.number(index + 2),
                _ if self.piece(index).len() > 1 => self.number(index + 1),
                _ => None,
            };
            match (self.piece(index), stated) {
                ("n" | "length" | "columns" | "cols", Some(n)) => shape.length = Some(n),
                ("degree", Some(n)) if is_space => shape.length = Some(n),
                ("k" | "dimension" | "dim", Some(k)) => shape.dimension = Some(k),
                ("rows", Some(rows)) => shape.rows = Some(rows),
                ("x" | "by", _)
                    if self.number(index + 1).is_some() && self.number(index.wrapping_sub(1)).is_some() =>
                {
                    // A name such as 20x8x4 gives the parameters, in an order of its own.
                    if self.piece(index + 2) != "x" && self.piece(index.wrapping_sub(2)) != "x" {
                        shape.rows = self.number(index - 1);
                        shape.length = self.number(index + 1);
                    }
                }
                _ => {
                    if let Some((n, rows)) = self.additive_parameters_at(index) {
                        (shape.length, shape.rows) = (Some(n), Some(rows));
                    } else if let Some((n, k)) = self.parameters_at(index) {
                        (shape.length, shape.dimension) = (Some(n), Some(k));
                    } else {
                        continue;
                    }
                    claims.announcement = Some(self.line);
                }
            }
            shape.line = self.line;
        }
    }
}

impl Claims {
    pub fn of_title(text: &str, line: usize) -> Claims {
        let pieces = pieces(&text.replace(":=", "="));
        let scanner = Scanner { pieces: &pieces, line };
        let mut claims = Claims::default();
        scanner.read_shape(&mut claims);
        scanner.read_field(&mut claims);
        scanner.read_quantum(&mut claims);
        let label = text.trim_end_matches(['=', ':', ' ']);
        // The digits of `3x7 logical matrix` are no part of a name.
        claims.name =
            OperatorName::parse(label).filter(|_| !label.contains(' ') || !label.contains(char::is_numeric));
        let is_variable = label.len() < text.trim_end().len() && !label.contains(' ');
        let named_role = role_of_any_part(label).filter(|&role| is_variable && role != Role::Generators);
        claims.role = scanner.read_role().or(named_role).map(|role| (role, line));
        claims.transposed = scanner.has_word(&["transpos"]).then_some(line);
        let is_minimal = scanner.has_phrase(&["primitive", "defining", "minimal", "field"], &["poly"]);
        if is_minimal
            || scanner.has_word(&["modulus", "irreducible", "primitivep"])
            || scanner.has_phrase(&["ext"], &["<"])
        {
            let cause = "the field has a polynomial of its own; only the Conway polynomial is read here";
            claims.modulus_doubt = Some(ReadError::new(line, cause));
        }
        claims
    }
}
