"""The Python package with the real qLDPC and Stim. The oracles are qLDPC's distances and lists of all words."""

import itertools
import unittest

import galois
import mindist
import numpy
import qldpc
import stim
from qldpc.objects import Pauli

GF8 = galois.GF(8, irreducible_poly="x^3+x^2+1", compile="python-calculate")


def random_group(qubits, generators, seed):
    """The images of the first Z operators under a seeded Clifford circuit."""
    random = numpy.random.default_rng(seed)
    circuit = stim.Circuit()
    for _ in range(12 * qubits):
        first, second = map(int, random.choice(qubits, 2, replace=False))
        circuit.append(str(random.choice(["H", "S", "SQRT_X"])), [first])
        circuit.append("CX", [first, second])
    return [circuit.to_tableau().z_output(index) for index in range(generators)]


class QldpcTest(unittest.TestCase):
    def test_css_codes(self):
        classical = [qldpc.codes.ClassicalCode.random(bits, bits - 2, seed=bits) for bits in (4, 5, 6)]
        codes = [qldpc.codes.HGPCode(first, second) for first in classical for second in classical]
        codes += [qldpc.codes.SurfaceCode(4, 6), qldpc.codes.ToricCode(6), qldpc.codes.BaconShorCode(3, 5)]
        codes += [qldpc.codes.SurfaceCode(2, 3, field=3)]
        for given in codes:
            # A new object knows no distance from its construction.
            code = qldpc.codes.CSSCode(given.matrix_x, given.matrix_z)
            for sector, pauli in (("x", Pauli.X), ("z", Pauli.Z)):
                answer = mindist.css_distance(code.matrix_x, code.matrix_z, sector, subsystem=code.is_subsystem_code)
                self.assertEqual((answer.dimension, answer.distance), (code.dimension, code.get_distance_exact(pauli)))
                self.assertEqual(mindist.css_distance(code, sector=pauli), answer)
                self.assertEqual(mindist.distance(code, sector="both").sectors[sector].distance, answer.distance)
            d = code.get_distance_exact()
            for form in (code, qldpc.codes.QuditCode(code.matrix)):
                for question in (mindist.distance, mindist.css_distance, mindist.stabilizer_distance):
                    self.assertEqual(question(form).distance, d)
                self.assertEqual([bool(mindist.at_least(form, each)) for each in (d, d + 1)], [True, False])

    def test_stabilizer_and_subsystem_codes(self):
        for seed in range(20):
            qubits = 12 + seed % 10
            strings = random_group(qubits, qubits - 1 - seed % 3, seed)
            # One generator of another group makes a gauge qubit.
            strings += random_group(qubits, seed % 2, seed + 100)
            matrix = numpy.array([numpy.concatenate(string.to_numpy()) for string in strings], dtype=int)
            code = qldpc.codes.QuditCode(matrix)
            answer = mindist.stabilizer_distance(strings, subsystem=code.is_subsystem_code)
            self.assertEqual((answer.dimension, answer.distance), (code.dimension, code.get_distance_exact()))
            self.assertEqual(mindist.stabilizer_distance(code).distance, answer.distance)
            self.assertEqual(mindist.distance(code).distance, answer.distance)
        self.assertEqual(mindist.stabilizer_distance(qldpc.codes.FiveQuditCode(5)).distance, 3)
        self.assertRaisesRegex(TypeError, "Pauli", mindist.distance, strings)

    def test_classical_codes(self):
        for field in (galois.GF2, galois.GF(3), GF8):
            code = qldpc.codes.ClassicalCode(field.Random((4, 7), seed=1))
            generator = code.generator
            messages = field(list(itertools.product(range(field.order), repeat=len(generator))))
            words = sum((messages[:, [i]] * row for i, row in enumerate(generator)), field(0)).tolist()
            weights = numpy.count_nonzero(words, axis=1)
            d, found = weights[1:].min(), []
            self.assertEqual(mindist.weight_distribution(code), numpy.bincount(weights, minlength=8).tolist())
            mindist.for_each_word(code, found.append)
            self.assertCountEqual(found, [word for word, weight in zip(words, weights) if weight == d])
            self.assertEqual(mindist.count(code)[d], len(found))
            self.assertIn(mindist.in_field(mindist.distance(code).word, code).tolist(), found)
            self.assertEqual([bool(mindist.at_least(code, each)) for each in (d, d + 1)], [True, False])
            self.assertEqual(mindist.upper_bound(code, 5).upper, d)
            self.assertEqual(mindist.distance_to(code, generator[0]).distance, 0)
            self.assertGreater(mindist.estimate(code), 0)

    def test_other_questions(self):
        steane, five = qldpc.codes.SteaneCode(), qldpc.codes.FiveQubitCode()
        # Steane's code has seven operators of weight 3 for each of X, Y and Z.
        self.assertEqual([mindist.count(code)[3] for code in (steane, mindist.Stabilizer(steane), five)], [14, 21, 30])
        self.assertEqual(mindist.css_distance(steane.code_x, steane.code_z).distance, 3)
        for code in (steane, five):
            self.assertEqual(mindist.upper_bound(code, 5).upper, 3)
            self.assertGreater(mindist.estimate(code), 0)

    def test_other_fields(self):
        # Scaling a qudit's X by a and its Z by 1/a keeps the weights, and brings in elements outside the prime field.
        code = qldpc.codes.SurfaceCode(2, 3)
        scales = GF8([1, 2, 3, 4, 5, 6])
        scaled = qldpc.codes.CSSCode(GF8(code.matrix_x) * scales, GF8(code.matrix_z) / scales, is_subsystem_code=False)
        self.assertEqual(mindist.stabilizer_distance(scaled).distance, 2)
        answer = mindist.distance(scaled, sector="x")
        self.assertFalse((scaled.matrix_z * mindist.in_field(answer.word, scaled)).sum(axis=1).any())
        self.assertWarns(mindist.StabilizerWarning, mindist.distance, scaled.matrix)
        large = qldpc.codes.SurfaceCode(3, field=17)
        found = [question(large) for question in (mindist.distance, mindist.stabilizer_distance)]
        self.assertEqual([(answer.distance, len(answer.word)) for answer in found], [(3, 9), (3, 18)])
        self.assertRaisesRegex(ValueError, "all X or all Z", mindist.count, mindist.Stabilizer(large))

    def test_questions_without_meaning(self):
        hamming, steane, five = qldpc.codes.HammingCode(3), qldpc.codes.SteaneCode(), qldpc.codes.FiveQubitCode()
        for call, cause in [
            (lambda: mindist.distance(hamming, parity_check=True), "this is a code"),
            (lambda: mindist.distance(hamming, q=3), "q is 3"),
            (lambda: mindist.distance(hamming, sector="x"), "classical"),
            (lambda: mindist.stabilizer_distance(hamming), "linear code"),
            (lambda: mindist.css_distance(hamming), "hz is missing"),
            (lambda: mindist.css_distance(five), "both X and Z"),
            (lambda: mindist.css_distance(steane, "x"), "needs no hz"),
            (lambda: mindist.distance(steane, sector=Pauli.Y), "the sector is"),
            (lambda: mindist.distance(steane, parity_check=True), "linear"),
            (lambda: mindist.distance(mindist.Additive(five)), "quantum code"),
            (lambda: mindist.covering_radius(steane), "linear"),
            (lambda: mindist.distance_to(five, [0] * 10), "linear"),
        ]:
            self.assertRaisesRegex((TypeError, ValueError, mindist.Error), cause, call)


