"""Further ways to write a word, each rewritten as its plain symbols before it is read."""

from __future__ import annotations

from grader.algebra.words import Word
from grader.errors import Unreadable
from grader.notation.answer_type import Notation
from grader.notation.field_arithmetic import Polynomials, with_products_apart
from grader.notation.tokens import COMMA, SEPARATORS, Token, Tokens, split, walk

_COUNTED = frozenset({"error", "errors", "flip", "flips", "correction", "corrections"})
_UNITS = frozenset({"bits", "symbols", "digits"})


def _tokens(word: Word) -> list[Token]:
    symbols = [each for symbol in word for each in (COMMA, Token("number", str(symbol)))]
    return [Token("group", "(", items=tuple(symbols[1:]))]


def without_counts(tokens: Tokens) -> Tokens:
    """In `00111, 1 error`, the 1 is no further symbol."""
    kept: list[Token] = []
    for before, token, after in zip((COMMA, *tokens), tokens, (*tokens[1:], COMMA)):
        counts = after.word in _COUNTED or (after.word in _UNITS and token.text not in "01")
        if not (kept and token.kind == "number" and before.is_sign(SEPARATORS) and counts):
            kept.append(token)
    return kept


def from_polynomial(tokens: Tokens, notation: Notation, length: int) -> Tokens:
    """`s(x) = 1 + x^2`, if that is all there is."""
    *labels, last = split(tokens, {"="}) or [()]
    is_named = any(token.kind == "group" for label in labels for token in label)
    has_x = any(token.word in ("x", "ax") for token in walk(last))
    is_constant = is_named and len(last) == 1 and last[0].text in ("0", "1")
    if not (has_x or is_constant) or any(token.is_sign(SEPARATORS) for token in tokens):
        return tokens
    if len(last) == 1 and has_x and labels and not is_named:  # 1010 = x
        return tokens
    try:
        polynomial = Polynomials(notation.field).evaluate(with_products_apart(last, notation.field))
    except Unreadable:
        return tokens
    word = polynomial.padded(length)
    return _tokens(word[::-1] if notation.conventions.polynomials == "high-first" else word)


def refuse_sparse(tokens: Tokens, length: int) -> None:
    """In `e0 = 7, e4 = 3`, the indices may be positions or powers of x."""
    named = [
        statement
        for statement in split(tokens, SEPARATORS)
        if len(statement) > 2
        and (statement[0].word, statement[1].text) == ("e", "=")
        and statement[0].subscript
        and len(statement[2].text) < min(length, 4)
    ]
    if 0 < len(named) < length and not any(token.kind == "group" for token in named[0][2:3]):
        raise Unreadable("It names some symbols, and does not write out the word.")
