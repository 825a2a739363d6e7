"""The Python package with the real galois and SciPy, whose own arithmetic is the oracle."""

import itertools
import unittest

import galois
import mindist
import numpy
import scipy.sparse
from mindist import _field

SLOW_TO_COMPILE = {"compile": "python-calculate"}
GF3 = galois.GF(3, **SLOW_TO_COMPILE)
GF8 = galois.GF(8, irreducible_poly="x^3+x^2+1", **SLOW_TO_COMPILE)
GF9 = galois.GF(9, irreducible_poly="x^2+1", **SLOW_TO_COMPILE)
GF16 = galois.GF(16, irreducible_poly="x^4+x^3+x^2+x+1", **SLOW_TO_COMPILE)
AES = galois.GF(256, irreducible_poly=0x11B, **SLOW_TO_COMPILE)


def weight(word):
    return numpy.count_nonzero(numpy.asarray(word))


class GaloisTest(unittest.TestCase):
    def test_the_field_comes_from_the_object(self):
        self.assertEqual(mindist.distance(GF3([[1, 1, 0], [0, 1, 1], [1, 0, 1]])).distance, 1)
        self.assertEqual(mindist.distance(GF8([[1, 2, 4], [2, 4, 5]]), q=8).distance, 3)
        galois.GF(64, irreducible_poly=galois.matlab_primitive_poly(2, 6), **SLOW_TO_COMPILE)
        code = galois.ReedSolomon(63, 59)
        self.assertEqual([mindist.distance(owner, q=64).distance for owner in (code, code.G)], [5, 5])
        self.assertEqual(mindist.distance(code.H, parity_check=True).distance, 5)
        self.assertRaisesRegex(ValueError, "parity_check", mindist.distance, code, parity_check=True)

    def test_words_are_in_the_callers_field(self):
        for field, seed in itertools.product((GF3, GF8, GF9, GF16), range(3)):
            matrix = numpy.hstack([field.Identity(2), field.Random((2, 5), seed=seed)])
            words = [a * matrix[0] + b * matrix[1] for a in field.elements for b in field.elements]
            target, least = field.Random(7, seed=seed), min(map(weight, words[1:]))
            for form in (matrix, list(matrix), [list(row) for row in matrix]):
                found = []
                mindist.for_each_word(form, found.append)
                self.assertCountEqual(found, [word.tolist() for word in words if weight(word) == least])
                self.assertIn(mindist.distance(form).word, found)
                nearest = mindist.distance_to(form, target)
                self.assertEqual(nearest.distance, min(weight(word - target) for word in words))
                self.assertEqual(weight(mindist.in_field(nearest.word, form) - target), nearest.distance)

    def test_logicals_are_converted_with_the_code(self):
        for field, seed in itertools.product((GF3, GF8, GF9, GF16), range(3)):
            matrix = numpy.hstack([field.Identity(2), field.Random((2, 5), seed=seed)])
            words = field([a * matrix[0] + b * matrix[1] for a in field.elements for b in field.elements])
            logical, line = field.Random(7, low=1, seed=seed), matrix[0] + field(2) * matrix[1]
            for name, row, counts in [
                ("logicals", logical, (words * logical).sum(axis=1) != 0),
                ("outside", line, words[:, 1] != field(2) * words[:, 0]),
            ]:
                for form in (field([row]), [row.tolist()], scipy.sparse.csr_array([row.tolist()])):
                    found = []
                    mindist.for_each_word(matrix, found.append, 7, **{name: form})
                    self.assertCountEqual(found, words[counts].tolist())
        conway = galois.GF(8, **SLOW_TO_COMPILE)
        for code, rows in [(GF8([[1, 2]]), conway([[1, 2]])), ([[1, 2]], GF8([[1, 2]]))]:
            self.assertRaisesRegex(ValueError, "logicals is over", mindist.distance, code, q=8, logicals=rows)

    def test_the_isomorphism_keeps_products(self):
        row = AES.Range(1, 256)
        for factor in (2, 3, 0x53):
            self.assertEqual(mindist.distance([row, AES(factor) * row]).dimension, 1)

    def test_conway_fields_keep_their_numbers(self):
        sizes = [(p, degree) for p in galois.primes(256) for degree in range(2, 17) if p**degree <= 2**16]
        for p, degree in sizes:
            coefficients = _field.conway(p**degree)
            self.assertEqual(galois.conway_poly(p, degree).coeffs.tolist(), [1, *reversed(coefficients)])
            self.assertEqual(_field.Field(p, coefficients, None).to_library(), _field.UNCHANGED)

    def test_a_large_field_with_its_own_modulus(self):
        for field in (
            galois.GF(17**2, irreducible_poly="x^2 + 3", **SLOW_TO_COMPILE),
            galois.GF(2**9, **SLOW_TO_COMPILE),
        ):
            rows = field.Random((3, 8), seed=1)
            rows[2] = rows[0] * field(20) + rows[1] + field([0, 0, 0, 0, 0, 0, 270, 5])
            answer = mindist.distance(rows)
            self.assertEqual((answer.distance, answer.dimension), (2, 3))
            word = mindist.in_field(answer.word, rows)
            self.assertEqual(word[6] / word[7], field(270) / field(5))

    def test_polynomials_keep_their_field(self):
        x = galois.Poly([1, 0], field=AES)
        code = mindist.cyclic(255, (x - AES(3)) * (x - AES(3) ** 2) * (x - AES(3) ** 3))
        self.assertEqual((code.q, mindist.distance(code).distance), (256, 4))

    def test_contradictions(self):
        conway = galois.GF(8, **SLOW_TO_COMPILE)
        self.assertRaisesRegex(ValueError, r"q is 2.*GF\(3\)", mindist.distance, GF3([[1, 1]]), q=2)
        self.assertRaisesRegex(ValueError, "some entries", mindist.distance, [GF8([1, 2]), conway([1, 2])])
        self.assertRaisesRegex(ValueError, "the word is over", mindist.distance_to, conway([[1, 2]]), GF8([1, 2]))
        self.assertRaisesRegex(ValueError, "the word is over", mindist.distance_to, [[1, 1]], GF3([1, 1]))
        self.assertRaisesRegex(ValueError, "65537", mindist.distance, galois.GF(65537, **SLOW_TO_COMPILE)([[1]]))
        self.assertRaisesRegex(ValueError, "no finite field", mindist.in_field, [1], [[1]])


