"""One student's marks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from grader.assignments.spec import Feedback
from grader.questions.verdict import Diagnosis, Status
from grader.submissions.submission import Submission
from grader.working import Part, Working

_NEEDS_A_PERSON = ("unreadable", "manual", "error")


@dataclass(frozen=True)
class Mark:
    """One question. It holds nothing above the level of feedback, so no template can leak that."""

    id: str
    number: str
    wording: Working
    answer: str
    read_as: tuple[Part, ...]
    status: Status
    score: Fraction
    out_of: Fraction
    awaits_review: bool
    notes: tuple[str, ...]
    diagnoses: tuple[Diagnosis, ...]
    evidence: Working
    key: tuple[Part, ...]
    solution: Working


@dataclass(frozen=True)
class Remarks:
    """What only the instructor sees of one question."""

    diagnoses: tuple[str, ...]
    reference: str
    failure: str


@dataclass(frozen=True)
class MarkedExercise:
    id: str
    number: int
    text: str
    facts: Working
    marks: tuple[Mark, ...]


@dataclass(frozen=True)
class Result:
    submission: Submission
    feedback: Feedback
    exercises: tuple[MarkedExercise, ...]
    remarks: dict[str, Remarks]

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def marks(self) -> Iterator[Mark]:
        return (mark for exercise in self.exercises for mark in exercise.marks)

    @property
    def score(self) -> Fraction:
        return sum((mark.score for mark in self.marks), Fraction(0))

    @property
    def out_of(self) -> Fraction:
        return sum((mark.out_of for mark in self.marks), Fraction(0))

    @property
    def pending(self) -> Fraction:
        """The points that a person has still to decide."""
        return sum((mark.out_of for mark in self.marks if mark.awaits_review), Fraction(0))


def needs_a_person(status: Status) -> bool:
    return status in _NEEDS_A_PERSON


def rounded(points: Fraction, places: int = 4) -> int | float:
    """The only rounding that points ever get. Halves go up.

    >>> rounded(Fraction(2, 3)), rounded(Fraction(1, 8), 2), rounded(Fraction(3))
    (0.6667, 0.13, 3)
    """
    value = Fraction(math.floor(points * 10**places + Fraction(1, 2)), 10**places)
    return value.numerator if value.denominator == 1 else float(value)
