"""A class's results as data files: results.json, grades.csv and review.csv."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from grader.errors import Problem
from grader.marking.result import Mark, Result, rounded
from grader.rendering import text

FORMAT = 1
REVIEW_COLUMNS = (
    "student",
    "question",
    "status",
    "answer",
    "reason",
    "reference",
    "out_of",
    "score",
    "comment",
)
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    """What the class's files need of one student. The working, which is large, is not kept."""

    student: str
    name: str
    email: str
    score: Fraction
    out_of: Fraction
    report: str
    record: dict[str, Any]
    review: tuple[tuple[Any, ...], ...]

    def statuses(self, questions: Sequence[str]) -> list[str]:
        found = {question["id"]: question["status"] for question in self.record["questions"]}
        return [found.get(question, "") for question in questions]


def file_stem(student: str) -> str:
    """A file name that stays in its folder, and differs for different students.

    >>> file_stem("ada@example.edu"), file_stem("../x")
    ('ada@example.edu', 'x-d6b96a97')
    """
    safe = re.sub(r"[^\w@+. -]", "_", student).strip("._- ")[:50]
    if safe == student and not _RESERVED_ON_WINDOWS.fullmatch(safe):
        return safe
    digest = hashlib.sha256(student.encode()).hexdigest()[:8]
    return f"{safe.replace('.', '_') or 'student'}-{digest}"


def report_path(student: str) -> str:
    return f"reports/{file_stem(student)}.html"


def row_of(result: Result) -> Row:
    submission = result.submission
    record = {
        "student": result.student,
        "score": rounded(result.score),
        "out_of": rounded(result.out_of),
        "pending": rounded(result.pending),
        **({"version": submission.version} if submission.version else {}),
        "files": list(submission.files),
        "questions": [question_record(mark, result) for mark in result.marks],
        "unplaced": [{"id": entry.name, "answer": entry.text} for entry in submission.unplaced],
    }
    review = [_review_row(mark, result) for mark in result.marks if mark.awaits_review]
    review += [
        (
            result.student,
            entry.name,
            "unplaced",
            entry.text,
            "It is under no question's id.",
            "",
            "",
        )
        for entry in submission.unplaced
        if not entry.is_withdrawn and (entry.name or re.search(r"[01]{3}|[:=]", entry.text))
    ]
    report = report_path(result.student)
    person = result.student, submission.name, submission.email
    return Row(*person, result.score, result.out_of, report, record, tuple(review))


def question_record(mark: Mark, result: Result) -> dict[str, Any]:
    return {
        "id": mark.id,
        "answer": mark.answer,
        "read_as": text.inline(mark.read_as),
        "status": mark.status,
        "score": rounded(mark.score),
        "out_of": rounded(mark.out_of),
        "diagnoses": list(result.remarks[mark.id].diagnoses),
        "feedback": text.feedback(mark),
    }


def _review_row(mark: Mark, result: Result) -> tuple[Any, ...]:
    remarks = result.remarks[mark.id]
    reason = remarks.failure or " ".join(mark.notes)
    out_of = rounded(mark.out_of)
    return result.student, mark.id, mark.status, mark.answer, reason, remarks.reference, out_of


def results_json(
    assignment: str, rows: Sequence[Row], problems: Sequence[Problem], missing: Sequence[str]
) -> str:
    """A student to a line: that is quick to write, and compares well between runs."""

    def listing(items: Iterable[Any]) -> str:
        return "[" + ",".join("\n" + json.dumps(item, ensure_ascii=False) for item in items) + "]"

    listed = ({"file": each.file, "line": each.line, "message": each.message} for each in problems)
    return (
        f'{{"format": {FORMAT}, "assignment": {json.dumps(assignment, ensure_ascii=False)},\n'
        f'"students": {listing(row.record for row in rows)},\n"problems": {listing(listed)},\n'
        f'"missing": {json.dumps(list(missing), ensure_ascii=False)}}}\n'
    )


def grades_csv(rows: Sequence[Row], questions: Sequence[str]) -> str:
    table: list[Sequence[Any]] = [
        ("student", "name", "email", "score", "out_of", "pending", "report", *questions)
    ]
    for row in rows:
        scores = {question["id"]: question["score"] for question in row.record["questions"]}
        totals = (row.record[name] for name in ("score", "out_of", "pending"))
        per_question = (scores.get(question, "") for question in questions)
        table.append((row.student, row.name, row.email, *totals, row.report, *per_question))
    return _csv(table)


def review_csv(rows: Sequence[Row], questions: Sequence[str]) -> str:
    """In order of question, so that a person marks one question at a time."""
    order = {question: place for place, question in enumerate(questions)}
    waiting = sorted(
        (item for row in rows for item in row.review),
        key=lambda item: order.get(item[1], len(order)),
    )
    table = [
        (student, question, status, _kept(answer), reason, _kept(reference), out_of, "", "")
        for student, question, status, answer, reason, reference, out_of in waiting
    ]
    return _csv([REVIEW_COLUMNS, *table])


def _kept(answer: str) -> str:
    """A spreadsheet would turn 0101 into 101, and 4/7 into a date."""
    return f"'{answer}" if re.fullmatch(r"0\d+|\d{12,}|\d+[/-]\d+", answer) else answer


def _csv(table: Iterable[Sequence[Any]]) -> str:
    output = io.StringIO()
    csv.writer(output).writerows([_cell(value) for value in row] for row in table)
    return output.getvalue()


def _cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula is quoted with an apostrophe."""
    if not isinstance(value, str):
        return value
    value = text.harmless(value)
    return f"'{value}" if value.lstrip()[:1] in ("=", "+", "-", "@") or value[:1] == "\t" else value
