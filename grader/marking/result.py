"""One student's marks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from msgspec import Struct

from grader.assignments.spec import Feedback
from grader.marking.lateness import Lateness
from grader.questions.verdict import Diagnosis, Status
from grader.submissions.submission import Submission
from grader.working import Part, Working

_NEEDS_A_PERSON = ("unreadable", "manual", "error")


class Mark(Struct, frozen=True):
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
    #: False for a question that is dropped, or awarded to all.
    counts: bool = True
    by_hand: bool = False
    comment: str = ""


class Remarks(Struct, frozen=True):
    """What only the instructor sees of one question."""

    diagnoses: tuple[str, ...]
    #: The one value that was read, and the right one, in the same notation.
    written: str
    key: str
    rubric: str
    failure: str
    obstacle: str = ""
    #: Why it is to be reviewed, where its notes do not say.
    reason: str = ""


class MarkedExercise(Struct, frozen=True):
    id: str
    number: int
    text: str
    facts: Working
    marks: tuple[Mark, ...]


class Result(Struct, frozen=True):
    submission: Submission
    feedback: Feedback
    exercises: tuple[MarkedExercise, ...]
    remarks: dict[str, Remarks]
    late: Lateness | None = None
    #: What a person says of the submission as a whole, and the ids of the notes that they saw.
    comments: tuple[str, ...] = ()
    seen: frozenset[str] = frozenset()

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def marks(self) -> Iterator[Mark]:
        return (mark for exercise in self.exercises for mark in exercise.marks)

    @property
    def earned(self) -> Fraction:
        return sum((mark.score for mark in self.marks), Fraction(0))

    @property
    def score(self) -> Fraction:
        return self.earned * (1 - self.late.penalty) if self.late else self.earned

    @property
    def out_of(self) -> Fraction:
        return sum((mark.out_of for mark in self.marks), Fraction(0))

    @property
    def pending(self) -> Fraction:
        """The points that a person has still to decide."""
        return sum((m.out_of - m.score for m in self.marks if m.awaits_review), Fraction(0))


def needs_a_person(status: Status) -> bool:
    return status in _NEEDS_A_PERSON


def rounded(points: Fraction, places: int = 4) -> int | float:
    """The only rounding that points ever get. Halves go up.

    >>> rounded(Fraction(2, 3)), rounded(Fraction(1, 8), 2), rounded(Fraction(3))
    (0.6667, 0.13, 3)
    """
    value = Fraction(math.floor(points * 10**places + Fraction(1, 2)), 10**places)
    return value.numerator if value.denominator == 1 else float(value)
