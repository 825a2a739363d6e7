"""Times the command on the error models of Stim circuits, with and without coordinates. Needs Stim and GNU time."""

from __future__ import annotations

import argparse
import json
import re
import statistics
import tempfile
from pathlib import Path

import stim
from light_words import ENDLESS, row, table, timed

EXACT = (
    *("surface_11", "midout_11", "transversal_epr_5", "superdense_7", "superdense_9"),
    *(f"bicycle_{n}" for n in (72, 90, 108, 144)),
)
BOUNDS = {"bicycle_288": (16, 5), "bicycle_360": (21, 5), "bicycle_756": (33, 60)}
NOISE = "after_clifford_depolarization", "after_reset_flip_probability", "before_measure_flip_probability"


def write_models(circuit: stim.Circuit, folder: Path) -> list[str]:
    """The model as Stim gives it, and unrolled without coordinates."""
    model = circuit.detector_error_model(approximate_disjoint_errors=True)
    paths = [folder / "folded.dem", folder / "bare.dem"]
    model.to_file(paths[0])
    paths[1].write_text(re.sub(r"(?m)^detector.*\n?", "", str(model.flattened())))
    return [str(path) for path in paths]


def measure(arguments: argparse.Namespace, path: str, *question: str) -> tuple[dict[str, int], float, float]:
    """The answer with the heaviest word, the median seconds over the seeds, and the most MiB."""
    command = [arguments.mindist, path, "--quiet", "--json", "--threads", "1", *question]
    runs = [timed([*command, "--seed", str(seed)]) for seed in range(arguments.seeds)]
    answers = [json.loads(output) for output, _, _ in runs]
    heaviest = max(answers, key=lambda answer: answer["upper"])
    return heaviest, statistics.median(run[1] for run in runs), max(run[2] for run in runs)


def exact(arguments: argparse.Namespace, folder: Path) -> None:
    table("Exact distances", "Circuit | Faults | d | Seconds | Unrolled, no coordinates | MiB")
    circuits = {name: stim.Circuit.from_file(arguments.circuits / f"{name}.stim") for name in EXACT}
    noise = dict.fromkeys(NOISE, 0.001)
    circuits["surface 25"] = stim.Circuit.generated("surface_code:rotated_memory_z", distance=25, rounds=25, **noise)
    circuits["colour xyz 9"] = stim.Circuit.generated("color_code:memory_xyz", distance=9, rounds=9, **noise)
    for name, circuit in circuits.items():
        (answer, seconds, memory), bare = (measure(arguments, path) for path in write_models(circuit, folder))
        assert answer["distance"] == bare[0]["distance"]
        row(name, answer["n"], answer["distance"], seconds, bare[1], max(memory, bare[2]))


def counts(arguments: argparse.Namespace, folder: Path) -> None:
    table("The lightest fault sets", "Circuit | d | Sets | Probability | Seconds")
    for name in (name for name in EXACT if name.startswith("bicycle")):
        path = write_models(stim.Circuit.from_file(arguments.circuits / f"{name}.stim"), folder)[0]
        answer, seconds, _ = measure(arguments, path, "--count")
        row(name, answer["distance"], answer["count"], answer["probability"], seconds)


def bounds(arguments: argparse.Namespace, folder: Path) -> None:
    table("Upper bounds", "Circuit | Faults | Target | Heaviest result | Seconds | Unrolled, no coordinates | MiB")
    for name, (target, limit) in BOUNDS.items():
        question = "--upper-bound", ENDLESS, "--target", str(target), "--time-limit", str(limit)
        paths = write_models(stim.Circuit.from_file(arguments.circuits / f"{name}.stim"), folder)
        (answer, seconds, memory), bare = (measure(arguments, path, *question) for path in paths)
        row(name, answer["n"], target, max(answer["upper"], bare[0]["upper"]), seconds, bare[1], max(memory, bare[2]))


def write_window(circuit: stim.Circuit, rounds: int, folder: Path) -> list[str]:
    """The checks and the observables of the faults that flip only Z detectors, in the last `rounds` and the readout.

    In these circuits the third coordinate of a detector is its round, and the fourth is at least 3 in the Z basis.
    """
    model = circuit.detector_error_model().flattened()
    places = model.get_detector_coordinates()
    first = max(place[2] for place in places.values()) - rounds
    kept = {f"D{number}" for number, place in places.items() if place[2] >= first and place[3] >= 3}
    faults = dict.fromkeys(tuple(map(str, each.targets_copy())) for each in model if each.type == "error")
    columns = [fault for fault in faults if all(target in kept or target[0] == "L" for target in fault)]
    paths = []
    for letter in "DL":
        pairs = [(target, column) for column, fault in enumerate(columns, 1) for target in fault if target[0] == letter]
        rows = {target: number for number, target in enumerate(dict(pairs), 1)}
        lines = [
            f"{len(rows)} {len(columns)} {len(pairs)}",
            *(f"{rows[target]} {column} 1" for target, column in pairs),
        ]
        paths.append(folder / f"{letter}.mtx")
        paths[-1].write_text("\n".join(["%%MatrixMarket matrix coordinate integer general", *lines, ""]))
    return [str(path) for path in paths]


def race(arguments: argparse.Namespace, folder: Path) -> None:
    table(
        "Seconds to a weight", "Circuit | Rounds | Weight | Walk | mindist | Ratio | mindist on the whole model | Ratio"
    )
    for name, rounds, target in ("bicycle_144", 12, 10), ("bicycle_288", 1, 16), ("bicycle_360", 2, 21):
        circuit = stim.Circuit.from_file(arguments.circuits / f"{name}.stim")
        checks, observables = write_window(circuit, rounds, folder)
        question = "--upper-bound", ENDLESS, "--target", str(target), "--time-limit", "10"
        walks = [
            timed([arguments.walk, checks, observables, str(target), "10", "1", "0", str(seed)])
            for seed in range(arguments.seeds)
        ]
        theirs = statistics.median(seconds for _, seconds, _ in walks)
        same = measure(arguments, checks, "--parity-check", "--logicals", observables, *question)[1]
        whole = measure(arguments, write_models(circuit, folder)[0], *question)[1]
        row(name, rounds, target, theirs, same, theirs / same, whole, theirs / whole)


def main() -> None:
    sections = {section.__name__: section for section in (exact, counts, bounds, race)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="+", choices=sections)
    parser.add_argument("--circuits", type=Path, required=True, help="the folder of other people's circuits")
    parser.add_argument("--mindist", default="target/release/mindist")
    parser.add_argument("--walk", default="walk", help="for the section race, as in light_words.py")
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.sections:
            sections[name](arguments, Path(folder))


if __name__ == "__main__":
    main()
