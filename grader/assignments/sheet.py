"""What one student is asked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from grader.assignments.building import Built, build_exercise
from grader.assignments.faults import Faults
from grader.assignments.spec import ExerciseSpec, Spec
from grader.errors import PluginFailure
from grader.notation.text import TextType
from grader.questions.catalogue import Catalogue
from grader.questions.exercise import Question
from grader.questions.reference import Solved


@dataclass(frozen=True, eq=False)
class Sheet:
    spec: Spec
    exercises: tuple[Built, ...]

    def questions(self) -> Iterator[tuple[Solved, Question]]:
        for built in self.exercises:
            for question in built.solved.exercise.questions:
                yield built.solved, question

    def answer_ids(self) -> dict[str, bool]:
        """Each question's id, and whether its answer is kept exactly as typed."""
        ids = {}
        for solved, question in self.questions():
            ids[question.id] = False
            with suppress(PluginFailure):
                ids[question.id] = isinstance(solved.reference(question).form, TextType)
        return ids


class Sheets:
    """Draws sheets from a spec, after proving that every question on them has an answer."""

    def __init__(self, spec: Spec, catalogue: Catalogue, faults: Faults) -> None:
        self.spec = spec
        self.catalogue = catalogue
        built = []
        for exercise in spec.exercises:
            with faults.at(exercise.line, exercise.id):
                built.append(self._solved(exercise, faults))
        self._sheet = Sheet(spec, tuple(built))
        _refuse_equal_ids(self._sheet, faults)
        faults.raise_any()

    def sheet(self, student: str | None = None) -> Sheet:
        return self._sheet

    def _solved(self, exercise: ExerciseSpec, faults: Faults) -> Built:
        built = build_exercise(exercise, self.catalogue, faults)
        for question, ask in built.asks.items():
            with faults.at(ask.line, ask.kind.name), suppress(PluginFailure):
                built.solved.reference(question)
        return built


def _refuse_equal_ids(sheet: Sheet, faults: Faults) -> None:
    seen: set[str] = set()
    for built in sheet.exercises:
        for question, ask in built.asks.items():
            if question.id.casefold() in seen:
                faults.add(ask.line, f"Two questions have the id {question.id!r}. Rename one.")
            seen.add(question.id.casefold())
