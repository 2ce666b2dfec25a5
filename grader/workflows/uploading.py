"""Fills a roster in with the scores, to be uploaded where it came from."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from grader.assignments.spec import Spec
from grader.documents.tables import cleaned, heading
from grader.errors import InputError, Problem, suggestion
from grader.identity import identity
from grader.marking.result import rounded
from grader.rendering.records import Row
from grader.workflows.output import Staging
from grader.workflows.packing import zipped
from grader.workflows.rosters import Roster
from grader.working import counted

TABLE, FEEDBACK = "upload.csv", "feedback.zip"


class Upload:
    """Settles the column at once, so that a wrong name stops the run before any marking."""

    def __init__(
        self, roster: Roster, spec: Spec, name: str | None, out_of: Fraction | None
    ) -> None:
        self.roster, self.book, self.out_of = roster, roster.gradebook, out_of
        self.cells = [list(row.cells) for row in roster.table.rows]
        self.is_new = False
        self.column = self._chosen(name, spec)
        self.title = cleaned(self.cells[self.book.header][self.column])
        self.remarks: list[str] = []

    def _chosen(self, name: str | None, spec: Spec) -> int:
        book = self.book
        if name is None and book.column is not None:
            return book.column
        wanted = {heading(each) for each in ([name] if name else [spec.title, spec.id])}
        fitting = {at for title, at in book.columns.items() if heading(title) in wanted}
        if len(fitting) == 1:
            return fitting.pop()
        if fitting or (name and self.roster.platform):
            cause = "Several columns fit" if fitting else "There is no column for scores called"
            advice = suggestion("" if fitting else name or "", book.columns)
            message = f"{cause} {name or spec.title!r}. {advice}"
            raise InputError(
                Problem(self.roster.table.file, self.roster.table.rows[book.header].line, message)
            )
        width, self.is_new = len(self.cells[book.header]), True
        for row in self.cells[book.header :]:
            row += [""] * (width + 1 - len(row) if row else 0)
        self.cells[book.header][width] = name or spec.title
        return width

    def write(self, rows: Sequence[Row], output: Staging) -> list[str]:
        """Returns what the instructor should know of the files."""
        by_student = {identity(row.student): row for row in rows}
        graded = {
            at: by_student[identity(person.student)]
            for at, person in self.book.people.items()
            if identity(person.student) in by_student
        }
        settled = {at: row for at, row in graded.items() if not row.is_waiting}
        filled = [at for at, row in settled.items() if self._fill(at, row)]
        if self.is_new and self.book.points_row is not None and rows:
            most = self.out_of or max(row.out_of for row in rows)
            self.cells[self.book.points_row][self.column] = str(rounded(most, 2))
        output.write(TABLE, self._text())
        if self.book.feedback:
            reports = {
                self.book.feedback[at]: output.read(row.report) for at, row in graded.items()
            }
            output.write(FEEDBACK, zipped(reports))
        return list(self._said(len(filled), len(graded) - len(settled)))

    def _fill(self, at: int, row: Row) -> bool:
        cells = self.cells[at]
        cells += [""] * (self.column + 1 - len(cells))
        if cells[self.column].strip() in self.book.kept:
            self.remarks.append(f"{row.student} keeps {cells[self.column].strip()}.")
            return False
        stated = self.book.maxima.get((at, self.column), "").replace(",", ".")
        theirs = Fraction(stated) if re.fullmatch(r"\d+(\.\d+)?", stated) else None
        most = self.out_of or theirs or row.out_of
        if most != row.out_of:
            self.remarks.append(
                f"Scores out of {rounded(row.out_of)} are scaled to {rounded(most)}."
            )
        if theirs and theirs != most:
            self.remarks.append(f"But the table says that the most is {rounded(theirs)}.")
        score = rounded(row.score * most / row.out_of if row.out_of else row.score, 2)
        old, cells[self.column] = cells[self.column].strip().replace(",", "."), str(score)
        if re.fullmatch(r"\d+(\.\d+)?", old) and float(old) != score:
            self.remarks.append("Some of them replace other scores that were in that column.")
        return True

    def _text(self) -> str:
        table, text = self.roster.table, io.StringIO()
        csv.writer(text, delimiter=table.separator or ",").writerows(self.cells)
        return "\ufeff" * table.has_mark + text.getvalue()

    def _said(self, filled: int, waiting: int) -> Iterator[str]:
        new = "the new column" if self.is_new else "the column"
        yield f"{TABLE} has {counted(filled, 'score')} in {new} {self.title!r}."
        if self.is_new and self.roster.platform:
            yield "To fill in a column that is already there, name it with --column."
        if waiting:
            yield f"The cells of {counted(waiting, 'student')} are left alone, to await review."
        yield from dict.fromkeys(self.remarks)
        if self.book.feedback:
            yield f"{FEEDBACK} has their reports."
