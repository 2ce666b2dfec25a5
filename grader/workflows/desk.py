"""Does all that there is to do for one student. It keeps no state, so it can run anywhere."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.assignments.sheet import Sheet
from grader.assignments.spec import Feedback
from grader.errors import Problem
from grader.identity import identity
from grader.marking.decisions import overruled
from grader.marking.lateness import Lateness
from grader.marking.marker import mark
from grader.marking.result import Result
from grader.rendering import records
from grader.rendering.pages import Templates
from grader.submissions.submission import Submission
from grader.workflows.issued import Issued
from grader.workflows.marks_files import Decisions
from grader.workflows.solving import failures


@dataclass(frozen=True)
class Marked:
    """`differences` are those between the lock and the spec, on this student's sheet."""

    row: records.Row
    report: str
    problems: Sequence[Problem]
    notices: Sequence[Problem]
    differences: Sequence[str]


@dataclass(frozen=True)
class Desk:
    issued: Issued
    pages: Templates
    feedback: Feedback | None
    decisions: Decisions
    late: Mapping[str, Lateness]

    def mark(self, submission: Submission) -> Marked:
        sheet, differences = self.issued.compared(submission.version or submission.student)
        result = self._on_own_sheet(sheet, submission)
        result = overruled(result, self.decisions.of(submission.student))
        result = replace(result, late=self.late.get(identity(submission.student)))
        return Marked(
            records.row_of(result, sheet.stamp),
            self.pages.render("report.html", assignment=sheet.spec.heading, result=result),
            [*failures(sheet, result), *_wrong_sheet(result.submission)],
            [*_unplaced(result.submission), *_earlier_sheet(result.submission, sheet)],
            differences,
        )

    def _on_own_sheet(self, sheet: Sheet, submission: Submission) -> Result:
        """Wrong answers go to review if the file's `sheet` line, or its score, fits another."""
        holder = submission.version or submission.student
        result, issue = mark(sheet, submission, self.feedback), self.issued.issue(holder)
        if submission.stamp:
            is_other = submission.stamp not in (*(issue.stamps if issue else ()), sheet.stamp)
        else:
            # One more right answer can be luck, where a question has few possible answers.
            enough = _right(result) + min(2, len(submission.answers))
            others = self.issued.other_sheets(holder) if submission.answers else ()
            is_other = any(_right(mark(other, submission, "marks")) >= enough for other in others)
        return (
            mark(sheet, replace(submission, other_sheet=True), self.feedback)
            if is_other
            else result
        )


def _right(result: Result) -> int:
    return sum(each.status == "correct" for each in result.marks)


def _wrong_sheet(submission: Submission) -> Iterator[Problem]:
    if submission.other_sheet:
        message = (
            f"It answers a sheet that has other numbers than {submission.student!r} has now, "
            "so its wrong answers go to review. The sheet was reissued, or is somebody else's."
        )
        yield Problem(submission.files[0], None, message)


def _earlier_sheet(submission: Submission, sheet: Sheet) -> Iterator[Problem]:
    if submission.stamp and submission.stamp != sheet.stamp and not submission.other_sheet:
        ids = (question.id for _, question in sheet.questions())
        if unseen := [each for each in ids if each not in submission.answers]:
            message = f"It came with an earlier sheet, which may not have had {', '.join(unseen)}."
            yield Problem(submission.files[0], None, message)


def _unplaced(submission: Submission) -> Iterator[Problem]:
    for entry in submission.unplaced:
        if entry.name and not entry.is_withdrawn:
            message = f"{entry.name!r} fits no one unanswered question; see review.csv."
            yield Problem(entry.file, entry.line, message)
