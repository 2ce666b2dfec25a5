"""The list of a class: a CSV or TSV table with a column of ids."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass

from grader.errors import InputError, Problem
from grader.identity import identity

_SEPARATORS = ",;\t|"
_ROWS_ABOVE_HEADER = 20


@dataclass(frozen=True)
class Person:
    student: str
    name: str = ""
    email: str = ""


def read_roster(text: str, file: str, id_column: str | None = None) -> dict[str, Person]:
    """The students by identity, in the order listed. Raises InputError with every fault."""
    wanted = _heading(id_column or "student")
    separator, header_line, headings = _header(text, wanted, file)
    people: dict[str, Person] = {}
    lines: dict[str, int] = {}
    problems = []
    for line, cells in _rows(text, separator, file):
        row = dict(zip(headings, cells))
        if line <= header_line or not any(cells) or list(map(_heading, cells)) == headings:
            continue
        student = row.get(wanted, "")
        fault = _fault(student, cells, len(headings), lines.get(identity(student)))
        if fault:
            problems.append(Problem(file, line, fault))
        else:
            name = row.get("name") or " ".join(
                filter(None, map(row.get, ("firstname", "lastname")))
            )
            email = row.get("email") or row.get("emailaddress", "")
            people[identity(student)] = Person(student, " ".join(name.split()), email)
            lines[identity(student)] = line
    if not people and not problems:
        problems.append(Problem(file, header_line, "No student is listed under the header."))
    if problems:
        raise InputError(*problems)
    return people


def _heading(cell: str) -> str:
    return "".join(character for character in cell.casefold() if character.isalnum())


def _header(text: str, wanted: str, file: str) -> tuple[str, int, list[str]]:
    """The separator is the one that gives the header the most columns."""
    lines = text.split("\n")[:_ROWS_ABOVE_HEADER]
    for number, line in enumerate(lines, start=1):
        splits = [
            (each, next(csv.reader([line[:10_000]], delimiter=each), [])) for each in _SEPARATORS
        ]
        separator, cells = max(splits, key=lambda split: len(split[1]))
        headings = list(map(_heading, cells))
        if headings.count(wanted) > 1:
            raise InputError(Problem(file, number, f"Two columns are called {wanted!r}."))
        if wanted in headings:
            return separator, number, headings
    first = next((line.strip()[:80] for line in lines if line.strip()), "")
    found = f" Its first line is {first!r}." if first else " It is empty."
    message = f"There is no column {wanted!r}.{found} --id-column names another column of ids."
    raise InputError(Problem(file, 1, message))


def _rows(text: str, separator: str, file: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, strict=True, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            Problem(file, line, f"The quotes in this row do not pair up ({error}).")
        ) from None


def _fault(student: str, cells: list[str], columns: int, earlier_line: int | None) -> str:
    if any(cells[columns:]):
        return "This row has more cells than the header. Quote any cell that holds the separator."
    if not student:
        return "This row has no student id."
    if not student.isprintable() or len(student) > 200:
        return f"The id {student[:60]!r} is too long, or has an invisible character in it."
    if earlier_line is not None:
        return f"{student!r} is already on line {earlier_line}."
    return ""
