"""Turns what the caller holds into bytes, and finds the field that it is over."""

from __future__ import annotations

import importlib
import itertools
import numbers
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any

from ._field import Field, galois_field, is_prime, sage_field
from ._large import read_large
from ._sparse import Places, compress, stack

_MOST_ENTRIES = 2**31
_MOST_SPARSE_ROWS = 2**22


@dataclass(frozen=True)
class Matrix:
    """Entries row by row, numbered as the caller's field numbers them."""

    entries: bytes
    k: int
    n: int
    field: Field | None
    is_code: bool = False
    # It is over GF(2), though no entry names a field.
    is_binary: bool = False
    # With these, `entries` holds only the stored ones.
    places: Places | None = None
    # It is over a field past GF(256), and each entry takes two bytes.
    is_large: bool = False

    def row(self, i: int) -> bytes:
        if not self.places:
            return self.entries[i * self.n : (i + 1) * self.n]
        row, stored = bytearray(self.n), slice(*self.places.row_starts[i : i + 2])
        for column, entry in zip(self.places.columns[stored].tolist(), self.entries[stored]):
            row[column] = entry
        return bytes(row)

    def rows_in(self, column: int) -> Iterator[int]:
        """The rows that have an entry in this column."""
        if not self.places:
            return itertools.compress(range(self.k), self.entries[column :: self.n])
        (stored,) = (self.places.columns == column).nonzero()
        return map(int, self.places.row_starts.searchsorted(stored, "right") - 1)


class _LargeFieldFound(ValueError):
    """The matrix must be read again, with two bytes for each entry."""

    def __init__(self, field: Field) -> None:
        super().__init__(f"this needs a field up to GF(256), and the entries are in {field}")
        self.field = field


def _small(field: Field | None) -> Field | None:
    if field and field.q > 256:
        raise _LargeFieldFound(field)
    return field


def natural(value: Any, name: str, end: int = 2**31) -> int:
    """ctypes would wrap a number that does not fit."""
    if not 0 <= value < end or value != int(value):
        raise ValueError(f"{name} is {value}, but must be a whole number from 0 to {end - 1}")
    return int(value)


def _entry_number(value: Any, name: str, q: int | None) -> int:
    """A negative entry needs a stated q, since a matrix of 1 and -1 is seldom meant to be binary."""
    if not value < 0 or q is not None and q > 256:
        return natural(value, name, 256)
    if q is None:
        raise ValueError(f"{name} is {value}; give q, which must be a prime, for a matrix with negative entries")
    if not is_prime(q):
        raise ValueError(f"{name} is {value}, but entries may be negative only if q is a prime, and it is {q}")
    if value <= -q or value != int(value):
        raise ValueError(f"{name} is {value}, but must be a whole number from {1 - q} to {q - 1}")
    return int(value) + q


def common_field(fields: Iterable[Field | None]) -> Field | None:
    distinct = sorted({field for field in fields if field}, key=lambda field: -field.q)
    for other in distinct[1:]:
        if not distinct[0].contains(other):
            raise ValueError(f"some entries are in {distinct[0]}, and some in {other}")
    return distinct[0] if distinct else None


def stacked(parts: list[Matrix]) -> Matrix:
    """The rows of matrices that have one length. It is sparse if any of them is."""
    if any(part.is_large for part in parts):
        raise ValueError("a quantum code needs a field up to GF(256)")
    k, n, field = sum(part.k for part in parts), parts[0].n, common_field(part.field for part in parts)
    if not any(part.places for part in parts):
        return Matrix(b"".join(part.entries for part in parts), k, n, field)
    sparse = [(part.entries, part.places) if part.places else compress(part.entries, part.k, n) for part in parts]
    places = stack([places for _, places in sparse])
    return Matrix(b"".join(entries for entries, _ in sparse), k, n, field, places=places)


def check_size(k: int, n: int) -> None:
    if k * n > _MOST_ENTRIES:
        raise ValueError(f"the matrix is {k} x {n}, and at most 2^31 entries are supported")


def _is_sparse(value: Any) -> bool:
    return hasattr(value, "tocsr") and hasattr(value, "toarray")


def _as_array(value: Any) -> Any:
    """The plain NumPy array behind a value, if it has one with numbers in it."""
    if not hasattr(value, "__array__") or not hasattr(value, "shape"):
        return None
    numpy = importlib.import_module("numpy")
    if hasattr(value, "filled") and numpy.ma.is_masked(value):
        raise ValueError("some entries are masked")
    array = numpy.asarray(value)
    return array if array.dtype.kind in "biuf" else None


