"""Scores a hundred gate schedules of the rotated surface code of distance 5 by their circuit distance.

Each check is measured by an ancilla, with one CNOT for each of its data qubits. A fault on the ancilla halfway through
spreads to the last two of them. If those two lie along a logical operator, this *hook* lowers the distance.
"""

from __future__ import annotations

import collections
import itertools
import random
import time
from collections.abc import Sequence

import mindist
import stim

SIDE = ROUNDS = 5
NOISE = 0.001
CORNERS = {"NW": (0, 0), "NE": (0, 1), "SW": (1, 0), "SE": (1, 1)}


def checks(basis: str, order: Sequence[str]) -> list[list[int | None]]:
    """For each check of this basis, its data qubit in each step. A check on the boundary sits two steps out."""
    found = []
    for row, column in itertools.product(range(-1, SIDE), repeat=2):
        is_inside = 0 <= (column if basis == "X" else row) < SIDE - 1
        if (row + column) % 2 == (basis == "Z") and is_inside:
            places = [(row + CORNERS[corner][0], column + CORNERS[corner][1]) for corner in order]
            found.append([i * SIDE + j if 0 <= i < SIDE and 0 <= j < SIDE else None for i, j in places])
    return found


def measurement(basis: str, order: Sequence[str]) -> stim.Circuit:
    """Measures all checks of one basis."""
    supports = checks(basis, order)
    ancillas = range(SIDE**2, SIDE**2 + len(supports))
    circuit = stim.Circuit()
    circuit.append("R" + basis, ancillas)
    for step in range(4):
        pairs = [(ancilla, support[step]) for ancilla, support in zip(ancillas, supports) if support[step] is not None]
        targets = [qubit for pair in pairs for qubit in (pair if basis == "X" else pair[::-1])]
        circuit.append("CX", targets)
        circuit.append("DEPOLARIZE2", targets, NOISE)
        circuit.append("TICK")
    circuit.append("M" + basis, ancillas, NOISE)
    return circuit


def memory(basis: str, orders: dict[str, Sequence[str]]) -> stim.Circuit:
    """Keeps a logical qubit in this basis for some rounds."""
    other = "Z" if basis == "X" else "X"
    supports, data = checks(basis, orders[basis]), range(SIDE**2)
    count = len(supports)
    one_round = measurement(other, orders[other]) + measurement(basis, orders[basis])
    first = "".join(f"DETECTOR rec[{check - count}]\n" for check in range(count))
    later = "".join(f"DETECTOR rec[{check}] rec[{check - 2 * count}]\n" for check in range(-2 * count, 0))
    circuit = stim.Circuit(f"R{basis} " + " ".join(map(str, data))) + one_round + stim.Circuit(first)
    circuit += (one_round + stim.Circuit(later)) * (ROUNDS - 1)
    circuit.append("M" + basis, data, NOISE)
    for check, support in enumerate(supports):
        records = [check - count, *(qubit for qubit in support if qubit is not None)]
        circuit.append("DETECTOR", [stim.target_rec(record - len(data)) for record in records])
    logical = data[::SIDE] if basis == "X" else data[:SIDE]
    circuit.append("OBSERVABLE_INCLUDE", [stim.target_rec(qubit - len(data)) for qubit in logical], 0)
    return circuit


def main() -> None:
    pairs = random.Random(0).sample(list(itertools.product(itertools.permutations(CORNERS), repeat=2)), 100)
    started = time.perf_counter()
    circuits = [[memory(basis, dict(zip("XZ", pair))) for basis in "XZ"] for pair in pairs]
    built = time.perf_counter()
    answers = [min(map(mindist.circuit_distance, both), key=lambda answer: answer.upper) for both in circuits]
    print(f"built in {built - started:.2f} s, scored in {time.perf_counter() - built:.2f} s")
    for distance, count in sorted(collections.Counter(answer.distance for answer in answers).items()):
        print(f"distance {distance}: {count} schedules")
    worst = min(answers, key=lambda answer: answer.upper)
    print("the faults that defeat one of the worst:")
    for explanation in worst.explanations or []:
        location = explanation.circuit_error_locations[0]
        print(f"  tick {location.tick_offset}: {location.instruction_targets}")


if __name__ == "__main__":
    main()
