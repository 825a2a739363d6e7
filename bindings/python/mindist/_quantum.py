"""Quantum codes, additive codes and codes over Z4, which every function takes in place of a matrix."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ._abi import CODE_KINDS
from ._files import Code
from ._matrix import Matrix, read_matrix, stacked
from ._pauli import is_pauli, read_paulis

_LARGEST_STABILIZER_FIELD = 16


@dataclass(frozen=True)
class CSS:
    """The CSS code with the checks `hx` and `hz`, or with these gauge generators if it is a `subsystem` code.

    With `sector="z"` only the words of ker hx outside the row space of hz count, and with "x" the other way round.
    `hx` may be a CSS code from `read` or of qLDPC, without `hz`. A classical code of qLDPC stands for its parity
    checks, as it does in qLDPC's own `CSSCode`.
    """

    hx: Any
    hz: Any = None
    sector: str | None = None
    subsystem: bool = False


@dataclass(frozen=True)
class Stabilizer:
    """The code with these stabilizer generators, or gauge generators if it is a `subsystem` code.

    `rows` is a matrix (X|Z), Pauli strings (a text, or a list of texts or Stim's strings), or a quantum code from `read` or
    of qLDPC. A `stim.Tableau` stands for the state that it prepares, so it has n generators and no logical qubit.
    """

    rows: Any
    subsystem: bool = False


@dataclass(frozen=True)
class Additive:
    """All sums of `rows`, which are over GF(4)."""

    rows: Any


@dataclass(frozen=True)
class Z4:
    """The code over the integers modulo 4 that `rows` generate, free or not. Its entries are from -3 to 3.

    Its weight is the Lee weight, unless the option `metric` is "hamming" or "euclidean". Its `dimension` is the logarithm to
    base 2 of the number of its words. Its questions are `distance`, `at_least` and `count`.
    """

    rows: Any


@dataclass(frozen=True)
class Subject:
    """A matrix, and the options of mindist.h that say what its rows are."""

    matrix: Matrix
    kind: str = "linear"
    x_rows: int = 0
    # "x", "z", "both" or None.
    sector: str | None = None
    subsystem: bool = False
    parity_check: bool = False
    # A CSS code that the caller passed as a `Stabilizer`.
    stands_for_stabilizer: bool = False
    # A code that the library holds already. Then `matrix` has no rows, and only tells the length.
    held: Code | None = None

    def has_half_words(self) -> bool:
        """Whether the word of an answer is the X or the Z half of an operator."""
        return self.sector is not None or (self.kind == "css" and not self.stands_for_stabilizer)

    def length(self) -> int:
        return self.matrix.n // 2 if self.kind == "stabilizer" else self.matrix.n

    def raw_options(self) -> dict[str, int | bytes]:
        return {
            "code_kind": CODE_KINDS.index(self.kind),
            "x_rows": self.x_rows,
            "subsystem": int(self.subsystem),
            "parity_check": int(self.parity_check),
            **(self.matrix.places.raw_options() if self.matrix.places else {}),
        }


def read_subject(code: Any, q: int | None, sector: Any, parity_check: bool) -> Subject:
    """The code with the options of these names."""
    subject, sector = _read_code(code, q), sector_name(sector)
    if sector and subject.kind not in ("css", "stabilizer"):
        raise ValueError("only a CSS code has sectors, and this code is classical")
    if sector and subject.sector not in (None, sector):
        raise ValueError(f"the sector is {sector!r}, but the code was made with the sector {subject.sector!r}")
    if subject.matrix.is_binary and q not in (None, 2):
        raise ValueError(f"q is {q}, but Pauli strings are for qubits")
    if subject.matrix.is_code and parity_check:
        raise ValueError("parity_check is for a matrix, and this is a code; pass its dual if that is meant")
    if subject.held and q not in (None, subject.held.q):
        raise ValueError(f"q is {q}, but the code was read over GF({subject.held.q})")
    if subject.held and subject.kind == "stabilizer" and isinstance(code, CSS):
        # The library tells whether stabilizers define a CSS code only when it is asked about a sector.
        sector = sector or subject.sector or "both"
    if sector or parity_check:
        return replace(subject, sector=sector or subject.sector, parity_check=parity_check or subject.parity_check)
    return subject


def sector_name(sector: Any) -> str | None:
    # qLDPC's Pauli.X prints as "X".
    if sector is not None and str(sector).lower() not in ("x", "z", "both"):
        raise ValueError(f"the sector is 'x', 'z', 'both' or None, not {sector!r}")
    return None if sector is None else str(sector).lower()


# qLDPC and Stim are never imported. Their objects are known by their methods.
def _is_qldpc_classical(code: Any) -> bool:
    return hasattr(type(code), "from_generator") and hasattr(type(code), "matrix")


def _is_qldpc_quantum(code: Any) -> bool:
    return hasattr(code, "is_subsystem_code")


def _is_qldpc_css(code: Any) -> bool:
    return _is_qldpc_quantum(code) and hasattr(code, "matrix_x")


def _is_tableau(code: Any) -> bool:
    return hasattr(code, "z_output")


def _read_code(code: Any, q: int | None) -> Subject:
    if isinstance(code, Code):
        return _held(code)
    if isinstance(code, CSS):
        return _read_css(code, q)
    if isinstance(code, Stabilizer):
        return _read_stabilizer(code, q)
    if isinstance(code, Additive):
        if isinstance(code.rows, Code):
            if code.rows.kind != "additive":
                raise ValueError(f"the file was read as a {code.rows.kind} code; read it with additive=True")
            return _held(code.rows)
        return Subject(_read_plain(code.rows, q), "additive")
    if isinstance(code, Z4):
        return _read_z4(code.rows)
    if _is_qldpc_css(code):
        return _read_css(CSS(code), q)
    if _is_qldpc_quantum(code) or _is_tableau(code):
        return _read_stabilizer(Stabilizer(code), q)
    if _is_qldpc_classical(code):
        return Subject(replace(read_matrix(code.matrix, q), is_code=True), parity_check=True)
    return Subject(read_matrix(code, q))


def _read_z4(rows: Any) -> Subject:
    if isinstance(rows, Code):
        if rows.kind != "z4":
            raise ValueError(f"the file was read as a {rows.kind} code; read it with z4=True")
        return _held(rows)
    if hasattr(rows, "base_ring"):
        if rows.base_ring().characteristic() not in (0, 4):
            raise ValueError(f"the entries are in {rows.base_ring()}, and not in the integers modulo 4")
        rows = [[int(entry) for entry in row] for row in rows]
    elif hasattr(type(rows), "irreducible_poly"):
        raise ValueError("the entries are in a field, and not in the integers modulo 4")
    rows = rows.toarray() if hasattr(rows, "toarray") else rows
    matrix = _read_plain([[entry + 4 if -4 < entry < 0 else entry for entry in row] for row in rows], 4)
    if matrix.field:
        raise ValueError("the entries are in a field, and not in the integers modulo 4")
    return Subject(matrix, "z4")


def _held(code: Code) -> Subject:
    width = 2 * code.length if code.kind == "stabilizer" else code.length
    return Subject(Matrix(b"", 0, width, None, is_code=True), code.kind, held=code)


def _held_quantum(code: Code, subsystem: bool) -> Subject:
    if code.kind not in ("css", "stabilizer"):
        raise ValueError("the file was read as a classical code; read it with stabilizer=True if its rows are (X|Z)")
    if subsystem and not code._format.subsystem:
        raise ValueError("the file was read without subsystem=True; give that option to `read`")
    return _held(code)


def _read_plain(rows: Any, q: int | None) -> Matrix:
    if isinstance(rows, Code):
        raise TypeError("a matrix is expected here, and this is a whole code from a file; hx and hz need one file")
    if _is_qldpc_quantum(rows) or _is_tableau(rows):
        raise TypeError("a matrix is expected here, and this is a whole quantum code; pass it alone to `distance`")
    matrix = None if _is_qldpc_classical(rows) else read_matrix(rows, q)
    if matrix is None or matrix.is_code:
        raise TypeError("a linear code does not say which of its matrices is meant; pass that matrix")
    return matrix


def _read_checks(rows: Any, q: int | None) -> Matrix | None:
    if isinstance(rows, list) and not rows:
        return None
    return _read_plain(rows.matrix if _is_qldpc_classical(rows) else rows, q)


def _with_matrices(code: CSS) -> CSS:
    """Takes hx and hz from one of qLDPC's quantum codes."""
    if not _is_qldpc_quantum(code.hx):
        if code.hz is None:
            raise TypeError("hz is missing, and hx is not a CSS code of qLDPC")
        return code
    if code.hz is not None:
        raise TypeError("a quantum code of qLDPC needs no hz; give a sector by its keyword")
    own = code.hx if _is_qldpc_css(code.hx) else code.hx.maybe_to_css()
    if not _is_qldpc_css(own):
        raise ValueError("some generator of this code has both X and Z, so it has no hx and hz; pass it to `distance`")
    return CSS(own.matrix_x, own.matrix_z, code.sector, code.subsystem or bool(own.is_subsystem_code))


def _read_css(code: CSS, q: int | None) -> Subject:
    if isinstance(code.hx, Code) and code.hz is None:
        return replace(_held_quantum(code.hx, code.subsystem), sector=sector_name(code.sector))
    code, sector = _with_matrices(code), sector_name(code.sector)
    hx, hz = _read_checks(code.hx, q), _read_checks(code.hz, q)
    if hx and hz and hx.n != hz.n:
        raise ValueError(f"hx has length {hx.n}, and hz has length {hz.n}")
    parts = [part for part in (hx, hz) if part]
    if not parts:
        raise ValueError("two lists without rows do not tell the length")
    return Subject(stacked(parts), "css", hx.k if hx else 0, sector, code.subsystem)


def _read_stabilizer(code: Stabilizer, q: int | None) -> Subject:
    rows = code.rows
    if isinstance(rows, Code):
        return replace(_held_quantum(rows, code.subsystem), stands_for_stabilizer=rows.kind == "css")
    if _is_qldpc_css(rows) and rows.field.order > _LARGEST_STABILIZER_FIELD:
        return replace(_read_css(CSS(rows, subsystem=code.subsystem), q), stands_for_stabilizer=True)
    if _is_qldpc_quantum(rows):
        return _read_stabilizer(Stabilizer(rows.matrix, code.subsystem or bool(rows.is_subsystem_code)), q)
    rows = _listed(rows)
    has_strings = isinstance(rows, list) and any(map(is_pauli, rows))
    matrix = read_paulis(rows, code.subsystem) if has_strings else _read_plain(rows, q)
    if matrix.n % 2:
        raise ValueError(f"rows (X|Z) have an even length, not {matrix.n}")
    return Subject(matrix, "stabilizer", subsystem=code.subsystem)


def _listed(rows: Any) -> Any:
    """A list of whatever may hold Pauli strings. A matrix stays as it is."""
    if _is_tableau(rows):
        return [rows.z_output(qubit) for qubit in range(len(rows))]
    if is_pauli(rows) and not hasattr(rows, "shape"):
        return [rows]
    if hasattr(rows, "shape"):
        return list(rows) if len(rows.shape) == 1 and any(map(is_pauli, rows)) else rows
    is_iterable = hasattr(rows, "__iter__") or hasattr(rows, "__getitem__")
    return list(rows) if is_iterable and not hasattr(rows, "base_ring") and not isinstance(rows, Mapping) else rows
