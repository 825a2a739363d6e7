//! Real MPI ranks on this machine, over shared memory.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use mindist::{Code, Search};

use crate::certificates::checked_bounds;
use crate::signals::{Job, await_line, check_finished, signal};
use crate::{PROGRAM, Random};

fn mpirun(ranks: usize) -> Command {
    let mut command = launcher(ranks);
    command.arg(PROGRAM);
    command
}

fn launcher(ranks: usize) -> Command {
    let mut command = Command::new("mpirun");
    command.args([
        "--allow-run-as-root",
        "--oversubscribe",
        "--bind-to",
        "none",
        "--mca",
        "pml",
        "ob1",
        "--mca",
        "btl",
        "self,vader",
    ]);
    command.args([
        "--mca",
        "oob_tcp_if_include",
        "lo",
        "--mca",
        "odls_base_sigkill_timeout",
        "0",
        "-n",
        &ranks.to_string(),
    ]);
    command
}

#[test]
fn the_root_writes_the_certificate_of_a_shared_search() {
    let (code, mut command) = (Code::random(2, 136, 68, 1).unwrap(), mpirun(2));
    let (job, d) = (Job::new(&code), Search::new(&code).distance().unwrap().upper());
    let path = job.matrix.with_extension("json");
    command.arg("--certificate").arg(&path);
    let output = job.start(command, 1).wait_with_output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("2 ranks shared"));
    assert_eq!(checked_bounds(path, true), (d, Some(d)));
}

#[test]
fn ranks_share_the_work_and_agree_with_one_process() {
    for (q, n, k, ranks) in [(2, 150, 75, 3), (2, 700, 30, 2), (3, 94, 44, 4), (64, 28, 12, 2)] {
        let code = Code::random(q, n, k, 1).unwrap();
        let mut command = mpirun(ranks);
        command.args(["--field", &q.to_string()]);
        let job = Job::new(&code);
        let output = job.start(command, 1 + ranks % 2).wait_with_output().unwrap();
        let (answer, notes): (serde_json::Value, _) =
            (serde_json::from_slice(&output.stdout).unwrap(), String::from_utf8_lossy(&output.stderr));
        assert_eq!(answer["distance"], Search::new(&code).distance().unwrap().upper(), "{notes}");
        assert!(
            output.status.success()
                && notes.contains(&format!("{ranks} ranks shared"))
                && !notes.contains(" 0 grants"),
            "{notes}"
        );
    }
}

/// A rank that kept the trivial words, or weighed columns, would report a lighter word.
#[test]
fn ranks_search_quantum_codes_outside_their_subcodes_and_on_pairs() {
    let (n, mut random) = (78, Random(2));
    // The stabilizers of a random graph, of which the first has weight 8.
    let mut edges = vec![vec![false; n]; n];
    for (a, b) in (0..n).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let is_edge = if b == 0 { a < 8 } else { random.below(2) == 0 };
        (edges[a][b], edges[b][a]) = (is_edge, is_edge);
    }
    let letter = |a: usize, b: usize| {
        if a == b {
            'X'
        } else if edges[a][b] {
            'Z'
        } else {
            'I'
        }
    };
    let mut strings: Vec<Vec<char>> = (0..n).map(|a| (0..n).map(|b| letter(a, b)).collect()).collect();
    // A random subgroup of index 2 that holds the first.
    let dropped = strings.pop().unwrap();
    for string in strings.iter_mut().skip(1).filter(|_| random.below(2) == 0) {
        let bits = |letter: char| "IXZY".find(letter).unwrap();
        for (own, &other) in string.iter_mut().zip(&dropped) {
            *own = char::from(b"IXZY"[bits(*own) ^ bits(other)]);
        }
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, strings.iter().map(|string| String::from_iter(string) + "\n").collect::<String>())
        .unwrap();
    let path = file.path().to_str().unwrap();
    let alone = crate::run(&[path], "").out;
    let output = mpirun(3).args([path, "--threads", "1", "--progress"]).output().unwrap();
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(alone.trim().parse::<usize>().unwrap() > 8, "the first stabilizer is lighter than the distance");
    assert!(output.stdout == alone.as_bytes() && !notes.contains(" 0 grants"), "{output:?}");
}

