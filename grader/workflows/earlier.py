"""Protects what an earlier run, or a person, left in the output folder."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Collection
from itertools import count
from pathlib import Path

from grader.documents.text import read_text
from grader.errors import InputError, Problem
from grader.identity import identity
from grader.rendering.records import FORMAT


def earlier_students(
    folder: Path, assignment: str, now: Collection[str], replace: bool
) -> list[str]:
    """Who is in the folder's results. Stops if this run would lose any of that."""
    path = folder / "results.json"
    if not path.exists():
        return []

    def refuse(message: str) -> InputError:
        return InputError(
            Problem(str(path), None, f"{message} Choose another folder, or pass --replace.")
        )

    try:
        data = json.loads(path.read_bytes())
        students = [str(record["student"]) for record in data["students"]]
        is_later, theirs = data["format"] > FORMAT, data["assignment"]
    except (OSError, ValueError, KeyError, TypeError):
        if replace:
            return []
        raise refuse("It is not a results file that can be read.") from None
    present = set(map(identity, now))
    dropped = [student for student in students if identity(student) not in present]
    if not replace:
        if is_later:
            raise refuse("It was written by a later version of grader.")
        if theirs != assignment:
            raise refuse(f"It holds the results of {theirs!r}.")
        if dropped:
            names = ", ".join(dropped[:5]) + (
                f" and {len(dropped) - 5} more" if len(dropped) > 5 else ""
            )
            raise refuse(f"It has marks that this run would drop: {names}.")
    return students


def set_aside_review(folder: Path) -> Path | None:
    """Keep a review.csv in which a person has written, under a new name."""
    path = folder / "review.csv"
    if not path.exists() or not _has_entries(path):
        return None
    kept = next(p for n in count(1) if not (p := folder / f"review-filled-{n}.csv").exists())
    path.replace(kept)
    return kept


def _has_entries(path: Path) -> bool:
    """Whatever cannot be shown to be untouched counts as filled in."""
    try:
        header, *rows = csv.reader(io.StringIO(read_text(path)), strict=True)
    except (InputError, csv.Error, ValueError):
        return True
    return header[-2:] != ["score", "comment"] or any(any(row[len(header) - 2 :]) for row in rows)
