"""The lightest words of a linear code, or of one of its cosets.

Both searches use a generator matrix that is the identity on k positions. A word is fixed by
its symbols there, and weighs at least as much as they do. So the words are tried in order of
their weight on those positions, and once that passes the best total, no lighter word remains.
"""

from __future__ import annotations

from collections.abc import Iterator

from grader import limits
from grader.algebra.field import Field
from grader.algebra.words import Matrix, Word, ball_size, weight


def lightest_in_coset(field: Field, systematic: Matrix, start: Word) -> tuple[Word, ...]:
    """Every lightest word of `start` + C, where `start` is zero on the identity's positions."""
    best, least = [start], weight(start)
    for count in range(1, len(systematic) + 1):
        if count > least:
            break
        limits.allow_search(ball_size(field.q, len(systematic), count), "decoding")
        for word in _sums(field, systematic, start, count):
            if weight(word) < least:
                best, least = [], weight(word)
            if weight(word) == least:
                best.append(word)
    return tuple(sorted(best, reverse=True))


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
