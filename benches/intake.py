"""Times how long the Python package takes to take in a 1000 x 2000 matrix, from each library that is installed."""

from __future__ import annotations

import importlib
import importlib.util
import random
import timeit
from collections.abc import Iterator
from typing import Any

from mindist._call import Call

K, N = 1000, 2000


def matrices(q: int) -> Iterator[tuple[str, Any]]:
    rows = [random.choices(range(q), k=N) for _ in range(K)]
    yield "lists", rows
    if importlib.util.find_spec("numpy"):
        yield "NumPy", importlib.import_module("numpy").array(rows)
    if importlib.util.find_spec("scipy"):
        for layout in ("csr", "csc", "coo", "lil"):
            yield f"SciPy {layout}", getattr(importlib.import_module("scipy.sparse"), f"{layout}_array")(rows)
    if importlib.util.find_spec("galois"):
        yield "galois", importlib.import_module("galois").GF(q)(rows)
    if importlib.util.find_spec("sage"):
        sage = importlib.import_module("sage.all__sagemath_modules")
        field = sage.GF(q, "a")
        elements = [field.from_integer(number) for number in range(q)]
        matrix = sage.matrix(field, [[elements[number] for number in row] for row in rows])
        yield f"Sage {type(matrix).__name__}", matrix


def seconds(matrix: Any, q: int) -> float:
    # Sage keeps the list of a matrix's entries, so only the first call counts.
    return timeit.timeit(lambda: Call(matrix, {"q": q}), number=1)


if __name__ == "__main__":
    random.seed(1)
    for size in (2, 3, 4, 9, 251, 256):
        print(f"GF({size}):", ", ".join(f"{name} {seconds(matrix, size):.3f} s" for name, matrix in matrices(size)))
