"""Answers that are polynomials."""

from __future__ import annotations

import re
from dataclasses import dataclass

from grader.algebra.polynomial import Polynomial
from grader.errors import Malformed
from grader.notation.field_arithmetic import Polynomials
from grader.notation.grammar import Grammar, without_modulus
from grader.notation.symbols import symbol_flaw, word_of
from grader.notation.tokens import Tokens, walk


@dataclass(frozen=True)
class PolynomialType(Grammar):
    """A polynomial: expanded, factored, or as its word of coefficients.

    >>> print(PolynomialType().parse("g(x) = (x + 1)^2"))
    1 + x^2
    """

    name = "polynomial"

    @property
    def _high_first(self) -> bool:
        return self.notation.conventions.polynomials == "high-first"

    def prepare(self, tokens: Tokens) -> Tokens:
        return without_modulus(tokens, self.notation.field.p)

    def value_of(self, tokens: Tokens) -> Polynomial:
        field = self.notation.field
        if any(token.kind == "name" or token.is_sign({"+", "*"}) for token in walk(tokens)):
            return Polynomials(field).evaluate(tokens)
        word = word_of(tokens, self.notation, None)
        if flaw := symbol_flaw([word], field.q):
            raise Malformed(flaw)
        return Polynomial(field, word[::-1] if self._high_first else word)

    def write(self, value: Polynomial) -> str:
        return value.written(high_first=self._high_first)

    def view(self, value: Polynomial) -> str:
        return "$" + re.sub(r"\^(\d+)", r"^{\1}", self.write(value)) + "$"

    def hint(self) -> str:
        return "a polynomial in x, such as 1 + x^2"
