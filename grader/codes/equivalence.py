"""Whether permuting the positions turns one linear code into another."""

from __future__ import annotations

from collections import Counter

from grader import limits
from grader.algebra.matrices import transpose
from grader.algebra.words import Word, weight
from grader.codes.linear import LinearCode


def equivalent(first: LinearCode, second: LinearCode) -> bool:
    """Match columns one at a time, and back up as soon as the two lists of words disagree.

    Words are sorted into classes by their weight and their symbols on the columns matched so
    far. A permutation that works keeps the size of every class; and if all columns are matched
    with equal sizes, the two lists hold the same words.
    """
    if (first.n, first.k) != (second.n, second.k):
        return False
    if all(row in second for row in first.G):
        return True
    ours, theirs = _fewest_words(first), _fewest_words(second)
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
        for column in unused:
            examined += len(column)
            limits.allow_search(examined // 10, "comparing two codes")
            candidate = _refine(their_classes, column, names)
            if Counter(candidate) == sizes:
                pending.append((depth + 1, refined, candidate, unused - Counter([column])))
    return False


def _fewest_words(code: LinearCode) -> tuple[Word, ...]:
    """Codes are equivalent exactly when their duals are, so list the smaller."""
    rows = code.standard_G if 2 * code.k <= code.n else code.standard_H
    smaller = LinearCode(code.field, G=rows, n=code.n)
    limits.allow_search(smaller.size * code.n // 10, "comparing two codes")
    return tuple(smaller.words())


def _refine(classes: list[int], column: Word, names: dict[tuple[int, int], int]) -> list[int]:
    return [names.setdefault(pair, len(names)) for pair in zip(classes, column)]
