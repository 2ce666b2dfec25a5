"""Answers that are numbers."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from grader import limits
from grader.errors import Unreadable
from grader.notation import english
from grader.notation.expressions import Arithmetic
from grader.notation.grammar import Grammar
from grader.notation.tokens import COMMA, Token, Tokens, unwrapped, walk
from grader.working import Show

_OPERATIONS = {"to the power of": "^", "to the power": "^", "out of": "/", "over": "/"}
_TOO_LARGE = "The number is too large."


class Rounded(Fraction):
    """A number written with decimals, which stands for anything within `slack` of it."""

    slack = Fraction(0)
    digits = 0


class _Reals(Arithmetic[Fraction]):
    spaces_multiply = False

    def __init__(self) -> None:
        self.exact = True

    def number(self, token: Token) -> Fraction:
        if len(token.text) > limits.NUMBER_BITS // 4:
            raise Unreadable(_TOO_LARGE)
        if token.kind == "hex":
            return Fraction(int(token.text, 16))
        if token.subscript == "2" and set(token.text) <= {"0", "1"}:
            return Fraction(int(token.text, 2))
        if token.subscript not in ("", "10") or re.fullmatch(r"0\d\d+", token.text):
            raise Unreadable("")
        self.exact = self.exact and token.text.isdecimal()
        return Fraction(token.text)

    def add(self, a: Fraction, b: Fraction) -> Fraction:
        return _bounded(a + b)

    def negate(self, a: Fraction) -> Fraction:
        return -a

    def multiply(self, a: Fraction, b: Fraction) -> Fraction:
        return _bounded(a * b)

    def divide(self, a: Fraction, b: Fraction) -> Fraction:
        if b == 0:
            raise Unreadable("It divides by zero.")
        return _bounded(a / b)

    def power(self, base: Fraction, exponent: Tokens) -> Fraction:
        count = self.evaluate(exponent)
        if count.denominator != 1 or (base == 0 and count < 0):
            raise Unreadable("")
        if (_bits(base) - 1) * abs(count) > limits.NUMBER_BITS or _bits(count) > 16:
            raise Unreadable(_TOO_LARGE)
        return _bounded(base**count.numerator)

    def binomial(self, n: Fraction, k: Fraction) -> Fraction:
        if n.denominator != 1 or k.denominator != 1 or not 0 <= k <= n <= limits.NUMBER_BITS:
            raise Unreadable("")
        return Fraction(math.comb(n.numerator, k.numerator))

    def function(self, token: Token, argument: Fraction) -> Fraction:
        if token.text in ("floor", "ceil"):
            return Fraction(math.floor(argument) if token.text == "floor" else math.ceil(argument))
        base = "2" if token.text == "lg" else token.subscript if token.text == "log" else ""
        if not re.fullmatch(r"[2-9]|[1-9]\d\d?", base) or argument <= 0:
            raise Unreadable("")
        value = (math.log2(argument.numerator) - math.log2(argument.denominator)) / math.log2(
            int(base)
        )
        if Fraction(base) ** round(value) == argument:
            return Fraction(round(value))
        self.exact = False
        return Fraction(value)


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _bounded(value: Fraction) -> Fraction:
    if _bits(value) > limits.NUMBER_BITS:
        raise Unreadable(_TOO_LARGE)
    return value


@dataclass(frozen=True)
class NumberType(Grammar):
    """A number. A right answer that is an int is a count, and must be met exactly.

    Against a Fraction or a float, a decimal is right if it is the value rounded to two or more
    significant digits, or lies within 1%. A stated relative `tolerance` holds for any number.

    >>> NumberType().parse("2^4 = 16"), NumberType().parse("k/n = 4/7")
    (16, Fraction(4, 7))
    """

    name = "number"
    distinctive = False

    tolerance: Fraction | None = None
    #: Whether the answer is known to be a whole number, which settles what 1,024 means.
    whole: bool = False

    def prepare(self, tokens: Tokens) -> Tokens:
        words = " ".join(token.word or token.text for token in tokens)
        if re.fullmatch(r"none|no errors|[a-z ]*(cannot|can't|not) [a-z]+ any errors?", words):
            return [Token("number", "0")]
        if not self.whole and re.fullmatch(r"[0-9]+ : [0-9]+", words):
            return [tokens[0], Token("sign", "/"), tokens[2]]
        for phrase, sign in _OPERATIONS.items():
            tokens = _replaced(tokens, phrase.split(), Token("sign", sign))
        result: list[Token] = []
        for at, token in enumerate(tokens):
            previous = result[-1] if result else COMMA
            between_numbers = previous.kind == "number" and at + 1 < len(tokens)
            if token.word in english.CARDINALS:
                token = Token("number", str(english.CARDINALS[token.word]), token.spaced)
            elif token.word == "single" and at == 0:
                token = Token("number", "1")
            elif token.word == "percent":
                token = Token("sign", "%")
            elif token.word == "x" and between_numbers and tokens[at + 1].kind == "number":
                token = Token("sign", "*")
            elif (
                token.kind == "number" and previous[:2] == ("function", "log") and not token.spaced
            ):
                result[-1] = previous._replace(subscript=token.text)
                continue
            result.append(token)
        return result

    def value_of(self, tokens: Tokens) -> int | Fraction:
        tokens, _ = unwrapped(tokens)
        scale = Fraction(1)
        if tokens and tokens[-1].is_sign({"%"}):
            tokens, scale = tokens[:-1], Fraction(1, 100)
        literal = self._literal(tokens)
        if literal is not None:
            _, digits, exponent = literal.as_tuple()
            value, exact = Fraction(literal) * scale, exponent == 0 and scale == 1
            slack = Fraction(10) ** int(exponent) * scale / 2
        else:
            reals = _Reals()
            value, digits, slack = reals.evaluate(tokens) * scale, (), Fraction(0)
            exact = reals.exact
        if exact:
            return value.numerator if value.denominator == 1 else value
        rounded = Rounded(value)
        rounded.slack, rounded.digits = slack, len(digits)
        return rounded

    def _literal(self, tokens: Tokens) -> Decimal | None:
        """A single written number: 0.57, 0,57, 1,024, 5.1e-3 or 5.1*10^-3."""
        if len(tokens) > 12 or any(t.kind == "number" and t.subscript for t in tokens):
            return None
        text = (
            "".join(
                (" " if token.spaced and token.kind == "number" else "")
                + token.text
                + token.subscript
                for token in walk(tokens)
                if token.kind != "group"
            )
            .strip()
            .removesuffix("...")
        )
        if any(b.kind == "group" and not a.is_sign({"^"}) for a, b in pairwise(tokens)):
            return None
        if re.fullmatch(r"\d+- ?\d+", text) and _Reals().evaluate(tokens) < 0:
            raise Unreadable("It gives a range.")
        text = re.sub(r"\* ?10\^", "e", text)
        if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+", text):
            if not self.whole and text.count(",") == 1:
                raise Unreadable(f"The comma in {text} may mark decimals or thousands.")
            text = re.sub("[, ]", "", text)
        elif not self.whole or re.fullmatch(r"\d+,0+", text):
            text = text.replace(",", ".", 1)
        plain = r"-?((0\d?|[1-9]\d{0,999})(\.\d{1,999})?|\.\d{1,999})([eE][-+]?\d{1,3})?"
        return Decimal(text) if re.fullmatch(plain, text) else None

    def merge(self, first: Any, second: Any) -> Any:
        for exact, decimal in ((first, second), (second, first)):
            if isinstance(decimal, Rounded) and not isinstance(exact, Rounded):
                return exact if abs(exact - decimal) < 2 * decimal.slack else None
        return super().merge(first, second)

    def write(self, value: Any) -> str:
        if isinstance(value, Rounded | float):
            top, bottom = value.as_integer_ratio()
            digits = Context(prec=6 if isinstance(value, float) else 12)
            rounded = digits.divide(Decimal(top), Decimal(bottom)).normalize(digits)
            return f"{rounded:f}" if abs(rounded.adjusted()) < 12 else f"{rounded:e}"
        if not isinstance(value, int | Fraction):
            raise TypeError(f"the answer must be a number, not {value!r}")
        return str(value)

    def to_json(self, value: Any) -> Any:
        if isinstance(value, Rounded):
            return float(value)
        return f"{value.numerator}/{value.denominator}" if isinstance(value, Fraction) else value

    def spellings(self, value: Any) -> list[str]:
        if isinstance(value, int):
            return [str(value), *(name for name, n in english.CARDINALS.items() if n == value)]
        exact = [] if isinstance(value, float | Rounded) else range(1, 9)
        top, bottom = value.as_integer_ratio()
        spelt = [f"{times * top}/{times * bottom}" for times in exact]
        for digits in range(2, 7):
            rounded = Context(prec=digits, rounding=ROUND_HALF_UP).divide(Decimal(top), bottom)
            plain = f"{rounded:f}"
            spelt += [plain, plain.removeprefix("0") or "0"]
            spelt += [plain + "0"] * ("." in plain and Fraction(rounded) == value)
        return list(dict.fromkeys(spelt))

    def matching_hint(self) -> str:
        return "" if self.whole else ", with a decimal point and no exponent"

    def hint(self) -> str:
        return (
            "a whole number"
            if self.whole
            else "a number, exact or to two or more significant digits"
        )

    def fitted(self, example: Any) -> NumberType:
        return replace(self, whole=True) if isinstance(example, int) else self

    def share(self, value: Any, right: Any) -> Fraction:
        both_exact = not isinstance(value, Rounded) and not isinstance(right, Rounded | float)
        if value == right or (self.tolerance is None and (both_exact or isinstance(right, int))):
            return Fraction(value == right)
        if 0 < right < 1 and value in (0, 1):
            return Fraction(0)
        error = abs(value - Fraction(right))
        rounds = isinstance(value, Rounded) and value.digits >= 2 and error <= value.slack
        tolerance = Fraction(1, 100) if self.tolerance is None else self.tolerance
        return Fraction(rounds or error <= tolerance * abs(Fraction(right)))

    def compare(self, value: Any, right: Any, show: Show) -> None:
        if isinstance(value, Rounded) and value.digits == 1 and abs(value - right) <= value.slack:
            show("That is too rough: give at least two significant digits.")
        else:
            show(f"That is too {'large' if value > right else 'small'}.")


def _replaced(tokens: Tokens, phrase: list[str], sign: Token) -> Tokens:
    """The phrase as a sign, wherever it follows a number."""
    result: list[Token] = []
    for token in tokens:
        result.append(token)
        before, *ending = result[-len(phrase) - 1 :]
        if before.kind == "number" and [each.word for each in ending] == phrase:
            result[-len(phrase) :] = [sign]
    return result
