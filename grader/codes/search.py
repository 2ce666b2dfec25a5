"""The lightest words of a linear code, or of one of its cosets.

Both searches use a generator matrix that is the identity on k positions. A word is fixed by
its symbols there, and weighs at least as much as they do. So the words are tried in order of
their weight on those positions, and once that passes the best total, no lighter word remains.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

from grader import limits
from grader.algebra.field import Field
from grader.algebra.matrices import apply, solve_linear
from grader.algebra.words import Matrix, Word, ball_size, pick, place, weight

_WORDS_TO_A_SYSTEM = 20
#: Beyond this, a search on packed words is the quicker.
_FEW_WORDS = 1000
_DECODING = "finding the nearest codeword, which `decoding: bounded` may not need,"


def lightest_in_coset(
    field: Field, systematic: Matrix, pivots: Word, H: Matrix, start: Word, at_least: int
) -> Sequence[Word]:
    """Every lightest word of `start` + C, where `start` is zero on the identity's `pivots`.

    None is lighter than `at_least`. Over a large field, it is cheaper to try sets of positions.
    """
    k = len(systematic)
    by_words = ball_size(field.q, k, min(at_least, k))
    if _WORDS_TO_A_SYSTEM * comb(len(start), at_least) < by_words:
        return _by_positions(field, H, start, at_least)
    best, least = [start], weight(start)
    for count in range(1, k + 1):
        if count > least:
            break
        if ball_size(field.q, k, min(max(count, at_least), k)) > _FEW_WORDS:
            from grader.search.bounds import Form
            from grader.search.nearest import lightest_words

            return lightest_words(field, Form(systematic, pivots), start, at_least, _DECODING)
        for word in _sums(field, systematic, start, count):
            if weight(word) < least:
                best, least = [], weight(word)
            if weight(word) == least:
                best.append(word)
    return best


def _by_positions(field: Field, H: Matrix, start: Word, at_least: int) -> list[Word]:
    """At the least weight a set of positions has one solution at most: two would give a lighter."""
    n, syndrome = len(start), apply(field, H, start)
    found: list[Word] = []
    for count in range(at_least, n + 1):
        limits.allow_search(_WORDS_TO_A_SYSTEM * comb(n, count), _DECODING)
        for places in combinations(range(n), count):
            symbols = solve_linear(field, tuple(pick(row, places) for row in H), syndrome, count)
            found += [] if symbols is None else [place(n, places, symbols)]
        if found:
            break
    return found


def lightest_nonzero(field: Field, systematic: Matrix, below: int | None = None) -> Word:
    """With `below`, the result is the lightest only if some word is lighter than that."""
    best = min(systematic, key=weight)
    zero = (0,) * len(best)
    for count in range(2, len(systematic) + 1):
        if count >= min(weight(best), below or len(best)):
            break
        limits.allow_search(
            ball_size(field.q, len(systematic), count), "finding the minimum distance"
        )
        best = min(best, min(_sums(field, systematic, zero, count), key=weight), key=weight)
    return best


def _sums(field: Field, rows: Matrix, start: Word, count: int) -> Iterator[Word]:
    """`start` plus every combination of exactly `count` rows with non-zero coefficients."""
    if count == 0:
        yield start
        return
    for index in range(len(rows) - count + 1):
        later = rows[index + 1 :] if count > 1 else ()
        for factor in range(1, field.q):
            total = field.add_words(start, field.scale(factor, rows[index]))
            yield from _sums(field, later, total, count - 1)
