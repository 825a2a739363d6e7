"""Screens the bivariate bicycle codes with A = x^a + y^b + y^c and B = y^d + x^e + x^f.

As it stands, it lists those with the parameters [[144,12,12]] of the code of Bravyi and others.
"""

import itertools

import mindist


def trinomials(first: str, first_order: int, other: str, other_order: int) -> list[str]:
    pairs = list(itertools.combinations(range(other_order), 2))
    return [f"{first}^{a} + {other}^{b} + {other}^{c}" for a in range(1, first_order) for b, c in pairs]


def search(x_order: int, y_order: int, dimension: int, d: int) -> list[tuple[str, str]]:
    pairs = list(itertools.product(trinomials("x", x_order, "y", y_order), trinomials("y", y_order, "x", x_order)))
    codes = (mindist.bicycle(x_order, y_order, a, b) for a, b in pairs)
    # Most candidates have no logical qubit, and would pass without the least dimension.
    return list(itertools.compress(pairs, mindist.at_least_each(codes, d, least_dimension=dimension)))


if __name__ == "__main__":
    for a, b in search(12, 6, dimension=12, d=12):
        print(f"bicycle(12, 6, {a}, {b})")
