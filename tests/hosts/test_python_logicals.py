"""The options `logicals` and `outside`, against a list of all words."""

import itertools
import tempfile
import unittest
from pathlib import Path

import mindist
import numpy
from test_python import HAMMING, LARGE, toric


def span(rows, q):
    return numpy.unique(numpy.array(list(itertools.product(range(q), repeat=len(rows)))) @ rows % q, axis=0)


def weights(words):
    return numpy.count_nonzero(words, axis=1)


class LogicalsTest(unittest.TestCase):
    def check(self, code, words, **options):
        n, d = words.shape[1], weights(words).min()
        answer = mindist.distance(code, **options)
        self.assertEqual(answer.distance, d)
        self.assertIn(answer.word, words.tolist())
        self.assertEqual([bool(mindist.at_least(code, bound, **options)) for bound in (d, d + 1)], [True, False])
        self.assertIn(mindist.upper_bound(code, 2, **options).word, words.tolist())
        self.assertGreater(mindist.estimate(code, **options), 0)
        self.assertEqual(mindist.count(code, n, **options), numpy.bincount(weights(words), minlength=n + 1).tolist())
        found = []
        mindist.for_each_word(code, found.append, **options)
        halves = found if len(found[0]) == n else [numpy.add(word[:n], word[n:]).tolist() for word in found]
        self.assertCountEqual(halves, words[weights(words) == d].tolist())

    def test_linear_codes(self):
        for q, seed in itertools.product((2, 3, 5), range(3)):
            random = numpy.random.default_rng(seed)
            right, logicals = random.integers(q, size=(4, 5)), random.integers(1, q, size=(1, 9))
            logicals[0, :4] = [1, 0, 0, 0] - right @ logicals[0, 4:]
            generators = numpy.hstack([numpy.eye(4, dtype=int), right])
            checks = numpy.hstack([-right.T, numpy.eye(5, dtype=int)])
            words, logicals = span(generators, q), logicals % q
            words = words[(words @ logicals.T % q).any(axis=1)]
            for option in ({"logicals": logicals}, {"outside": generators[1:].tolist()}):
                self.check(generators, words, q=q, **option)
                self.check(checks, words, q=q, parity_check=True, **option)

    def test_each_logical_of_a_toric_code_has_its_own_distance(self):
        hx, hz = (matrix % 2 for matrix in toric(2, 4))
        every = span(numpy.eye(16, dtype=int), 2)
        cycles, cocycles = (every[~(every @ checks.T % 2).any(axis=1)] for checks in (hx, hz))
        # The Z words of the two cycles round the torus are told apart by the X operators across them.
        across = {}
        for operator in cocycles:
            words = cycles[cycles @ operator % 2 == 1]
            if len(words):
                across.setdefault(weights(words).min(), (operator, words))
        self.assertEqual((sorted(across), mindist.css_distance(hx, hz, "z").distance), ([2, 4], 2))
        for operator, words in across.values():
            self.check(mindist.CSS(hx, hz, "z"), words, logicals=[operator])
            self.check(mindist.CSS(hz, hx), words, logicals=[operator], sector="x")
            self.check(hx, words, logicals=[operator], parity_check=True)
            self.check(mindist.CSS(hx, hz, "z"), words, outside=cycles[cycles @ operator % 2 == 0])

    def test_a_subsystem_code(self):
        # The Bacon-Shor code on a grid of 2 by 3 qubits, whose stabilizers join whole rows or whole columns.
        pairs = [numpy.eye(n - 1, n, dtype=int) + numpy.eye(n - 1, n, 1, dtype=int) for n in (2, 3)]
        gx, gz = numpy.kron(pairs[0], numpy.eye(3, dtype=int)), numpy.kron(numpy.eye(2, dtype=int), pairs[1])
        every, bare = span(numpy.eye(6, dtype=int), 2), numpy.array([1, 0, 0, 1, 0, 0])
        words = every[~(every @ numpy.kron([[1, 1]], pairs[1]).T % 2).any(axis=1) & (every @ bare % 2 == 1)]
        self.check(mindist.CSS(gx, gz, "x", subsystem=True), words, logicals=[bare])

    def test_files(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "code").write_text("1 1 0 0 0\n0 0 1 1 1\n")
            Path(folder, "row").write_text("1 1 0 0 0\n")
            Path(folder, "last").write_text("0 0 0 0 1\n")
            (code,), (row,) = (mindist.read(Path(folder, name)) for name in ("code", "row"))
            (last,) = mindist.read(Path(folder, "last"), generator=True)
        for option in ({"outside": row}, {"logicals": last}, {"logicals": [[0, 0, 0, 0, 1]]}):
            self.check(code, numpy.array([[0, 0, 1, 1, 1], [1, 1, 1, 1, 1]]), **option)
        self.assertEqual(mindist.distance(code, outside=[]).distance, 2)
        self.assertRaisesRegex(TypeError, "generator=True", mindist.distance, code, logicals=row)
        self.assertRaisesRegex(ValueError, r"GF\(3\)", mindist.distance, [[1, 2, 0, 0, 0]], q=3, outside=row)

    def test_refusals(self):
        row, steane = [[1] * 7], mindist.CSS(*[[[j >> i & 1 for j in range(1, 8)] for i in range(3)]] * 2)
        for kind, cause, code, options in [
            (ValueError, "not both", HAMMING, {"logicals": row, "outside": row}),
            (ValueError, "logicals has length 2", HAMMING, {"logicals": [[1, 1]]}),
            (TypeError, "outside: row 1", HAMMING, {"outside": row[0]}),
            (TypeError, "plain matrix", HAMMING, {"outside": steane}),
            (mindist.Error, "logicals: .*column 7", HAMMING, {"logicals": [[0] * 6 + [2]]}),
            (mindist.Error, "word", HAMMING, {"outside": HAMMING}),
            (mindist.Error, "word", HAMMING, {"logicals": []}),
            (mindist.Error, "choose a sector", steane, {"logicals": row}),
            (ValueError, "one sector", steane, {"logicals": row, "sector": "both"}),
            (mindist.Error, "commute", steane, {"logicals": [[1] + [0] * 6], "sector": "x"}),
        ]:
            self.assertRaisesRegex(kind, cause, mindist.distance, code, **options)
        self.assertRaisesRegex(mindist.Error, "logicals", mindist.weight_distribution, HAMMING, logicals=row)
        self.assertRaisesRegex(mindist.Error, "logicals", mindist.distance_to, HAMMING, row[0], logicals=row)

    def test_a_stop_gives_no_distance(self):
        answer = mindist.distance(LARGE, outside=LARGE[:100], time_limit=1e-9)
        self.assertEqual((answer.stopped, answer.distance), (True, None))


