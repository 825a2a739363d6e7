"""Tests many candidates in one call of the library."""

from __future__ import annotations

import copy
import ctypes
import itertools
import sys
from collections.abc import Iterable
from ctypes import byref, c_int8, c_void_p
from typing import Any

from ._abi import SECTORS, ProgressCallback, RawResult, library
from ._call import check_option_names, search_options
from ._files import Code
from ._input import Input
from ._matrix import natural
from ._problems import Problems, Refusal
from ._quantum import sector_name
from ._types import Error, Options
from ._worker import Worker

# The library holds this many candidates at a time, or fewer if they have more than this many entries in all.
_MOST_CANDIDATES = 4096
_MOST_ENTRIES = 2**27
_OF_ONE_CODE = {
    "automorphisms",
    "certificate",
    "checkpoint",
    "checkpoint_interval",
    "lower_bound",
    "progress",
    "target",
}
_CHANGING_THE_CODE = {"inside", "logicals", "metric", "observables", "outside", "punctured"}


class _Screening:
    def __init__(self, d: int, least_dimension: int, options: Options) -> None:
        check_option_names(options)
        for name in options.keys() & _OF_ONE_CODE:
            raise TypeError(f"the option {name!r} serves one code, and not a screening")
        self.targets, self.options = (natural(d, "d"), natural(least_dimension, "least_dimension")), options
        self.sector = sector_name(options.get("sector"))
        self.worker, self.result = Worker(), RawResult(size=ctypes.sizeof(RawResult))
        self.progress = ProgressCallback(self.worker.guarded(lambda *_: None))
        self.problems = Problems(self.result, ProgressCallback(), lambda: 0.0)
        self.verdicts: list[bool | None] = []
        # A problem lives only as long as the code that holds it.
        self.inputs: list[Input] = []

    def error(self, status: int, prefix: str = "") -> Error:
        return Error(status, prefix + self.result.message.decode(errors="replace"))

    def of_arrays(self, arrays: list[Any]) -> list[Any] | None:
        """The problems of arrays of one type and shape, which are checked and converted together."""
        first = arrays[0]
        if "numpy" not in sys.modules or not isinstance(first, sys.modules["numpy"].ndarray) or first.ndim != 2:
            return None
        if hasattr(first, "mask") or any(
            type(other) is not type(first) or other.shape != first.shape for other in arrays
        ):
            return None
        try:
            stacked = Input(sys.modules["numpy"].concatenate(arrays), self.options, is_warned=False)
        except ValueError:
            # The slower way names the candidate.
            return None
        (k, n), matrix, q = first.shape, stacked.subject.matrix, stacked.q
        if matrix.is_large:
            return None
        new, options = library().mindist_problem_new, self.problems.options(**stacked.subject.raw_options())
        problems, entries = [c_void_p() for _ in arrays], matrix.entries
        self.problems.made += problems
        for index, problem in enumerate(problems):
            if new(entries[index * k * n : (index + 1) * k * n], k, n, q, byref(problem), options, None) < 0:
                return None
        return problems

    def of_candidate(self, candidate: Any, number: int) -> Any:
        if type(candidate) is Code and not self.options.keys() & {"q", "parity_check", *_CHANGING_THE_CODE}:
            return candidate._problem
        try:
            self.inputs.append(given := Input(candidate, self.options, is_warned=number == 1))
            if {given.subject.sector, self.sector} - {None, "both"} and given.subject.sector != self.sector:
                raise ValueError("give the sector as an option, which holds for all candidates")
            return self.problems.of_input(given)
        except Refusal as refusal:
            raise self.error(refusal.args[0], f"candidate {number}: ") from None
        except (TypeError, ValueError) as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(f"candidate {number}: {error}") from None

    def test(self, candidates: list[Any]) -> None:
        try:
            problems = None if self.options.keys() & _CHANGING_THE_CODE else self.of_arrays(candidates)
            if problems is None:
                problems = [
                    self.of_candidate(each, number) for number, each in enumerate(candidates, len(self.verdicts) + 1)
                ]
            options = search_options(self.options, self.progress)
            options.time_limit = float(self.options.get("time_limit", 0))
            options.sector = SECTORS.index(self.sector) if self.sector in SECTORS else 0
            handles, verdicts = (c_void_p * len(problems))(*problems), (c_int8 * len(problems))()
            arguments = handles, len(problems), *self.targets, verdicts, byref(options), byref(self.result)
            status = self.worker.run(lambda: int(library().mindist_at_least_each(*arguments)))
        finally:
            # After a second Ctrl-C the library may still be at work on them.
            if not self.worker.is_running:
                self.problems.free()
                self.inputs.clear()
        if status < 0:
            raise self.error(status, f"after {len(self.verdicts)} candidates, " if self.verdicts else "")
        self.verdicts += [None if verdict < 0 else verdict == 1 for verdict in verdicts]


def screen(candidates: Iterable[Any], d: int, least_dimension: int, options: Options) -> list[bool | None]:
    screening, waiting = _Screening(d, least_dimension, options), iter(candidates)
    for first in waiting:
        size = getattr(first, "size", 0)
        count = max(1, min(_MOST_CANDIDATES, _MOST_ENTRIES // max(size, 1))) if type(size) is int else _MOST_CANDIDATES
        taken = itertools.chain([first], itertools.islice(waiting, count - 1))
        # A generator may hand out one matrix again and again, and change it in between.
        screening.test(list(taken if hasattr(candidates, "__len__") else map(_copied, taken)))
    return screening.verdicts


def _copied(candidate: Any) -> Any:
    if type(candidate) is list:
        return [row.copy() if hasattr(row, "copy") else row for row in candidate]
    return candidate.copy() if hasattr(candidate, "shape") else copy.deepcopy(candidate)
