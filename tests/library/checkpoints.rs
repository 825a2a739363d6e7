use std::fs;
use std::path::Path;
use std::time::Duration;

use mindist::internal::{Forced, force, kernels};
use mindist::{Algorithm, Code, ErrorKind, Search};
use tempfile::tempdir;

use crate::oracle::*;

fn refusal(code: &Code, path: &Path) -> String {
    let before = fs::read(path).ok();
    let error = Search::new(code).checkpoint(path).distance().unwrap_err();
    assert!(
        error.kind() == ErrorKind::Checkpoint && error.to_string().contains(path.to_str().unwrap()),
        "{error}"
    );
    assert_eq!(fs::read(path).ok(), before, "a refused file is left as it is");
    error.to_string()
}

/// Each run of a few milliseconds has another kernel, thread count, seed and budget.
fn run_in_pieces(code: &Code, path: &Path, random: &mut Random) -> mindist::Answer {
    let mut lower = 0;
    for piece in 0.. {
        let search = force(Search::new(code), Forced { no_probes: true, ..Forced::default() });
        let search = search
            .kernel(random.pick(&kernels()))
            .threads(1 + random.below(3))
            .seed(piece)
            .memory(random.pick(&[0, 4 << 20]));
        let answer =
            search.checkpoint(path).time_limit(Duration::from_micros(3000 + 300 * piece)).distance().unwrap();
        if answer.stopped().is_none() {
            return answer;
        }
        if answer.proofs().is_empty() {
            continue;
        }
        assert!(answer.lower() >= lower, "no finished work is lost");
        lower = answer.lower();
    }
    unreachable!()
}

/// No probe finds the one light word, so a unit that a resumed run skipped can lose it.
#[test]
fn a_search_resumed_many_times_finds_its_only_lightest_word() {
    let (folder, mut random) = (tempdir().unwrap(), Random(1));
    for (index, (q, n, k)) in
        [(2, 120, 60), (2, 130, 44), (2, 400, 25), (3, 60, 28), (16, 26, 12)].into_iter().enumerate()
    {
        let code = Code::random(q, n, k, 3).unwrap();
        let resumed = run_in_pieces(&code, &folder.path().join(index.to_string()), &mut random);
        assert_eq!(resumed.distance(), Search::new(&code).distance().unwrap().distance());
        check_proofs(&resumed);
    }
}

/// The task that a stopped search left open, and its finished units.
fn open_task(path: &Path) -> Option<(String, u64)> {
    mindist::internal::open_task(&fs::read(path).unwrap())
}

/// Units are numbered within a task, so a task that is planned afresh must not inherit finished ones.
#[test]
fn a_resumed_level_keeps_its_task_under_any_budget_and_kernel() {
    let (folder, code) = (tempdir().unwrap(), Code::random(2, 600, 300, 1).unwrap());
    let path = folder.path().join("run");
    let run = |memory, kernel, milliseconds| {
        let search = force(Search::new(&code), Forced { no_probes: true, ..Forced::default() });
        let search = search.memory(memory).kernel(kernel).threads(1).checkpoint(&path);
        search.time_limit(Duration::from_millis(milliseconds)).distance().unwrap().lower()
    };
    let mut compared = 0;
    for round in 0..200 {
        let lower = run(64 << 20, kernels()[0], 100 + round);
        let Some((task, finished)) = open_task(&path).filter(|&(_, finished)| finished > 0) else { continue };
        let is_same_level = run(1 << 20, mindist::Kernel::Portable, 60 + round) == lower;
        let level = |task: &str| task.split(", joins").next().unwrap().to_string();
        if let Some((resumed, more)) =
            open_task(&path).filter(|(resumed, _)| is_same_level && level(resumed) == level(&task))
        {
            assert!(resumed == task && more >= finished, "{task}\n{resumed}");
            compared += 1;
        }
        if compared == 3 {
            return;
        }
    }
    panic!("no level was stopped twice");
}

#[test]
fn a_checkpoint_in_use_is_refused_under_every_name_and_free_afterwards() {
    let (folder, code) = (tempdir().unwrap(), Code::random(2, 600, 300, 1).unwrap());
    let (path, link) = (folder.path().join("run"), folder.path().join("link"));
    std::os::unix::fs::symlink(&path, &link).unwrap();
    let intrude = |progress: &mindist::Progress| {
        if progress.lower == 1 {
            return std::ops::ControlFlow::Continue(());
        }
        assert!([&path, &link].iter().all(|name| refusal(&code, name).contains("in use by another run")));
        std::ops::ControlFlow::Break(())
    };
    let first = Search::new(&code).checkpoint(&path).on_progress(intrude).distance().unwrap();
    let second =
        Search::new(&code).checkpoint(&link).on_progress(|_| std::ops::ControlFlow::Break(())).distance();
    assert!(first.lower() > 1 && second.unwrap().warning().is_none());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2, "no lock file is left");
}

const FIXTURE: &[u8] = include_bytes!("../fixtures/version-1.checkpoint");

fn fixture_code() -> Code {
    Code::random(2, 140, 60, 1).unwrap()
}

