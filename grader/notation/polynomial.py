"""Answers that are polynomials."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.algebra.polynomial import Polynomial
from grader.algebra.words import differences
from grader.errors import Malformed
from grader.notation.answer_type import Undone
from grader.notation.field_arithmetic import Polynomials
from grader.notation.grammar import Grammar, without_modulus
from grader.notation.symbols import symbol_flaw, word_of
from grader.notation.tokens import Tokens, walk
from grader.working import Show, counted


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

    def compare(self, value: Polynomial, right: Polynomial, show: Show) -> None:
        if value.degree != right.degree:
            show(f"Its degree is too {'high' if value.degree > right.degree else 'low'}.")
        else:
            wrong = len(differences(value.coefficients, right.coefficients))
            show(f"Its degree is right, but it is wrong in {counted(wrong, 'coefficient')}.")

    def undo_slips(self, value: Polynomial) -> Iterator[Undone]:
        if value.padded(1)[0]:
            reciprocal = Polynomial(value.field, value.coefficients[::-1])
            yield Undone("polynomial-reversed", "read the coefficients backwards", reciprocal)

    def hint(self) -> str:
        return "a polynomial in x, such as 1 + x^2"
