//! Larger fields, and the questions around the distance.

use mindist::{Code, Search};

use crate::Settings;
use crate::tools::{best_of, figure, gap, guava_program, in_gap, mindist, on_disk, seconds, table};

/// GUAVA is cut off here, which still shows that it takes a minute or more.
const GUAVA_CUTOFF: f64 = 64.0;

/// The [20,10,11] Reed-Solomon code over GF(256), on points in no order.
fn reed_solomon() -> Code {
    let times_root = |&x: &u8| Some(x << 1 ^ if x >= 0x80 { 0x1d } else { 0 });
    let powers: Vec<u8> = std::iter::successors(Some(1), times_root).take(255).collect();
    let entries: Vec<u8> = (0..200).map(|i| powers[i / 20 * (i % 20 * 97 + 5) % 255]).collect();
    Code::from_generator(256, 20, &entries).unwrap()
}

pub fn fields(settings: &Settings) {
    table("Larger fields, on one thread", "Code | GUAVA | mindist | Ratio | With AVX2 | MiB");
    let cutoff = if settings.full { GUAVA_CUTOFF } else { 3.0 };
    for (q, n, k) in [(3, 80, 34), (4, 40, 17), (5, 36, 15), (7, 30, 13)] {
        let code = Code::random(q, n, k, 1).unwrap();
        let file = on_disk(&code);
        let script = format!("C := {}; Print(MinimumDistance(C));", in_gap(&code));
        let guava = if q == 3 { guava_program(&file, cutoff) } else { gap(&script, cutoff) };
        let ours = mindist(&file, 1, "", f64::INFINITY);
        let avx2 = mindist(&file, 1, "--kernel avx2", f64::INFINITY);
        let ratio = guava.as_ref().map(|run| {
            format!("{}{:.0}", if run.is_cut_off { "> " } else { "" }, run.seconds / ours.seconds)
        });
        let avx2 = if avx2.output.is_empty() { String::new() } else { avx2.cell() };
        let guava = guava.map_or("absent".into(), |run| run.cell());
        println!(
            "| {} | {guava} | {} | {} | {avx2} | {:.0} |",
            ours.name(),
            ours.cell(),
            ratio.unwrap_or_default(),
            ours.mebibytes
        );
    }
    let residue = settings.full.then(|| (Code::quadratic_residue(3, 97).unwrap(), 23));
    for (code, d) in [(reed_solomon(), 11)].into_iter().chain(residue) {
        let run = mindist(on_disk(&code), 1, "", f64::INFINITY);
        assert_eq!(run.json()["distance"], d);
        println!("| {} | | {} | | | {:.0} |", run.name(), run.cell(), run.mebibytes);
    }
}

pub fn questions(_: &Settings) {
    table("Other questions, on one thread", "Question | Seconds | Against | Seconds | Ratio");
    let code = Code::random(2, 150, 50, 1).unwrap();
    let search = || Search::new(&code).threads(1);
    let [distance, count, refusal] = best_of(
        5,
        [&mut || seconds(|| search().distance()).0, &mut || seconds(|| search().count(None)).0, &mut || {
            seconds(|| assert_eq!(search().at_least(34).unwrap().is_at_least(34), Some(false))).0
        }],
    );
    let row = |question: &str, ours: f64, other: &str, theirs: f64| {
        println!(
            "| {question} | {} | {other} | {} | {} |",
            figure(ours),
            figure(theirs),
            figure(ours / theirs)
        );
    };
    row("Minimum words of [150,50], counted", count, "its distance", distance);
    row("[150,50] rejected against 34", refusal, "its distance", distance);
    let residue = Code::quadratic_residue(2, 103).unwrap().extend().unwrap();
    let (time, counts) = seconds(|| Search::new(&residue).threads(1).count(None).unwrap());
    println!("| The {} minimum words of [104,52,20], counted | {} | | | |", counts[20], figure(time));

    let script = format!(
        "Time := function() local C; C := {}; return Seconds({{}} -> WeightDistribution(C)); end;
         Print(Time(), \" \"); if LoadPackage(\"MinDist\") = true then ValueGlobal(\"MinDistDefaults\").threads := 1; Print(Minimum(Time(), Time())); fi;",
        in_gap(&Code::random(2, 64, 30, 1).unwrap())
    );
    let times = gap(&script, 600.0)
        .map_or_else(Vec::new, |run| run.output.split(' ').filter_map(|time| time.parse().ok()).collect());
    if let [guava, ours] = times[..] {
        row("`WeightDistribution` of [64,30]", ours, "GUAVA's", guava);
    }
    table("Screening from GAP", "Candidates | Circulants | At least | Candidates a second");
    gap(include_str!("candidates.g"), 600.0).into_iter().for_each(|run| print!("{}", run.output));
}
