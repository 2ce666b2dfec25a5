"""The reading that all built-in answer types share: only the grammar of a value differs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

from msgspec import Struct

from grader.errors import Malformed, Unreadable
from grader.notation.answer_type import UNDECODABLE, AnswerType, Reading
from grader.notation.clauses import Parsed, Values, clauses, with_pauses, without_asides
from grader.notation.selection import Expectation, select
from grader.notation.tokens import Token, Tokens, tokenize, trimmed, walk

# These mean "undecodable" only where no word is offered with them.
_GIVES_UP = re.compile(
    r"(?<!not )(?<!no )(?<!not a )\b(tied?|ambiguous|not unique|no unique|too many "
    r"errors|impossible)\b",
    re.IGNORECASE,
)
_PART_LABEL = re.compile(r"\A\s*\(?([a-h]|\d{1,2})\)[ ]+(?=[^\s(])(?![^\n]*\n\s*\(?\w\))")


class Noted(Struct, frozen=True):
    """A value, with a remark on how it was read."""

    value: Any
    note: str


@dataclass(frozen=True, kw_only=True)
class Grammar(AnswerType):
    """An answer type that finds its value among labels, working and remarks."""

    #: Whether a value is made of items, so that two side by side are one value.
    collection: ClassVar[bool] = False
    #: Whether a value's shape suggests that it is the answer, as a mere number's does not.
    distinctive: ClassVar[bool] = True

    #: Whether "undecodable" is an answer.
    refusable: bool = False
    #: "most", "least" or "either" if the answer is itself a bound, so that "at most 2" means 2.
    bound: str = ""

    def value_of(self, tokens: Tokens) -> Any:
        """The value that all these tokens spell. Raises Unreadable if they spell none."""
        raise NotImplementedError

    def prepare(self, tokens: Tokens) -> Tokens:
        """Rewrite the English that belongs to this type's values."""
        return tokens

    def merge(self, first: Any, second: Any) -> Any:
        """The better of two forms of one value, or None if they differ."""
        return first if first == second else None

    def bare(self, text: str) -> Any:
        """The value of a text that holds nothing else, or None. It only spares the full reading."""
        return None

    def parse(self, text: str) -> Any:
        return self.read_one(text)

    def read(self, text: str) -> Reading:
        if (value := self.bare(text)) is not None:
            return Reading((value,))
        try:
            hash(self)
        except TypeError:  # a plugin's type, or a list of labels
            return self.read_in_full(text)
        return _remembered(self, text)

    def read_in_full(self, text: str) -> Reading:
        tokens = trimmed(tokenize(_PART_LABEL.sub("", text)))
        if not trimmed(tokens, {"-", "_", "...", "\n"}):
            return Reading(())
        boxes = [token for token in walk(tokens) if token[:2] == ("group", "boxed")]
        if len(boxes) == 1 and not any(token.word == "or" for token in tokens):
            tokens = boxes[0].items
        tokens = trimmed(without_asides(with_pauses(self.prepare(tokens))))
        reasons: list[str] = []
        whole = self._try(tokens, reasons)
        is_collection = whole and self.collection and not isinstance(whole.value, Malformed)
        if whole and (whole.fits or is_collection):
            return self._reading([whole], loose=False)
        values = Values(lambda part: self._try(part, reasons), self.merge, self.collection)
        found, tail = clauses(tokens, values)
        try:
            expected = Expectation(self.labels, self.bound, self.collection, self.distinctive)
            options, loose = select(found, tail, expected)
        except Unreadable as doubt:
            offers_none = not any(clause.parsed and clause.parsed.fits for clause in found)
            if self.refusable and offers_none and _GIVES_UP.search(text):
                return Reading((UNDECODABLE,))
            if whole is None:
                reason = str(doubt) or next(filter(None, reasons), "")
                raise Unreadable(reason or f"Expected {self.hint()}.") from None
            options, loose = [whole], False
        return self._reading(options, loose)

    def _try(self, tokens: Tokens, reasons: list[str]) -> Parsed | None:
        tokens = trimmed(tokens)
        if not tokens:
            return None
        if self.refusable and all(token.kind == "refusal" for token in tokens):
            return Parsed(UNDECODABLE, fits=True)
        try:
            value = self.value_of(tokens)
        except Unreadable as doubt:
            reasons.append(str(doubt))
            return None
        except Malformed as flaw:
            return Parsed(flaw, fits=False)
        value, note = (value.value, value.note) if isinstance(value, Noted) else (value, "")
        return Parsed(value, self.flaw(value) is None, note)

    def _reading(self, options: list[Parsed], loose: bool) -> Reading:
        values: list[Any] = []
        for option in options:
            if isinstance(option.value, Malformed):
                raise option.value
            same = self.merge(values[-1], option.value) if values else None
            if same is not None:
                values[-1] = same
            else:
                values.append(option.value)
        distinct = tuple(dict.fromkeys(values))
        # "It detects 1 or 2 errors" may be a hedge, or may mean "up to 2".
        loose = loose or (self.bound == "most" and distinct == tuple(range(1, len(distinct) + 1)))
        return Reading(distinct, options[0].note, loose and len(distinct) > 1)


@lru_cache(maxsize=4096)  # a class types the same few things
def _remembered(form: Grammar, text: str) -> Reading:
    return form.read_in_full(text)


def without_modulus(tokens: Tokens, p: int) -> Tokens:
    """Drop "mod 2", and read "xor" as plus, since the arithmetic is the field's anyway."""
    result: list[Token] = []
    for token in tokens:
        is_p = [item.text for item in token.items or [token]] == [str(p)]
        if is_p and result and result[-1].word in ("mod", "modulo"):
            result.pop()
        else:
            result.append(Token("sign", "+", True) if token.word == "xor" else token)
    return result


def and_as_comma(tokens: Tokens) -> Tokens:
    """Read "and" as a separator, inside brackets too."""
    return [
        Token("sign", ",")
        if token.word == "and"
        else token._replace(items=tuple(and_as_comma(token.items)))
        for token in tokens
    ]
