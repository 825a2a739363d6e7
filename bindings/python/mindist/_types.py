"""What the functions take and give."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypedDict


class Error(Exception):
    """A failure in the library. `status` is its number in mindist.h."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Answer:
    """Proven bounds, and a codeword that attains the upper one. `distance` is None unless they meet.

    For a quantum code, `dimension` counts the logical qudits, and `word` is a logical operator: (X|Z) for a stabilizer
    code, and for a CSS code n entries of the kind that `sector` names.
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


@dataclass(frozen=True)
class Progress:
    """The state of a running search."""

    lower: int
    upper: int
    level: int
    elapsed: float
    seconds_left: float | None
    warning: str | None


class Options(TypedDict, total=False):
    """The keyword arguments of every function. See mindist.h for their meanings."""

    q: int
    parity_check: bool
    threads: int
    time_limit: float
    memory: int
    algorithm: str
    kernel: str
    lower_bound: int
    symmetry: bool
    automorphisms: Sequence[Sequence[int]]
    seed: int
    checkpoint: str | os.PathLike[str]
    checkpoint_interval: float
    progress: Callable[[Progress], None]
