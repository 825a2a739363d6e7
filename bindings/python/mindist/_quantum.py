"""Quantum and additive codes, which every function takes in place of a matrix."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

from ._abi import CODE_KINDS, SECTORS
from ._matrix import Matrix, read_matrix, stacked

_PAULI_STRING = re.compile(r"[+-]?i?([IXYZ_.]+)")
_X_BITS = bytes.maketrans(b"IXYZ_.", b"\0\1\1\0\0\0")
_Z_BITS = bytes.maketrans(b"IXYZ_.", b"\0\0\1\1\0\0")


@dataclass(frozen=True)
class CSS:
    """The CSS code with the checks `hx` and `hz`, or with these gauge generators if it is a `subsystem` code.

    With `sector="z"` only the words of ker hx outside the row space of hz count, and with "x" the other way round.
    """

    hx: Any
    hz: Any
    sector: str | None = None
    subsystem: bool = False


@dataclass(frozen=True)
class Stabilizer:
    """The code with these stabilizer generators, or gauge generators if it is a `subsystem` code.

    `rows` is a matrix (X|Z), a list of Pauli strings (text or Stim's), or one of qLDPC's quantum codes.
    """

    rows: Any
    subsystem: bool = False


@dataclass(frozen=True)
class Additive:
    """All sums of `rows`, which are over GF(4)."""

    rows: Any


@dataclass(frozen=True)
class Subject:
    """A matrix, and the options of mindist.h that say what its rows are."""

    matrix: Matrix
    kind: str = "linear"
    x_rows: int = 0
    sector: str | None = None
    subsystem: bool = False

    def length(self) -> int:
        return self.matrix.n // 2 if self.kind == "stabilizer" else self.matrix.n

    def word_length(self) -> int:
        return 2 * self.matrix.n if self.kind == "css" else self.matrix.n

    def raw_options(self) -> dict[str, int | bytes]:
        return {
            "code_kind": CODE_KINDS.index(self.kind),
            "x_rows": self.x_rows,
            "sector": SECTORS.index(self.sector or "any"),
            "subsystem": int(self.subsystem),
            **(self.matrix.places.raw_options() if self.matrix.places else {}),
        }


def read_subject(code: Any, has_q: bool) -> Subject:
    if isinstance(code, CSS):
        return _read_css(code, has_q)
    if isinstance(code, Stabilizer):
        return _read_stabilizer(code, has_q)
    if isinstance(code, Additive):
        return Subject(_read_plain(code.rows, has_q), "additive")
    return Subject(read_matrix(code, has_q))


def _read_plain(rows: Any, has_q: bool) -> Matrix:
    matrix = read_matrix(rows, has_q)
    if matrix.is_code:
        raise TypeError("a linear code does not say which of its matrices is meant; pass that matrix")
    return matrix


def _read_css(code: CSS, has_q: bool) -> Subject:
    if code.sector not in (None, "x", "z"):
        raise ValueError(f"the sector is 'x', 'z' or None, not {code.sector!r}")
    hx, hz = (None if isinstance(rows, list) and not rows else _read_plain(rows, has_q) for rows in (code.hx, code.hz))
    if hx and hz and hx.n != hz.n:
        raise ValueError(f"hx has length {hx.n}, and hz has length {hz.n}")
    parts = [part for part in (hx, hz) if part]
    if not parts:
        raise ValueError("two lists without rows do not tell the length")
    return Subject(stacked(parts), "css", hx.k if hx else 0, code.sector, code.subsystem)


def _read_stabilizer(code: Stabilizer, has_q: bool) -> Subject:
    rows = code.rows
    if hasattr(rows, "is_subsystem_code"):
        return _read_stabilizer(Stabilizer(rows.matrix, code.subsystem or bool(rows.is_subsystem_code)), has_q)
    if not hasattr(rows, "shape") and not hasattr(rows, "base_ring") and not isinstance(rows, str):
        rows = [_pauli_row(row) if isinstance(row, str) or hasattr(row, "commutes") else row for row in rows]
        has_strings = any(isinstance(row, _PauliRow) for row in rows)
    else:
        has_strings = False
    matrix = _read_plain(rows, has_q)
    if matrix.n % 2:
        raise ValueError(f"rows (X|Z) have an even length, not {matrix.n}")
    return Subject(replace(matrix, is_binary=has_strings), "stabilizer", subsystem=code.subsystem)


class _PauliRow(bytes):
    """The row (X|Z) of a Pauli string."""


def _pauli_row(string: Any) -> _PauliRow:
    match = _PAULI_STRING.fullmatch("".join(str(string).split()))
    if not match:
        raise ValueError(f"{str(string)[:40]!r} is no Pauli string: those are of I, X, Y, Z, _ and . only")
    letters = match[1].encode()
    return _PauliRow(letters.translate(_X_BITS) + letters.translate(_Z_BITS))
