"""Circuits and error models against the real Stim."""

import itertools
import os
import random
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import mindist
import numpy
import stim

NOISE = {
    "after_clifford_depolarization": 0.001,
    "after_reset_flip_probability": 0.002,
    "before_measure_flip_probability": 0.003,
    "before_round_data_depolarization": 0.004,
}


def memory(task, distance, rounds=None):
    return stim.Circuit.generated(task, distance=distance, rounds=rounds or distance, **NOISE)


def replayed(model, fault_sets):
    """The detectors and the observables that Stim's sampler gives for each set of faults."""
    errors = numpy.zeros((len(fault_sets), model.num_errors), dtype=bool)
    for row, faults in zip(errors, fault_sets):
        row[list(faults)] = True
    return model.compile_sampler().sample(len(fault_sets), recorded_errors_to_replay=errors)[:2]


def random_model(rng, depth=0):
    lines = []
    for _ in range(rng.randint(1, 4)):
        kind = rng.random()
        if kind < 0.2 and depth < 2:
            lines += [f"repeat {rng.randint(1, 2)} {{", random_model(rng, depth + 1), "}"]
        elif kind < 0.35:
            lines.append(f"shift_detectors(1, 0.5) {rng.randint(0, 1)}")
        else:
            targets = ["D0", "D1", "D2", "D0", "D1", "D2", "L0", "L1", "L66"]
            parts = [" ".join(rng.choices(targets, k=rng.randint(1, 2))) for _ in range(rng.randint(1, 2))]
            lines.append(f"error{rng.choice(['', '[a tag]'])}({rng.choice([0, 0.125, 0.25, 0.5])}) {' ^ '.join(parts)}")
    return "\n".join(lines)


class Models(unittest.TestCase):
    def check_witness(self, model, answer):
        detectors, observables = replayed(model, [answer.faults])
        self.assertEqual((len(answer.faults), detectors.any()), (answer.upper, False))
        self.assertEqual(numpy.flatnonzero(observables[0]).tolist(), answer.observables)
        self.assertTrue(answer.observables)

    def test_random_texts_agree_with_all_sets_in_the_sampler(self):
        rng, distances = random.Random(1), set()
        with tempfile.TemporaryDirectory() as folder:
            for _ in range(300):
                text = "\n".join([random_model(rng), random_model(rng), "logical_observable L66"])
                model, path = stim.DetectorErrorModel(text), Path(folder) / "model.txt"
                chances = [each.args_copy()[0] for each in model.flattened() if each.type == "error"]
                possible = [fault for fault, chance in enumerate(chances) if chance]
                if not 0 < len(possible) <= 11:
                    continue
                path.write_text(text)
                chosen = rng.choice([None, [0], [1, 66]])
                sets = [each for size in range(1, 12) for each in itertools.combinations(possible, size)]
                detectors, observables = replayed(model, sets)
                is_error = ~detectors.any(axis=1) & observables[:, chosen or slice(None)].any(axis=1)
                errors = list(itertools.compress(sets, is_error))
                if not errors:
                    self.assertRaisesRegex(mindist.Error, "no set of faults", mindist.circuit_distance, path, chosen)
                    continue
                lightest = [each for each in errors if len(each) == len(errors[0])]
                self.assertIn(tuple(mindist.circuit_distance(path, chosen).faults), lightest, text)
                counts = mindist.count(model, observables=chosen)
                self.assertEqual(counts, [0] * len(errors[0]) + [len(lightest)], text)
                expected = sum(numpy.prod([chances[fault] for fault in each]) for each in lightest)
                self.assertAlmostEqual(counts.probability, expected)
                distances.add(len(errors[0]))
        self.assertGreaterEqual(distances, {1, 2, 3})

    def test_graphlike_models_agree_with_the_shortest_graphlike_error(self):
        tasks = "repetition_code:memory", "surface_code:rotated_memory_x", "surface_code:unrotated_memory_z"
        for task, distance, decompose in itertools.product(tasks, (2, 3, 6, 9), (False, True)):
            model = memory(task, distance).detector_error_model(decompose_errors=decompose)
            answer = mindist.circuit_distance(model)
            self.assertEqual(answer.distance, len(model.shortest_graphlike_error()), (task, distance))
            self.check_witness(model, answer)

    def test_colour_circuits_agree_with_an_uncut_search_of_stim(self):
        for distance in (3, 5):
            circuit = memory("color_code:memory_xyz", distance, rounds=3)
            found = circuit.search_for_undetectable_logical_errors(
                dont_explore_detection_event_sets_with_size_above=8,
                dont_explore_edges_with_degree_above=100,
                dont_explore_edges_increasing_symptom_degree=False,
            )
            answer = mindist.circuit_distance(circuit)
            self.assertEqual(answer.distance, len(found))
            self.check_witness(circuit.detector_error_model(), answer)

    def test_every_question_takes_a_circuit(self):
        circuit = memory("surface_code:rotated_memory_z", 3)
        self.assertEqual([bool(mindist.at_least(circuit, d)) for d in (3, 4)], [True, False])
        self.check_witness(circuit.detector_error_model(), mindist.upper_bound(circuit, 10, observables=0))
        self.assertLess(mindist.estimate(circuit), 10)
        listed = []
        self.assertEqual(mindist.for_each_word(circuit, listed.append), mindist.count(circuit))
        detectors, observables = replayed(circuit.detector_error_model(), listed)
        self.assertEqual((detectors.any(), observables.all(), len(set(map(tuple, listed)))), (False, True, len(listed)))
        self.assertRaisesRegex(mindist.Error, "no observable 1", mindist.circuit_distance, circuit, 1)
        self.assertRaisesRegex(TypeError, "a code goes to", mindist.circuit_distance, [[1, 1]])