/// The file was stopped in the middle of a level. It must open in every release.
#[test]
fn a_file_of_format_version_1_resumes() {
    let folder = tempdir().unwrap();
    let (path, code) = (folder.path().join("run"), fixture_code());
    fs::write(&path, FIXTURE).unwrap();
    assert!(open_task(&path).is_some_and(|(_, finished)| finished > 0), "the finished units are migrated");
    assert_eq!(Search::new(&code).checkpoint(&path).distance().unwrap().distance(), Some(20));
    // Classic windows are no better, so the search stays on its stored ones.
    fs::write(&path, FIXTURE).unwrap();
    let answer = Search::new(&code).checkpoint(&path).algorithm(Algorithm::Bz).seed(99).distance().unwrap();
    assert_eq!((answer.distance(), answer.proofs()[0].windows.len()), (Some(20), 2));
    // Another matrix of the same code opens the finished file, and has nothing left to do.
    let mut sample = Sample::of(&code);
    sample.rows.reverse();
    let finished = fs::read(&path).unwrap();
    assert_eq!(Search::new(&sample.code()).checkpoint(&path).distance().unwrap().word(), answer.word());
    assert_eq!(fs::read(&path).unwrap(), finished);
}

/// An additive code, which is searched on pairs.
fn second_fixture_code() -> mindist::QuantumCode {
    let bits = Code::random(2, 128, 66, 1).unwrap().generator_matrix();
    let rows: Vec<u8> = bits.chunks(128).flat_map(|row| (0..64).map(|j| row[j] + 2 * row[64 + j])).collect();
    mindist::QuantumCode::additive(64, &rows).unwrap()
}

#[test]
fn a_file_of_format_version_2_resumes() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("run");
    fs::write(&path, include_bytes!("../fixtures/version-2.checkpoint")).unwrap();
    assert_eq!(open_task(&path).map(|(_, finished)| finished), Some(9));
    let code = second_fixture_code();
    let answer =
        Search::quantum(&code).checkpoint(&path).algorithm(Algorithm::Bz).seed(99).distance().unwrap();
    assert_eq!((answer.distance(), answer.proofs()[0].windows.len()), (Some(13), 5));
}

#[test]
fn a_file_with_a_ring_and_its_group_resumes() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("run");
    fs::write(&path, include_bytes!("../fixtures/version-2-ring.checkpoint")).unwrap();
    assert!(open_task(&path).is_some_and(|(task, finished)| task.contains("places: [0..") && finished > 0));
    let code = Code::quadratic_residue(2, 137).unwrap();
    let answer = Search::new(&code).checkpoint(&path).symmetry(false).distance().unwrap();
    assert!(answer.distance() == Some(21) && crate::rings::check_ring(&answer));
}

#[test]
fn truncated_and_bit_flipped_files_are_all_refused() {
    let folder = tempdir().unwrap();
    let (path, code) = (folder.path().join("run"), fixture_code());
    for place in 0..FIXTURE.len() {
        let mut flipped = FIXTURE.to_vec();
        flipped[place] ^= 1 << (place / 8 % 8);
        for damaged in [&FIXTURE[..place], &flipped] {
            fs::write(&path, damaged).unwrap();
            assert!(refusal(&code, &path).contains("damaged"));
        }
    }
}

#[test]
fn foreign_newer_and_unwritable_files_are_refused_by_name() {
    use sha2::{Digest, Sha256};
    let folder = tempdir().unwrap();
    let (path, code) = (folder.path().join("run"), fixture_code());
    fs::write(&path, FIXTURE).unwrap();
    assert!(refusal(&Code::random(2, 140, 60, 2).unwrap(), &path).contains("another code"));
    assert!(
        Search::new(&code)
            .checkpoint(&path)
            .at_least(9)
            .unwrap_err()
            .to_string()
            .contains("another question")
    );

    let mut newer = FIXTURE[..FIXTURE.len() - 32].to_vec();
    newer[8] = 99;
    newer.extend(Sha256::digest(&newer));
    fs::write(&path, newer).unwrap();
    assert!(refusal(&code, &path).contains("newer format version 99"));
    assert!(refusal(&code, &folder.path().join("absent/run")).contains("cannot be written"));
    assert!(refusal(&code, folder.path()).contains("not a regular file"));

    // A yes proves nothing of the heavier words, so it must not pass for part of a distance.
    let path = folder.path().join("yes");
    assert_eq!(Search::new(&code).checkpoint(&path).at_least(9).unwrap().is_at_least(9), Some(true));
    assert!(refusal(&code, &path).contains("at least 9"));
}

#[test]
fn a_folder_that_goes_away_gives_a_warning_and_the_search_goes_on() {
    let folder = tempdir().unwrap();
    let (code, mut warnings) = (Code::random(2, 600, 300, 1).unwrap(), Vec::new());
    let search = Search::new(&code)
        .checkpoint(folder.path().join("run"))
        .checkpoint_interval(Duration::from_millis(1));
    let mut search = search.on_progress(|progress| {
        warnings.extend(progress.warning.clone());
        if progress.seconds_left.is_some() {
            let _ = fs::remove_dir_all(folder.path());
        }
        if warnings.len() < 2 {
            std::ops::ControlFlow::Continue(())
        } else {
            std::ops::ControlFlow::Break(())
        }
    });
    assert!(search.distance().unwrap().warning().unwrap().contains("could not be written"));
}

