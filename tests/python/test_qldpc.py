"""The Python package with the real qLDPC and Stim. qLDPC's own exact distances are the oracle."""

import unittest

import mindist
import numpy
import qldpc
import stim
from qldpc.objects import Pauli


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
            self.assertEqual(mindist.stabilizer_distance(code).distance, code.get_distance_exact())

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
        self.assertEqual(mindist.stabilizer_distance(qldpc.codes.FiveQuditCode(5)).distance, 3)
        self.assertRaisesRegex(TypeError, "Pauli", mindist.distance, strings)
