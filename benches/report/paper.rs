//! The paper's tables.

use mindist::Code;

use crate::tools::{Run, cores, guava_program, mindist, on_disk, records, shaped, table};
use crate::{Settings, chart};

/// The name, the arguments, and whether it is threaded.
const METHODS: [(&str, &str, bool); 10] = [
    ("basic", "--algorithm basic", false),
    ("optimized", "--algorithm optimized", false),
    ("stack", "--algorithm stack", false),
    ("saved, scalar", "--algorithm saved --scalar", true),
    ("saved-unrolled by 2, scalar", "--algorithm saved-unrolled --scalar", true),
    ("saved", "--algorithm saved", true),
    ("saved-unrolled by 2", "--algorithm saved-unrolled", true),
    ("saved-unrolled by 3", "--algorithm saved-unrolled --unrolling 3", true),
    ("bz", "--algorithm bz --no-symmetry", true),
    ("auto", "--no-symmetry", true),
];

pub fn tables(settings: &Settings) {
    let cutoff = settings.cutoff.unwrap_or(if settings.full { 600.0 } else { 1.0 });
    // The quick mode takes a smaller code of the same rate, on which every method finishes.
    let first = if settings.full { shaped(settings, 150, 50) } else { shaped(settings, 120, 40) };
    let file = on_disk(&first);
    let mut bars = Vec::new();
    let reference = mindist(&file, 1, "", f64::INFINITY);
    table(
        &format!("The algorithms on {}", reference.name()),
        &format!("Method | 1 thread | {} threads", cores()),
    );
    if let Some(guava) = guava_program(&file, 600.0) {
        println!("| GUAVA's minimum-weight | {} | |", guava.cell());
        bars.push(("GUAVA's minimum-weight", guava.seconds));
    }
    for (name, arguments, is_threaded) in METHODS {
        let one = mindist(&file, 1, arguments, f64::INFINITY);
        let all = is_threaded.then(|| mindist(&file, cores(), arguments, f64::INFINITY));
        assert!([&one].into_iter().chain(&all).all(|run| run.name() == reference.name()));
        println!("| {name} | {} | {} |", one.cell(), all.as_ref().map_or(String::new(), Run::cell));
        bars.push((name, one.seconds));
    }
    if let Some(path) = &settings.chart {
        std::fs::write(
            path,
            chart::bars(&format!("Seconds for the {} code on one thread", reference.name()), &bars),
        )
        .unwrap();
    }

    let mut codes: Vec<Code> =
        [(130, 67), (115, 63), (102, 62), (150, 77)].map(|(n, k)| shaped(settings, n, k)).into();
    // The large codes are left out where all but `auto` would be cut off anyway. `record_codes` times them.
    codes.extend(
        records::record_codes()
            .unwrap()
            .into_iter()
            .skip(2)
            .map(|(code, _)| code)
            .filter(|_| cutoff >= 600.0),
    );
    let mut thread_counts = vec![1, cores()];
    thread_counts.dedup();
    for threads in thread_counts {
        let is_shown = |(name, _, is_threaded): &(&str, &str, bool)| {
            (threads == 1 || *is_threaded) && !name.contains("scalar") && !name.ends_with('3')
        };
        let methods: Vec<_> = METHODS.into_iter().filter(is_shown).collect();
        let names: Vec<&str> =
            methods.iter().map(|method| method.0).chain((threads == 1).then_some("GUAVA")).collect();
        table(&format!("The other codes on {threads} thread(s)"), &format!("Code | {}", names.join(" | ")));
        for code in &codes {
            let file = on_disk(code);
            let runs: Vec<Run> =
                methods.iter().map(|(_, arguments, _)| mindist(&file, threads, arguments, cutoff)).collect();
            let name = runs
                .iter()
                .find(|run| !run.is_cut_off)
                .map_or(format!("[{},{}]", code.length(), code.dimension()), Run::name);
            assert!(runs.iter().all(|run| run.is_cut_off || run.name() == name));
            let guava = (threads == 1)
                .then(|| guava_program(&file, cutoff).map_or("absent".into(), |run| run.cell()));
            println!(
                "| {name} | {} |",
                runs.iter().map(Run::cell).chain(guava).collect::<Vec<_>>().join(" | ")
            );
        }
    }
}
