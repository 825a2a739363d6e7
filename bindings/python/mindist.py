"""The exact minimum distance of a linear code, through libmindist.

>>> distance([[1, 0, 1, 1], [0, 1, 1, 2]], q=3).distance
3

A matrix is a list of rows, a NumPy array, or a Sage matrix or linear code. An integer entry's base-p digits are
its coefficients in the root of the Conway polynomial. Ctrl-C stops a search and raises KeyboardInterrupt.

The library is looked for at MINDIST_LIBRARY (a file or its folder), and then where the system keeps libraries.
"""

from __future__ import annotations

import ctypes
import functools
import os
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from ctypes import POINTER, c_char, c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypedDict

if TYPE_CHECKING:
    from typing import Unpack

__all__ = [
    "Answer", "Error", "Options", "Progress", "at_least", "count", "distance", "distance_to", "estimate",
    "for_each_word", "upper_bound", "weight_distribution",
]  # fmt: skip

_ALGORITHMS = ["auto", "bz", "basic", "optimized", "stack", "saved", "saved-unrolled"]
_KERNELS = ["auto", "portable", "sse", "avx2", "avx512", "neon"]
_STOPPED_TIME_LIMIT = -9
_PROOF_SIZE = 4096


class Error(Exception):
    """A failure in the library. `status` is its number in mindist.h."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Answer:
    """Proven bounds, and a codeword that attains the upper one. `distance` is None unless they meet."""

    distance: int | None
    lower: int
    upper: int
    word: list[int] | None
    dimension: int | None
    proof: str
    assumed: bool
    stopped: bool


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


class _Progress(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("elapsed", c_double), ("seconds_left", c_double), ("warning", c_char_p),
        ("lower", c_int), ("upper", c_int), ("level", c_int),
    )  # fmt: skip


_ProgressCallback = ctypes.CFUNCTYPE(c_int, POINTER(_Progress), c_void_p)
_WordCallback = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
_CountCallback = ctypes.CFUNCTYPE(c_int, c_int, c_char_p, c_void_p)


class _Options(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("memory", c_size_t), ("time_limit", c_double), ("checkpoint_interval", c_double),
        ("seed", c_uint64), ("threads", c_int), ("algorithm", c_int), ("kernel", c_int), ("lower_bound", c_int),
        ("parity_check", c_int), ("no_symmetry", c_int), ("saved_rows", c_int), ("unrolling", c_int),
        ("scalar", c_int), ("automorphism_count", c_int), ("automorphisms", POINTER(c_int)),
        ("word", POINTER(c_char)), ("proof", POINTER(c_char)), ("proof_size", c_size_t),
        ("progress", _ProgressCallback), ("user_data", c_void_p), ("checkpoint", c_char_p), ("snapshot", c_void_p),
        ("resume", c_void_p), ("resume_size", c_size_t),
    )  # fmt: skip


class _Result(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("estimated_seconds", c_double), ("dimension", c_int), ("lower", c_int),
        ("upper", c_int), ("has_word", c_int), ("assumed", c_int), ("kernel", c_int), ("message", c_char * 256),
    )  # fmt: skip


@functools.cache
def _library() -> ctypes.CDLL:
    built, installed = (
        ("libmindist.dylib", "libmindist.0.dylib") if sys.platform == "darwin" else ("libmindist.so", "libmindist.so.0")
    )
    path = os.environ.get("MINDIST_LIBRARY", installed)
    try:
        return ctypes.CDLL(os.path.join(path, built) if os.path.isdir(path) else path)
    except OSError as error:
        raise OSError(f"{error}; run make install, and set MINDIST_LIBRARY to the library's folder") from None


def _natural(value: Any, name: str, end: int = 2**31) -> int:
    """ctypes would wrap a number that does not fit."""
    if not 0 <= value < end or value != int(value):
        raise ValueError(f"{name} is {value}, but must be a whole number from 0 to {end - 1}")
    return int(value)


def _encode_row(row: Iterable[Any], place: str) -> bytes:
    entries = row.tolist() if hasattr(row, "tolist") else list(row)
    try:
        if not entries or isinstance(entries[0], int):
            return bytes(entries)
    except (TypeError, ValueError):
        pass
    # Sage has had two names for an extension field element's number, and lifts those of a prime field.
    names = ("to_integer", "integer_representation", "lift")
    numbers = [next((getattr(entry, name)() for name in names if hasattr(entry, name)), entry) for entry in entries]
    return bytes(_natural(number, f"the entry in {place}, column {j}", 256) for j, number in enumerate(numbers, 1))


def _encode(matrix: Any, q: int | None) -> tuple[bytes, int, int, int]:
    """The entries, k, n and q."""
    matrix = matrix.generator_matrix() if hasattr(matrix, "generator_matrix") else matrix
    n = None
    if hasattr(matrix, "base_ring"):
        field, n = matrix.base_ring(), matrix.ncols()
        if field.is_finite():
            if not field.is_field() or q not in (None, field.order()) or (field.degree() > 1 and not field.is_conway()):
                raise ValueError(f"the matrix is over {field}, not GF({q or 'q'}) with its Conway polynomial")
            q = field.order()
    elif hasattr(matrix, "shape"):
        if len(matrix.shape) != 2:
            raise ValueError(f"a matrix has two axes, not {len(matrix.shape)}")
        n, matrix = matrix.shape[1], matrix.tolist() if hasattr(matrix, "A") else matrix
    rows = [_encode_row(row, f"row {i}") for i, row in enumerate(matrix, 1)]
    if n is None and not rows:
        raise ValueError("a list without rows does not tell the length")
    n = len(rows[0]) if n is None else n
    for i, row in enumerate(rows, 1):
        if len(row) != n:
            raise ValueError(f"row {i} has {len(row)} entries, and row 1 has {n}")
    return b"".join(rows), _natural(len(rows), "k"), _natural(n, "n"), _natural(2 if q is None else q, "q")


def _choice(names: list[str], name: str) -> int:
    if name not in names:
        raise ValueError(f"{name!r} is not one of {', '.join(names)}")
    return names.index(name)


class _Call:
    """One call. It runs on a thread of its own, so that the main thread can take Ctrl-C and cancel it."""

    def __init__(self, matrix: Any, options: Options) -> None:
        for name in options.keys() - Options.__annotations__.keys():
            raise TypeError(f"there is no option {name!r}")
        self.entries, self.k, self.n, self.q = _encode(matrix, options.get("q"))
        self.failure: BaseException | None = None
        self.status = 0
        self.word, self.proof = ctypes.create_string_buffer(self.n), ctypes.create_string_buffer(_PROOF_SIZE)
        self.result = _Result(size=ctypes.sizeof(_Result))
        permutations = options.get("automorphisms", [])
        if any(len(images) != self.n for images in permutations):
            raise ValueError(f"a permutation has {self.n} images, from 0")
        images = [_natural(image, "an image") for images in permutations for image in images]

        def report(pointer: Any, _: int) -> None:
            if "progress" in options:
                now = pointer.contents
                left = now.seconds_left if now.seconds_left >= 0 else None
                warning = now.warning.decode() if now.warning else None
                options["progress"](Progress(now.lower, now.upper, now.level, now.elapsed, left, warning))

        self.options = _Options(
            size=ctypes.sizeof(_Options),
            memory=_natural(options.get("memory", 0), "memory", sys.maxsize),
            time_limit=float(options.get("time_limit", 0)),
            checkpoint_interval=float(options.get("checkpoint_interval", 0)),
            seed=_natural(options.get("seed", 0), "seed", 2**64),
            threads=_natural(options.get("threads", 0), "threads"),
            algorithm=_choice(_ALGORITHMS, options.get("algorithm", "auto")),
            kernel=_choice(_KERNELS, options.get("kernel", "auto")),
            lower_bound=_natural(options.get("lower_bound", 0), "lower_bound"),
            parity_check=bool(options.get("parity_check")),
            no_symmetry=not options.get("symmetry", True),
            automorphism_count=len(permutations),
            automorphisms=(c_int * len(images))(*images),
            word=self.word,
            proof=self.proof,
            proof_size=_PROOF_SIZE,
            progress=_ProgressCallback(self.guarded(report)),
            checkpoint=os.fsencode(options["checkpoint"]) if "checkpoint" in options else None,
        )

    def guarded(self, callback: Callable[..., None]) -> Callable[..., int]:
        """An exception cancels the search, and is raised once the library has returned."""

        def call(*arguments: Any) -> int:
            try:
                callback(*arguments)
            except BaseException as failure:  # noqa: BLE001
                self.failure = failure
            return int(self.failure is not None)

        return call

    def run(self, name: str, *arguments: Any, may_stop: bool = False) -> int:
        function, finished = getattr(_library(), name), threading.Event()
        sizes = c_int(self.k), c_int(self.n), c_int(self.q)

        def work() -> None:
            try:
                self.status = function(
                    self.entries, *sizes, *arguments, ctypes.byref(self.options), ctypes.byref(self.result)
                )
            except ctypes.ArgumentError as failure:
                self.failure = failure
            finally:
                finished.set()

        try:
            threading.Thread(target=work).start()
            while not finished.wait(0.05):
                pass
        except BaseException as failure:  # noqa: BLE001
            self.failure = failure
            finished.wait(60)
        if self.failure is not None:
            raise self.failure
        if self.status < 0 and not (may_stop and self.status == _STOPPED_TIME_LIMIT):
            raise Error(self.status, self.result.message.decode())
        return self.status

    def bounds(self, name: str, *arguments: Any) -> Answer:
        stopped, result = self.run(name, *arguments, may_stop=True) < 0, self.result
        return Answer(
            distance=result.upper if result.lower == result.upper else None,
            lower=result.lower,
            upper=result.upper,
            word=list(self.word.raw) if result.has_word else None,
            dimension=result.dimension if result.dimension >= 0 else None,
            proof=self.proof.value.decode(),
            assumed=bool(result.assumed),
            stopped=stopped,
        )

    def words(self, max_weight: int | None, visit: Any) -> list[int]:
        if max_weight == 0:
            return [0]
        counts = (c_uint64 * (self.n + 1))()
        return counts[: self.run("mindist_words", c_int(_natural(max_weight or 0, "max_weight")), counts, visit) + 1]


def distance(matrix: Any, **options: Unpack[Options]) -> Answer:
    """The minimum distance, with a word of that weight."""
    return _Call(matrix, options).bounds("mindist_gfq")


def at_least(matrix: Any, d: int, **options: Unpack[Options]) -> Answer:
    """Just enough work that `lower >= d` or `upper < d`."""
    return _Call(matrix, options).bounds("mindist_at_least", c_int(_natural(d, "d")))


def upper_bound(matrix: Any, rounds: int, **options: Unpack[Options]) -> Answer:
    """An upper bound only, from random windows of about a millisecond each."""
    return _Call(matrix, options).bounds("mindist_upper_bound", c_uint64(_natural(rounds, "rounds", 2**64)))


def distance_to(matrix: Any, word: Iterable[Any], **options: Unpack[Options]) -> Answer:
    """The distance from `word` to the code, with a nearest codeword."""
    call, target = _Call(matrix, options), _encode_row(word, "the word")
    if len(target) != call.n:
        raise ValueError(f"the word has length {len(target)}, and the code {call.n}")
    return call.bounds("mindist_distance_to", target)


def estimate(matrix: Any, **options: Unpack[Options]) -> float:
    """The predicted seconds of `distance`."""
    call = _Call(matrix, options)
    call.run("mindist_estimate")
    return float(call.result.estimated_seconds)


def count(matrix: Any, max_weight: int | None = None, **options: Unpack[Options]) -> list[int]:
    """The number of nonzero words of each weight from 0 to `max_weight`, or to the minimum distance."""
    return _Call(matrix, options).words(max_weight, None)


def for_each_word(
    matrix: Any, visit: Callable[[list[int]], None], max_weight: int | None = None, **options: Unpack[Options]
) -> list[int]:
    """Like `count`, and calls `visit` once with each word."""
    call = _Call(matrix, options)
    return call.words(
        max_weight, _WordCallback(call.guarded(lambda word, _: visit(list(ctypes.string_at(word, call.n)))))
    )


def weight_distribution(matrix: Any, **options: Unpack[Options]) -> list[int]:
    """The number of words of each weight from 0 to n."""
    call = _Call(matrix, options)
    counts: list[int] = []

    def take(_weight: int, digits: bytes, _: int) -> None:
        # By pieces, since Python refuses to convert thousands of digits at once.
        pieces = (digits[start : start + 600] for start in range(0, len(digits), 600))
        counts.append(functools.reduce(lambda number, piece: number * 10 ** len(piece) + int(piece), pieces, 0))

    call.run("mindist_weight_distribution", _CountCallback(call.guarded(take)))
    return counts
