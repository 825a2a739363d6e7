"""Where the entries of a sparse matrix lie, as mindist.h takes it. Whoever holds such a matrix has NumPy."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Places:
    """Two NumPy arrays: where each row starts among the entries, and the column of each entry."""

    row_starts: Any
    columns: Any

    def raw_options(self) -> dict[str, bytes]:
        # Bytes objects are aligned for any C type.
        return {
            "row_starts": self.row_starts.astype("uintp").tobytes(),
            "columns": self.columns.astype("intc").tobytes(),
        }


def compress(entries: bytes, k: int, n: int) -> tuple[bytes, Places]:
    """The nonzero entries of a dense matrix."""
    numpy = importlib.import_module("numpy")
    dense = numpy.frombuffer(entries, "uint8").reshape(k, n)
    rows, columns = dense.nonzero()
    return dense[rows, columns].tobytes(), Places(rows.searchsorted(numpy.arange(k + 1)), columns)


def stack(parts: Sequence[Places]) -> Places:
    numpy = importlib.import_module("numpy")
    lengths = numpy.concatenate([[0], *(numpy.diff(part.row_starts) for part in parts)])
    return Places(lengths.cumsum(), numpy.concatenate([part.columns for part in parts]))