class ClassesTest(unittest.TestCase):
    def test_the_classes_of_a_linear_code_modulo_a_subcode(self):
        rng = numpy.random.default_rng(5)
        for q in (2, 3, 5):
            rows = numpy.hstack([numpy.eye(4, dtype=int), rng.integers(0, q, (4, 6))])
            options, trivial = {"q": q, "outside": rows[:2]}, span(rows[:2], q)
            members = (trivial + rows[2] + (q - 1) * rows[3]) % q
            answer = mindist.equivalent_to(rows, members[-1], **options)
            self.assertEqual(answer.distance, weights(members).min())
            self.assertIn(answer.word, members.tolist())
            basis = mindist.logical_basis(rows, **options)
            self.assertEqual(len(span(numpy.vstack([rows[:2], basis]), q)), q**4)
            self.assertEqual(weights(basis)[0], mindist.distance(rows, **options).distance)
            classes = mindist.count_by_class(rows, 10, **options)
            self.assertEqual(sum(each.number for each in classes), q**4 - q**2)

    def test_an_operator_is_a_pauli_string_or_a_row_or_its_half(self):
        code = mindist.CSS([], [[1, 1, 0], [0, 1, 1]])
        self.assertEqual(mindist.equivalent_to(code, "YYY").word[:3], [1, 1, 1])
        self.assertEqual(mindist.equivalent_to(code, [0, 0, 0, 1, 0, 1]).distance, 0)
        answer = mindist.equivalent_to(code, [1, 1, 1], sector="z")
        self.assertEqual((answer.distance, sum(answer.word), len(answer.word), answer.sector), (1, 1, 3, "z"))
        self.assertRaisesRegex(mindist.Error, "does not commute", mindist.equivalent_to, code, "XII")
        self.assertRaisesRegex(ValueError, "length 3", mindist.equivalent_to, code, [1, 1, 1])
