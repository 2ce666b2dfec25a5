"""What a class's answers say about the questions."""

from __future__ import annotations

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from msgspec import Struct

from grader.marking.result import Result

_SHOWN = 3
_ENOUGH_STUDENTS = 5
_BINS = 10


class Outcome(Struct, frozen=True, gc=False):
    """All that the class's figures need of one mark. `written` and `key` are in one notation."""

    id: str
    status: str
    score: float
    out_of: float
    is_settled: bool
    written: str
    key: str
    diagnoses: tuple[str, ...]

    @property
    def is_wrong(self) -> bool:
        return self.status in ("incorrect", "partial", "carried") and bool(self.written)


def outcomes_of(result: Result) -> tuple[Outcome, ...]:
    return tuple(
        Outcome(
            mark.id,
            mark.status,
            float(mark.score),
            float(mark.out_of),
            not mark.awaits_review,
            result.remarks[mark.id].written,
            result.remarks[mark.id].key,
            result.remarks[mark.id].diagnoses,
        )
        for mark in result.marks
    )


class CommonAnswer(NamedTuple):
    written: str
    key: str
    students: int


class QuestionSummary(Struct, frozen=True):
    """`facility` is the mean share of the points, and `discrimination` its correlation with the
    score on the other questions. Answers that await review count in neither."""

    id: str
    facility: float | None
    discrimination: float | None
    waiting: int
    slips: Sequence[tuple[str, int]]
    wrong_answers: Sequence[CommonAnswer]
    #: Why the spec may be at fault, if there is a reason.
    doubt: str


def summaries(
    students: Sequence[Sequence[Outcome]], questions: Sequence[str]
) -> list[QuestionSummary]:
    by_question: dict[str, list[tuple[Outcome, float]]] = {question: [] for question in questions}
    for outcomes in students:
        total = sum(each.score for each in outcomes)
        for each in outcomes:
            by_question.setdefault(each.id, []).append((each, total - each.score))
    return [_summary(question, pairs) for question, pairs in by_question.items() if pairs]


def _summary(question: str, pairs: Sequence[tuple[Outcome, float]]) -> QuestionSummary:
    settled = [
        (each.score / each.out_of, rest) for each, rest in pairs if each.is_settled and each.out_of
    ]
    outcomes = [each for each, _ in pairs]
    wrong = Counter((each.written, each.key) for each in outcomes if each.is_wrong)
    common = [
        CommonAnswer(*answer, count) for answer, count in wrong.most_common(_SHOWN) if count > 1
    ]
    return QuestionSummary(
        question,
        statistics.fmean(share for share, _ in settled) if settled else None,
        _correlation(settled),
        sum(not each.is_settled for each in outcomes),
        Counter(slip for each in outcomes for slip in each.diagnoses).most_common(_SHOWN),
        common,
        _doubt(outcomes, common),
    )


def _correlation(pairs: Sequence[tuple[float, float]]) -> float | None:
    columns = [[round(value, 9) for value in column] for column in zip(*pairs)]
    if len(pairs) < _ENOUGH_STUDENTS or any(len(set(column)) < 2 for column in columns):
        return None
    return statistics.correlation(*columns)


def _doubt(outcomes: Sequence[Outcome], common: Sequence[CommonAnswer]) -> str:
    """A wrong key, or a convention that the course does not use, shows as agreement."""
    right = [each for each in outcomes if each.status == "correct"]
    for answer in common[:1]:
        if answer.students > max(2, sum(each.key == answer.key for each in right)):
            return "More students agree on one wrong answer than give the right one."
    slips = Counter(slip for each in outcomes for slip in each.diagnoses).most_common(1)
    if slips and slips[0][1] > max(2, len(right)):
        return "More students make one slip than are right: is the convention the course's?"
    tried = sum(each.is_wrong for each in outcomes)
    return "Nobody is right." if not right and tried >= _ENOUGH_STUDENTS else ""


class Distribution(Struct, frozen=True):
    """`bins` count the students in each tenth of the points; full marks are in the last."""

    bins: Sequence[int]
    mean: Fraction
    median: Fraction
    least: Fraction
    most: Fraction


def distribution(scores: Sequence[tuple[Fraction, Fraction]]) -> Distribution | None:
    """Of each student's score and what it is out of."""
    if not scores:
        return None
    tenths = Counter(
        min(math.floor(_BINS * s / out_of), _BINS - 1) for s, out_of in scores if out_of
    )
    totals = [score for score, _ in scores]
    bins = [tenths[number] for number in range(_BINS)]
    return Distribution(
        bins, statistics.mean(totals), statistics.median(totals), min(totals), max(totals)
    )
