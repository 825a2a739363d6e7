"""Polynomials, screening, outer codes, punctured columns, Z4, large fields and cosets, from Python."""

import itertools
import random
import runpy
import unittest
from pathlib import Path

import mindist
import numpy as np

OCTACODE = [[1, 0, 0, 0, 3, 1, 2, 1], [0, 1, 0, 0, 1, 2, 3, 1], [0, 0, 1, 0, 3, 3, 3, 2], [0, 0, 0, 1, 2, 3, 1, 1]]
GOLAY = "x^11 + x^9 + x^7 + x^6 + x^5 + x + 1"
EXAMPLES = Path(__file__).parents[2] / "examples"


def brute_force(rows, p):
    weights = np.count_nonzero(np.array(list(itertools.product(range(p), repeat=len(rows)))) @ rows % p, axis=1)
    return min(weights[weights > 0], default=len(rows[0]))


class PolynomialTest(unittest.TestCase):
    def test_each_family(self):
        def parameters(code):
            answer = mindist.distance(code)
            return code.length, answer.dimension, answer.distance

        self.assertEqual(parameters(mindist.cyclic(23, GOLAY)), (23, 12, 7))
        self.assertEqual(parameters(mindist.cyclic(11, np.array([2, 0, 1, 2, 1, 1]), q=3)), (11, 6, 5))
        self.assertEqual(parameters(mindist.constacyclic(5, 2, [2, 1, 1], q=4)), (5, 3, 3))
        self.assertEqual(parameters(mindist.quasi_twisted(4, -1, ["x^2 + x - 1"] * 2, q=3)), (8, 2, 6))
        self.assertEqual(parameters(mindist.quasi_cyclic(7, ["x^3 + x + 1", [0]])), (14, 4, 3))
        self.assertEqual(parameters(mindist.quasi_cyclic(7, [[[1, 1, 0, 1], [0]], [[0], [1, 1]]])), (14, 10, 2))
        self.assertEqual(parameters(mindist.bicycle(6, 6, "x^3 + y + y^2", "y^3 + x + x^2")), (72, 12, 6))

    def test_refusals(self):
        self.assertRaisesRegex(ValueError, r"outside GF\(2\)", mindist.cyclic, 7, [1, 11])
        self.assertRaisesRegex(mindist.Error, "expected", mindist.quasi_cyclic, 7, ["x, 1"])
        self.assertRaisesRegex(TypeError, "in a list", mindist.quasi_cyclic, 7, "x + 1")


class ScreeningTest(unittest.TestCase):
    def test_every_form_agrees_with_brute_force(self):
        candidates = np.random.default_rng(1).integers(3, size=(300, 3, 8))
        expected = [brute_force(rows, 3) >= 3 for rows in candidates]
        self.assertTrue(50 < sum(expected) < 250)

        def one_buffer():
            buffer = candidates[0].copy()
            for rows in candidates:
                buffer[:] = rows
                yield buffer

        for form in (candidates, list(candidates), candidates.tolist(), iter(candidates), one_buffer()):
            self.assertEqual(mindist.at_least_each(form, 3, q=3), expected)
        self.assertEqual(mindist.at_least_each(np.tile(candidates, (15, 1, 1)), 3, q=3, threads=3), expected * 15)
        self.assertEqual(mindist.at_least_each([], 3), [])

    def test_a_least_dimension_and_a_time_limit(self):
        codes = [mindist.bicycle(size, size, "x^3 + y + y^2", "y^3 + x + x^2") for size in (6, 5)]
        self.assertEqual(mindist.at_least_each(codes, 5), [True, True])
        self.assertEqual(mindist.at_least_each(codes, 5, least_dimension=1, sector="x"), [True, False])
        long = np.random.default_rng(1).integers(2, size=(150, 300))
        self.assertEqual(mindist.at_least_each([long, [[1, 1]]], 30, time_limit=0.05), [None, False])

    def test_a_bad_candidate_is_named(self):
        candidates = np.ones((3, 1, 4), int)
        candidates[1, 0, 2] = 2
        self.assertRaisesRegex(mindist.Error, "candidate 2: the entry 2", mindist.at_least_each, candidates, 1)
        self.assertRaisesRegex(TypeError, "candidate 1", mindist.at_least_each, ["text"], 1)
        self.assertRaisesRegex(TypeError, "one code", mindist.at_least_each, [], 1, checkpoint="run")

    def test_the_examples_find_their_codes(self):
        code = runpy.run_path(str(EXAMPLES / "quasi_cyclic_search.py"))["search"](m=21, dimension=12, d=12, seed=1)
        answer = mindist.distance(code)
        self.assertEqual((code.length, answer.dimension, answer.distance), (42, 12, 12))
        found = runpy.run_path(str(EXAMPLES / "bicycle_search.py"))["search"](6, 6, dimension=12, d=6)
        self.assertIn(("x^3 + y^1 + y^2", "y^3 + x^1 + x^2"), found)


