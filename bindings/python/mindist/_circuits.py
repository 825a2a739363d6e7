"""Stim's circuits and detector error models, which every function takes in place of a matrix."""

from __future__ import annotations

import os
from collections.abc import Iterable
from ctypes import c_int, c_size_t
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._abi import library
from ._files import Code, made, read
from ._matrix import natural
from ._types import Answer

_MOST_OBSERVABLES = 1 << 16


@dataclass(frozen=True)
class CircuitAnswer(Answer):
    """The answer for a circuit or an error model. `dimension` counts its observables, and `word` is None.

    `faults` has the places of the witness among the `error` instructions of the unrolled model, and `observables` those
    that the witness flips, both from 0. Both are None if the search was stopped before it had a witness.
    """

    faults: list[int] | None = None
    observables: list[int] | None = None
    _source: Any = field(default=None, repr=False, compare=False)

    @property
    def explanations(self) -> list[Any] | None:
        """For a circuit, Stim's `ExplainedError` for each of `faults`: the gates and the ticks at which it can occur."""
        if self.faults is None or not _is_circuit(self._source):
            return None
        if "_explanations" not in vars(self):
            object.__setattr__(self, "_explanations", _explained(self._source, self.faults))
        return list(vars(self)["_explanations"])


# Stim is imported only to read the file of a circuit. Its objects are known by their methods.
def _is_circuit(source: Any) -> bool:
    return hasattr(source, "explain_detector_error_model_errors")


def _is_model(source: Any) -> bool:
    return hasattr(source, "num_errors") and hasattr(source, "num_observables")


def _model_of(circuit: Any) -> Any:
    return circuit.detector_error_model(approximate_disjoint_errors=True)


def _error_at(model: Any, place: int, shift: int = 0) -> list[str]:
    """The targets of the fault with this place in the unrolled model, which is not unrolled for that."""
    for instruction in model:
        if instruction.type == "repeat":
            body = instruction.body_copy()
            turns = (
                min(instruction.repeat_count, place // body.num_errors) if body.num_errors else instruction.repeat_count
            )
            place, shift = place - turns * body.num_errors, shift + turns * _shift_of(body)
            if turns < instruction.repeat_count:
                return _error_at(body, place, shift)
        elif instruction.type == "shift_detectors":
            shift += instruction.targets_copy()[0]
        elif instruction.type == "error":
            if place == 0:
                targets = instruction.targets_copy()
                return [
                    f"D{target.val + shift}" if target.is_relative_detector_id() else str(target) for target in targets
                ]
            place -= 1
    raise IndexError("the model has no such fault")


def _shift_of(model: Any) -> int:
    blocks = sum(each.repeat_count * _shift_of(each.body_copy()) for each in model if each.type == "repeat")
    return int(blocks + sum(each.targets_copy()[0] for each in model if each.type == "shift_detectors"))


def _explained(circuit: Any, faults: list[int]) -> list[Any]:
    model = _model_of(circuit)
    symptoms = [_error_at(model, fault) for fault in faults]
    wanted = type(model)("\n".join(f"error(1) {' '.join(targets)}" for targets in symptoms))
    # Stim gives them in an order of its own.
    by_symptoms = {
        frozenset(str(term.dem_target) for term in explanation.dem_error_terms): explanation
        for explanation in circuit.explain_detector_error_model_errors(dem_filter=wanted)
    }
    return [by_symptoms[frozenset(targets)] for targets in symptoms]


def as_error_model(source: Any, observables: Iterable[int] | int | None) -> Any:
    """The library's model of one of Stim's objects, with only these observables. Anything else is returned as it is."""
    if _is_circuit(source) or _is_model(source):
        text = str(_model_of(source) if _is_circuit(source) else source).encode()
        source = made("mindist_problem_error_model", text, c_size_t(len(text)), takes_options=True)
    if observables is None:
        return source
    if not (isinstance(source, Code) and source.kind == "error model"):
        raise ValueError("observables goes with a circuit or an error model; a code takes logicals")
    listed = observables if isinstance(observables, Iterable) else [observables]
    numbers = [natural(number, "an observable") for number in listed]
    return made("mindist_problem_with_observables", source._problem, (c_int * len(numbers))(*numbers), len(numbers))


def load(source: Any) -> Any:
    """A circuit or a model, from a path if that is given. A circuit stays Stim's, so that its faults can be explained."""
    if isinstance(source, (str, os.PathLike)):
        if Path(source).suffix.lower() == ".stim":
            try:
                import stim
            except ImportError:
                pass
            else:
                return stim.Circuit(Path(source).read_text(encoding="utf-8-sig"))
        source = read(source)[0]
    if not (_is_circuit(source) or _is_model(source) or isinstance(source, Code) and source.kind == "error model"):
        raise TypeError(
            "a stim.Circuit, a stim.DetectorErrorModel or the path of one is expected; a code goes to `distance`"
        )
    return source


def faults_in(word: bytes) -> list[int]:
    faults = [word.find(1)]
    while faults[-1] >= 0:
        faults.append(word.find(1, faults[-1] + 1))
    return faults[:-1]


def witness_fields(model: Code, source: Any, word: bytes | None) -> dict[str, Any]:
    """What a `CircuitAnswer` has beyond an `Answer`."""
    if word is None:
        return {}
    flipped = (c_int * _MOST_OBSERVABLES)()
    count = library().mindist_problem_flipped_observables(model._problem, word, flipped, len(flipped), None)
    # The caller may change the circuit later.
    circuit = source.copy() if _is_circuit(source) else None
    return {"faults": faults_in(word), "observables": flipped[:count], "_source": circuit}
