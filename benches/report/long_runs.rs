//! What checkpoints cost, and what MPI gains.

use std::process::Command;

use mindist::Code;

use crate::Settings;
use crate::tools::{figure, mindist, on_disk, table};

pub fn checkpoints(settings: &Settings) {
    let (n, k) = if settings.full { (200, 100) } else { (170, 85) };
    let file = on_disk(&Code::random(2, n, k, 1).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("checkpoint");
    let saving = |more: &str| {
        mindist(&file, 1, &format!("--progress --checkpoint {} {more}", path.display()), f64::INFINITY)
    };
    let plain = mindist(&file, 1, "", f64::INFINITY);
    table(&format!("Checkpoints on {}", plain.name()), "Run | Seconds | Ratio");
    let row = |name: &str, seconds: f64| {
        println!("| {name} | {} | {:.3} |", figure(seconds), seconds / plain.seconds)
    };
    row("Plain", plain.seconds);
    row("With progress, and a checkpoint every second", saving("--checkpoint-interval 1").seconds);
    std::fs::remove_file(&path).unwrap();
    let stopped: f64 =
        (0..10).map(|_| saving(&format!("--time-limit {}", plain.seconds / 11.0)).seconds).sum();
    let last = saving("");
    assert_eq!(last.name(), plain.name());
    row("Stopped ten times", stopped + last.seconds);
}

pub fn ranks(settings: &Settings) {
    let Some(program) = &settings.mpi else { return };
    let (n, k) = if settings.full { (196, 98) } else { (180, 90) };
    let file = on_disk(&Code::random(2, n, k, 1).unwrap());
    table(&format!("MPI on a random [{n},{k}] code, one thread a rank"), "Ranks | Seconds | Distance | Note");
    for ranks in ["1", "2"] {
        let mut command = Command::new("mpirun");
        command.args([
            "--allow-run-as-root",
            "--mca",
            "btl",
            "self,vader",
            "--mca",
            "oob_tcp_if_include",
            "lo",
            "-n",
            ranks,
        ]);
        command.arg(program).arg(file.path()).args(["--threads", "1", "--progress"]);
        let (seconds, output) = crate::tools::seconds(|| command.output().unwrap());
        let distance = String::from_utf8_lossy(&output.stdout);
        let notes = String::from_utf8_lossy(&output.stderr);
        println!(
            "| {ranks} | {} | {} | {} |",
            figure(seconds),
            distance.trim(),
            notes.lines().last().unwrap_or_default()
        );
    }
}
