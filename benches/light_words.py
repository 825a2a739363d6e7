"""Times the search for light words on one thread, beside another program, another build and the exact run."""

from __future__ import annotations

import argparse
import json
import math
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

ENDLESS = str(10**9)
RACES = {"quantum/bicycle/bb_756x16x34": 34, "hard/bicycle_1800": 60, "quantum/tanner/tanner_324x4": 25}
BOARD = {
    "216x8": 18, "310x14": 26, "318x4": 26, "384x12": 17, "390x82": 27, "540x108": 18, "564x194": 18, "576x8": 32,
    "602x264": 20, "666x150": 36, "672x18": 30,
}  # fmt: skip
MATRIX_MARKET = "%%MatrixMarket matrix coordinate integer general"
PRODUCT = "local/product_10000x400x16"


@dataclass
class Run:
    weight: int
    seconds: float
    mebibytes: float


def timed(command: list[str]) -> tuple[str, float, float]:
    """The output, the seconds and the peak memory of a whole process."""
    with tempfile.NamedTemporaryFile("r") as peak:
        started = time.perf_counter()
        output = subprocess.run(["time", "-qf", "%M", "-o", peak.name, *command], capture_output=True, text=True).stdout
        return output, time.perf_counter() - started, int(peak.read()) / 1024


def run(program: str, code: list[str], seconds: float, seed: int, *question: str) -> Run:
    settings = ["--quiet", "--json", "--threads", "1", "--seed", str(seed), "--time-limit", str(seconds)]
    output, taken, mebibytes = timed([program, *code, *settings, *question])
    return Run(json.loads(output)["upper"], taken, mebibytes)


def css(codes: Path, name: str) -> list[str]:
    return ["--hx", f"{codes / name}.hx.mtx", "--hz", f"{codes / name}.hz.mtx"]


def read_rows(path: str) -> tuple[list[int], int]:
    """The rows of a binary MatrixMarket file as integers, and their length."""
    size, *entries = (line.split() for line in Path(path).read_text().splitlines() if not line.startswith("%"))
    rows = [0] * int(size[0])
    for row, column, *_ in entries:
        rows[int(row) - 1] ^= 1 << int(column) - 1
    return rows, int(size[1])


def reduced(basis: dict[int, int], vector: int) -> int:
    """`basis` has each vector under its bit length."""
    while vector.bit_length() in basis:
        vector ^= basis[vector.bit_length()]
    return vector


def write_observables(checks_path: str, other_path: str, path: Path) -> None:
    """Writes the rows that tell the logical operators in the kernel of the checks from the rows of the other matrix."""
    (checks, n), (other, _) = read_rows(checks_path), read_rows(other_path)
    columns: dict[int, int] = {}
    span: dict[int, int] = {}
    kernel = []
    for column in range(n):
        syndrome = sum((row >> column & 1) << index for index, row in enumerate(other))
        vector = reduced(columns, syndrome << n | 1 << column)
        if vector >> n:
            columns[vector.bit_length()] = vector
        else:
            kernel.append(vector)
    observables = []
    for index, vector in enumerate(checks + kernel):
        if rest := reduced(span, vector):
            span[rest.bit_length()] = rest
            observables += [vector] * (index >= len(checks))
    entries = [f"{i + 1} {j + 1} 1\n" for i, row in enumerate(observables) for j in range(n) if row >> j & 1]
    path.write_text(f"{MATRIX_MARKET}\n{len(observables)} {n} {len(entries)}\n" + "".join(entries))


def table(title: str, header: str) -> None:
    print(f"\n{title}\n\n| {header} |\n|{' --- |' * (header.count('|') + 1)}")


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def median_seconds(runs: Iterable[Run], target: int) -> float:
    return statistics.median(each.seconds if each.weight <= target else math.inf for each in runs)


