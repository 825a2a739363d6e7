"""Notices stabilizers (X|Z) that are passed as a classical code. It decides on a warning, and never on an answer.

The command asks for a bar between the halves and for rows that commute. An array has no bar, so here the rows must
commute in a way that neither chance nor the form of a usual generator matrix explains.
"""

from __future__ import annotations

import functools
import itertools
import math
import sys
import warnings
from collections.abc import Iterable

from ._field import conway, conway_powers, is_prime, number_of
from ._matrix import Matrix
from ._types import StabilizerWarning

_SAMPLE = 16
# Two entries share a byte below, and the library has no stabilizer codes over larger fields.
_FIELDS = (2, 3, 4, 5, 7, 8, 9, 11, 13, 16)
_NONZERO = b"\0" + b"\1" * 255


class _Arithmetic:
    """Tables for `bytes.translate`, in the library's numbering."""

    def __init__(self, q: int) -> None:
        self.p = next(p for p in range(2, q + 1) if q % p == 0)
        products = bytearray(256)
        if is_prime(q):
            for a, b in itertools.product(range(q), repeat=2):
                products[16 * a + b] = a * b % q
        else:
            powers = [number_of(power, self.p) for power in conway_powers(q)]
            for (i, a), (j, b) in itertools.product(enumerate(powers), repeat=2):
                products[16 * a + b] = powers[(i + j) % (q - 1)]
        self.multiples = [bytes(products[16 * a : 16 * a + 16]).ljust(256) for a in range(1, q)]
        places = [self.p**i for i in range(len(conway(q)))]
        self.product_digits = [bytes(product // place % self.p for product in products) for place in places]

    def commute(self, first: bytes, second: bytes) -> bool:
        half = len(first) // 2
        pairs = (int.from_bytes(first, "little") << 4 | _swapped(second)).to_bytes(2 * half + 1, "little")
        for table in self.product_digits:
            digits = pairs.translate(table)
            if (sum(digits[:half].replace(b"\0", b"")) - sum(digits[half:].replace(b"\0", b""))) % self.p:
                return False
        return True

    def repeats_its_half(self, row: bytes) -> bool:
        left, right = row[: len(row) // 2], row[len(row) // 2 :]
        return any(row) and any(left.translate(multiple) == right for multiple in self.multiples)


_arithmetic = functools.cache(_Arithmetic)


def warn_of_stabilizers(matrix: Matrix, q: int) -> None:
    """The entries are in the library's numbering."""
    if not _looks_like_stabilizers(matrix, q):
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(
        "the rows look like the (X|Z) stabilizers of a quantum code, but are read as a classical code, whose distance "
        "is another number; pass mindist.Stabilizer(rows) if that is meant",
        StabilizerWarning,
        stacklevel=level,
    )


def _swapped(row: bytes) -> int:
    return int.from_bytes(row[len(row) // 2 :] + row[: len(row) // 2], "little")


def _looks_like_stabilizers(matrix: Matrix, q: int) -> bool:
    k, half = matrix.k, matrix.n // 2
    if matrix.n % 2 or not 4 <= half <= 2**20 or k < 2 or q not in _FIELDS:
        return False
    arithmetic = _arithmetic(q)
    # Nearly every matrix leaves here, after one or two products.
    first = matrix.row(0)
    if not all(arithmetic.commute(first, matrix.row(i)) for i in range(1, min(k, 6))):
        return False
    rows = {i: matrix.row(i) for i in _sample(matrix)}
    if _is_systematic(rows, k) or any(map(arithmetic.repeats_its_half, rows.values())):
        return False
    supports = [row.translate(_NONZERO) for row in rows.values()]
    masks = [(row, int.from_bytes(bits, "little"), _swapped(bits)) for row, bits in zip(rows.values(), supports)]
    meeting = [(a, b) for (a, own, _), (b, _, swapped) in itertools.combinations(masks, 2) if own & swapped]
    if not meeting or not all(itertools.starmap(arithmetic.commute, meeting)):
        return False
    # Random rows would commute once in 2^evidence tries. A small code must also look as if it detects errors.
    evidence = len(meeting) * math.log2(q)
    columns = [bytes(row[j] for row in rows.values()) for j in _first_columns(half)]
    if not any(1 in bits[:half] and 1 in bits[half:] for bits in supports):
        return evidence >= 6 or all(map(any, columns))
    return evidence >= 15 or (k >= 4 and half >= 5 and all(map(any, columns)) and len(set(columns)) == len(columns))


def _first_columns(half: int) -> list[int]:
    return [column for qudit in range(min(half, _SAMPLE)) for column in (qudit, half + qudit)]


def _sample(matrix: Matrix) -> Iterable[int]:
    """Rows that share qudits, since others commute for no reason."""
    if matrix.k <= _SAMPLE:
        return range(matrix.k)
    sample: set[int] = set()
    for column in _first_columns(matrix.n // 2):
        if len(sample) < _SAMPLE:
            sample.update(itertools.islice(matrix.rows_in(column), 4))
    return sample


def _is_systematic(rows: dict[int, bytes], k: int) -> bool:
    """Whether these are rows of [I|P] or [P|I]."""
    ends = (slice(None, k), slice(-k, None))
    return any(all(row[end] == bytes(i) + b"\1" + bytes(k - i - 1) for i, row in rows.items()) for end in ends)
