"""Makes the library's problem of an input, in steps that can be stopped."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from ctypes import byref, c_int, c_void_p
from typing import Any

from ._abi import METRICS, STOPPED_TIME_LIMIT, RawOptions, RawResult, library
from ._input import Input
from ._quantum import Subject

_RESTRICTIONS = {"logicals": "mindist_problem_with_logicals", "outside": "mindist_problem_outside"}


class Refusal(Exception):
    """A step has returned this negative status, and has left its message in the result."""


class Problems:
    """Owns the problems that it makes, until `free` is called."""

    def __init__(self, result: RawResult, progress: Any, seconds_left: Callable[[], float]) -> None:
        self.result, self.progress, self.seconds_left = result, progress, seconds_left
        self.made: list[c_void_p] = []

    def free(self) -> None:
        free = library().mindist_problem_free
        while self.made:
            free(self.made.pop())

    def options(self, **more: Any) -> Any:
        size = ctypes.sizeof(RawOptions)
        return byref(RawOptions(size=size, time_limit=self.seconds_left(), progress=self.progress, **more))

    def step(self, function: str, arguments: tuple[Any, ...], *options: Any, option_name: str = "") -> c_void_p:
        self.made.append(problem := c_void_p())
        status = getattr(library(), function)(*arguments, byref(problem), *options, byref(self.result))
        if status < 0:
            if option_name and status != STOPPED_TIME_LIMIT:
                self.result.message = (f"{option_name}: ".encode() + self.result.message)[:255]
            raise Refusal(status)
        return problem

    def of_subject(self, subject: Subject, q: int, option_name: str = "") -> c_void_p:
        if subject.held:
            return subject.held._problem
        function = "mindist_problem_new_large" if subject.matrix.is_large else "mindist_problem_new"
        matrix = subject.matrix.entries, subject.matrix.k, subject.length(), q
        return self.step(function, matrix, self.options(**subject.raw_options()), option_name=option_name)

    def of_input(self, given: Input) -> c_void_p:
        problem = self.of_subject(given.subject, given.q)
        if given.metric:
            problem = self.step("mindist_problem_with_metric", (problem, METRICS.index(given.metric)))
        if given.punctured is not None:
            columns = (c_int * len(given.punctured))(*given.punctured)
            problem = self.step("mindist_problem_punctured", (problem, columns, len(columns)), self.options())
        if given.outer:
            outer = self.of_subject(given.outer.subject, given.outer.q, "inside")
            problem = self.step("mindist_problem_inside", (problem, outer), self.options())
        if given.restriction:
            option, subject = given.restriction
            problem = self.step(_RESTRICTIONS[option], (problem, self.of_subject(subject, given.q, option)))
        return problem
