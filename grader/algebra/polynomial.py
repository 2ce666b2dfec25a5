"""Polynomials in one variable over a finite field."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import zip_longest

from grader.algebra.field import Field
from grader.algebra.words import Word
from grader.errors import Undefined


@dataclass(frozen=True)
class Polynomial:
    """Coefficients run from the constant term up; zeros at the top are dropped.

    >>> from grader.algebra.field import GF
    >>> print(Polynomial(GF(2), (0, 0, 0, 1)) % Polynomial(GF(2), (1, 1, 0, 1)))
    1 + x
    """

    field: Field
    coefficients: Word

    def __post_init__(self) -> None:
        end = len(self.coefficients)
        while end and not self.coefficients[end - 1]:
            end -= 1
        object.__setattr__(self, "coefficients", tuple(self.coefficients[:end]))

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return len(self.coefficients) - 1

    def padded(self, length: int) -> Word:
        """The coefficients as a word of this length, constant term first."""
        return self.coefficients + (0,) * (length - len(self.coefficients))

    def monic(self) -> Polynomial:
        """The multiple whose highest coefficient is 1."""
        lead = self.field.inv(self.coefficients[-1] if self.coefficients else 0)
        return Polynomial(self.field, self.field.scale(lead, self.coefficients))

    def __add__(self, other: Polynomial) -> Polynomial:
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0)
        return Polynomial(self.field, tuple(self.field.add(a, b) for a, b in pairs))

    def __neg__(self) -> Polynomial:
        return Polynomial(self.field, self.field.scale(self.field.neg(1), self.coefficients))

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + -other

    def __mul__(self, other: Polynomial) -> Polynomial:
        size = len(other.coefficients)
        total = [0] * (len(self.coefficients) + size)
        for shift, factor in enumerate(self.coefficients):
            if factor:
                term = self.field.scale(factor, other.coefficients)
                window = slice(shift, shift + size)
                total[window] = self.field.add_words(tuple(total[window]), term)
        return Polynomial(self.field, tuple(total))

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        if divisor.degree < 0:
            raise Undefined("division by the zero polynomial.")
        field, rest = self.field, list(self.coefficients)
        lead = field.inv(divisor.coefficients[-1])
        quotient = [0] * max(self.degree - divisor.degree + 1, 0)
        for shift in reversed(range(len(quotient))):
            quotient[shift] = field.mul(rest[shift + divisor.degree], lead)
            if quotient[shift]:
                term = field.scale(quotient[shift], divisor.coefficients)
                window = slice(shift, shift + len(term))
                rest[window] = field.subtract_words(tuple(rest[window]), term)
        return Polynomial(field, tuple(quotient)), Polynomial(field, tuple(rest))

    def __mod__(self, divisor: Polynomial) -> Polynomial:
        return divmod(self, divisor)[1]

    def __str__(self) -> str:
        return self.written()

    def written(self, *, high_first: bool = False, variable: str = "x") -> str:
        terms = []
        for power, coefficient in enumerate(self.coefficients):
            if coefficient:
                factor = "" if coefficient == 1 and power else str(coefficient)
                monomial = {0: "", 1: variable}.get(power, f"{variable}^{power}")
                terms.append(factor + monomial)
        return " + ".join(reversed(terms) if high_first else terms) or "0"
