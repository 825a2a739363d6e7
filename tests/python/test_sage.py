"""The Python package in the real Sage, whose own arithmetic is the oracle. scripts/test-sage runs it."""

import unittest

import mindist
from sage import all__sagemath_modules as sage
from sage.coding.golay_code import GolayCode
from sage.coding.linear_code import LinearCode
from sage.coding.linear_rank_metric import LinearRankMetricCode

GF, matrix, vector = sage.GF, sage.matrix, sage.vector
FIELDS = [
    GF(2), GF(3), sage.Zmod(7), GF(13), GF(4, "a"), GF(8, "a", modulus=[1, 0, 1, 1]), GF(9, "a", modulus=[1, 0, 1]),
    GF(9, "a", modulus=[1, 0, 1], impl="pari_ffelt"), GF(16, "a", modulus=[1] * 5), GF(25, "a", impl="pari_ffelt"),
]  # fmt: skip


class SageTest(unittest.TestCase):
    def test_every_form_names_its_field(self):
        sage.set_random_seed(1)
        for field in FIELDS * 2:
            rows = sage.identity_matrix(field, 2).augment(sage.random_matrix(field, 2, 5))
            words = [a * rows[0] + b * rows[1] for a in field for b in field]
            least, target = min(word.hamming_weight() for word in words if word), sage.random_vector(field, 7)
            lists = [list(row) for row in rows]
            mixed = [[1, 0, *lists[0][2:]], [sage.ZZ(0), sage.ZZ(1), *lists[1][2:]]]
            for form in (rows, rows.sparse_matrix(), LinearCode(rows), rows.row_space(), rows.rows(), lists, mixed):
                with self.subTest(field=field, form=type(form)):
                    answer = mindist.distance(form)
                    word = mindist.in_field(answer.word, form)
                    self.assertEqual((answer.distance, word.hamming_weight(), word in words), (least, least, True))
                    nearest = mindist.distance_to(form, target)
                    self.assertEqual(nearest.distance, min((word - target).hamming_weight() for word in words))
                    difference = mindist.in_field(nearest.word, field) - target
                    self.assertEqual(difference.hamming_weight(), nearest.distance)

    def test_long_matrices(self):
        sage.set_random_seed(1)
        for field in FIELDS:
            row = [field.random_element() for _ in range(1000)] * 100
            answer = mindist.distance_to(matrix(field, [row]), vector(field, row[:1000] * 99 + [0] * 1000))
            self.assertEqual(mindist.in_field(answer.word, field).list(), row)

    def test_textbook_codes(self):
        golay = GolayCode(GF(3))
        self.assertEqual(mindist.count(golay)[6], 264)
        self.assertEqual(mindist.distance(golay.parity_check_matrix(), parity_check=True).distance, 6)
        self.assertEqual(mindist.distance(matrix(GF(3), [[1, 1, 0], [0, 1, 1], [1, 0, 1]]).rows()).distance, 1)
        self.assertEqual(mindist.distance(matrix(sage.ZZ, [[1, 0, 1, 1], [0, 1, 1, 2]]), q=sage.ZZ(3)).distance, 3)
        self.assertEqual(mindist.distance(matrix(GF(4, "a"), 0, 5)).distance, 5)

    def test_refusals(self):
        a, golay = GF(4, "a").gen(), GolayCode(GF(3))
        cases = [
            (golay, {"q": 2}, "q is 2"),
            (golay, {"parity_check": True}, "parity_check"),
            (golay.generator_matrix().row_space(), {"parity_check": True}, "parity_check"),
            (matrix(sage.Zmod(4), [[1, 2]]), {}, "not in a field"),
            ([[sage.Zmod(4)(1)]], {}, "not in a field"),
            (matrix(GF(3)["x"], [[1, 1]]), {}, "not in a field"),
            (matrix(GF(65537), [[1]]), {}, "65537"),
            ([[GF(2)(1), GF(3)(1)]], {}, "some entries"),
            ([[a, 2]], {}, "multiple of 1"),
            (matrix(sage.QQ, [["1/2"]]), {}, "1/2"),
            (LinearRankMetricCode(matrix([[1, a]]), GF(2)), {}, "rank metric"),
        ]
        for owner, options, cause in cases:
            self.assertRaisesRegex(ValueError, cause, mindist.distance, owner, **options)