class SciPyTest(unittest.TestCase):
    def test_every_sparse_class(self):
        dense = numpy.random.default_rng(1).integers(0, 3, (4, 12))
        messages = numpy.array(list(itertools.product(range(3), repeat=4)))
        expected = numpy.bincount(numpy.count_nonzero(messages @ dense % 3, axis=1), minlength=13).tolist()
        for layout, kind in itertools.product(("bsr", "coo", "csc", "csr", "dia", "dok", "lil"), ("array", "matrix")):
            for entry_type in (numpy.int8, float):
                sparse = getattr(scipy.sparse, f"{layout}_{kind}")(dense.astype(entry_type))
                self.assertEqual(mindist.weight_distribution(sparse, q=3), expected)
        self.assertEqual(mindist.weight_distribution(list(scipy.sparse.csr_matrix(dense)), q=3), expected)
        self.assertEqual(mindist.distance(scipy.sparse.csr_array((0, 5))).distance, 5)

    def test_checks_stay_sparse(self):
        def ring(n):
            return scipy.sparse.eye(n) + scipy.sparse.eye(n, k=1) + scipy.sparse.eye(n, k=1 - n)

        def words(hx, hz, algorithm):
            found = []
            mindist.for_each_word(mindist.CSS(hx, hz), found.append, algorithm=algorithm)
            return sorted(found)

        answer = mindist.distance(ring(60_000), parity_check=True)
        self.assertEqual((answer.distance, answer.dimension), (60_000, 1))
        step, same = ring(5), scipy.sparse.eye(5)
        hx = scipy.sparse.hstack([scipy.sparse.kron(step, same), scipy.sparse.kron(same, step.T)])
        hz = scipy.sparse.hstack([scipy.sparse.kron(same, step), scipy.sparse.kron(step.T, same)])
        expected = words(hx.toarray(), hz.toarray(), "windows")
        self.assertEqual(len(expected), 20)
        for pair in itertools.product((hx, hx.toarray()), (hz, hz.toarray().tolist())):
            self.assertEqual(words(*pair, "clusters"), expected)
        self.assertEqual(mindist.stabilizer_distance(scipy.sparse.block_diag([hx, hz])).distance, 5)
        self.assertEqual(mindist.css_distance(hx, [], "z").distance, 4)

    def test_negative_entries(self):
        rows = scipy.sparse.csr_array(numpy.array([[1, -1, 0], [0, 1, -1]], "int8"))
        self.assertEqual(mindist.distance(rows, q=251, parity_check=True).word, [1, 1, 1])
        self.assertEqual(rows.data.tolist(), [1, -1, 1, -1])
        self.assertRaisesRegex(ValueError, "row 1, column 2.*give q", mindist.distance, rows)

    def test_sparse_stabilizers_are_noticed(self):
        checks = numpy.kron(numpy.eye(10), [[j >> i & 1 for j in range(1, 8)] for i in range(3)])
        self.assertWarns(mindist.StabilizerWarning, mindist.distance, scipy.sparse.block_diag([checks, checks]))

    def test_stored_values_are_added_and_checked(self):
        twice = scipy.sparse.coo_array(([1, 1, -1], ([0, 0, 0], [0, 1, 1])))
        self.assertEqual(mindist.distance(twice).word, [1, 0])
        wide = scipy.sparse.csr_array([[1, 0, 0], [0, 0, 0], [0, 257, 1]])
        self.assertRaisesRegex(ValueError, "row 3, column 2", mindist.distance, wide)
        self.assertRaisesRegex(ValueError, "2\\^31", mindist.distance, scipy.sparse.coo_array((10**6, 10**6)))