/// The [[360,12,24]] code of Bravyi et al.
#[test]
fn ranks_grow_clusters() {
    let at = |place: usize, [x, y]: [usize; 2]| (place / 6 + x) % 30 * 6 + (place + y) % 6;
    let back = |[x, y]: [usize; 2]| [30 - x, 6 - y];
    let [a, b] = [[[9, 0], [0, 1], [0, 2]], [[0, 3], [25, 0], [26, 0]]];
    let checks = |left: [[usize; 2]; 3], right: [[usize; 2]; 3]| -> Vec<Vec<usize>> {
        (0..180)
            .map(|row| [left.map(|term| at(row, term)), right.map(|term| 180 + at(row, term))].concat())
            .collect()
    };
    let code = serde_json::json!({ "n": 360, "checks": { "X": checks(a, b), "Z": checks(b.map(back), a.map(back)) } });
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, code.to_string()).unwrap();
    let output = mpirun(2).arg(file.path()).args(["--threads", "1", "--progress"]).output().unwrap();
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.stdout == b"24\n" && notes.contains("2 ranks shared") && !notes.contains(" 0 grants"),
        "{output:?}"
    );
}

/// Four rounds of random checks. Some faults flip a check a round late, so that the lightest summed words have no lift.
#[test]
fn ranks_lift_the_words_of_summed_detectors() {
    let (mut text, mut random) = (String::from("repeat 4 {\n"), Random(1));
    (0..90).for_each(|check| text += &format!("error(0.01) D{check} D{}\n", check + 90));
    for fault in 0..180 {
        let [a, b, c, d] = [0, 22, 45, 67].map(|first| first + random.below(22));
        let (delay, observable) = (if fault % 8 == 0 { 90 } else { 0 }, ["", "L0"][fault % 2]);
        text += &format!("error(0.01) D{} D{b} D{c} D{d} {observable}\n", a + delay);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text + "shift_detectors 90\n}\n").unwrap();
    let arguments = [file.path().to_str().unwrap(), "--json", "--threads", "1", "--progress"];
    let (alone, output) = (crate::run(&arguments, "").json(), mpirun(3).args(arguments).output().unwrap());
    let shared: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(alone["proof"][0]["theorem"].as_str().unwrap().contains("were lifted"), "{alone}");
    assert_eq!((&shared["distance"], &shared["proof"]), (&alone["distance"], &alone["proof"]));
    assert!(!String::from_utf8_lossy(&output.stderr).contains(" 0 grants"), "{output:?}");
}

#[test]
fn a_job_that_loses_a_rank_resumes_on_any_number() {
    let (code, mut random) = (Code::random(2, 166, 83, 1).unwrap(), Random(1));
    let (job, mut lost) = (Job::new(&code), 0);
    for ranks in [3, 2, 4] {
        let mut child = job.start(mpirun(ranks), 1);
        await_line(&mut child, "read a");
        sleep(Duration::from_millis(150 + random.below(300) as u64));
        let children = Command::new("pgrep").args(["-P", &child.id().to_string()]).output().unwrap().stdout;
        if let Some(last) = String::from_utf8(children).unwrap().lines().last() {
            signal(last.parse().unwrap(), "KILL");
        }
        lost += usize::from(!child.wait_with_output().unwrap().status.success());
    }
    assert!(lost > 0);
    let output = job.start(mpirun(2), 1).wait_with_output().unwrap();
    check_finished(
        &serde_json::from_slice(&output.stdout).unwrap(),
        Search::new(&code).distance().unwrap().upper(),
    );
}

#[test]
fn an_error_at_the_root_ends_every_rank() {
    let output = mpirun(3).arg("no-such-file").output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).matches("no-such-file").count() == 1,
        "{output:?}"
    );
}

#[test]
fn ranks_with_different_jobs_are_refused_unless_they_keep_apart() {
    let folder = tempfile::tempdir().unwrap();
    for (name, rows) in [("code0", "111\n"), ("code1", "11111\n"), ("copy0", "1111\n"), ("copy1", "1111\n")] {
        std::fs::write(folder.path().join(name), rows).unwrap();
    }
    let run = |line: &str| {
        let line = line.replace('#', "$OMPI_COMM_WORLD_RANK").replace("mindist", PROGRAM);
        let output = launcher(2).args(["sh", "-c", &line]).current_dir(folder.path()).output().unwrap();
        let mut lines: Vec<String> =
            String::from_utf8_lossy(&output.stdout).lines().map(String::from).collect();
        lines.sort();
        (output.status.code().unwrap(), lines.join(" "), String::from_utf8_lossy(&output.stderr).into_owned())
    };
    for line in ["mindist code#", "mindist <code#", "cat code# | mindist", "mindist code0 --at-least 3#"] {
        let (status, answers, notes) = run(line);
        assert!(status == 2 && answers.is_empty() && notes.contains("--no-mpi"), "{line}: {notes}");
    }
    for (line, expected) in [("mindist code# --no-mpi", "3 5"), ("mindist copy# --threads 1#", "4")] {
        let (status, answers, notes) = run(line);
        assert_eq!((status, answers.as_str()), (0, expected), "{line}: {notes}");
    }
}