def _array_bytes(array: Any, q: int | None, name: Callable[[int], str]) -> bytes:
    """The entries in C order. `name` says where the entry with a given index is."""
    kind = array.dtype.kind
    if kind != "b" and array.size and (kind == "f" or not 0 <= array.min() <= array.max() < 256):
        least = 1 - q if q and q < 256 and is_prime(q) else 0
        fits = (array >= least) & (array <= 255) & (array == array.round())
        if not fits.all():
            misfit = int(fits.argmin())
            _entry_number(array.flat[misfit].item(), f"the entry in {name(misfit)}", q)
        if least and array.min() < 0:
            array = array.astype("int16")
            array[array < 0] += q
    return bytes(array.astype("uint8", copy=False).tobytes())


def _read_sparse(matrix: Any, q: int | None) -> Matrix:
    k, n = matrix.shape
    if k > _MOST_SPARSE_ROWS:
        check_size(k, max(n, 1))
    # The stored values are added before they are narrowed, as `toarray` adds them.
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    if rows.dtype.kind not in "biuf":
        raise ValueError(f"the entries are of type {rows.dtype}, and must be whole numbers")
    entries = _array_bytes(
        rows.data, q, lambda index: f"row {rows.indptr.searchsorted(index, 'right')}, column {rows.indices[index] + 1}"
    )
    return Matrix(entries, k, n, None, places=Places(rows.indptr, rows.indices))


def _sage_bytes(matrix: Any, field: Field) -> bytes:
    # These classes take seconds to list their entries. Version 10 of their pickle has them as bytes, row by row.
    if type(matrix).__name__.startswith("Matrix_modn_dense") and matrix.nrows() and matrix.ncols():
        state, version = matrix._pickle()
        if version == 10 and state[0] == 1 and len(state[2]) == matrix.nrows() * matrix.ncols():
            return bytes(state[2])
    return field.numbers(matrix.list())


class _Rows:
    """Reads rows one by one, and notes the fields that they are over."""

    def __init__(self, q: int | None, is_word: bool = False) -> None:
        self.q = q
        self.knows_field = is_word or q is not None
        self.fields: set[Field] = set()
        self.known: dict[Any, Field | None] = {}
        self.greatest_integer = 0

    def field(self) -> Field | None:
        field = common_field(self.fields)
        if field and field.is_sage and field.modulus and self.greatest_integer >= field.p:
            raise ValueError(
                f"the integer {self.greatest_integer} among elements of GF({field.q}) may be a multiple of 1 or an "
                "element's number; write it as an element"
            )
        return field

    def entry_field(self, value: Any) -> Field | None:
        """The field of an entry, or of a galois array."""
        return self.noted(value.parent(), sage_field) if hasattr(value, "parent") else self.noted(type(value))

    def noted(self, owner: Any, find: Any = galois_field) -> Field | None:
        if owner not in self.known:
            self.known[owner] = field = _small(find(owner))
            self.fields.update([field] if field else [])
        return self.known[owner]

    def read(self, row: Any, place: str) -> bytes:
        if isinstance(row, (str, Mapping, Set)) or not hasattr(row, "__iter__") and not hasattr(row, "__getitem__"):
            raise TypeError(f"{place} is of type {type(row).__name__}, and must be a sequence of entries")
        if hasattr(row, "commutes"):
            raise TypeError(f"{place} is a Pauli string; use stabilizer_distance")
        if _is_sparse(row):
            row = row.toarray()
        array = _as_array(row)
        if array is not None:
            if array.ndim == 0 or array.size != array.shape[-1]:
                raise ValueError(f"{place} has the shape {array.shape}, and must have one axis")
            numbered = _array_bytes(array, self.q, lambda index: f"{place}, column {index + 1}")
            return self.plain(numbered, self.noted(type(row)))
        is_vector = hasattr(row, "base_ring") and hasattr(row, "dot_product")
        entries = row.list() if is_vector else list(row)
        kinds = set(map(type, entries))
        if kinds <= {int, bool}:
            try:
                return self.plain(bytes(entries), None)
            except ValueError:
                pass
        elif len(kinds) == 1 and hasattr(entries[0], "parent"):
            if is_vector or len(set(map(id, map(operator.methodcaller("parent"), entries)))) == 1:
                field = self.entry_field(entries[0])
                if field:
                    return field.numbers(entries)
        return bytes(self.entry(entry, f"the entry in {place}, column {j}") for j, entry in enumerate(entries, 1))

    def plain(self, entries: bytes, field: Field | None) -> bytes:
        if field is None:
            self.greatest_integer = max(self.greatest_integer, max(entries.translate(None, b"\0\1"), default=0))
        return entries

    def entry(self, value: Any, name: str) -> int:
        field = self.entry_field(value)
        if field:
            return field.numbers([value])[0]
        is_number = isinstance(value, numbers.Number) or hasattr(value, "dtype") or hasattr(value, "parent")
        # Another library's field elements would be taken for integers, and their field lost.
        if not is_number and not (self.knows_field and hasattr(value, "__int__")):
            hint = "; give q if it is an element of a prime field" if hasattr(value, "__int__") else ""
            raise TypeError(f"{name} is of type {type(value).__name__}, and must be a number{hint}")
        number = _entry_number(value, name, self.q)
        self.greatest_integer = max(self.greatest_integer, number)
        return number


