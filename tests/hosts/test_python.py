"""The Python module on the real library."""

import dataclasses
import itertools
import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import unittest
import warnings

import mindist
import numpy

TETRACODE = [[1, 0, 1, 1], [0, 1, 1, 2]]
LARGE = numpy.random.default_rng(1).integers(0, 2, (200, 400))
HAMMING = [[1, 0, 0, 0, 0, 1, 1], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1, 0], [0, 0, 0, 1, 1, 1, 1]]
FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
SHOR = [
    "ZZI III III", "IZZ III III", "III ZZI III", "III IZZ III", "III III ZZI", "III III IZZ", "XXX XXX III",
    "III XXX XXX",
]  # fmt: skip


def five_qudit_rows():
    """The five-qudit code over any prime field."""
    return numpy.array([[*numpy.roll([1, 0, 0, -1, 0], i), *numpy.roll([0, 1, -1, 0, 0], i)] for i in range(4)])


def toric(rows, columns):
    """Hx and Hz with their signs, so that they commute over every field."""
    first, second = (numpy.eye(n, dtype=int) for n in (rows, columns))
    a = numpy.kron(first - numpy.roll(first, 1, axis=1), second)
    b = numpy.kron(first, second - numpy.roll(second, 1, axis=1))
    return numpy.hstack([a, b]), numpy.hstack([b.T, -a.T])


def diagonal(hx, hz):
    return numpy.block([[hx, 0 * hx], [0 * hz, hz]])