class Circuits(unittest.TestCase):
    def test_the_explained_gates_cause_a_logical_error_in_the_simulator(self):
        for task, distance in (("surface_code:rotated_memory_x", 5), ("color_code:memory_xyz", 5)):
            circuit = memory(task, distance).flattened()
            answer = mindist.circuit_distance(circuit)
            faulty = [stim.Circuit() for _ in circuit]
            for explanation in answer.explanations:
                location = explanation.circuit_error_locations[0]
                for target in (each.gate_target for each in location.flipped_pauli_product):
                    faulty[location.stack_frames[0].instruction_offset].append(
                        f"{target.pauli_type}_ERROR", target.value, 1
                    )
            replay = stim.Circuit()
            for index, faults in enumerate(faulty):
                replay += circuit[index : index + 1].without_noise() + faults
            detectors, observables = replay.compile_detector_sampler().sample(1, separate_observables=True)
            self.assertEqual((detectors.any(), observables.all()), (False, True))

    def test_explanations_follow_the_faults_through_repeat_blocks(self):
        circuit = memory("surface_code:rotated_memory_z", 3, rounds=40)
        errors = [each for each in circuit.detector_error_model().flattened() if each.type == "error"]
        faults = list(range(0, len(errors), 97))
        answer = mindist.CircuitAnswer(None, 0, 0, None, 1, "", False, False, faults=faults, _source=circuit)
        for fault, explanation in zip(faults, answer.explanations, strict=True):
            self.assertEqual([term.dem_target for term in explanation.dem_error_terms], errors[fault].targets_copy())

    def test_the_library_runs_the_command_or_the_module_of_stim(self):
        circuit = memory("surface_code:rotated_memory_z", 3, rounds=12)
        expected = mindist.circuit_distance(circuit, threads=1)
        with tempfile.TemporaryDirectory() as folder:
            path, only_python = Path(folder) / "circuit.txt", Path(folder) / "python3"
            circuit.to_file(path)
            only_python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
            only_python.chmod(0o755)
            for programs in (Path(sys.executable).parent, folder):
                with mock.patch.dict(os.environ, PATH=str(programs)):
                    self.assertEqual(mindist.circuit_distance(path, threads=1), expected)
            path.write_text("RX 0\nM 0\nDETECTOR rec[-1]\n")
            with mock.patch.dict(os.environ, PATH=folder):
                self.assertRaisesRegex(mindist.Error, "Stim refuses.*non-deterministic", mindist.read, path)

    @unittest.skipUnless("MINDIST_CIRCUITS" in os.environ, "needs other people's circuits")
    def test_published_distances(self):
        published = {"surface_11": 11, "midout_11": 6, "superdense_9": 9, "transversal_epr_5": 5}
        for name, d in {**published, "bicycle_72": 6, "bicycle_90": 8, "bicycle_108": 8, "bicycle_144": 10}.items():
            self.assertEqual(mindist.circuit_distance(Path(os.environ["MINDIST_CIRCUITS"], f"{name}.stim")).distance, d)


if __name__ == "__main__":
    unittest.main()
