"""Berger codes, with an answer type, an input format and an export target."""

import configparser
import json
import re
from dataclasses import dataclass

from grader import (
    GF,
    AnswerType,
    Assignment,
    Code,
    Show,
    Unreadable,
    Word,
    export_target,
    family,
    hookimpl,
    input_format,
)


class Berger(Code):
    def __init__(self, k: int) -> None:
        super().__init__(GF(2), k + k.bit_length())
        self._k = k
        self.description = f"$C$ appends to {k} bits their number of zeros, in {self.n - k} bits."

    @property
    def k(self) -> int:
        return self._k

    @property
    def check_positions(self) -> tuple[int, ...]:
        return tuple(range(self.k, self.n))

    def encode(self, message: Word) -> Word:
        return message + tuple(map(int, f"{message.count(0):0{self.n - self.k}b}"))

    def message_of(self, word: Word) -> Word:
        return word[: self.k]

    def show_encode(self, message: Word, show: Show) -> None:
        show(f"Append the number of zeros, {message.count(0)}:", self.encode(message), ".")


@family(examples=["k: 5"])
def berger(k: int) -> Code:
    """A message, followed by its number of zeros."""
    return Berger(k)


@dataclass(frozen=True)
class DirectionType(AnswerType):
    """Which way a bit changed."""

    name = "direction"

    def parse(self, text: str) -> tuple[int, int]:
        found = re.fullmatch(r"\s*([01])\s*(?:to|->)\s*([01])\s*", text)
        if found is None:
            raise Unreadable("Expected a change such as 1 to 0.")
        return int(found[1]), int(found[2])

    def write(self, value: tuple[int, int]) -> str:
        return f"{value[0]} to {value[1]}"


@input_format(".ini")
def sections(text: str) -> list[dict[str, str]]:
    """An INI file with a section for each student."""
    parser = configparser.ConfigParser(interpolation=None)
    try:
        parser.read_string(text)
    except configparser.Error as error:
        raise Unreadable(error.message) from None
    return [{"student": name, **parser[name]} for name in parser.sections()]


@export_target()
def flashcards(assignment: Assignment, students: list[str | None]) -> str:
    """Each question with its answer, as JSON."""
    solutions = [assignment.solve(student=student) for student in students]
    return json.dumps(
        [[each.wording[q], each.answers[q]] for each in solutions for q in each.answers]
    )


@hookimpl
def register_families() -> list[object]:
    return [berger]


@hookimpl
def register_answer_types() -> list[object]:
    return [DirectionType]


@hookimpl
def register_input_formats() -> list[object]:
    return [sections]


@hookimpl
def register_export_targets() -> list[object]:
    return [flashcards]
