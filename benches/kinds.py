"""Times outer codes, the order bound, Z4, large fields, enumerators and covering radii, as whole processes."""

import argparse
import json
import random
import statistics
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from light_words import row, table, timed

Rows = Iterable[Iterable[int]]
Job = tuple[str, list[str], str]


def lifted(n: int, exponents: list[int]) -> Rows:
    """The extended cyclic code over Z4 of the Hensel lift of a binary polynomial, by Graeffe's method."""
    lift = [0] * n
    for i, j in ((i, j) for i in exponents for j in exponents if (i + j) % 2 == 0):
        lift[(i + j) // 2] += (-1) ** i
    return [[entry % 4 for entry in (*lift[shift:], *lift[:shift], -sum(lift))] for shift in range(n)]


def extended_quadratic_residue(p: int) -> Rows:
    """For a prime that is -1 modulo 8."""
    residues = {x * x % p for x in range(1, p)}
    return [[*(int((column - shift) % p in residues) for column in range(p)), 1] for shift in range(p)]


def jobs(codes: Path, folder: Path) -> Iterator[Job]:
    """The name of each job, its arguments, and the key of its result."""
    rng = random.Random(1)

    def stored(rows: Rows) -> str:
        (folder / "rows").write_text("\n".join(" ".join(map(str, entries)) for entries in rows))
        return str(folder / "rows")

    def random_rows(k: int, n: int, q: int) -> str:
        return stored([rng.randrange(q) for _ in range(n)] for _ in range(k))

    certificate = ["--certificate", str(folder / "certificate")]
    for path in sorted(codes.glob("algebraic/*[0-9].txt")):
        outer = path.with_suffix(".outer.txt")
        yield path.stem, [str(path), *certificate, *["--inside", str(outer)] * outer.exists()], "distance"
    yield "Lifted Golay code", [stored(lifted(23, [0, 1, 5, 6, 7, 9, 11])), "--z4"], "distance"
    exponents = [0, 1, 2, 3, 5, 6, 7, 9, 10, 12, 13, 14, 18, 19, 23]
    yield "Lifted quadratic residue code of length 48", [stored(lifted(47, exponents)), "--z4"], "distance"
    yield "Random [24,12] over GF(289)", [random_rows(12, 24, 289), "--field", "289"], "distance"
    reed_solomon = ([pow(x, i, 65521) for x in range(1, 501)] for i in range(250))
    yield "Reed-Solomon [500,250] over GF(65521)", [stored(reed_solomon), "--field", "65521"], "distance"
    residue_code = stored(extended_quadratic_residue(103))
    yield "Weight distribution of [104,52]", [residue_code, "--weight-distribution"], "distance"
    for n in 60, 200, 1000:
        arguments = [random_rows(30, n, 2), "--parity-check", "--covering-radius"]
        yield f"Covering radius of a random [{n},{n - 30}]", arguments, "covering_radius"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--codes", type=Path, required=True, help="the folder of other people's matrices")
    parser.add_argument("--mindist", default="target/release/mindist")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    table("Further kinds of code and question, on one thread", "Job | Result | Seconds | MiB")
    with tempfile.TemporaryDirectory() as folder:
        for name, job, key in jobs(arguments.codes, Path(folder)):
            runs = [timed([arguments.mindist, *job, "--json", "--threads", "1"]) for _ in range(arguments.runs)]
            row(name, json.loads(runs[0][0])[key], statistics.median(seconds for _, seconds, _ in runs), runs[0][2])


if __name__ == "__main__":
    main()
