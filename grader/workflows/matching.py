"""Whose each submission is, and which sheet it answers. Nothing is guessed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.assignments.sheet import Sheet
from grader.assignments.spec import Feedback
from grader.errors import Problem
from grader.identity import identity
from grader.marking.marker import mark
from grader.marking.result import Result
from grader.submissions.roster import Person
from grader.submissions.submission import Submission
from grader.workflows.issued import Issued


@dataclass(frozen=True)
class Matched:
    """`missing` are the students on the roster from whom there is nothing."""

    submissions: Sequence[Submission]
    problems: Sequence[Problem]
    missing: Sequence[str]


def match(
    submissions: Sequence[Submission], roster: Mapping[str, Person] | None, issued: Issued
) -> Matched:
    matched, problems = [], []
    for submission in submissions:
        person = roster.get(identity(submission.student)) if roster else None
        if reason := _obstacle(submission, roster is not None, person is not None, issued):
            problems += [
                Problem(file, None, f"It is not graded: {reason}") for file in submission.files
            ]
        elif person:
            name, email = person.name or submission.name, person.email or submission.email
            matched.append(replace(submission, student=person.student, name=name, email=email))
        else:
            matched.append(submission)
    present = {identity(submission.student) for submission in matched}
    missing = [person.student for key, person in (roster or {}).items() if key not in present]
    return Matched(matched, problems, missing)


def _obstacle(submission: Submission, has_roster: bool, is_listed: bool, issued: Issued) -> str:
    if has_roster and not is_listed:
        return f"{submission.student!r} is not on the roster."
    if not issued.differs_by_student:
        return ""
    names = {issued.sheets.spec.id, issued.lock.assignment}
    if submission.assignment and submission.assignment not in names:
        return (
            f"it answers the assignment {submission.assignment!r}, whose numbers are different. "
            "If the spec was renamed, give it that `id`."
        )
    if submission.version:
        is_known = submission.version in issued.versions or (
            not issued.lock.issues and submission.version.isdecimal()
        )
        return "" if is_known else f"there is no version {submission.version!r}."
    if issued.versions and identity(submission.student) not in (issued.roster or {}):
        return "it does not say which version it answers. Add a line such as `version: 2`."
    if not has_roster and not submission.is_signed:
        return (
            "each student has their own numbers, and a file's name does not say whose. Add a "
            "`student` line, or pass --roster."
        )
    return ""


def mark_on_own_sheet(
    submission: Submission, issued: Issued, feedback: Feedback | None
) -> tuple[Sheet, Result]:
    """Wrong answers go to review if the file's `sheet` line, or else its score, fits another."""
    holder = submission.version or submission.student
    sheet, issue = issued.sheet(holder), issued.issue(holder)
    result = mark(sheet, submission, feedback)
    if submission.stamp:
        is_other = submission.stamp not in (*(issue.stamps if issue else ()), sheet.stamp)
    else:
        # One more right answer can be luck, where a question has few possible answers.
        enough = _right(result) + min(2, len(submission.answers))
        others = issued.other_sheets(holder) if submission.answers else ()
        is_other = any(_right(mark(other, submission, "marks")) >= enough for other in others)
    if is_other:
        result = mark(sheet, replace(submission, other_sheet=True), feedback)
    return sheet, result


def _right(result: Result) -> int:
    return sum(each.status == "correct" for each in result.marks)
