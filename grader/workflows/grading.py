"""Grades a class: from answer files to a folder of marks and reports."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.assignments.sheet import Sheet
from grader.assignments.spec import Feedback, Spec
from grader.errors import InputError, Problem
from grader.rendering import records
from grader.rendering.pages import Templates, html_templates
from grader.submissions.collecting import collect
from grader.submissions.finding import Found, find_files
from grader.submissions.submission import Submission
from grader.workflows.earlier import earlier_students, set_aside_review
from grader.workflows.issued import Issued, load_roster
from grader.workflows.matching import mark_on_own_sheet, match
from grader.workflows.output import Staging, staged
from grader.workflows.progress import Progress, quietly
from grader.workflows.publishing import published_folder
from grader.workflows.solving import failures


@dataclass(frozen=True)
class Graded:
    """`problems` cost a file or a question its marks. `notices` cost nothing."""

    rows: Sequence[records.Row]
    problems: Sequence[Problem]
    notices: Sequence[Problem]
    missing: Sequence[str]


def grade(
    issued: Issued,
    sources: Sequence[Path],
    folder: Path,
    *,
    roster: Path | None = None,
    id_column: str | None = None,
    feedback: Feedback | None = None,
    templates: Path | None = None,
    replace: bool = False,
    progress: Progress = quietly,
) -> Graded:
    spec, ids = issued.sheets.spec, issued.answer_ids()
    people = load_roster(roster, id_column) or issued.roster
    own_files = [Path(spec.file), issued.path, *([roster] if roster else [])]
    formats = issued.sheets.catalogue.input_formats.values()
    submissions, problems = collect(_files(sources, own_files, folder), ids, formats)
    matched = match(submissions, people, issued)
    problems += matched.problems
    students = [submission.student for submission in matched.submissions]
    before = earlier_students(folder, spec.id, students, replace)
    pages = html_templates(templates or spec.templates)
    rows, notices = [], []
    with staged(folder) as output:
        for submission in progress(matched.submissions, len(students), "Grading"):
            sheet, result = mark_on_own_sheet(submission, issued, feedback)
            rows.append(records.row_of(result))
            output.write(
                rows[-1].report, pages.render("report.html", assignment=spec.heading, result=result)
            )
            problems += [*failures(sheet, result), *_wrong_sheet(result.submission)]
            notices += [*_unplaced(result.submission), *_earlier_sheet(result.submission, sheet)]
        notices = [*issued.notices(), *_cautions(issued, folder), *notices]
        graded = Graded(rows, list(dict.fromkeys(problems)), notices, matched.missing)
        _write_class(graded, spec, list(ids), pages, output)
        if kept := set_aside_review(folder):
            notices.append(
                Problem(str(kept), None, "The review.csv that you filled in is now here.")
            )
    _remove_stale_reports(folder, before, rows)
    return graded


def _wrong_sheet(submission: Submission) -> list[Problem]:
    message = (
        f"It answers a sheet that has other numbers than {submission.student!r} has now, "
        "so its wrong answers go to review. The sheet was reissued, or is somebody else's."
    )
    return [Problem(submission.files[0], None, message)] if submission.other_sheet else []


def _earlier_sheet(submission: Submission, sheet: Sheet) -> list[Problem]:
    if not submission.stamp or submission.other_sheet:
        return []
    unseen = [
        question.id for _, question in sheet.questions() if question.id not in submission.answers
    ]
    message = f"It came with an earlier sheet, which may not have had {', '.join(unseen)}."
    return [Problem(submission.files[0], None, message)] * bool(
        unseen and submission.stamp != sheet.stamp
    )


def _cautions(issued: Issued, folder: Path) -> Iterator[Problem]:
    if issued.sheets.is_random and not issued.lock.issues:
        message = "There is no such lock, so each sheet is drawn from the spec as it is now."
        yield Problem(str(issued.path), None, message)
    if published := published_folder(folder):
        yield Problem(
            str(folder), None, f"These marks are inside {published}: do not publish them with it."
        )


def _unplaced(submission: Submission) -> list[Problem]:
    return [
        Problem(entry.file, entry.line, f"There is no question {entry.name!r}; see review.csv.")
        for entry in submission.unplaced
        if entry.name and not entry.is_withdrawn
    ]


def _write_class(
    graded: Graded, spec: Spec, questions: list[str], pages: Templates, output: Staging
) -> None:
    rows, listed, missing = graded.rows, [*graded.problems, *graded.notices], graded.missing
    page = pages.render(
        "class.html",
        assignment=spec.heading,
        rows=rows,
        questions=questions,
        problems=listed,
        missing=missing,
    )
    output.write("index.html", page)
    output.write("grades.csv", _for_excel(records.grades_csv(rows, questions)))
    output.write("review.csv", _for_excel(records.review_csv(rows, questions)))
    output.write("results.json", records.results_json(spec.id, rows, listed, missing))


def _for_excel(text: str) -> str:
    """Without a byte order mark, Excel garbles anything beyond ASCII."""
    return text if text.isascii() else "\ufeff" + text


def _files(sources: Sequence[Path], own_files: Sequence[Path], folder: Path) -> list[Found]:
    for source in sources:
        if not source.exists():
            raise InputError(Problem(str(source), None, "There is no such file or folder."))
        if (
            source.resolve() == folder.resolve()
            or source.resolve() == (folder / "reports").resolve()
        ):
            raise InputError(Problem(str(folder), None, "The output needs a folder of its own."))
    files = find_files(sources, skipped={path.resolve() for path in (*own_files, folder)})
    if not files:
        raise InputError(Problem(str(sources[0]), None, "It holds no files to grade."))
    return files


def _remove_stale_reports(folder: Path, before: Sequence[str], rows: Sequence[records.Row]) -> None:
    current = {row.report.casefold() for row in rows}
    for report in map(records.report_path, before):
        if report.casefold() not in current:
            (folder / report).unlink(missing_ok=True)
