"""The Python module on the real library."""

import math
import os
import signal
import subprocess
import sys
import tempfile
import unittest

import mindist
import numpy

TETRACODE = [[1, 0, 1, 1], [0, 1, 1, 2]]
LARGE = numpy.random.default_rng(1).integers(0, 2, (200, 400))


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
            (lambda: mindist.css_distance(hx, hz, "both"), "sector"),
            (lambda: mindist.stabilizer_distance(["XQ"]), "Pauli"),
            (lambda: mindist.stabilizer_distance(["XX"], q=3), "qubits"),
            (lambda: mindist.stabilizer_distance(repetition), "even"),
        ]:
            self.assertRaisesRegex(ValueError, cause, call)

    def test_questions(self):
        self.assertEqual(mindist.distance(TETRACODE, q=3).distance, 3)
        self.assertEqual(mindist.at_least(TETRACODE, 4, q=3).upper, 3)
        self.assertEqual(mindist.upper_bound(TETRACODE, 2, q=3).upper, 3)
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
                mindist.distance([[1] * 46000, [j % 251 for j in range(46000)]], q=251, parity_check=True, threads=1)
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
        self.assertEqual((answer.distance, answer.stopped), (None, True))
        self.assertGreaterEqual(answer.lower, seen[0])
        self.assertRaises(ZeroDivisionError, mindist.distance, LARGE, progress=lambda _: 1 / 0)
