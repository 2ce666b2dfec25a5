"""Answers that pick one of several options."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from string import ascii_lowercase

from grader.errors import Unreadable
from grader.notation import english
from grader.notation.answer_type import AnswerType
from grader.notation.tokens import tokenize, walk
from grader.working import Markdown

_LEAD_IN = english.ANSWER_LABELS | {"option", "choice", "the", "is", "it", "my", ":", "="}
_LETTER = re.compile(r"(?:\W*(?:the |answer|option|choice|is)\b)*\W*([a-z])(?:$|\W)(.*)", re.DOTALL)


@dataclass(frozen=True)
class ChoiceType(AnswerType):
    """One of `options`, by its letter or its text. The value is the option's text.

    >>> ChoiceType(("rank", "weight")).parse("(b)")
    'weight'
    """

    name = "choice"

    options: tuple[str, ...] = ()

    def parse(self, text: str) -> str:
        said = _spelling(text)
        for letter, option in zip(ascii_lowercase, self.options):
            if text.strip() == f"{letter}) {option}":
                return option
        by_text = {option for option in self.options if said == _spelling(option)}
        match = _LETTER.fullmatch(text.strip().lower()[:2000])
        index = ascii_lowercase.index(match[1]) if match else len(self.options)
        by_letter = set(self.options[index : index + 1])
        if match and by_letter and not (by_text and match[2].strip(" .)")):
            rest = _spelling(match[2])
            named = {option for option in self.options if rest == _spelling(option)}
            is_remark = not english.REASONS.isdisjoint(rest[:1]) and not (
                english.DOUBTS.intersection(rest)
            )
            own = _spelling(self.options[index])
            is_remark = is_remark or (rest[: len(own)] == own and "or" not in rest[len(own) :])
            if not rest or named or is_remark:
                by_text |= by_letter | named
        elif not by_text:
            by_text = {option for option in self.options if _with_reason(said, _spelling(option))}
        if len(by_text) != 1:
            raise Unreadable(
                "It points to several options." if by_text else f"Expected {self.hint()}."
            )
        return by_text.pop()

    def write(self, value: str) -> str:
        """The text alone, unless that could be taken for another option."""
        with suppress(Unreadable):
            if self.parse(value) == value:
                return value
        return f"{ascii_lowercase[self.options.index(value)]}) {value}"

    def spellings(self, value: str) -> list[str]:
        letter = ascii_lowercase[self.options.index(value)]
        is_ambiguous = any(each != value and _spelling(each) == [letter] for each in self.options)
        short = [] if is_ambiguous else [letter, f"({letter})", f"{letter})"]
        return [*short, self.write(value)]

    def view(self, value: str) -> Markdown:
        return Markdown(f"({ascii_lowercase[self.options.index(value)]}) {value}")

    def hint(self) -> str:
        return "the letter of one option"


def _spelling(text: str) -> list[str]:
    """Text without the case, spacing, punctuation and markup that do not change its meaning."""
    words = [
        (token.word or token.text) + token.subscript
        for token in walk(tokenize(text))
        if token.kind != "group" and not token.is_sign({".", ",", ")", "\n", ";"})
    ]
    unhyphenated = [w for at, w in enumerate(words) if w != "-" or not _joins_words(words, at)]
    words = " ".join(unhyphenated).replace("non ", "non").split()
    start = next((at for at, word in enumerate(words) if word not in _LEAD_IN), 0)
    return words[start:]


def _joins_words(words: list[str], at: int) -> bool:
    following = words[at + 1] if at + 1 < len(words) else ""
    return following.isalpha() and len(following) > 1


def _with_reason(said: list[str], option: list[str]) -> bool:
    rest = said[len(option) :]
    is_reason = bool(rest) and rest[0] in english.REASONS and english.DOUBTS.isdisjoint(rest)
    return said[: len(option)] == option and is_reason
