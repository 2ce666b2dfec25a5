"""Whether permuting the positions turns one code into another."""

from __future__ import annotations

from collections import Counter
from itertools import product

from grader import limits
from grader.algebra.matrices import transpose
from grader.algebra.words import Word, weight
from grader.codes.code import Code
from grader.codes.linear import LinearCode, linear_code


def equivalent(first: Code, second: Code, *, scaling: bool = False) -> bool:
    """Match columns one at a time, and back up as soon as the two lists of words disagree.

    Words are sorted into classes by their weight and their symbols on the columns matched so
    far. A permutation that works keeps the size of every class; and if all columns are matched
    with equal sizes, the two lists hold the same words. With `scaling`, each position
    may also be multiplied by a non-zero constant.
    """
    if (first.n, first.size, first.is_linear) != (second.n, second.size, second.is_linear):
        return False
    if isinstance(first, LinearCode) and all(row in second for row in first.G):
        return True
    by_duals = isinstance(first, LinearCode) and isinstance(second, LinearCode)
    ours, theirs = (
        _fewest_words(code) if by_duals else tuple(code.words()) for code in (first, second)
    )
    factors = range(1, first.field.q if scaling else 2)
    our_columns = transpose(ours)
    # Equal columns are interchangeable, so only one of each is ever tried.
    pending = [(0, [*map(weight, ours)], [*map(weight, theirs)], Counter(transpose(theirs)))]
    examined = 0
    while pending:
        depth, our_classes, their_classes, unused = pending.pop()
        if depth == first.n:
            return True
        names: dict[tuple[int, int], int] = {}
        refined = _refine(our_classes, our_columns[depth], names)
        sizes = Counter(refined)
        for column, factor in product(unused, factors):
            examined += len(column)
            limits.allow_search(examined // 10, "comparing two codes")
            candidate = _refine(their_classes, first.field.scale(factor, column), names)
            if Counter(candidate) == sizes:
                pending.append((depth + 1, refined, candidate, unused - Counter([column])))
    return False


def _fewest_words(code: Code) -> tuple[Word, ...]:
    """Codes are equivalent exactly when their duals are, so list the smaller."""
    code = linear_code(code)
    rows = code.standard_G if 2 * code.k <= code.n else code.standard_H
    smaller = LinearCode(code.field, G=rows, n=code.n)
    limits.allow_search(smaller.size * code.n // 10, "comparing two codes")
    return tuple(smaller.words())


def _refine(classes: list[int], column: Word, names: dict[tuple[int, int], int]) -> list[int]:
    return [names.setdefault(pair, len(names)) for pair in zip(classes, column)]