class PythonTest(unittest.TestCase):
    def test_quantum_codes(self):
        hx, hz = [[1, 1, 0, 0], [0, 0, 1, 1]], [[1, 1, 1, 1]]
        answer = mindist.css_distance(hx, numpy.array(hz))
        self.assertEqual((answer.distance, answer.dimension, len(answer.word)), (2, 1, 4))
        repetition = [[1, 1, 0], [0, 1, 1]]
        found = [mindist.css_distance([], repetition, sector) for sector in ("x", "z", None)]
        self.assertEqual([(each.distance, each.sector) for each in found], [(3, "x"), (1, "z"), (1, "z")])
        self.assertEqual(found[0].word, [1, 1, 1])
        five = ["XZZXI", "-IXZZX", "+X_XZZ", "Z X . X Z"]
        answer = mindist.stabilizer_distance(five)
        self.assertEqual((answer.distance, answer.dimension, len(answer.word), answer.sector), (3, 1, 10, None))
        self.assertEqual(mindist.count(mindist.Stabilizer(five)), [0, 0, 0, 30])
        words = []
        mindist.for_each_word(mindist.CSS([], repetition, "x"), words.append)
        self.assertEqual(words, [[1, 1, 1, 0, 0, 0]])
        gauge = ["XXII", "IIXX", "ZIZI", "IZIZ"]
        self.assertEqual(mindist.stabilizer_distance(gauge, subsystem=True).distance, 2)
        self.assertEqual(mindist.distance(mindist.Additive([[1, 1, 2], [2, 3, 2]])).word, [3, 2, 0])
        with self.assertRaisesRegex(mindist.Error, "rows 1 and 3 do not commute"):
            mindist.stabilizer_distance(gauge)
        for call, cause in [
            (lambda: mindist.css_distance(hx, repetition), "length"),
            (lambda: mindist.css_distance(hx, hz, "y"), "sector"),
            (lambda: mindist.stabilizer_distance(["XQ"]), "Pauli"),
            (lambda: mindist.stabilizer_distance(["XX"], q=3), "qubits"),
            (lambda: mindist.stabilizer_distance(repetition), "even"),
        ]:
            self.assertRaisesRegex(ValueError, cause, call)

    def test_questions(self):
        self.assertEqual(mindist.distance(TETRACODE, q=3).distance, 3)
        self.assertEqual(mindist.at_least(TETRACODE, 4, q=3).upper, 3)
        self.assertEqual(mindist.upper_bound(TETRACODE, 2, q=3).upper, 3)
        rows = numpy.random.default_rng(1).integers(0, 2, (50, 100))
        d = mindist.distance(rows).distance
        reached = mindist.upper_bound(rows, 2**60, target=d)
        self.assertEqual((reached.upper, sum(reached.word), reached.distance, reached.stopped), (d, d, None, False))
        self.assertGreater(reached.found_after, 0)
        self.assertGreater(mindist.upper_bound(rows, 100).times_met_again, 0)
        self.assertEqual(mindist.distance_to(TETRACODE, [1, 0, 1, 0], q=3).word, TETRACODE[0])
        self.assertEqual(mindist.count(TETRACODE, 4, q=3), [0, 0, 0, 8, 0])
        self.assertGreater(mindist.estimate(TETRACODE, q=3), 0)
        words = []
        mindist.for_each_word(TETRACODE, words.append, q=3)
        self.assertEqual((len(words), min(words)), (8, TETRACODE[1]))
        self.assertEqual(mindist.weight_distribution([[1] * 3000], parity_check=True)[1500], math.comb(3000, 1500))

    def test_arrays_of_any_type_and_order(self):
        matrix = LARGE[:9, :40:2]
        expected = min(sum(numpy.array([m >> i & 1 for i in range(9)]) @ matrix % 2) for m in range(1, 512))
        for array in (matrix, matrix.astype(bool), matrix.astype(float), numpy.asfortranarray(matrix), list(matrix)):
            answer = mindist.distance(array)
            self.assertEqual((answer.distance, sum(answer.word), answer.dimension), (expected, expected, 9))
        self.assertEqual(mindist.distance(numpy.zeros((0, 5))).distance, 5)

    def test_what_would_be_misread_is_refused(self):
        class Residue:
            def __index__(self):
                return 1

            __int__ = __index__

        masked = numpy.ma.array([[1, 1]], mask=[[0, 1]])
        for matrix in ([{0: 1, 1: 1}], [{0, 1}], ["0110"], "0110", [1, 0], masked, numpy.array([[1j]]), [[Residue()]]):
            self.assertRaises((TypeError, ValueError), mindist.distance, matrix)
        for entry, kind in [(256, int), (-1, "int8"), (0.5, float), (math.nan, float), (2**70, object)]:
            array = numpy.array([[1, 0, 1], [0, 1, entry]], kind)
            self.assertRaisesRegex(ValueError, "row 2, column 3", mindist.distance, array)

    @unittest.skipUnless(sys.platform == "linux", "other systems ignore the limit")
    def test_too_little_memory_is_an_error(self):
        script = """if True:
            import mindist, resource
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
            try:
                checks = [[1] * 46000, [j % 251 for j in range(46000)]]
                mindist.distance(checks, q=251, parity_check=True, threads=1, algorithm="windows")
            except mindist.Error as error:
                print(error)"""
        self.assertIn("memory", subprocess.check_output([sys.executable, "-c", script], text=True))

    def test_bad_input(self):
        for matrix, cause in [([[1, 0], [1]], "row 2"), ([[1, 256]], "column 2"), ([[0.5]], "0.5"), ([[-1]], "-1")]:
            self.assertRaisesRegex(ValueError, cause, mindist.distance, matrix)
        self.assertRaisesRegex(mindist.Error, "row 2, column 4", mindist.distance, TETRACODE)
        self.assertRaisesRegex(ValueError, "q is", mindist.distance, TETRACODE, q=2**32 + 3)
        self.assertRaisesRegex(TypeError, "thread", mindist.distance, TETRACODE, thread=1)
        self.assertRaisesRegex(mindist.Error, "itself", mindist.distance, TETRACODE, q=3, automorphisms=[[1, 0, 2, 3]])

    def test_stops(self):
        # A shell starts its background jobs with the signal ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with tempfile.TemporaryDirectory() as folder:
            seen = []

            def interrupt(progress):
                if progress.lower > 3 and not seen:
                    seen.append(progress.lower)
                    os.kill(os.getpid(), signal.SIGINT)

            self.assertRaises(KeyboardInterrupt, mindist.distance, LARGE, progress=interrupt, checkpoint=f"{folder}/a")
            answer = mindist.distance(LARGE, time_limit=0.3, checkpoint=f"{folder}/a")
        self.assertEqual((answer.distance, answer.stopped, answer.resumed), (None, True, True))
        self.assertTrue(pickle.loads(pickle.dumps(answer)).resumed)
        self.assertFalse(mindist.distance(HAMMING).resumed)
        self.assertGreaterEqual(answer.lower, seen[0])
        self.assertRaises(ZeroDivisionError, mindist.distance, LARGE, progress=lambda _: 1 / 0)

    def test_counts_past_64_bits_are_exact(self):
        even = [0 if weight % 2 else math.comb(100, weight) for weight in range(1, 52)]
        self.assertEqual(mindist.count([[1] * 100], 51, parity_check=True), [0, *even])

    def test_a_stopped_count_keeps_its_finished_weights(self):
        # Beside the large code, three words of weight 2, whose sums have the weights 4 and 6.
        pairs = numpy.kron(numpy.eye(3, dtype=int), [1, 1])
        rows = numpy.block([[LARGE, numpy.zeros((200, 6), int)], [numpy.zeros((3, 400), int), pairs]])
        with tempfile.TemporaryDirectory() as folder:
            with self.assertRaises(mindist.Error) as caught:
                mindist.count(rows, 35, time_limit=0.3, checkpoint=f"{folder}/a")
            counts = pickle.loads(pickle.dumps(caught.exception)).counts
            self.assertEqual(counts, ([0, 0, 3, 0, 3, 0, 1] + [0] * 28)[: len(counts)])
            self.assertTrue(counts and "a" in os.listdir(folder))
            for _ in range(2):
                self.assertEqual(mindist.count(HAMMING, 4, checkpoint=f"{folder}/b"), [0, 0, 0, 7, 7])
            with self.assertRaisesRegex(mindist.Error, "checkpoints serve"):
                mindist.for_each_word(HAMMING, print, checkpoint=f"{folder}/c")

    def test_an_estimate_is_a_float_with_a_range(self):
        for estimate in (mindist.estimate(HAMMING), mindist.estimate(SectorTest.CODE, sector="both")):
            copy = pickle.loads(pickle.dumps(estimate))
            self.assertIsInstance(copy, float)
            self.assertTrue(0 < copy.least_seconds <= estimate <= copy.most_seconds)


