"""One call of the library."""

from __future__ import annotations

import ctypes
import functools
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from ctypes import byref, c_int, c_uint64
from typing import Any

from ._abi import (
    ALGORITHMS,
    KERNELS,
    SECTORS,
    STOPPED_TIME_LIMIT,
    CountCallback,
    ProgressCallback,
    RawOptions,
    RawResult,
    library,
)
from ._circuits import CircuitAnswer, witness_fields
from ._files import file_name
from ._input import Input
from ._matrix import natural
from ._problems import Problems, Refusal
from ._types import Answer, BothSectors, Error, Estimate, FaultCounts, Options, Progress
from ._worker import Worker

_PROOF_SIZE = 4096
_STATEMENT_SIZE = 1024


def _choice(names: list[str], name: str) -> int:
    if name not in names:
        raise ValueError(f"{name!r} is not one of {', '.join(names)}")
    return names.index(name)


def check_option_names(options: Options) -> None:
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"there is no option {name!r}")


def search_options(options: Options, progress: Any, **more: Any) -> RawOptions:
    """The options that say how any code is searched, and `more` fields."""
    return RawOptions(
        size=ctypes.sizeof(RawOptions),
        memory=natural(options.get("memory", 0), "memory", sys.maxsize),
        seed=natural(options.get("seed", 0), "seed", 2**64),
        threads=natural(options.get("threads", 0), "threads"),
        algorithm=_choice(ALGORITHMS, options.get("algorithm", "auto")),
        kernel=_choice(KERNELS, options.get("kernel", "auto")),
        no_symmetry=not options.get("symmetry", True),
        progress=progress,
        **more,
    )


def _lighter(sectors: dict[str, Answer], at_least: int | None) -> Answer:
    """The bounds on min(dX, dZ), with the word of the lighter sector."""
    x, z = sectors["x"], sectors["z"]
    lighter = min(x, z, key=lambda answer: (answer.upper, answer.word is None))
    lower = min(x.lower, z.lower)
    return BothSectors(
        distance=lower if lower == lighter.upper else None,
        lower=lower,
        upper=lighter.upper,
        word=lighter.word,
        dimension=z.dimension if x.dimension is None else x.dimension,
        proof="\n".join(filter(None, (x.proof, z.proof))),
        assumed=x.assumed or z.assumed,
        stopped=x.stopped or z.stopped,
        sector=lighter.sector,
        sectors=sectors,
        _at_least=at_least,
        _resumed=x.resumed or z.resumed,
        _history=(lighter.found_after, lighter.times_met_again),
        _statement=x.statement and z.statement and f"{x.statement}\n{z.statement}",
    )


