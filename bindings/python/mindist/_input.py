"""The code of a call, the rows that restrict its words, and the numbering of their field."""

from __future__ import annotations

import array
import functools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ._abi import ERROR_ARGUMENT, METRICS
from ._circuits import as_error_model, faults_in
from ._field import UNCHANGED, Field
from ._files import Code
from ._lookalike import warn_of_stabilizers
from ._matrix import check_size, field_of, natural, read_word
from ._pauli import is_pauli, read_paulis
from ._quantum import Subject, read_subject
from ._types import Error, Options


class Input:
    """`subject` and `restriction` are in the library's numbering. Words go in and out in the caller's."""

    def __init__(self, matrix: Any, options: Options, is_warned: bool = True) -> None:
        q = None if options.get("q") is None else natural(options["q"], "q")
        self.source = matrix
        matrix = as_error_model(matrix, options.get("observables"))
        subject = read_subject(matrix, q, options.get("sector"), bool(options.get("parity_check")))
        self.field = subject.matrix.field
        if self.field and q is not None and q != self.field.q:
            raise ValueError(f"q is {q}, but the matrix is over {self.field}")
        self.stated_q = self.field.q if self.field else subject.held.q if subject.held else q
        usual_q = 4 if subject.kind in ("additive", "z4") else 2
        self.q = usual_q if self.stated_q is None else self.stated_q
        self.n = natural(subject.length(), "n")
        self.punctured = None
        if options.get("punctured") is not None:
            self.punctured = sorted({natural(column, "a punctured column", self.n) for column in options["punctured"]})
            self.n -= len(self.punctured)
        # The bytes of a word as the library holds it.
        self.word_length = self.n * (2 if subject.kind in ("css", "stabilizer") or self.q > 256 else 1)
        self.metric = options.get("metric")
        if self.metric is not None and self.metric not in METRICS:
            raise ValueError(f"the metric is {self.metric!r}, and not one of {', '.join(METRICS)}")
        self.outer = None if options.get("inside") is None else self._take_outer_code(options)
        self.to_library = self.field.to_library() if self.field else UNCHANGED
        self.subject = self._for_library(subject)
        # The option "logicals" or "outside", and its rows.
        self.restriction: tuple[str, Subject] | None = None
        logicals, outside = options.get("logicals"), options.get("outside")
        if logicals is not None and outside is not None:
            raise ValueError("give logicals or outside, and not both")
        if logicals is not None:
            self.restriction = "logicals", self._take_rows(logicals, "logicals")
        elif outside is not None:
            self.restriction = "outside", self._take_rows(outside, "outside")
        if is_warned and subject.kind == "linear" and not subject.matrix.is_code:
            warn_of_stabilizers(self.subject.matrix, self.q)

    def _for_library(self, subject: Subject) -> Subject:
        matrix = subject.matrix
        natural(matrix.k, "k")
        if matrix.places and subject.kind == "linear" and not subject.parity_check:
            check_size(matrix.k, matrix.n)
        if self.to_library == UNCHANGED:
            return subject
        return replace(subject, matrix=replace(matrix, entries=_translated(matrix.entries, self.to_library)))

    def _take_outer_code(self, options: Options) -> Input:
        """Plain integers are over GF(`inside_q`), or else over the field of the code."""
        outer, q = options["inside"], options.get("inside_q")
        try:
            if q is None and (isinstance(outer, Code) or _names_field(outer)):
                return Input(outer, {}, is_warned=False)
            return Input(outer, {"q": self.q if q is None else q}, is_warned=False)
        except (TypeError, ValueError) as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(f"inside: {error}") from None

    def _check_field(self, field: Field | None, name: str) -> None:
        """Entries that name no field are numbered as those of the code are."""
        if field and not (
            self.field.contains(field) if self.field else field.q == self.q and field.to_library() == UNCHANGED
        ):
            raise ValueError(f"{name} is over {field}, and the code over {self._field_name()}")

    def _field_name(self) -> str:
        return str(self.field or f"GF({self.q}) (Conway)")

    def _take_rows(self, rows: Any, name: str) -> Subject:
        """The value of the option `logicals` or `outside`."""
        if self.subject.sector == "both":
            raise ValueError(f"{name} goes with one sector, 'x' or 'z', and not with both")
        if isinstance(rows, Code) and (rows.q != self.q or self.to_library != UNCHANGED):
            raise ValueError(f"{name} is over GF({rows.q}) (Conway), and the code over {self._field_name()}")
        if isinstance(rows, list) and not rows:
            rows = [bytes(self.n)]
        try:
            subject = read_subject(rows, self.stated_q, None, False)
        except (TypeError, ValueError) as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(f"{name}: {error}") from None
        if subject.kind != "linear":
            raise TypeError(f"{name} must be a plain matrix, and not a quantum or an additive code")
        # Some files are read as checks unless the caller says otherwise, and their dual would be taken for the logicals.
        if name == "logicals" and subject.matrix.is_code and not (subject.held and subject.held._format.generator):
            raise TypeError("logicals must be a matrix, or a file that was read with generator=True, and not a code")
        if subject.matrix.n != self.n:
            raise ValueError(f"{name} has length {subject.matrix.n}, and the code {self.n}")
        self._check_field(subject.matrix.field, name)
        return self._for_library(subject)

    def take_word(self, word: Any) -> bytes:
        if self.subject.kind != "linear":
            cause = "over Z4" if self.subject.kind == "z4" else "quantum or additive"
            raise Error(ERROR_ARGUMENT, f"only a linear code has a distance to a word, and this one is {cause}")
        return self._take_entries(word, self.n)

    def take_operator(self, word: Any) -> bytes:
        """A word as the library holds it. With a sector, n entries are the half of (X|Z) that the sector names."""
        length, sector = self.word_length, self.subject.sector
        if sector == "both":
            raise ValueError("an operator is of the sector 'x', of 'z', or of None")
        if length > self.n and is_pauli(word):
            word = read_paulis([word], False).entries
        if sector is None or len(word) != self.n:
            return self._take_entries(word, length)
        half = self._take_entries(word, self.n)
        return half + bytes(self.n) if sector == "x" else bytes(self.n) + half

    def _take_entries(self, word: Any, length: int) -> bytes:
        if self.q > 256:
            raise Error(ERROR_ARGUMENT, "past GF(256), the only questions are the distance and at-least")
        entries, field = read_word(word, self.stated_q)
        if len(entries) != length:
            raise ValueError(f"the word has length {len(entries)}, and the code {length}")
        self._check_field(field, "the word")
        return _translated(entries, self.to_library)

    def give_word(self, word: bytes) -> list[int]:
        if self.subject.kind == "error model":
            return faults_in(word)
        numbers = [low + 256 * high for low, high in zip(word[::2], word[1::2])] if self.q > 256 else list(word)
        return numbers if self.to_library is UNCHANGED else list(map(_inverse(self.to_library).__getitem__, numbers))


def _names_field(matrix: Any) -> bool:
    try:
        return field_of(matrix) is not None
    except ValueError:
        return False


def _translated(entries: bytes, table: Sequence[int]) -> bytes:
    if isinstance(table, bytes):
        return entries.translate(table)
    return array.array("H", map(table.__getitem__, array.array("H", entries))).tobytes()


@functools.cache
def _inverse(table: Sequence[int]) -> dict[int, int]:
    return {image: number for number, image in enumerate(table)}
