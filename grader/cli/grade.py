from __future__ import annotations

import typing
from collections.abc import Sequence
from pathlib import Path

import click

from grader.assignments.spec import Feedback
from grader.cli.terminal import FOLDER, PATH, command, progress, tell
from grader.errors import Problem
from grader.marking.result import rounded
from grader.rendering.text import harmless
from grader.workflows.loading import load_sheets
from grader.working import counted

_LONGEST_LIST = 40


@command(example="grader grade hw3.yaml answers/ -o marked --feedback solutions")
@click.argument("spec", type=PATH)
@click.argument("submissions", nargs=-1, required=True, type=PATH)
@click.option(
    "-o", "--output", required=True, type=PATH, metavar="DIR", help="Where the results go."
)
@click.option(
    "--feedback",
    type=click.Choice(typing.get_args(Feedback)),
    help="How much the reports say, in place of the spec's level.",
)
@click.option(
    "--templates", type=FOLDER, metavar="DIR", help="Templates that replace the standard ones."
)
@click.option("--replace", is_flag=True, help="Go on even if DIR has students that this run lacks.")
def grade(
    spec: Path,
    submissions: tuple[Path, ...],
    output: Path,
    feedback: Feedback | None,
    templates: Path | None,
    replace: bool,
) -> Sequence[Problem]:
    """Mark SUBMISSIONS, which are answer files or folders of them, against SPEC.

    DIR gets index.html (the class), reports/ (a page for each student), grades.csv,
    results.json, and review.csv (what needs a person).
    """
    from grader.workflows import grading

    graded = grading.grade(
        load_sheets(spec),
        submissions,
        output,
        feedback=feedback,
        templates=templates,
        replace=replace,
        progress=progress("Grading"),
    )
    shown = graded.rows if len(graded.rows) <= _LONGEST_LIST else ()
    width = max((len(row.student) for row in shown), default=0)
    for row in shown:
        waiting = f"  ({len(row.review)} for review)" if row.review else ""
        score = f"{rounded(row.score, 2):>7} / {rounded(row.out_of, 2)}"
        click.echo(harmless(f"{row.student:<{width}} {score}{waiting}"))
    click.echo(
        harmless(f"Graded {counted(len(graded.rows), 'student')}. Open {output / 'index.html'}")
    )
    if total := sum(len(row.review) for row in graded.rows):
        click.echo(
            harmless(f"{counted(total, 'answer')} for a person to look at: {output / 'review.csv'}")
        )
    for notice in graded.notices:
        tell(str(notice))
    return graded.problems
