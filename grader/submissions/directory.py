"""Looks a student up by id, email or name. Whatever fits two people fits nobody."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from grader.identity import identity
from grader.submissions.roster import Person


def _name_key(name: str) -> str:
    """ "King, Ada" and "ada_king" are one name."""
    return " ".join(sorted(re.findall(r"[^\W_]+", identity(name))))


def _run_together(name: str) -> list[str]:
    """As "adaking" or "kingada", the way a platform puts it in a file's name."""
    words = re.findall(r"[^\W_]+", identity(name))
    return ["".join(words[at:] + words[:at]) for at in range(len(words))]


def _number_key(student: str) -> str:
    """Spreadsheets turn 00123 into 123, and some programs turn that into 123.0."""
    found = re.fullmatch(r"0*(\d+)(\.0)?", student.strip())
    return found[1] if found else ""


class Directory:
    def __init__(self, people: Iterable[Person]) -> None:
        self.people = list(people)
        self._ids = self._index(lambda each: [identity(each.student)])
        self._aliases = self._index(lambda each: map(identity, (each.email, *each.aliases)))
        self._numbers = self._index(lambda each: map(_number_key, (each.student, *each.aliases)))
        self._names = self._index(lambda each: [_name_key(each.name)])
        self._run_together = self._index(lambda each: _run_together(each.name))
        self._accounts = self._index(lambda each: [each.account])

    def _index(self, keys_of: Callable[[Person], Iterable[str]]) -> dict[str, list[Person]]:
        index: dict[str, list[Person]] = {}
        for person in self.people:
            for key in set(keys_of(person)) - {""}:
                index.setdefault(key, []).append(person)
        return index

    def by_id(self, text: str) -> list[Person]:
        """By id or email."""
        key = identity(text)
        return (
            self._ids.get(key) or self._aliases.get(key) or self._numbers.get(_number_key(key), [])
        )

    def by_name(self, text: str) -> list[Person]:
        return self._names.get(_name_key(text)) or self._run_together.get(identity(text), [])

    def by_account(self, account: str) -> list[Person]:
        return self._accounts.get(account, [])

    def fitting(self, text: str) -> list[Person]:
        return self.by_id(text) or self.by_name(text)

    def find(self, text: str) -> Person | None:
        people = self.fitting(text)
        return people[0] if len(people) == 1 else None


def is_named_after(place: str, person: Person) -> bool:
    """Whether a file or folder has a student's id, email or name as a whole part of its own."""
    words = re.findall(r"[^\W_]+", identity(place))
    for text in filter(None, (person.student, person.email, person.name)):
        wanted = re.findall(r"[^\W_]+", identity(text))
        runs = (words[at : at + len(wanted)] for at in range(len(words)))
        if identity(place) == identity(text) or (wanted and sorted(wanted) in map(sorted, runs)):
            return True
    return False