class Call:
    """The options and the buffers of one call, which makes a problem of the library and puts a question to it."""

    def __init__(self, matrix: Any, options: Options) -> None:
        check_option_names(options)
        self.started = time.monotonic()
        self.input = Input(matrix, options)
        self.subject, self.n = self.input.subject, self.input.n
        self.has_half_words = self.subject.has_half_words()
        self.time_limit = float(options.get("time_limit", 0))
        self.worker = Worker(runs_callers_code="progress" in options)
        self.word = ctypes.create_string_buffer(self.input.word_length)
        self.proof = ctypes.create_string_buffer(_PROOF_SIZE)
        self.result = RawResult(size=ctypes.sizeof(RawResult))
        permutations = options.get("automorphisms", [])
        if any(len(images) != self.n for images in permutations):
            raise ValueError(f"a permutation has {self.n} images, from 0")
        images = [natural(image, "an image") for images in permutations for image in images]

        def report(pointer: Any, _: int) -> None:
            if "progress" in options:
                now = pointer.contents
                left = now.seconds_left if now.seconds_left >= 0 else None
                warning = now.warning.decode() if now.warning else None
                history = now.found_after, now.times_met_again
                options["progress"](Progress(now.lower, now.upper, now.level, now.elapsed, left, warning, history))

        self.progress = ProgressCallback(self.worker.guarded(report))
        self.options = search_options(
            options,
            self.progress,
            checkpoint_interval=float(options.get("checkpoint_interval", 0)),
            lower_bound=natural(options.get("lower_bound", 0), "lower_bound"),
            target=natural(options.get("target", 0), "target"),
            automorphism_count=len(permutations),
            automorphisms=(c_int * len(images))(*images),
            word=self.word,
            proof=self.proof,
            proof_size=_PROOF_SIZE,
            checkpoint=file_name(options["checkpoint"]) if "checkpoint" in options else None,
            sector=SECTORS.index(self.subject.sector) if self.subject.sector in SECTORS else 0,
        )
        self.statement = None
        if "certificate" in options:
            self.statement = ctypes.create_string_buffer(_STATEMENT_SIZE)
            self.options.certificate = file_name(options["certificate"])
            self.options.statement, self.options.statement_size = self.statement, _STATEMENT_SIZE

    def seconds_left(self) -> float:
        """Zero means no limit, and a negative limit is left for the library to refuse."""
        if self.time_limit > 0:
            return max(self.time_limit - (time.monotonic() - self.started), 1e-6)
        return self.time_limit

    def ask(self, question: str, arguments: tuple[Any, ...]) -> int:
        """Returns the status of the question, or of the step before it that failed."""
        problems = Problems(self.result, self.progress, self.seconds_left)
        try:
            problem = problems.of_input(self.input)
            self.options.time_limit = self.seconds_left()
            return int(getattr(library(), question)(problem, *arguments, byref(self.options), byref(self.result)))
        except Refusal as refusal:
            return int(refusal.args[0])
        finally:
            problems.free()

    def run(self, question: str, *arguments: Any, may_stop: bool = False) -> int:
        status = self.worker.run(lambda: self.ask(question, arguments))
        if status < 0 and not (may_stop and status == STOPPED_TIME_LIMIT):
            raise self.error(status)
        if self.statement is not None and not self.statement.value:
            cause = self.result.message.decode(errors="replace")
            warnings.warn(f"there is no certificate: {cause}", RuntimeWarning, stacklevel=2)
        return status

    def error(self, status: int) -> Error:
        return Error(status, self.result.message.decode(errors="replace"))

    def each_sector(self) -> Iterator[str]:
        """Sets the options for "x" and then for "z". They share the time limit, and each has its own files."""
        checkpoint, certificate = self.options.checkpoint, self.options.certificate
        for sector in ("x", "z"):
            self.options.sector = SECTORS.index(sector)
            self.options.checkpoint = checkpoint and checkpoint + f".{sector}".encode()
            self.options.certificate = certificate and certificate + f".{sector}".encode()
            if self.statement is not None:
                self.statement.value = b""
            # The library writes no proof if it is stopped while it reads the matrix.
            self.proof.value = b""
            yield sector

    def estimate(self) -> Estimate:
        seconds = least = most = 0.0
        for _ in self.each_sector() if self.subject.sector == "both" else [None]:
            self.run("mindist_problem_estimate")
            seconds += self.result.estimated_seconds
            least += self.result.least_seconds
            most += self.result.most_seconds
        estimate = Estimate(seconds)
        estimate.least_seconds, estimate.most_seconds = least, most
        return estimate

    def bounds(self, name: str, *arguments: Any, at_least: int | None = None) -> Answer:
        if self.subject.sector != "both":
            return self.answer(name, arguments, at_least)
        return _lighter({sector: self.answer(name, arguments, at_least) for sector in self.each_sector()}, at_least)

    def answer(self, name: str, arguments: tuple[Any, ...], at_least: int | None) -> Answer:
        stopped = self.run(name, *arguments, may_stop=True) < 0
        result = self.result
        raw_word, model = self.word.raw if result.has_word else None, self.subject.held
        make: Callable[..., Answer] = Answer
        if model and model.kind == "error model":
            make, raw_word = (
                functools.partial(CircuitAnswer, **witness_fields(model, self.input.source, raw_word)),
                None,
            )
        word = None if raw_word is None else self.input.give_word(raw_word)
        sector = None
        if word and self.has_half_words:
            sector = "x" if any(word[: self.n]) or self.options.sector == SECTORS.index("x") else "z"
            word = word[: self.n] if sector == "x" else word[self.n :]
        return make(
            distance=result.upper if result.lower == result.upper else None,
            lower=result.lower,
            upper=result.upper,
            word=word,
            dimension=result.dimension if result.dimension >= 0 else None,
            proof=self.proof.value.decode(),
            assumed=bool(result.assumed),
            stopped=stopped,
            sector=sector,
            _at_least=at_least,
            _resumed=bool(result.resumed),
            _history=(result.found_after, result.times_met_again),
            _statement=None if self.statement is None else self.statement.value.decode(),
        )

    def give_word_at(self, address: int) -> list[int]:
        return self.input.give_word(ctypes.string_at(address, self.input.word_length))

    def check_countable(self) -> None:
        if self.subject.sector == "both":
            raise ValueError(
                "sector='both' gives two distances; count or list the words of 'x', of 'z', or of None for all"
            )
        if self.subject.stands_for_stabilizer and not self.subject.sector:
            raise ValueError(
                "of this code only the operators that are all X or all Z can be counted; pass it without Stabilizer"
            )

    def count_taker(self) -> tuple[list[int], Any]:
        """A list, and a callback that appends to it the numbers that the library gives as digits."""
        counts: list[int] = []

        def take(_weight: int, digits: bytes, _: int) -> None:
            # By pieces, since Python refuses to convert thousands of digits at once.
            pieces = (digits[start : start + 600] for start in range(0, len(digits), 600))
            counts.append(functools.reduce(lambda number, piece: number * 10 ** len(piece) + int(piece), pieces, 0))

        return counts, CountCallback(self.worker.guarded(take))

    def counts(self, question: str) -> list[int]:
        counts, take = self.count_taker()
        self.run(question, take)
        return counts

    def words(self, max_weight: int | None, visit: Any) -> list[int]:
        self.check_countable()
        if max_weight == 0:
            return [0]
        self.worker.runs_callers_code |= visit is not None
        greatest = c_int(natural(max_weight or 0, "max_weight"))
        if visit is None:
            counts, take = self.count_taker()
            status = self.run("mindist_problem_exact_count", greatest, take, may_stop=True)
        else:
            raw_counts = (c_uint64 * (self.n + 1))()
            status = self.run("mindist_problem_words", greatest, raw_counts, visit, may_stop=True)
            counts = raw_counts[: self.result.counted_weight + 1]
        if status < 0:
            error = self.error(status)
            error.counts = counts or [0]
            raise error
        if self.subject.kind != "error model" or max_weight is not None or visit is not None:
            return counts
        fault_counts = FaultCounts(counts)
        fault_counts.probability = self.result.probability
        return fault_counts
