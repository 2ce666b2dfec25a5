"""Grades a class: from answer files to a folder of marks and reports."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grader.assignments.sheet import Sheets
from grader.assignments.spec import Feedback
from grader.errors import InputError, Problem
from grader.marking.marker import mark
from grader.rendering import records
from grader.rendering.pages import html_templates
from grader.submissions.collecting import collect
from grader.submissions.finding import Found, find_files
from grader.workflows.earlier import earlier_students, set_aside_review
from grader.workflows.output import staged
from grader.workflows.solving import failures

#: Wraps a sequence, to show how far a loop over it has come.
Progress = Callable[[Sequence[Any]], Iterable[Any]]


@dataclass(frozen=True)
class Graded:
    """`problems` cost a file or a question its marks. `notices` cost nothing."""

    rows: Sequence[records.Row]
    problems: Sequence[Problem]
    notices: Sequence[Problem]


def grade(
    sheets: Sheets,
    sources: Sequence[Path],
    folder: Path,
    *,
    feedback: Feedback | None = None,
    templates: Path | None = None,
    replace: bool = False,
    progress: Progress = iter,
) -> Graded:
    spec = sheets.spec
    ids = sheets.sheet().answer_ids()
    submissions, problems = collect(_files(sources, Path(spec.file), folder), ids)
    before = earlier_students(folder, spec.id, [each.student for each in submissions], replace)
    pages = html_templates(templates or spec.templates)
    rows, notices = [], []
    with staged(folder) as output:
        for submission in progress(submissions):
            sheet = sheets.sheet(submission.student)
            result = mark(sheet, submission, feedback)
            rows.append(records.row_of(result))
            output.write(
                rows[-1].report, pages.render("report.html", assignment=spec, result=result)
            )
            problems += failures(sheet, result)
            notices += [
                Problem(
                    entry.file, entry.line, f"There is no question {entry.name!r}; see review.csv."
                )
                for entry in submission.unplaced
                if entry.name
            ]
        problems = list(dict.fromkeys(problems))
        listed, questions = problems + notices, list(ids)
        page = pages.render(
            "class.html", assignment=spec, rows=rows, questions=questions, problems=listed
        )
        output.write("index.html", page)
        output.write("grades.csv", _for_excel(records.grades_csv(rows, questions)))
        output.write("review.csv", _for_excel(records.review_csv(rows, questions)))
        output.write("results.json", records.results_json(spec.id, rows, listed))
        if kept := set_aside_review(folder):
            notices.append(
                Problem(str(kept), None, "The review.csv that you filled in is now here.")
            )
    _remove_stale_reports(folder, before, rows)
    return Graded(rows, problems, notices)


def _for_excel(text: str) -> str:
    """Without a byte order mark, Excel garbles anything beyond ASCII."""
    return text if text.isascii() else "\ufeff" + text


def _files(sources: Sequence[Path], spec: Path, folder: Path) -> list[Found]:
    for source in sources:
        if not source.exists():
            raise InputError(Problem(str(source), None, "There is no such file or folder."))
        if (
            source.resolve() == folder.resolve()
            or source.resolve() == (folder / "reports").resolve()
        ):
            raise InputError(Problem(str(folder), None, "The output needs a folder of its own."))
    files = find_files(sources, skipped={spec.resolve(), folder.resolve()})
    if not files:
        raise InputError(Problem(str(sources[0]), None, "It holds no files to grade."))
    return files


def _remove_stale_reports(folder: Path, before: Sequence[str], rows: Sequence[records.Row]) -> None:
    current = {row.report.casefold() for row in rows}
    for report in map(records.report_path, before):
        if report.casefold() not in current:
            (folder / report).unlink(missing_ok=True)
