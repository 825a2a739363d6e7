"""Times the command on codes with a geometry. Rows and columns are shuffled, except for the products. Needs GNU time."""

from __future__ import annotations

import argparse
import json
import random
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from light_words import css, read_rows, row, table, timed

SHUFFLED = [
    ("local/colour666_469x1x25", ""),
    ("local/colour666_721x1x31", ""),
    ("local/steane_2401x1x81", ""),
    ("local/colour488_576x4x24", ""),
    ("local/toric3d_1536x3x8", "--sector x"),
    ("local/toric4d_7776x6x36", "--sector x"),
    ("local/product_10000x400x16", ""),
    ("local/surface_441x1x21", "--count"),
    ("quantum/planar/colour_331x1x21", "--count"),
]
BCH_POLYNOMIAL = 0o3551
CONVOLUTIONAL_POLYNOMIALS = 0o63057, 0o44735


def shuffled_css(codes: Path, name: str, folder: Path, rng: random.Random) -> list[str]:
    arguments = css(codes, name)
    length = read_rows(arguments[1])[1]
    places = rng.sample(range(1, length + 1), length)
    for index in (1, 3):
        rows = read_rows(arguments[index])[0]
        rng.shuffle(rows)
        entries = []
        for number, bits in enumerate(rows, 1):
            while bits:
                entries.append(f"{number} {places[bits.bit_length() - 1]} 1\n")
                bits ^= 1 << bits.bit_length() - 1
        arguments[index] = str(folder / f"{index}.mtx")
        header = f"%%MatrixMarket matrix coordinate integer general\n{len(rows)} {length} {len(entries)}\n"
        Path(arguments[index]).write_text(header + "".join(entries))
    return arguments


def written(rows: list[list[int]], folder: Path) -> list[str]:
    (folder / "generators.txt").write_text("".join("".join(map(str, entries)) + "\n" for entries in rows))
    return [str(folder / "generators.txt")]


def product_of_bch_codes(folder: Path) -> list[str]:
    factor = [[BCH_POLYNOMIAL << shift >> column & 1 for column in range(31)] for shift in range(21)]
    return written([[x * y for x in first for y in second] for first in factor for second in factor], folder)


def convolutional_code(folder: Path, rng: random.Random) -> list[str]:
    columns, shifts = rng.sample(range(400), 400), rng.sample(range(186), 186)
    rows = [[CONVOLUTIONAL_POLYNOMIALS[j % 2] << shift >> j // 2 & 1 for j in columns] for shift in shifts]
    return written(rows, folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--codes", type=Path, required=True, help="the folder of other people's matrices")
    parser.add_argument("--mindist", default="target/release/mindist")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    table("Codes with a geometry", "Code | Question | d | Count | Seconds | Longest | MiB | Proof")
    with tempfile.TemporaryDirectory() as name:
        folder, codes = Path(name), arguments.codes
        makers: dict[str, Callable[[random.Random], list[str]]] = {
            "shyps_961x25x16": lambda _: css(codes, "local/shyps_961x25x16"),
            "BCH product": lambda _: product_of_bch_codes(folder),
            "convolutional": lambda rng: convolutional_code(folder, rng),
        }
        for code, question in [*SHUFFLED, *zip(makers, ("--subsystem", "", "--count"))]:
            runs = []
            for rng in map(random.Random, range(arguments.seeds)):
                files = makers[code](rng) if code in makers else shuffled_css(codes, code, folder, rng)
                settings = "--quiet", "--json", "--threads", "1", "--time-limit", "60"
                runs.append(timed([arguments.mindist, *files, *settings, *question.split()]))
            outputs, seconds, mebibytes = zip(*runs)
            answer = json.loads(outputs[0])
            figures = statistics.median(seconds), max(seconds), max(mebibytes)
            proof = answer["proof"][0].get("theorem")
            row(Path(code).name, question, answer["distance"], answer.get("count", ""), *figures, proof)


if __name__ == "__main__":
    main()
