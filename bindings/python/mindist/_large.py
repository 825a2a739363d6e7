"""Reads a matrix over a field past GF(256), whose entries take two bytes each."""

from __future__ import annotations

import array
from typing import Any

from ._field import Field, element_field, is_prime


def _number(entry: Any, place: str, field: Field | None, q: int) -> int:
    own = element_field(entry)
    if own:
        if not (field and field.contains(own)):
            raise ValueError(f"the entry in {place} is in {own}, and the matrix is over {field or f'GF({q})'}")
        return own.number(entry)
    if field and field.is_sage and field.modulus and not 0 <= entry < field.p:
        raise ValueError(f"the integer {entry} in {place} is ambiguous over {field}; write it as an element")
    least = 1 - q if is_prime(q) else 0
    if not least <= entry < min(q, 2**16) or entry != int(entry):
        raise ValueError(f"the entry in {place} is {entry}, but must be a whole number from {least} to {q - 1}")
    return int(entry) % q


def read_large(matrix: Any, field: Field | None, q: int) -> tuple[bytes, int, int]:
    """The entries as the caller's field numbers them, and the numbers of rows and of columns."""
    shape = (matrix.nrows(), matrix.ncols()) if hasattr(matrix, "ncols") else getattr(matrix, "shape", None)
    matrix = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    rows = [row.tolist() if hasattr(row, "tolist") else list(row) for row in getattr(matrix, "A", matrix)]
    if not shape and not (rows and rows[0]):
        raise ValueError("a list without entries does not tell the length")
    n, entries = int(shape[1]) if shape else len(rows[0]), array.array("H")
    for i, row in enumerate(rows, 1):
        if len(row) != n:
            raise ValueError(f"row {i} has {len(row)} entries, and row 1 has {n}")
        entries.extend(_number(entry, f"row {i}, column {j}", field, q) for j, entry in enumerate(row, 1))
    return entries.tobytes(), len(rows), n
