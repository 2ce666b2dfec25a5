"""Sums of a matrix's rows, as the differences between two small tables.

A table of tails holds −t whenever it holds t. So the weights of all the sums h + t are the
distances from the heads h to the tails, and no sum is ever formed. Multiples of a word weigh alike,
so one row of each head has the factor 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import comb

import numpy as np

from grader import limits
from grader.algebra.matrices import combine
from grader.algebra.words import Matrix, Word, others
from grader.search.blocks import Pair, Table
from grader.search.packed import Array, Space, symbols_of

#: A table of whole sums that is this small costs less than a loop over heads.
_SMALL_TABLE_BYTES = 500_000


def count(q: int, rows: int, size: int) -> int:
    """How many sums there are of exactly `size` of the rows."""
    return int(comb(rows, size) * (q - 1) ** size)


class Sums:
    """Each table lists the sums by their last row, so those of the first i rows come first."""

    def __init__(self, space: Space, multiples: Array) -> None:
        self.space, self.multiples = space, multiples
        self._tables = [np.zeros_like(multiples[0, :1]), multiples.reshape(-1, multiples.shape[-1])]

    def table(self, size: int) -> Array:
        q, (rows, _, width) = self.space.field.q, self.multiples.shape
        while len(self._tables) <= size:
            shorter, before = self._tables[-1], len(self._tables) - 1
            parts = (
                self.space.add(shorter[: count(q, last, before), None], self.multiples[last])
                for last in range(before, rows)
            )
            self._tables.append(np.concatenate(list(parts)).reshape(-1, width))
        return self._tables[size]

    def message(self, size: int, index: int) -> list[int]:
        """Each row's factor in an entry of a table."""
        q, factors = self.space.field.q, [0] * len(self.multiples)
        for left in range(size, 0, -1):
            last = next(row for row in range(len(factors)) if count(q, row + 1, left) > index)
            index, factor = divmod(index - count(q, last, left), q - 1)
            factors[last] = factor + 1
        return factors


class Levels:
    """The sums of exactly w rows. Their weight on the pivots is w, so tables hold only the rest."""

    def __init__(self, space: Space, rows: Matrix, pivots: Word) -> None:
        self.space, self.rows = space, rows
        self.multiples = space.multiples(symbols_of(rows)[:, others(len(rows[0]), pivots)])
        self._before, self._after = Sums(space, self.multiples), Sums(space, self.multiples[::-1])

    def pairs(self, w: int) -> Iterator[Pair]:
        """A head is a middle row and some after it, and a tail has the rest from before it."""
        space, q, k = self.space, self.space.field.q, len(self.rows)
        if count(q, k, w) * space.bytes <= _SMALL_TABLE_BYTES:
            yield self._tails(0), self._tails(w)
            return
        before, after = w // 2, (w - 1) // 2
        tails, rests = self._tails(before), self._after.table(after)
        for middle in range(before, k - after):
            heads = space.add(rests[: count(q, k - 1 - middle, after)], self.multiples[middle, 0])
            own = Table(space.bits(heads), partial(self._head, middle, after))
            yield own, tails.part(0, count(q, middle, before))

    def _tails(self, size: int) -> Table:
        bits = self.space.bits(self._before.table(size))
        return Table(bits, lambda index: self._word(self._before.message(size, index)))

    def _head(self, middle: int, after: int, index: int) -> Word:
        factors = self._after.message(after, index)[::-1]
        factors[middle] = 1
        return self._word(factors)

    def _word(self, factors: list[int]) -> Word:
        return combine(self.space.field, tuple(factors), self.rows, len(self.rows[0]))


def every_sum(space: Space, rows: Matrix, task: str) -> list[Pair]:
    """One of the multiples of each non-zero word that independent rows span."""
    limits.allow_memory(2 * space.field.q ** -(-len(rows) // 2) * space.bytes, task)
    multiples, half = space.multiples(symbols_of(rows)), len(rows) // 2
    zero = np.zeros_like(multiples[0, :1])

    def table(words: Array) -> Table:
        bits = space.bits(words)
        return Table(bits, lambda index: space.word(bits[..., index]))

    def spanned(some: Array) -> tuple[Table, Table]:
        """All of their sums, and those whose last row has the factor 1."""
        whole, leading = zero, [zero[:0]]
        for row in some:
            shifted = space.add(whole, row[:, None])
            leading.append(shifted[0])
            whole = np.concatenate([whole, *shifted])
        return table(whole), table(np.concatenate(leading))

    (tails, low), (_, high) = spanned(multiples[:half]), spanned(multiples[half:])
    return [(high, tails), *[(table(zero), low)] * bool(half)]
