"""Codes by their polynomials. They are written in the library's notation, which then builds them."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any

from ._field import UNCHANGED, Field, element_field, galois_field, sage_field
from ._files import Code, made
from ._matrix import common_field, natural


class _Writer:
    """Writes polynomials as text, and notes the fields that they are over."""

    def __init__(self) -> None:
        self.fields: list[Field | None] = []
        self.has_two_digits = False

    def coefficients(self, coefficients: Iterable[Any], field: Field | None) -> str:
        listed = []
        for coefficient in coefficients:
            own = field or (None if type(coefficient) is int else element_field(coefficient))
            number = own.number(coefficient) if own else natural(coefficient, "a coefficient", 2**16)
            if own:
                self.fields.append(own)
                number = number if own.to_library() is UNCHANGED else own.to_library()[number]
            elif number > 9:
                self.has_two_digits = True
            listed.append(number)
        return str(listed)

    def polynomial(self, polynomial: Any) -> str:
        if hasattr(polynomial, "nonzero_degrees"):
            return self.coefficients(polynomial.coeffs.tolist()[::-1], galois_field(polynomial.field))
        if hasattr(polynomial, "is_gen") and hasattr(polynomial, "list"):
            return self.coefficients(polynomial.list(), sage_field(polynomial.base_ring()))
        if hasattr(polynomial, "tolist") and getattr(polynomial, "ndim", 0) == 1:
            return self.coefficients(polynomial.tolist(), galois_field(type(polynomial)))
        if isinstance(polynomial, (list, tuple, bytes)):
            return self.coefficients(polynomial, None)
        if element_field(polynomial) or isinstance(polynomial, numbers.Integral) and int(polynomial) >= 0:
            return self.coefficients([polynomial], None)
        return f"({polynomial})"

    def generators(self, polynomials: Any) -> str:
        if isinstance(polynomials, str):
            raise TypeError("the polynomials must be in a list, one for each block")
        listed = list(polynomials)
        is_nested = all(_is_list(row) and len(row) and not _is_coefficient(row[0]) for row in listed)
        return "; ".join(", ".join(map(self.polynomial, row)) for row in (listed if is_nested else [listed]))

    def code(self, name: str, arguments: list[Any], q: int | None) -> Code:
        field = common_field(self.fields)
        if field and q not in (None, field.q):
            raise ValueError(f"q is {q}, but the polynomials are over {field}")
        q = field.q if field else 2 if q is None else natural(q, "q")
        # The notation would take such a number for a run of coefficients.
        if self.has_two_digits and q <= 10:
            raise ValueError(f"a coefficient is outside GF({q})")
        text = f"q = {q}\n{name}({', '.join(map(str, arguments))})"
        return made("mindist_problem_from_polynomials", text.replace("\0", "\\0").encode(), 0)


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) > 0


def _is_coefficient(value: Any) -> bool:
    return not _is_list(value) and (isinstance(value, numbers.Number) or element_field(value) is not None)


def cyclic(n: int, polynomial: Any, *, q: int | None = None) -> Code:
    """The cyclic code of length n that `polynomial` generates.

    A polynomial is a text such as "x^3 + w*x + 1", where w is the Conway root, or a list of its coefficients from the
    lowest, or a polynomial of galois or Sage. The field is that of the polynomial, or GF(q), or GF(2).
    """
    writer = _Writer()
    return writer.code("cyclic", [natural(n, "n"), writer.polynomial(polynomial)], q)


def constacyclic(n: int, a: Any, polynomial: Any, *, q: int | None = None) -> Code:
    """The multiples of `polynomial` modulo x^n - a. See `cyclic`."""
    writer = _Writer()
    return writer.code("constacyclic", [natural(n, "n"), writer.polynomial(a), writer.polynomial(polynomial)], q)


def quasi_cyclic(m: int, polynomials: Any, *, q: int | None = None) -> Code:
    """The code of a row of m x m circulants, one for each of the `polynomials`. A list of such lists gives several rows."""
    writer = _Writer()
    return writer.code("quasi_cyclic", [natural(m, "m"), writer.generators(polynomials)], q)


def quasi_twisted(m: int, a: Any, polynomials: Any, *, q: int | None = None) -> Code:
    """The same as `quasi_cyclic`, modulo x^m - a."""
    writer = _Writer()
    return writer.code("quasi_twisted", [natural(m, "m"), writer.polynomial(a), writer.generators(polynomials)], q)


def bicycle(x_order: int, y_order: int, a: Any, b: Any, *, q: int | None = None) -> Code:
    """The bivariate bicycle code with Hx = (A | B), for polynomials such as "x^3 + y + y^2" or those of SymPy."""
    writer = _Writer()
    orders = natural(x_order, "x_order"), natural(y_order, "y_order")
    return writer.code("bicycle", [*orders, writer.polynomial(a), writer.polynomial(b)], q)