class TruthTest(unittest.TestCase):
    def test_at_least_means_what_it_says(self):
        for code, distance in [(HAMMING, 3), (mindist.Stabilizer(FIVE), 3), ([[0, 0, 0, 0]], 4)]:
            self.assertEqual([bool(mindist.at_least(code, d)) for d in range(9)], [d <= distance for d in range(9)])
        self.assertFalse(mindist.at_least(HAMMING, 4, lower_bound=4))

    def test_an_undecided_search_has_bounds_and_no_truth_value(self):
        for time_limit in (1e-9, 0.05):
            answer = mindist.at_least(LARGE, 35, time_limit=time_limit)
            self.assertTrue(answer.stopped and answer.lower < 35 <= answer.upper)
            self.assertRaisesRegex(mindist.Error, "whether d >= 35", bool, answer)

    def test_other_answers_are_true(self):
        self.assertTrue(mindist.distance(LARGE, time_limit=0.01))
        self.assertTrue(mindist.distance_to(HAMMING, HAMMING[0]))

    def test_answers_keep_their_form(self):
        answer = mindist.at_least(HAMMING, 7)
        fields = ["distance", "lower", "upper", "word", "dimension", "proof", "assumed", "stopped", "sector"]
        self.assertEqual(list(dataclasses.asdict(answer)), fields)
        self.assertEqual(answer, mindist.Answer(*dataclasses.astuple(answer)))
        for copy in (pickle.loads(pickle.dumps(answer)), dataclasses.replace(answer), mindist.Answer(**vars(answer))):
            self.assertEqual((copy, bool(copy), copy.sectors), (answer, False, None))
        error = pickle.loads(pickle.dumps(mindist.Error(-9, "late")))
        self.assertEqual((error.status, str(error)), (-9, "late"))


