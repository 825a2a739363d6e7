"""Candidates a second that Python screens on one thread, of the quasi-cyclic ones of `loops.c`. Needs NumPy."""

import time

import mindist
import numpy as np

CANDIDATES = 10000


def main() -> None:
    rng = np.random.default_rng(1)
    for q, k, size, wanted in [(2, 50, 50, 18), (2, 50, 25, 16), (3, 30, 30, 18), (3, 30, 15, 15)]:
        rows, columns = np.indices((k, k))
        firsts = rng.integers(q, size=(CANDIDATES, k // size, k // size, size), dtype=np.uint8)
        circulants = firsts[:, rows // size, columns // size, (columns - rows) % size]
        codes = [np.hstack([np.eye(k, dtype=np.uint8), right]) for right in circulants]
        start = time.perf_counter()
        mindist.at_least_each(codes, wanted, q=q, threads=1)
        rate = CANDIDATES / (time.perf_counter() - start)
        print(f"| [{2 * k},{k}] over GF({q}) | {size} | {wanted} | {rate:.0f} |")


if __name__ == "__main__":
    main()
