"""What one student handed in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

#: Lines of an answer file that say whose it is, or that are none of the marker's business.
HEADERS = ("student", "version", "name", "email", "assignment", "sheet", "format")


@dataclass(frozen=True)
class Entry:
    """Text under a name, which is a question's id, a header, or neither."""

    name: str
    text: str
    file: str = ""
    line: int | None = None
    #: Whether it answers a question that exists, but is not on this student's sheet now.
    is_withdrawn: bool = False


@dataclass(frozen=True)
class Submission:
    """`answers` has every text given for each id. `unplaced` entries match no question.

    It `is_signed` if it has a `student` line. `stamp` names the sheet that its file came with,
    and `other_sheet` says that this is not the sheet it is marked against.
    """

    student: str
    answers: Mapping[str, tuple[str, ...]]
    unplaced: tuple[Entry, ...] = ()
    files: tuple[str, ...] = ()
    name: str = ""
    email: str = ""
    is_signed: bool = False
    version: str = ""
    assignment: str = ""
    stamp: str = ""
    other_sheet: bool = False


def place(
    entries: list[Entry], ids: Mapping[str, bool]
) -> tuple[dict[str, tuple[str, ...]], list[Entry]]:
    """The answers by question id, and the entries that are no header and match no id."""
    spellings = {question.casefold(): question for question in ids}
    answers: dict[str, tuple[str, ...]] = {}
    unplaced = []
    for entry in entries:
        question = spellings.get(entry.name.casefold())
        if question is not None:
            answers[question] = (*answers.get(question, ()), entry.text)
        elif entry.name.casefold() not in HEADERS and entry.text.strip():
            unplaced.append(entry)
    return answers, unplaced