def race(arguments: argparse.Namespace, folder: Path) -> None:
    table(
        "Seconds to a weight",
        "Code | Weight | Walk | mindist | Ratio | Walk's start | mindist's start | Ratio after them | From Hx and Hz",
    )
    for name, target in RACES.items():
        code = css(arguments.codes, name)
        sectors = [(code[1], folder / "x.mtx"), (code[3], folder / "z.mtx")]
        write_observables(code[1], code[3], sectors[0][1])
        write_observables(code[3], code[1], sectors[1][1])

        def walk(seed: int, target: int, sectors: list[tuple[str, Path]] = sectors) -> Run:
            checks, observables = sectors[seed % 2]
            output, *costs = timed([arguments.walk, checks, str(observables), str(target), "2", "1", "0", str(seed)])
            return Run(int(output.split()[0]), *costs)

        def ours(seed: int, target: int, code: list[str] = code) -> Run:
            return run(arguments.mindist, code, 2, seed, "--upper-bound", ENDLESS, "--target", str(target))

        def alike(seed: int, target: int, sectors: list[tuple[str, Path]] = sectors) -> Run:
            checks, observables = sectors[seed % 2]
            return ours(seed, target, [checks, "--parity-check", "--logicals", str(observables)])

        # Any word meets the second target, so that those runs only start.
        ways: list[tuple[Callable[[int, int], Run], int]]
        ways = [(walk, target), (alike, target), (walk, 2**30), (alike, 2**30), (ours, target)]
        runs = [[program(seed, weight) for program, weight in ways] for seed in range(arguments.seeds * 10 + 1)]
        theirs, own, their_start, own_start, whole = (
            median_seconds(column, weight) for column, (_, weight) in zip(zip(*runs), ways)
        )
        after_start = (theirs - their_start) / (own - own_start)
        row(Path(name).name, target, theirs, own, theirs / own, their_start, own_start, after_start, whole)


def board(arguments: argparse.Namespace, _: Path) -> None:
    table("The best known weights, within 5 s", "Code | Best known | Seeds that reach it | Seconds | MiB")
    for name, target in [*((f"hard/board_{size}", weight) for size, weight in BOARD.items()), (PRODUCT, 16)]:
        question = "--upper-bound", ENDLESS, "--target", str(target)
        runs = [
            run(arguments.mindist, css(arguments.codes, name), 5, seed, *question) for seed in range(arguments.seeds)
        ]
        reached = f"{sum(each.weight <= target for each in runs)} of {len(runs)}"
        row(Path(name).name, target, reached, median_seconds(runs, target), max(each.mebibytes for each in runs))


def random_code(folder: Path) -> list[str]:
    rng, path = random.Random(1), folder / "random-1280x640.txt"
    path.write_text("".join(f"{rng.getrandbits(1280):01280b}\n" for _ in range(640)))
    return [str(path)]


def exact(arguments: argparse.Namespace, folder: Path) -> None:
    table("Median weights of a stopped exact run", "Code | t | `--upper-bound` after t | Exact after 4t")
    names = (
        "hard/bicycle_1800",
        *(f"hard/board_{size}" for size in ("310x14", "390x82", "602x264", "666x150", "672x18")),
    )
    codes = {Path(name).name: css(arguments.codes, name) for name in (*names, PRODUCT)}
    for name, code in {**codes, "Random [1280,640]": random_code(folder)}.items():
        seeds = range(arguments.seeds)
        alone = [run(arguments.mindist, code, 0.25, seed, "--upper-bound", ENDLESS).weight for seed in seeds]
        beside = [run(arguments.mindist, code, 1, seed).weight for seed in seeds]
        row(name, 0.25, statistics.median_low(alone), statistics.median_low(beside))


def minute(arguments: argparse.Namespace, folder: Path) -> None:
    programs = [arguments.mindist, *filter(None, [arguments.base])]
    table("Weights after a minute", " | ".join(["Code", "mindist", "Base"][: 1 + len(programs)]))
    codes = {"Random [1280,640]": random_code(folder), "5G": [str(arguments.codes / "hard/nr_10752x8448x13.qc")]}
    for name, code in codes.items():
        row(name, *(run(program, code, 60, 0, "--upper-bound", ENDLESS).weight for program in programs))


def main() -> None:
    sections = {section.__name__: section for section in (race, board, exact, minute)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="+", choices=sections)
    parser.add_argument("--codes", type=Path, required=True, help="the folder of other people's matrices")
    parser.add_argument("--mindist", default="target/release/mindist")
    parser.add_argument("--base", help="another build of mindist, for the section minute")
    parser.add_argument("--walk", help="for the section race: run as WALK CHECKS OBSERVABLES TARGET SECONDS 1 0 SEED")
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    if "race" in arguments.sections and not arguments.walk:
        parser.error("the section race needs --walk")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.sections:
            sections[name](arguments, Path(folder))


if __name__ == "__main__":
    main()
