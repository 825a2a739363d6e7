"""The caller's finite field, from galois or Sage, and its isomorphism to the library's."""

from __future__ import annotations

import ctypes
import functools
import importlib.util
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ._abi import library

UNCHANGED = bytes(range(256))


@dataclass(frozen=True)
class Field:
    """GF(p)[x] modulo a monic polynomial, given as `conway` gives it. A prime field has none. An element's number has its
    coefficients as base-p digits."""

    p: int
    modulus: tuple[int, ...]
    host: Any = field(compare=False)

    @property
    def q(self) -> int:
        return int(self.p ** max(1, len(self.modulus)))

    @property
    def is_sage(self) -> bool:
        return not isinstance(self.host, type)

    def __str__(self) -> str:
        terms = [
            f"{c if c > 1 or not i else ''}{'x' if i else ''}{f'^{i}' if i > 1 else ''}"
            for i, c in enumerate((*self.modulus, 1))
            if c
        ]
        return f"GF({self.q})" + (f" modulo {' + '.join(reversed(terms))}" if self.modulus else "")

    def to_library(self) -> Sequence[int]:
        """The library's number of each element: up to GF(256), a table for `bytes.translate`.

        Numbers outside the field stay, for the library to refuse."""
        return _isomorphism(self.p, self.modulus) if self.modulus else UNCHANGED

    def contains(self, other: Field) -> bool:
        return other == self or (other.p == self.p and not other.modulus)

    def number(self, element: Any) -> int:
        if not (self.is_sage and self.modulus):
            return int(element)
        return number_of(element.polynomial().list(), self.p)

    def numbers(self, elements: Sequence[Any]) -> bytes:
        """The numbers of elements that all belong to this field."""
        if not self.is_sage:
            return bytes(map(int, elements))
        if not self.modulus or not elements:
            return bytes(elements)
        kind = type(elements[0])
        if hasattr(kind, "to_integer"):
            return self.numbers_by_identity(elements) or bytes(map(kind.to_integer, elements))
        return bytes(map(self.number, elements))

    def numbers_by_identity(self, elements: Sequence[Any]) -> bytes | None:
        """Sage keeps one object for each element of a small field, so a long list needs no call for each entry."""
        if len(elements) < 100_000 or not importlib.util.find_spec("numpy"):
            return None
        numpy, members = importlib.import_module("numpy"), sorted(self.host, key=id)
        if numpy.lib.NumpyVersion(numpy.__version__) < "1.23.0":
            return None
        known = numpy.array([id(member) for member in members], numpy.uintp)
        addresses = numpy.frombuffer(numpy.fromiter(elements, object, len(elements)).tobytes(), numpy.uintp)
        places = known[:-1].searchsorted(addresses)
        if not numpy.array_equal(known[places], addresses):
            return None
        return bytes(numpy.array([member.to_integer() for member in members], numpy.uint8)[places].tobytes())

    def vector(self, numbers: Sequence[int]) -> Any:
        if not self.is_sage:
            return self.host(list(numbers))
        p, degree, root = self.p, max(1, len(self.modulus)), self.host.gen()
        elements = {number: sum(number // p**i % p * root**i for i in range(degree)) for number in set(numbers)}
        return (self.host ** len(numbers))([elements[number] for number in numbers])


def number_of(coefficients: Sequence[Any], p: int) -> int:
    return sum(int(coefficient) * p**i for i, coefficient in enumerate(coefficients))


@functools.cache
def is_prime(q: int) -> bool:
    """Whether q is the size of a prime field that the library has."""
    return 2 <= q < 2**16 and all(q % divisor for divisor in range(2, min(q, 256)))


@functools.cache
def conway(q: int) -> tuple[int, ...]:
    """The Conway polynomial of GF(q), lowest coefficient first and without the leading 1."""
    coefficients = (ctypes.c_int * 17)()
    degree = library().mindist_conway_polynomial(q, coefficients)
    return tuple(coefficients[:degree])


def conway_powers(q: int) -> list[list[int]]:
    """The coefficients of each power of the Conway root, from the power 0."""
    degree = len(conway(q))
    p = round(q ** (1 / degree))
    powers = [[1] + [0] * (degree - 1)]
    while len(powers) < p**degree - 1:
        *lower, top = powers[-1]
        powers.append([(c - top * m) % p for c, m in zip([0, *lower], conway(q))])
    return powers


@functools.cache
def _isomorphism(p: int, modulus: tuple[int, ...]) -> Sequence[int]:
    """Sends x to the first power of the Conway root that is a root of the modulus."""
    degree = len(modulus)
    q = p**degree
    if modulus == conway(q):
        return UNCHANGED
    powers = conway_powers(q)

    def evaluate(polynomial: Sequence[int], exponent: int) -> int:
        terms = [[c * digit for digit in powers[i * exponent % (q - 1)]] for i, c in enumerate(polynomial) if c]
        return number_of([sum(column) % p for column in zip(*terms)], p)

    for exponent in range(1, q - 1):
        if evaluate((*modulus, 1), exponent) == 0:
            images = [evaluate([number // p**i % p for i in range(degree)], exponent) for number in range(q)]
            if len(set(images)) == q:
                return tuple(images) if q > 256 else bytes(images) + UNCHANGED[q:]
    raise ValueError(f"{Field(p, modulus, None)} is no field, since that polynomial is reducible")


def _build(host: Any, p: int, q: int, read_modulus: Any) -> Field:
    if q > 2**16:
        raise ValueError(f"the field has {q} elements, and at most 65536 are supported")
    if q == p:
        return Field(p, (), host)
    *lower, leading = (int(coefficient) for coefficient in read_modulus())
    if p ** len(lower) != q:
        raise ValueError(f"{host} is not built directly on GF({p})")
    return Field(p, tuple(c * pow(leading, -1, p) % p for c in lower), host)


def galois_field(kind: Any) -> Field | None:
    """The field of a galois array's class."""
    if not hasattr(kind, "irreducible_poly"):
        return None
    return _build(kind, int(kind.characteristic), int(kind.order), lambda: kind.irreducible_poly.coeffs.tolist()[::-1])


def sage_field(ring: Any) -> Field | None:
    """None for a ring of characteristic 0, whose elements are taken as plain numbers."""
    if ring.characteristic() == 0:
        return None
    is_finite_field = ring.is_finite() and ring.is_field()
    if not is_finite_field or not (hasattr(ring, "is_conway") or hasattr(ring, "unit_gens")):
        raise ValueError(f"the entries are in {ring}, and not in a field made by GF")
    return _build(ring, int(ring.characteristic()), int(ring.order()), lambda: ring.modulus().list())


def element_field(value: Any) -> Field | None:
    """The field of an element of galois or Sage."""
    if hasattr(value, "parent") and not hasattr(value, "is_gen"):
        return sage_field(value.parent())
    return galois_field(type(value))