class SectorTest(unittest.TestCase):
    # A repetition code of length 3, with dX = 3 and dZ = 1.
    CODE = mindist.CSS([], [[1, 1, 0], [0, 1, 1]])

    def test_both(self):
        for answer in (
            mindist.css_distance([], self.CODE.hz, "both"),
            mindist.distance(self.CODE, sector="BOTH"),
            mindist.stabilizer_distance("ZZI IZZ", sector="both"),
        ):
            self.assertEqual((answer.distance, answer.sector, sum(answer.word), answer.dimension), (1, "z", 1, 1))
            self.assertEqual((answer.sectors["x"].word, answer.sectors["z"].distance), ([1, 1, 1], 1))
            self.assertEqual(pickle.loads(pickle.dumps(answer)), answer)
        answer = mindist.at_least(self.CODE, 2, sector="both")
        self.assertEqual([bool(each) for each in (answer, *answer.sectors.values())], [False, True, False])

    def test_each_sector_has_its_checkpoint(self):
        with tempfile.TemporaryDirectory() as folder:
            code = mindist.CSS(LARGE, [], "both")
            answer = mindist.distance(code, time_limit=0.3, checkpoint=f"{folder}/a")
            self.assertEqual((answer.stopped, answer.distance, answer.sectors["z"].distance), (True, 1, None))
            self.assertIn("a.z", os.listdir(folder))
            self.assertNotIn("a", os.listdir(folder))

    def test_one_sector_in_every_question(self):
        self.assertEqual(mindist.css_distance([], self.CODE.hz, "X").distance, 3)
        self.assertEqual(mindist.count(self.CODE, sector="Z"), [0, 3])
        self.assertTrue(mindist.at_least(mindist.Stabilizer(["ZZI", "IZZ"]), 3, sector="X"))

    def test_refusals(self):
        self.assertRaisesRegex(ValueError, "classical", mindist.distance, HAMMING, sector="both")
        self.assertRaisesRegex(ValueError, "two distances", mindist.count, self.CODE, sector="both")
        self.assertRaisesRegex(ValueError, "made with", mindist.distance, mindist.CSS([], HAMMING, "x"), sector="z")
        self.assertRaisesRegex(mindist.Error, "CSS", mindist.stabilizer_distance, FIVE, sector="both")
        self.assertRaisesRegex(TypeError, "hz is missing", mindist.css_distance, HAMMING)


class NegativeEntryTest(unittest.TestCase):
    def test_they_are_residues(self):
        for q in (2, 3, 7, 251):
            rows = numpy.random.default_rng(q).integers(max(1 - q, -128), min(q, 128), (2, 6))
            words = numpy.array(list(itertools.product(range(q), repeat=2))) @ rows % q
            expected = numpy.bincount(numpy.count_nonzero(numpy.unique(words, axis=0), axis=1), minlength=7).tolist()
            for form in (rows, rows.astype("int8"), rows.astype(float), rows.tolist(), list(rows)):
                self.assertEqual(mindist.weight_distribution(form, q=q), expected)
                self.assertEqual(mindist.distance_to(form, -rows[0], q=q).word, (-rows[0] % q).tolist())
            self.assertEqual(mindist.css_distance(*toric(3, 4), q=q).distance, 3)
        self.assertEqual(mindist.stabilizer_distance(five_qudit_rows(), q=5).distance, 3)

    def test_refusals(self):
        for entry, q, cause in [(-1, None, "give q"), (-1, 4, "prime"), (-3, 3, "from -2"), (-0.5, 3, "whole")]:
            for form in ([[1, entry]], numpy.array([[1, entry]])):
                self.assertRaisesRegex(ValueError, f"row 1, column 2.*{cause}", mindist.distance, form, q=q)


