"""Times mindist-check beside the run of mindist that wrote the certificate. Needs GNU time, and Stim for the circuits."""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import stim
from light_words import css, row, table, timed

REPLAYED = (
    "algorithm-994/medium/*.in",
    *(f"quantum/bicycle/bb_{n}x*.hx.mtx" for n in (72, 90, 144, 288, 360)),
    "ldpc/wifi*.alist",
    "quantum/planar/colour_331x1x21.hx.mtx",
    "textbook/bch_255x131x37.txt",
)
CORPUS = "**/*.in", "**/*.hx.mtx", "**/*.alist", "**/*.qc", "local/xzzx*", "textbook/*", "algebraic/*[0-9].txt"
RECORD = "algorithm-994/large/mat018_234x51x63.in"
Inputs = dict[str, list[str]]


def codes(arguments: argparse.Namespace, *patterns: str) -> Inputs:
    inputs = {}
    for path in (path for pattern in patterns for path in sorted(arguments.codes.glob(pattern))):
        name = path.name.removesuffix(".hx.mtx")
        files = [str(path)] if name == path.name else css(path.parent, name)
        inputs[name] = files + ["--subsystem"] * name.startswith("shyps")
    return inputs


def models(arguments: argparse.Namespace, pattern: str, folder: Path) -> Inputs:
    inputs = {}
    for circuit in sorted(arguments.circuits.glob(f"{pattern}.stim")):
        path = folder / f"{circuit.stem}.dem"
        stim.Circuit.from_file(circuit).detector_error_model(approximate_disjoint_errors=True).to_file(path)
        inputs[circuit.stem] = [str(path)]
    return inputs


def quadratic_residue_code(p: int, folder: Path) -> Inputs:
    """For a prime that is 1 modulo 8, the complements of the shifts of the residues span a code of dimension (p + 1)/2."""
    residues = {x * x % p for x in range(1, p)}
    rows = ("".join("01"[(column - shift) % p not in residues] for column in range(p)) for shift in range(p))
    (folder / "residues.txt").write_text("\n".join(rows))
    return {f"quadratic residue {p}": [str(folder / "residues.txt")]}


def compare(arguments: argparse.Namespace, inputs: Inputs, runs: int, folder: Path) -> None:
    table("With the replay", "Code | d | mindist | mindist-check | Ratio | Ratio less a second | MiB | KiB of the file")
    certificate, threads = folder / "certificate", ["--threads", str(arguments.threads)]
    for name, files in inputs.items():
        own, checks = [], []
        for _ in range(runs):
            own.append(timed([arguments.mindist, *files, *threads, "--certificate", str(certificate)]))
            checks.append(timed([arguments.checker, str(certificate), *threads]))
            assert own[-1][0] == checks[-1][0] != "", name
        engine, checker = (statistics.median(seconds for _, seconds, _ in each) for each in (own, checks))
        ratios = checker / engine, max(checker - 1, 0) / engine
        row(name, own[0][0].strip(), engine, checker, *ratios, checks[0][2], certificate.stat().st_size >> 10)


def replay(arguments: argparse.Namespace, folder: Path) -> None:
    others = {**quadratic_residue_code(137, folder), **models(arguments, "bicycle_144", folder)}
    compare(arguments, {**codes(arguments, *REPLAYED), **others}, arguments.runs, folder)


def record(arguments: argparse.Namespace, folder: Path) -> None:
    compare(arguments, codes(arguments, RECORD), 1, folder)


def corpus(arguments: argparse.Namespace, folder: Path) -> None:
    """A code that is not settled within the time limit has a certificate of its bounds so far."""
    certificate, results = folder / "certificate", []
    for name, files in {**codes(arguments, *CORPUS), **models(arguments, "*", folder)}.items():
        limit = "--time-limit", str(arguments.time_limit)
        answer = json.loads(timed([arguments.mindist, *files, *limit, "--json", "--certificate", str(certificate)])[0])
        started = time.perf_counter()
        checked = subprocess.run([arguments.checker, certificate, "--no-replay"], capture_output=True, text=True)
        results.append((time.perf_counter() - started, name, answer["lower"], answer["upper"]))
        assert checked.returncode in (0, 3) and "statement" in answer, (name, checked.stderr)
    table(f"Without the replay: the slowest of {len(results)}", "Code | Lower | Upper | Seconds")
    for seconds, *cells in sorted(results, reverse=True)[:12]:
        row(*cells, seconds)


def main() -> None:
    sections = {section.__name__: section for section in (replay, record, corpus)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="+", choices=sections)
    parser.add_argument("--codes", type=Path, required=True, help="the folder of other people's matrices")
    parser.add_argument("--circuits", type=Path, required=True, help="the folder of other people's circuits")
    parser.add_argument("--mindist", default="target/release/mindist")
    parser.add_argument("--checker", default="target/release/mindist-check")
    parser.add_argument("--threads", type=int, default=1, help="for both programs, in the sections replay and record")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=3, help="for mindist, in the section corpus")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.sections:
            sections[name](arguments, Path(folder))


if __name__ == "__main__":
    main()