def _read_rows(matrix: Any, n: int | None, q: int | None) -> Matrix:
    if isinstance(matrix, (str, bytes, Mapping)) or not (hasattr(matrix, "__iter__") or hasattr(matrix, "__getitem__")):
        hint = "; Pauli strings go to stabilizer_distance" if isinstance(matrix, str) else ""
        raise TypeError(f"the matrix is of type {type(matrix).__name__}, and must be a sequence of rows{hint}")
    reader = _Rows(q)
    rows = [reader.read(row, f"row {i}") for i, row in enumerate(matrix, 1)]
    if n is None and not rows:
        raise ValueError("a list without rows does not tell the length")
    n = len(rows[0]) if n is None else n
    for i, row in enumerate(rows, 1):
        if len(row) != n:
            raise ValueError(f"row {i} has {len(row)} entries, and row 1 has {n}")
    return Matrix(b"".join(rows), len(rows), n, reader.field())


def _generator_matrix(code: Any) -> Any:
    """The matrix of a Sage code or vector space, or of a galois code. Otherwise None."""
    if hasattr(code, "generator_matrix"):
        if hasattr(code, "metric") and code.metric() != "Hamming":
            raise ValueError(f"the code has the {code.metric()} metric; pass its matrix for its Hamming distance")
        return code.generator_matrix()
    if hasattr(code, "basis_matrix"):
        return code.basis_matrix()
    return code.G if hasattr(type(code), "G") and galois_field(type(code.G)) else None


def read_matrix(matrix: Any, q: int | None) -> Matrix:
    generator = _generator_matrix(matrix)
    if generator is not None:
        return replace(read_matrix(generator, q), is_code=True)
    matrix = list(matrix) if isinstance(matrix, Iterator) else matrix
    field = None
    try:
        small = _read_bytes(matrix, q)
        if small.field or q is None or q <= 256:
            return small
    except _LargeFieldFound as found:
        field = found.field
    except ValueError:
        if q is None or q <= 256:
            raise
    return Matrix(*read_large(matrix, field, field.q if field else q or 0), field, is_large=True)


def _read_bytes(matrix: Any, q: int | None) -> Matrix:
    if hasattr(matrix, "base_ring") and hasattr(matrix, "ncols"):
        k, n, field = int(matrix.nrows()), int(matrix.ncols()), _small(sage_field(matrix.base_ring()))
        check_size(k, n)
        return Matrix(_sage_bytes(matrix, field), k, n, field) if field else _read_rows(matrix, n, q)
    if not hasattr(matrix, "shape"):
        return _read_rows(matrix, None, q)
    if len(matrix.shape) != 2:
        raise ValueError(f"a matrix has two axes, not {len(matrix.shape)}")
    if _is_sparse(matrix):
        return _read_sparse(matrix, q)
    k, n = matrix.shape
    check_size(k, n)
    field, array = _small(galois_field(type(matrix))), _as_array(matrix)
    if array is not None:
        return Matrix(
            _array_bytes(array, q, lambda index: f"row {index // n + 1}, column {index % n + 1}"), k, n, field
        )
    rows = matrix.tolist() if hasattr(matrix, "tolist") else importlib.import_module("numpy").asarray(matrix)
    found = _read_rows(rows, n, q)
    return Matrix(found.entries, k, n, field or found.field)


def read_word(word: Any, q: int | None) -> tuple[bytes, Field | None]:
    reader = _Rows(q, is_word=True)
    return reader.read(word, "the word"), reader.field()


def field_of(owner: Any) -> Field | None:
    """The field that is given, or the one that a matrix or code is over."""
    if isinstance(owner, type):
        return galois_field(owner)
    if hasattr(owner, "matrix") and isinstance(getattr(owner, "field", None), type):
        return galois_field(owner.field)
    if hasattr(owner, "is_field"):
        return sage_field(owner)
    if hasattr(owner, "base_ring"):
        return sage_field(owner.base_ring())
    return galois_field(type(owner)) or read_matrix(owner, None).field