class StimTest(unittest.TestCase):
    def test_a_tableau_is_its_state(self):
        for seed in range(5):
            strings = random_group(8, 8, seed)
            group = [stim.PauliString(8)]
            for string in strings:
                group += [string * member for member in group]
            for question in (mindist.distance, mindist.stabilizer_distance):
                answer = question(stim.Tableau.from_stabilizers(strings))
                self.assertEqual((answer.dimension, answer.distance), (0, min(each.weight for each in group[1:])))

    def test_sparse_strings(self):
        texts = ["X0*Z1*Z2*X3", "-X1*Z2*Z3*X4", "X0*X2*Z3*Z4", "Z0*X1*X3*Z4"]
        self.assertEqual(mindist.stabilizer_distance([stim.PauliString(text) for text in texts]).distance, 3)
        self.assertEqual(mindist.stabilizer_distance(stim.PauliString("-iXY")).dimension, 1)
        self.assertRaisesRegex(ValueError, "length 3", mindist.stabilizer_distance, [stim.PauliString("Z2"), "XX"])
        chain = [stim.PauliString(f"Y{qubit}*Y{qubit + 1}") for qubit in range(800)] + [stim.PauliString("Z" * 801)]
        answer = mindist.at_least(mindist.Stabilizer(chain), 3)
        self.assertEqual((answer.dimension, answer.upper), (0, 2))
