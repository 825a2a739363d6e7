//! Dense codes against the command of another release, in turns, and with two threads and a count.

use std::path::Path;

use mindist::Code;

use crate::Settings;
use crate::tools::{Run, mindist, on_disk, records, release, table};

/// A code is run three times if the base takes less than this many seconds, in the quick and in the full mode.
const LONGEST_REPEATED: [f64; 2] = [2.0, 45.0];
/// A count is cut off here. It uses less symmetry than the distance does.
const LONGEST_COUNT: f64 = 45.0;
/// No tuning has used it.
const SEED: u64 = 1901;

const BINARY: [(usize, usize); 14] = [
    (200, 40),
    (230, 46),
    (160, 48),
    (190, 57),
    (150, 60),
    (175, 70),
    (156, 78),
    (184, 92),
    (170, 102),
    (200, 120),
    (200, 140),
    (230, 161),
    (260, 208),
    (310, 248),
];
const LARGER_FIELDS: [(usize, usize, usize); 8] = [
    (3, 104, 52),
    (3, 114, 34),
    (4, 86, 43),
    (4, 102, 68),
    (5, 72, 36),
    (5, 80, 24),
    (7, 60, 30),
    (7, 78, 52),
];

pub fn codes(settings: &Settings) {
    if settings.base.is_none() {
        return;
    }
    let random = |q, n, k| Code::random(q, n, k, SEED).unwrap();
    compare("Random binary codes", BINARY.map(|(n, k)| random(2, n, k)), settings);
    compare("Larger fields", LARGER_FIELDS.map(|(q, n, k)| random(q, n, k)), settings);
    let mut cyclic = Vec::from([137, 167].map(|p| Code::quadratic_residue(2, p).unwrap()));
    if settings.full {
        cyclic
            .extend([Code::quadratic_residue(2, 191).unwrap(), records::record_codes().unwrap().remove(0).0]);
    }
    compare("Cyclic and quasi-cyclic codes", cyclic, settings);
}

/// The runs on one code.
struct Round {
    base: Run,
    alone: Run,
    on_two: Run,
    /// Beside a second process, which shows what the machine's second core is worth.
    beside_copy: Run,
    counting: Run,
}

impl Round {
    fn new(base: &Path, file: &Path, cutoff: f64) -> Round {
        let alone = || mindist(file, 1, "", cutoff);
        Round {
            base: release(base, file, 1, "", cutoff),
            alone: alone(),
            on_two: mindist(file, 2, "", cutoff),
            beside_copy: std::thread::scope(|scope| {
                scope.spawn(alone);
                alone()
            }),
            counting: mindist(file, 1, "--count", cutoff.min(LONGEST_COUNT)),
        }
    }

    fn best(self, other: Round) -> Round {
        Round {
            base: self.base.quicker(other.base),
            alone: self.alone.quicker(other.alone),
            on_two: self.on_two.quicker(other.on_two),
            beside_copy: self.beside_copy.quicker(other.beside_copy),
            counting: self.counting.quicker(other.counting),
        }
    }
}

fn compare(title: &str, codes: impl IntoIterator<Item = Code>, settings: &Settings) {
    table(title, "Code | Base | mindist | Gain | Two threads | Two processes | Counting | Base MiB | MiB");
    let program = settings.base.as_deref().unwrap();
    let cutoff = settings.cutoff.unwrap_or(600.0);
    let mut rows = Vec::new();
    for code in codes {
        let file = on_disk(&code);
        let round = || Round::new(program, file.path(), cutoff);
        let first = round();
        let repeats = if first.base.seconds < LONGEST_REPEATED[usize::from(settings.full)] { 2 } else { 0 };
        let Round { base, alone, on_two, beside_copy, counting } =
            (0..repeats).map(|_| round()).fold(first, Round::best);
        assert!(base.is_cut_off || base.json()["distance"] == alone.json()["distance"], "{}", alone.name());
        let ratios = [
            base.seconds / alone.seconds,
            alone.seconds / on_two.seconds,
            2.0 * alone.seconds / beside_copy.seconds,
            if counting.is_cut_off { f64::NAN } else { counting.seconds / alone.seconds },
        ];
        println!(
            "| {} | {} | {} | {} | {:.0} | {:.0} |",
            alone.name(),
            base.cell(),
            alone.cell(),
            cells(ratios),
            base.mebibytes,
            alone.mebibytes
        );
        rows.push(ratios);
    }
    let mean =
        |column: usize| (rows.iter().map(|row| row[column].ln()).sum::<f64>() / rows.len() as f64).exp();
    println!("| Geometric mean | | | {} | | |", cells(std::array::from_fn(mean)));
}

fn cells(ratios: [f64; 4]) -> String {
    ratios.map(|ratio| if ratio.is_nan() { String::new() } else { format!("{ratio:.2}") }).join(" | ")
}
