"""Answers that are positions in a word."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from grader import limits
from grader.conventions import Numbering
from grader.errors import Malformed, Unreadable
from grader.notation import english
from grader.notation.answer_type import UNDECODABLE, Undone, set_share
from grader.notation.expressions import whole_number
from grader.notation.grammar import Grammar, and_as_comma
from grader.notation.tokens import COMMA, SEPARATORS, Token, Tokens, split, unwrapped, walk
from grader.working import Show, counted

Indices = frozenset[int]

_NOUNS = frozenset(
    {"bit", "position", "pos", "place", "digit", "symbol", "coordinate", "index", "indice", "the"}
    | {"number", "nr"}
)
_NONE = Token("group", "{", spaced=True)


@dataclass(frozen=True)
class PositionsType(Grammar):
    """A set of positions, as indices from 0 at the left, however people number them.

    >>> sorted(PositionsType(7).parse("the 2nd and 5th bits"))
    [1, 4]
    """

    name = "positions"
    collection = True
    distinctive = False

    length: int = limits.CODE_LENGTH

    @property
    def _numbering(self) -> Numbering:
        return self.notation.numbering(self.length)

    def prepare(self, tokens: Tokens) -> Tokens:
        self._refuse_another_numbering(list(walk(tokens)))
        result: list[Token] = []
        for token in self._with_runs_spelt_out(and_as_comma(tokens)):
            previous = result[-1] if result else COMMA
            noun = token.word.removesuffix("s")
            if noun in ("error", "flip") and (previous.word == "no" or previous.text == "0"):
                result[-1] = _NONE
            elif noun == "error" and previous.kind == "number" and token.spaced:
                result[-1] = token  # "1 error, at bit 3" counts errors
            elif token.word in ("st", "nd", "rd", "th") and not token.spaced:
                del result[len(result) - previous.is_sign({"^"}) :]
            elif self._as_number(token).kind == "number" and _is_no_position(previous, token):
                continue
            elif token.is_sign({":"}) and previous.kind == "number" and len(tokens) == 3:
                result.append(Token("sign", "..."))  # MATLAB's 5:7
            elif (
                token.word in ("to", "through")
                and previous.kind == "number"
                and self._has_range(tokens)
            ):
                result.append(Token("sign", "..."))
            elif noun not in _NOUNS and not token.is_sign({"#"}):
                result.append(self._as_number(token)._replace(spaced=True))
        return result

    def _with_runs_spelt_out(self, tokens: Tokens) -> Tokens:
        """The first three, or the last 3."""
        result: list[Token] = []
        for token in tokens:
            end = result[-1].word if result else ""
            count = english.CARDINALS.get(token.word, 0)
            if token.kind == "number" and len(token.text) < 4:
                count = whole_number(token) if token.text.isdecimal() else 0
            if end in ("first", "last") and 1 < count <= self.length:
                if self._numbering.from_right:
                    raise Unreadable(f"It is not clear which end is the {end}.")
                low = self._numbering.label(0 if end == "first" else self.length - count)
                ends = Token("number", str(low)), Token("number", str(low + count - 1))
                result[-1:] = [ends[0], Token("sign", "..."), ends[1]]
            else:
                result.append(token)
        return result

    def _has_range(self, tokens: Tokens) -> bool:
        return any(
            a.word in ("to", "through") and self._as_number(b).kind == "number"
            for a, b in pairwise(tokens)
        )

    def _as_number(self, token: Token) -> Token:
        word, numbering = token.word, self._numbering
        if word in ("none", "nowhere", "nothing", "empty"):
            return _NONE
        ends = {"leftmost": 0, "rightmost": self.length - 1}
        if not numbering.from_right:
            ends["last"] = self.length - 1
        if word in ends:
            return Token("number", str(numbering.label(ends[word])))
        number = english.ORDINALS.get(word) if numbering.first == 1 else None
        number = english.CARDINALS.get(word, number)
        return token if number is None else Token("number", str(number))

    def _refuse_another_numbering(self, tokens: list[Token]) -> None:
        numbering = self._numbering
        words = [token.word or token.text for token in tokens if token.kind != "sign"]
        ends = ("left",) if numbering.from_right else ("right", "end", "last")
        origins = ("1", "one") if numbering.first == 0 else ("0", "zero")
        pairs = set(pairwise(words))
        other_end = {(before, end) for before in ("from", "to") for end in ends}
        other_end |= {("the", end) for end in ends if "from" in words}
        other_origin = {(origin, how) for origin in origins for how in ("based", "indexed")}
        if "counting" in words or "starting" in words:
            other_origin |= {(before, origin) for before in ("from", "at") for origin in origins}
        if pairs & (other_end | other_origin):
            raise Unreadable(f"It numbers the positions its own way; here they are {numbering}.")

    def value_of(self, tokens: Tokens) -> Indices:
        labels: list[int] = []
        for piece in split(unwrapped(tokens)[0], SEPARATORS):
            if len(piece) == 3 and piece[1].is_sign({"-", "..."}):
                low, high = self._label(piece[0]), self._label(piece[2])
                if not low < high <= self.length:
                    raise Unreadable("")
                labels += range(low, high + 1)
            else:
                labels += map(self._label, piece)
        return frozenset(map(self._numbering.index, labels))

    def _label(self, token: Token) -> int:
        if token.kind == "name" and token.subscript.isdecimal():
            token = Token("number", token.subscript)
        label, digits = whole_number(token), token.text
        if (
            len(digits) > 2
            and set(digits) <= {"0", "1"}
            and (digits[0] == "0" or label > self.length)
        ):
            raise Malformed("It is a word, where the number of a position is expected.")
        if label > self.length + 1 > 1 and len(set(digits)) == len(digits) > 1 and self.length < 10:
            raise Unreadable(f"{digits} may be several positions; commas would make it clear.")
        return label

    def _plain(self, value: Any) -> Any:
        """Where positions start at 1, position 0 is a usual way to say "none"."""
        zero = frozenset([self._numbering.index(0)])
        return frozenset() if self._numbering.first == 1 and value == zero else value

    def to_json(self, value: Any) -> Any:
        return "undecodable" if value is UNDECODABLE else self._numbering.labels(value)

    def write(self, value: Any) -> str:
        if value is UNDECODABLE:
            return "undecodable"
        return ", ".join(map(str, self._numbering.labels(value))) or "none"

    def spellings(self, value: Any) -> list[str]:
        labels = list(map(str, self._numbering.labels(value)))
        if not labels:
            return ["none", "no error", "no errors", "{}"]
        runs = [space.join(labels) for space in (", ", ",", " ")]
        listed = [", ".join(labels[:-1]) + " and " + labels[-1]] * (len(labels) > 1)
        return list(dict.fromkeys([*runs, *listed, *(f"{{{run}}}" for run in runs[:2])]))

    def matching_hint(self) -> str:
        return ", the smallest first"

    def hint(self) -> str:
        return f"position numbers, {self._numbering}, or “none”"

    def flaw(self, value: Any) -> str | None:
        indices = () if value is UNDECODABLE else self._plain(value)
        stray = [index for index in indices if not 0 <= index < self.length]
        if not stray:
            return None
        label = self._numbering.label(min(stray))
        return f"There is no position {label}: the {self.length} positions are {self._numbering}."

    def share(self, value: Any, right: Any) -> Fraction:
        if UNDECODABLE in (value, right):
            return Fraction(value is right)
        value = self._plain(value)
        return set_share(len(value & right), len(value - right), len(right), self.length)

    def compare(self, value: Any, right: Any, show: Show) -> None:
        if UNDECODABLE in (value, right):
            return
        if extra := self._plain(value) - right:
            show(f"You should not have {self._numbering.phrase(extra)}.")
        if missing := right - value:
            show(f"Your list lacks {counted(len(missing), 'position')}.")

    def undo_slips(self, value: Any) -> Iterator[Undone]:
        if value is UNDECODABLE:
            return
        numbering = self._numbering
        labels = numbering.labels(value)
        end = "left" if numbering.from_right else "right"
        for slip, says, used in (
            (
                "position-from-other-end",
                f"count the positions from the {end}",
                Numbering(self.length, not numbering.from_right, numbering.first),
            ),
            (
                "position-off-by-one",
                f"count the positions from {1 - numbering.first}",
                Numbering(self.length, numbering.from_right, 1 - numbering.first),
            ),
        ):
            meant = frozenset(map(used.index, labels))
            if all(0 <= index < self.length for index in meant):
                yield Undone(slip, f"{says}; here they are {numbering}", meant)


def _is_no_position(previous: Token, number: Token) -> bool:
    """The 1 of "an error of 1", the 7 of "3 of 7", and the "one" of "the third one"."""
    is_pronoun = number.word == "one" and previous.kind == "number"
    return is_pronoun or previous.word in ("of", "size", "value", "magnitude", "weight")
