"""What the functions take and give."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import InitVar, dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from ._abi import STOPPED_TIME_LIMIT


class Error(Exception):
    """A failure in the library. `status` is its number in mindist.h.

    If the time limit stopped a count or a list, `counts` has the numbers of words of the weights that were finished,
    from weight 0. Otherwise it is None.
    """

    counts: list[int] | None = None

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status

    def __reduce__(self) -> tuple[Any, ...]:
        # The default would call the class with the message alone, which fails in a pool of processes.
        return type(self), (self.status, str(self)), self.__dict__


class StabilizerWarning(UserWarning):
    """A matrix that is read as a classical code looks like the stabilizers (X|Z) of a quantum code."""


class Estimate(float):
    """Predicted seconds. The least and the most that are likely differ from them only if they are a rough guess."""

    least_seconds: float
    most_seconds: float


class FaultCounts(list[int]):
    """The counts of the lightest fault sets of a circuit, by weight.

    `probability` is the sum over those sets of the product of the probabilities of their faults.
    """

    probability: float


class ClassCount(NamedTuple):
    """The `number` of the words of one `weight` in one logical class, and one such `word`."""

    weight: int
    number: int
    word: list[int]


class WordHistory:
    """How the lightest word so far was come by. These are not fields, so `astuple` and equality leave them out."""

    @property
    def found_after(self) -> float:
        """The seconds of the search until the word was found."""
        return float(vars(self).get("_history", (0.0, 0))[0])

    @property
    def times_met_again(self) -> int:
        """How many further attempts reached its weight. A large number suggests that none is lighter, and no more."""
        return int(vars(self).get("_history", (0.0, 0))[1])


@dataclass(frozen=True)
class Answer(WordHistory):
    """Proven bounds, and a codeword that attains the upper one. `distance` is None unless they meet.

    For a quantum code, `dimension` counts the logical qudits, and `word` is a logical operator: (X|Z) for a stabilizer
    code, and for a CSS code n entries of the kind that `sector` names. With `sector="both"`, `sectors` has the
    answers for "x" and "z", and the other fields describe min(dX, dZ).

    The answer of `at_least(code, d)` is true if the distance is at least d, and false if it is less. If the time limit
    came first, its truth value raises `Error`. Every other answer is true, even that of a stopped search.
    """

    distance: int | None
    lower: int
    upper: int
    word: list[int] | None
    dimension: int | None
    proof: str
    assumed: bool
    stopped: bool
    sector: str | None = None
    # The d of `at_least`. This and what follows are not fields, so `astuple`, `asdict` and equality leave them out.
    _at_least: InitVar[int | None] = None
    _resumed: InitVar[bool] = False
    _history: InitVar[tuple[float, int] | None] = None
    _statement: InitVar[str | None] = None
    if TYPE_CHECKING:
        sectors: dict[str, Answer] | None = None
    else:
        sectors = None

    def __post_init__(
        self, _at_least: int | None, _resumed: bool, _history: tuple[float, int] | None, _statement: str | None
    ) -> None:
        if _statement:
            object.__setattr__(self, "_statement", _statement)
        if _history is not None:
            object.__setattr__(self, "_history", _history)
        if _at_least is not None:
            object.__setattr__(self, "_at_least", _at_least)
        if _resumed:
            object.__setattr__(self, "_resumed", True)

    @property
    def resumed(self) -> bool:
        """Whether the search went on from a checkpoint."""
        return "_resumed" in vars(self)

    @property
    def statement(self) -> str | None:
        """A paragraph for a paper, with the hash of the certificate. It is None unless a `certificate` was written."""
        return vars(self).get("_statement")

    def __bool__(self) -> bool:
        d: int | None = vars(self).get("_at_least")
        if d is not None and self.lower < d <= self.upper:
            raise Error(
                STOPPED_TIME_LIMIT,
                f"the search was stopped before it could tell whether d >= {d}; {self.lower} <= d <= {self.upper}",
            )
        return d is None or self.lower >= d


@dataclass(frozen=True)
class BothSectors(Answer):
    """The answer for `sector="both"`."""

    sectors: dict[str, Answer] = field(default_factory=dict)


@dataclass(frozen=True)
class Progress(WordHistory):
    """The state of a running search."""

    lower: int
    upper: int
    level: int
    elapsed: float
    seconds_left: float | None
    warning: str | None
    _history: InitVar[tuple[float, int] | None] = None

    def __post_init__(self, _history: tuple[float, int] | None) -> None:
        if _history is not None:
            object.__setattr__(self, "_history", _history)


class SearchOptions(TypedDict, total=False):
    """The `Options` without `sector`, which `css_distance` also takes by position."""

    q: int
    parity_check: bool
    logicals: Any
    outside: Any
    inside: Any
    inside_q: int
    punctured: Iterable[int]
    metric: str
    threads: int
    time_limit: float
    memory: int
    algorithm: str
    kernel: str
    lower_bound: int
    target: int
    symmetry: bool
    automorphisms: Sequence[Sequence[int]]
    seed: int
    checkpoint: str | os.PathLike[str]
    checkpoint_interval: float
    certificate: str | os.PathLike[str]
    progress: Callable[[Progress], None]


class Options(SearchOptions, total=False):
    """The keyword arguments of every function. See mindist.h for their meanings.

    `sector` is "x", "z" or "both" in either case, or qLDPC's `Pauli.X` or `Pauli.Z`.

    With `logicals`, a matrix, only the words count that have a nonzero product with some row of it. With `outside`, a
    matrix or a linear code, only the words count that its rows do not generate. Each goes with a linear code or with
    one sector of a CSS code, and with every question but `distance_to` and `weight_distribution`. Integers in them are
    numbered as the words of the code are.

    With `inside`, a matrix or a linear code over the same field or an extension, the search checks that it holds the code,
    and then also proves its distance. Plain integers in it are over GF(`inside_q`), or else over the field of the code.

    With `punctured`, these columns (from 0) are not sent. Words and all other options then refer to the code without them.

    `metric` is "lee", "hamming" or "euclidean", for a code over `Z4`.

    With `certificate`, a file name, the bounds are written there with their proof, for the program `mindist-check`.

    With `observables`, a number or several, only the fault sets of a circuit count that flip at least one of those.
    """

    sector: Any
    observables: Any