/// The file was made without a generator matrix, and has a part for each of two hidden sectors. It must open in every
/// release, although the Tanner graph has four components.
#[test]
fn a_file_with_the_sectors_of_sparse_checks_resumes() {
    let folder = tempdir().unwrap();
    let (path, code) = (folder.path().join("run"), crate::twisted_sum::code());
    fs::write(&path, include_bytes!("../fixtures/version-2-sectors.checkpoint")).unwrap();
    assert_eq!(open_task(&path), Some(("clusters up to weight 16: 47 nodes".into(), 28)));
    for _ in 0..2 {
        let answer = Search::quantum(&code).checkpoint(&path).at_least(17).unwrap();
        assert!(answer.is_at_least(17) == Some(true) && answer.is_resumed());
        assert_eq!(Vec::from_iter(answer.proofs().iter().map(|proof| proof.n)), [508; 2]);
    }
}

/// The file was stopped in the middle of a step of a count. It must open in every release.
#[test]
fn a_file_of_format_version_3_resumes() {
    let folder = tempdir().unwrap();
    let (path, code) = (folder.path().join("run"), Code::random(2, 124, 62, 1).unwrap());
    fs::write(&path, include_bytes!("../fixtures/version-3-count.checkpoint")).unwrap();
    assert!(open_task(&path).is_some_and(|(_, finished)| finished > 0));
    assert_eq!(Search::new(&code).checkpoint(&path).count(Some(18)), Search::new(&code).count(Some(18)));
}

/// The file with some of its numbers changed, and its checksum made anew.
fn forged(file: &[u8], change: impl FnOnce(&mut [u64])) -> Vec<u8> {
    use sha2::{Digest, Sha256};
    let mut numbers =
        Vec::from_iter(file[..file.len() - 32].as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes)));
    change(&mut numbers);
    let mut bytes = Vec::from_iter(numbers.into_iter().flat_map(u64::to_le_bytes));
    bytes.extend(Sha256::digest(&bytes));
    bytes
}

/// Where a list of `length` distinct numbers below `end` starts, after its length.
fn find_list(numbers: &[u64], length: usize, end: u64) -> usize {
    let is_list = |run: &[u64]| {
        run[0] == length as u64
            && std::collections::BTreeSet::from_iter(run[1..].iter().filter(|&&item| item < end)).len()
                == length
    };
    1 + numbers.windows(length + 1).position(is_list).unwrap()
}

#[test]
fn a_resume_recomputes_the_loads() {
    let folder = tempdir().unwrap();
    let (path, code) = (folder.path().join("run"), fixture_code());
    let resume = |file: &[u8]| {
        fs::write(&path, file).unwrap();
        let answer = Search::new(&code).checkpoint(&path).algorithm(Algorithm::Bz).distance().unwrap();
        (answer.distance(), answer.proofs().to_vec())
    };
    let honest = resume(FIXTURE);
    let load = honest.1[0].loads[0];
    let stored = [load.numerator, load.denominator, load.coordinates].map(|number| number as u64);
    let lighter = forged(FIXTURE, |numbers| {
        let place = numbers.windows(3).position(|run| run == stored).unwrap();
        numbers[place + 1] *= 2;
    });
    assert_eq!(resume(&lighter), honest);
}

#[test]
fn a_resume_checks_ranks_and_automorphisms() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("run");
    let (ring, code) =
        (include_bytes!("../fixtures/version-2-ring.checkpoint"), Code::quadratic_residue(2, 137).unwrap());
    let refusal_of = |code: &Code, file: Vec<u8>| {
        fs::write(&path, file).unwrap();
        refusal(code, &path)
    };
    let exchange_images =
        |numbers: &mut [u64]| numbers.swap(find_list(numbers, 137, 137), find_list(numbers, 137, 137) + 1);
    assert!(refusal_of(&code, forged(ring, exchange_images)).contains("does not preserve the code"));
    let square_map = |numbers: &mut [u64]| {
        let start = find_list(numbers, 137, 137);
        let images = &mut numbers[start..][..137];
        let once = images.to_vec();
        images.iter_mut().for_each(|image| *image = once[*image as usize]);
    };
    assert!(refusal_of(&code, forged(ring, square_map)).contains("no automorphism turns its ring"));

    // About half of all exchanges of a pivot and a check leave no information set.
    let refusals = (0..8).filter(|pivot| {
        let exchange = |numbers: &mut [u64]| {
            numbers.swap(find_list(numbers, 60, 140) + pivot, find_list(numbers, 60, 140) + 61)
        };
        fs::write(&path, forged(FIXTURE, exchange)).unwrap();
        let outcome = Search::new(&fixture_code())
            .checkpoint(&path)
            .on_progress(|_| std::ops::ControlFlow::Break(()))
            .distance();
        outcome.is_err_and(|error| error.to_string().contains("holds no information set"))
    });
    assert!(refusals.count() > 0);
}