class PauliTest(unittest.TestCase):
    def test_every_spelling_of_the_five_qubit_code(self):
        sparse = ["X0*Z1*Z2*X3", "X1*Z2*Z3*X4", "X0*X2*Z3*Z4", "Z0*X1*X3*Z4"]
        spellings = [separator.join(FIVE) for separator in (" ", ",", "; ", "\n", ",\r\n", "\t", " -", "+i", " - ")]
        spellings += [[" ".join(FIVE)], ["XZZXI IXZZX", "XIXZZ ZXIXZ"], ["XZZXI IXZZX XIXZZ", "ZXIXZ"], iter(FIVE)]
        spellings += [[separator.join(string) for string in FIVE] for separator in " ,"]
        spellings += [[string.replace("*", separator) for string in sparse] for separator in ("", " ", " * ")]
        spellings += [
            " ".join(sparse),
            [*FIVE[:2], *sparse[2:]],
            numpy.array(FIVE),
            "-X Z Z X I +I X Z Z X, XIXZZ ZXIXZ",
        ]
        spellings += [["XZZ XI", "IXZ ZX", "XIX ZZ", "ZXI XZ"], [[1, 0, 0, 1, 0, 0, 1, 1, 0, 0], *FIVE[1:]]]
        for spelling in spellings:
            with self.subTest(spelling):
                answer = mindist.stabilizer_distance(spelling)
                self.assertEqual((answer.distance, answer.dimension, len(answer.word)), (3, 1, 10))

    def test_blocks_of_one_generator(self):
        answer = mindist.stabilizer_distance(SHOR)
        self.assertEqual((answer.distance, len(answer.word)), (3, 18))

    def test_what_could_be_misread_is_refused(self):
        for strings, cause in [
            ("XZZXI IXZZX XIXZ ZXIXZ", "length 4"),
            (["XZZXI", "IXZZ"], "length 4"),
            ("XZZXI IXZZX (third) XIXZZ", "third"),
            ("XXXX\nZZZZ\n\nXXII", "blank line"),
            (["XXXX", ""], "empty"),
            (",", "no Pauli string"),
            ("XXXX -", "sign"),
            ("xxxx", "no Pauli string"),
            (["XX XX", "ZZ ZZ"], "one generator or several"),
            (["X1*X2*X3*X4", "Z1*Z2*Z3*Z4"], "count from 0"),
            ("X0 X1 Z0 Z1", "twice"),
            ("X0*X1 Z2", "factors or generators"),
            ("X0**X1", "no Pauli string"),
            ("X0*X1*", "no Pauli string"),
            (["XXXX", "Z0*Z4"], "there are 4 qubits"),
            ("X999999999", "qubit 0"),
        ]:
            self.assertRaisesRegex(ValueError, cause, mindist.stabilizer_distance, strings)
        self.assertRaisesRegex(
            ValueError, "or several", mindist.stabilizer_distance, ["XI IX", "ZZ YZ"], subsystem=True
        )
        self.assertRaises(TypeError, mindist.stabilizer_distance, {"X": ["XX"], "Z": ["ZZ"]})

    def test_long_strings_stay_sparse(self):
        # As a dense matrix these would pass the limit of 2^31 entries.
        strings = [f"Z{qubit}*Z{qubit + 1}" for qubit in range(33_000)]
        self.assertEqual(mindist.stabilizer_distance(strings, sector="x").distance, 33_001)


class WarningTest(unittest.TestCase):
    def test_stabilizers_are_noticed(self):
        checks = numpy.array([[j >> i & 1 for j in range(1, 8)] for i in range(3)])
        cases = [(five_qudit_rows() % q, q) for q in (2, 3, 5)] + [(five_qudit_rows() % 3, 9)]
        cases += [(diagonal(checks, checks), 2), (diagonal(*toric(6, 6)), 3), (diagonal(*numpy.ones((2, 1, 4))), 2)]
        for (rows, q), parity_check in itertools.product(cases, (False, True)):
            with self.assertWarnsRegex(mindist.StabilizerWarning, "Stabilizer") as caught:
                mindist.at_least(rows, 2, q=q, parity_check=parity_check)
            self.assertEqual(caught.filename, __file__)

    def test_ordinary_matrices_pass(self):
        random = numpy.random.default_rng(1)
        sizes = [(2, 2, 8), (2, 3, 8), (2, 4, 10), (2, 5, 12), (3, 2, 8), (3, 3, 10), (4, 3, 8)]
        cases = [(random.integers(0, q, (k, n)), q) for q, k, n in sizes for _ in range(100)]
        points = numpy.arange(64)
        for order in (1, 2):
            monomials = [m for m in points if bin(m).count("1") <= order]
            cases.append(([points & m == m for m in monomials], 2))
        half = random.integers(0, 2, (12, 12))
        identity, symmetric = numpy.eye(12), half ^ half.T
        cases += [(numpy.hstack(pair), 2) for pair in itertools.permutations([identity, symmetric])]
        cases += [(numpy.hstack([half, factor * half]), 3) for factor in (0, 1, 2)]
        cases += [(checks, 3) for checks in toric(6, 6)]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for rows, q in cases:
                mindist.at_least(rows, 1, q=q, threads=1)
            mindist.stabilizer_distance(five_qudit_rows(), q=3)
        self.assertEqual(caught, [])
