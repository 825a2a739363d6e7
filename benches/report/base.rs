//! Dense codes against the command of another release, in turns and on one thread.

use mindist::Code;

use crate::Settings;
use crate::tools::{Run, mindist, on_disk, records, release, table};

/// A slower run is made once.
const LONGEST_REPEATED: f64 = 2.0;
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
    (7, 72, 48),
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

fn compare(title: &str, codes: impl IntoIterator<Item = Code>, settings: &Settings) {
    table(title, "Code | Base | mindist | Ratio | Two threads gain | Base MiB | MiB");
    let base = settings.base.as_deref().unwrap();
    let cutoff = settings.cutoff.unwrap_or(600.0);
    let mut logarithms = Vec::new();
    for code in codes {
        let file = on_disk(&code);
        let round = || {
            [
                release(base, &file, 1, "", cutoff),
                mindist(&file, 1, "", cutoff),
                mindist(&file, 2, "", cutoff),
            ]
        };
        let mut best: [Run; 3] = round();
        for _ in 0..if best[0].seconds < LONGEST_REPEATED { 2 } else { 0 } {
            best.iter_mut()
                .zip(round())
                .filter(|(best, run)| run.seconds < best.seconds)
                .for_each(|(best, run)| *best = run);
        }
        let [old, new, two] = best;
        assert!(old.is_cut_off || old.json()["distance"] == new.json()["distance"], "{}", new.name());
        let ratio = old.seconds / new.seconds;
        logarithms.push(ratio.ln());
        println!(
            "| {} | {} | {} | {ratio:.2} | {:.2} | {:.0} | {:.0} |",
            new.name(),
            old.cell(),
            new.cell(),
            new.seconds / two.seconds,
            old.mebibytes,
            new.mebibytes
        );
    }
    println!(
        "\nThe geometric mean is {:.2}.",
        (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
    );
}