class KindTest(unittest.TestCase):
    def test_punctured_columns_and_an_outer_code(self):
        answer = mindist.distance(mindist.cyclic(23, GOLAY), punctured=range(3))
        self.assertEqual((answer.distance, len(answer.word)), (4, 20))
        self.assertEqual(
            mindist.count([[1, 1, 1, 0], [0, 0, 1, 1]], 3, punctured=[0], outside=[[0, 1, 1]]), [0, 0, 2, 0]
        )
        self.assertRaisesRegex(ValueError, "punctured column is 4", mindist.distance, [[1, 1, 1, 0]], punctured=[4])
        hamming, reed_solomon = mindist.cyclic(7, "x^3 + x + 1"), mindist.cyclic(7, "(x - w)(x - w^2)", q=8)
        self.assertEqual(mindist.distance(hamming, inside=reed_solomon).distance, 3)
        self.assertEqual(mindist.distance([[1, 1, 1]], inside=[[2, 2, 2]], inside_q=4).distance, 3)
        self.assertRaisesRegex(mindist.Error, "does not hold", mindist.distance, [[1, 1, 1]], inside=[[1, 1, 0]])

    def test_z4(self):
        answers = [mindist.distance(mindist.Z4(OCTACODE), metric=name) for name in ("lee", "hamming", "euclidean")]
        self.assertEqual([answer.distance for answer in answers], [6, 4, 8])
        self.assertEqual(sum(min(entry, 4 - entry) for entry in answers[0].word), 6)
        self.assertEqual(mindist.count(mindist.Z4(np.array(OCTACODE)), 16)[6::2], [112, 30, 112, 0, 0, 1])
        self.assertEqual(mindist.at_least_each([mindist.Z4([[1, -1]]), mindist.Z4([[2, 2]])], 3), [False, True])
        self.assertRaisesRegex(mindist.Error, "outside Z4", mindist.distance, mindist.Z4([[1, 4]]))
        self.assertRaisesRegex(mindist.Error, "only a code over Z4", mindist.distance, [[1, 1]], metric="lee")

    def test_large_fields(self):
        rng = random.Random(1)
        rows = [[rng.randrange(-256, 257) for _ in range(40)] for _ in range(2)]
        for form in (rows, np.array(rows), iter(rows)):
            answer = mindist.distance(form, q=257)
            self.assertEqual(answer.distance, brute_force(np.array(rows), 257))
        self.assertEqual(mindist.distance([*rows, answer.word], q=257).dimension, 2)
        self.assertEqual(mindist.distance([[1, 1, 1], [0, 0, 300]], q=512, outside=[[0, 0, 1]]).distance, 2)
        self.assertRaisesRegex(ValueError, "from 0 to 288", mindist.distance, [[1, 289]], q=289)
        self.assertRaisesRegex(mindist.Error, r"past GF\(256\)", mindist.count, [[1, 1]], q=289)

    def test_cosets_and_enumerators(self):
        golay = mindist.cyclic(23, GOLAY)
        self.assertEqual((mindist.covering_radius(golay), mindist.coset_leader_weights(golay)), (3, [1, 23, 253, 1771]))
        five_qubits = mindist.Stabilizer("XZZXI IXZZX XIXZZ ZXIXZ".split())
        self.assertEqual(mindist.weight_enumerators(five_qubits), ([1, 0, 0, 0, 15, 0], [1, 0, 0, 30, 15, 18]))
