"""Codes that the library holds, and the files that it reads them from."""

from __future__ import annotations

import os
import warnings
import weakref
from ctypes import byref, c_int, c_void_p, sizeof
from typing import Any, NoReturn

from ._abi import CODE_KINDS, ProblemCallback, ProgressCallback, RawFormat, RawOptions, RawResult, library
from ._matrix import natural
from ._types import Error, StabilizerWarning
from ._worker import Worker


class Code:
    """A code from `read` or from polynomials, which every function takes in place of a matrix. It never changes.

    Its words are numbered by the root of the Conway polynomial, whatever polynomial the file names.
    """

    _problem: c_void_p
    _format: RawFormat
    _length: int
    _q: int
    _kind: str

    def __init__(self) -> None:
        raise TypeError("a Code is made by mindist.read, or from polynomials")

    @classmethod
    def _owning(cls, address: int, stated: RawFormat) -> Code:
        code = cls.__new__(cls)
        code._problem, code._format = c_void_p(address), stated
        # A search on another thread may still use the problem when Python exits.
        finalizer: Any = weakref.finalize(code, library().mindist_problem_free, code._problem)
        finalizer.atexit = False
        length, q, kind = c_int(), c_int(), c_int()
        library().mindist_problem_describe(code._problem, byref(length), byref(q), byref(kind))
        code._length, code._q, code._kind = length.value, q.value, CODE_KINDS[kind.value]
        return code

    @property
    def length(self) -> int:
        """The number of coordinates, of qudits, or of faults."""
        return self._length

    @property
    def q(self) -> int:
        """The size of the field."""
        return self._q

    @property
    def kind(self) -> str:
        """One of "linear", "css", "stabilizer", "additive", "z4" and "error model"."""
        return self._kind

    def __repr__(self) -> str:
        return f"<mindist.Code: {self.kind}, length {self.length} over GF({self.q})>"

    def __copy__(self) -> Code:
        return self

    def __deepcopy__(self, _: Any) -> Code:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Code cannot be pickled, since the library holds it; let each process read the file")


def made(function: str, *arguments: Any, takes_options: bool = False) -> Code:
    """The code that one of the library's functions makes."""
    problem, result = c_void_p(), RawResult(size=sizeof(RawResult))
    status = getattr(library(), function)(*arguments, byref(problem), *[None] * takes_options, byref(result))
    if status < 0 or problem.value is None:
        raise Error(status, result.message.decode(errors="replace"))
    return Code._owning(problem.value, RawFormat())


def file_name(path: str | bytes | os.PathLike[str]) -> bytes:
    """C would end the name at a zero byte, and so open another file."""
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError(f"the file name {path!r} has a zero byte")
    return name


def _size(value: int | None, name: str) -> int:
    """The library takes zero for a size that is not given."""
    if value == 0:
        raise ValueError(f"{name} must not be 0")
    return 0 if value is None else natural(value, name)


def read(
    path: str | os.PathLike[str],
    *,
    field: int | None = None,
    q: int | None = None,
    parity_check: bool = False,
    generator: bool = False,
    transpose: bool = False,
    circulant: int | None = None,
    stabilizer: bool = False,
    subsystem: bool = False,
    additive: bool = False,
    interleaved: bool = False,
    z4: bool = False,
) -> list[Code]:
    """The codes of a file in any form that the mindist command reads, each fit for every question.

    The options are those of the command, and say what the file leaves unsaid. `q` is another name for `field`, the size
    of the field. The reader's doubts about the file are given as warnings.
    """
    if field is not None and q is not None and field != q:
        raise ValueError(f"field is {field} and q is {q}, but they are two names for one option")
    name = file_name(path)
    stated = RawFormat(
        size=sizeof(RawFormat),
        field=_size(q, "q") if field is None else _size(field, "field"),
        circulant=_size(circulant, "circulant"),
        parity_check=bool(parity_check),
        generator=bool(generator),
        transpose=bool(transpose),
        stabilizer=bool(stabilizer),
        subsystem=bool(subsystem),
        additive=bool(additive),
        interleaved=bool(interleaved),
        z4=bool(z4),
    )
    found: list[tuple[Code, bytes]] = []
    worker = Worker()
    take = ProblemCallback(worker.guarded(lambda new, doubts, _: found.append((Code._owning(new, stated), doubts))))
    options = RawOptions(size=sizeof(RawOptions), progress=ProgressCallback(worker.guarded(lambda *_: None)))
    result = RawResult(size=sizeof(RawResult))
    status = worker.run(
        lambda: int(library().mindist_problem_read(name, byref(stated), take, byref(options), byref(result)))
    )
    if status < 0:
        raise Error(status, result.message.decode())
    for number, (_, doubts) in enumerate(found, 1):
        place = os.fsdecode(name) + (f", code {number}" if len(found) > 1 else "")
        for doubt in doubts.decode().splitlines():
            category = StabilizerWarning if "read as a classical code" in doubt else UserWarning
            warnings.warn(f"{place}: {doubt}", category, stacklevel=2)
    return [code for code, _ in found]
