"""The exact minimum distance of a linear or a quantum code.

>>> distance([[1, 0, 1, 1], [0, 1, 1, 2]], q=3).distance
3

A matrix is a list of rows, a NumPy, SciPy or galois array, a code of galois or qLDPC, or a Sage matrix, code or vector
space. What galois, qLDPC and Sage make names its own field. Plain integers are over GF(q), by default GF(2), and their
base-p digits are coefficients in the root of the Conway polynomial. They may be negative if a prime q is given. Words
come back as lists of integers, which `in_field` turns into the caller's elements. Ctrl-C stops a search and raises
KeyboardInterrupt.

`CSS`, `Stabilizer`, `Additive`, qLDPC's quantum codes and Stim's tableaux stand in place of a matrix, for every
question but `distance_to` and the covering radius. The words of a quantum code are its logical operators. `Z4` does so
for a code over that ring, and `cyclic`, `quasi_cyclic`, `bicycle` and their kin make codes of polynomials.

Past GF(256), and up to GF(65536), the questions are `distance`, `at_least` and `at_least_each`.

Stim's circuits and detector error models do so too. Their words are sets of faults: see `circuit_distance`.

`read` gives the codes of a file, which also stand in place of a matrix. The options `logicals` and `outside` say that
only some words count: see `Options`.

The library is looked for at MINDIST_LIBRARY (a file or its folder), in this package, and then where the system keeps
libraries.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from ctypes import c_int, c_uint64
from typing import TYPE_CHECKING, Any, cast

from ._abi import ClassCallback, WordCallback
from ._call import Call
from ._circuits import CircuitAnswer, load
from ._files import Code, read
from ._matrix import field_of, natural
from ._polynomials import bicycle, constacyclic, cyclic, quasi_cyclic, quasi_twisted
from ._quantum import CSS, Z4, Additive, Stabilizer
from ._screening import screen
from ._types import Answer, ClassCount, Error, Estimate, Options, Progress, SearchOptions, StabilizerWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "CSS", "Z4", "Additive", "Answer", "CircuitAnswer", "Code", "Error", "Options", "Progress", "Stabilizer",
    "StabilizerWarning", "at_least", "at_least_each", "bicycle", "circuit_distance", "constacyclic",
    "coset_leader_weights", "count", "count_by_class", "covering_radius", "css_distance", "cyclic", "distance",
    "distance_to", "equivalent_to", "estimate", "for_each_word", "in_field", "logical_basis", "quasi_cyclic",
    "quasi_twisted", "read", "stabilizer_distance", "upper_bound", "weight_distribution", "weight_enumerators",
]  # fmt: skip


def distance(matrix: Any, **options: Unpack[Options]) -> Answer:
    """The minimum distance, with a word of that weight."""
    return Call(matrix, options).bounds("mindist_problem_distance")


def css_distance(
    hx: Any, hz: Any = None, sector: Any = None, *, subsystem: bool = False, **options: Unpack[SearchOptions]
) -> Answer:
    """min(dX, dZ), or the distance of one sector, with a logical operator of that weight. See `CSS`.

    With `sector="both"`, dX is `answer.sectors["x"].distance`, and dZ is `answer.sectors["z"].distance`.
    """
    return distance(CSS(hx, hz, sector, subsystem), **options)


def stabilizer_distance(rows: Any, *, subsystem: bool = False, **options: Unpack[Options]) -> Answer:
    """The least weight of a logical operator, with one as (X|Z). See `Stabilizer`."""
    return distance(Stabilizer(rows, subsystem), **options)


def circuit_distance(
    model: Any, observables: Iterable[int] | int | None = None, **options: Unpack[SearchOptions]
) -> CircuitAnswer:
    """The least number of faults that flip no detector and some observable, or one of `observables`.

    `model` is a `stim.Circuit`, a `stim.DetectorErrorModel`, or the path of either. The model of a circuit is
    `circuit.detector_error_model(approximate_disjoint_errors=True)`.
    """
    return cast(CircuitAnswer, distance(load(model), observables=observables, **options))


def at_least(matrix: Any, d: int, **options: Unpack[Options]) -> Answer:
    """An answer that is true if the distance is at least d, and false, with a lighter word, if it is not.

    The search ends once `lower >= d` or `upper < d`. If the time limit comes first, the answer still has its bounds,
    but its truth value raises `Error`.
    """
    d = natural(d, "d")
    return Call(matrix, options).bounds("mindist_problem_at_least", c_int(d), at_least=d)


def at_least_each(
    candidates: Iterable[Any], d: int, *, least_dimension: int = 0, **options: Unpack[Options]
) -> list[bool | None]:
    """For each candidate, whether its distance is at least d and its dimension at least `least_dimension`.

    The candidates are an array of matrices, or any iterable of matrices and codes. They are tested side by side on all
    cores. A `time_limit` holds for each, and a candidate that it stops gets None.
    """
    return screen(candidates, d, least_dimension, options)


def upper_bound(matrix: Any, rounds: int, **options: Unpack[Options]) -> Answer:
    """An upper bound only, from rounds of about a millisecond each. The option `target` ends them at such a weight."""
    return Call(matrix, options).bounds("mindist_problem_upper_bound", c_uint64(natural(rounds, "rounds", 2**64)))


def distance_to(matrix: Any, word: Iterable[Any], **options: Unpack[Options]) -> Answer:
    """The distance from `word` to the code, with a nearest codeword."""
    call = Call(matrix, options)
    return call.bounds("mindist_problem_distance_to", call.input.take_word(word))


def estimate(matrix: Any, **options: Unpack[Options]) -> Estimate:
    """The predicted seconds of `distance`, as a float whose `least_seconds` and `most_seconds` give the likely range."""
    return Call(matrix, options).estimate()


def count(matrix: Any, max_weight: int | None = None, **options: Unpack[Options]) -> list[int]:
    """The number of nonzero words of each weight from 0 to `max_weight`, or to the minimum distance.

    If the time limit comes first, `Error` is raised, and its `counts` has the weights that were finished. With
    `checkpoint`, a later call goes on from there. For a circuit without `max_weight`, the list also has the attribute
    `probability`: the sum over the lightest fault sets of the product of the probabilities of their faults.
    """
    return Call(matrix, options).words(max_weight, None)


def for_each_word(
    matrix: Any, visit: Callable[[list[int]], None], max_weight: int | None = None, **options: Unpack[Options]
) -> list[int]:
    """Like `count`, but with no checkpoint, and calls `visit` once with each word.

    A logical operator is (X|Z), also for a CSS code. A fault set is the list of the places of its faults.
    """
    call = Call(matrix, options)
    take = call.worker.guarded(lambda word, _: visit(call.give_word_at(word)))
    return call.words(max_weight, WordCallback(take))


def equivalent_to(code: Any, word: Any, **options: Unpack[Options]) -> Answer:
    """The least weight of an operator that differs from `word` by stabilizers, with such an operator.

    `word` is (X|Z) or a Pauli string, and with a sector it may be that half alone. This and the next two functions also
    take a linear code with `logicals` or `outside`, whose words that do not count then stand for the stabilizers.
    """
    call = Call(code, options)
    call.has_half_words = call.subject.sector is not None
    return call.bounds("mindist_problem_equivalent_to", call.input.take_operator(word))


def logical_basis(code: Any, **options: Unpack[Options]) -> list[list[int]]:
    """A basis of the logical operators with the least weights, each as (X|Z), lightest first."""
    call = Call(code, options)
    basis: list[list[int]] = []
    take = call.worker.guarded(lambda word, _: basis.append(call.give_word_at(word)))
    call.run("mindist_problem_logical_basis", WordCallback(take))
    return basis


def count_by_class(code: Any, max_weight: int | None = None, **options: Unpack[Options]) -> list[ClassCount]:
    """What `count` counts, by logical class: (weight, number, word) for each class and weight that has words."""
    call = Call(code, options)
    call.check_countable()
    classes: list[ClassCount] = []
    take = call.worker.guarded(
        lambda word, *sizes: classes.append(ClassCount(sizes[0], sizes[1], call.give_word_at(word)))
    )
    if max_weight != 0:
        call.run("mindist_problem_count_by_class", c_int(natural(max_weight or 0, "max_weight")), ClassCallback(take))
    return classes


def weight_distribution(matrix: Any, **options: Unpack[Options]) -> list[int]:
    """The number of words of each weight from 0 to n. For a stabilizer code they are those of its stabilizer group."""
    return Call(matrix, options).counts("mindist_problem_weight_distribution")


def weight_enumerators(matrix: Any, **options: Unpack[Options]) -> tuple[list[int], list[int]]:
    """The `weight_distribution`, and that of the dual code. The dual of a stabilizer group is its normalizer."""
    counts = Call(matrix, options).counts("mindist_problem_weight_enumerators")
    return counts[: len(counts) // 2], counts[len(counts) // 2 :]


def coset_leader_weights(matrix: Any, **options: Unpack[Options]) -> list[int]:
    """The number of cosets whose lightest vectors have each weight, from 0 to the covering radius."""
    return Call(matrix, options).counts("mindist_problem_covering_radius")


def covering_radius(matrix: Any, **options: Unpack[Options]) -> int:
    """The greatest distance from any vector to the code. `memory` must hold a byte for each coset, or 0.27 over GF(2)."""
    return len(coset_leader_weights(matrix, **options)) - 1


def in_field(word: Iterable[int], owner: Any) -> Any:
    """A word of an answer as a galois array or a Sage vector. `owner` is the matrix or code, or its field."""
    field = field_of(owner)
    if field is None:
        raise ValueError("the second argument names no finite field of galois, qLDPC or Sage")
    return field.vector([natural(entry, "an entry of the word", field.q) for entry in word])
