"""GF(q), for every prime power up to 256."""

from __future__ import annotations

import operator
from functools import cache, reduce

from grader.algebra.words import Word
from grader.errors import Undefined

# Conway polynomials, constant term first.
_CONWAY = {
    4: (1, 1, 1),
    8: (1, 1, 0, 1),
    9: (2, 2, 1),
    16: (1, 1, 0, 0, 1),
    25: (2, 4, 1),
    27: (1, 2, 0, 1),
    32: (1, 0, 1, 0, 0, 1),
    49: (3, 6, 1),
    64: (1, 1, 0, 1, 1, 0, 1),
    81: (2, 0, 0, 2, 1),
    121: (2, 7, 1),
    125: (3, 3, 0, 1),
    128: (1, 1, 0, 0, 0, 0, 0, 1),
    169: (2, 12, 1),
    243: (1, 2, 0, 0, 0, 1),
    256: (1, 0, 1, 1, 1, 0, 0, 0, 1),
}


class Field:
    """The integers 0 to q - 1, whose base-p digits are coefficients over a root of `modulus`.

    Get one from `GF`.

    >>> GF(4).mul(2, 2), GF(3).subtract_words((0, 1), (1, 1))
    (3, (2, 0))
    """

    def __init__(self, q: int, modulus: Word | None) -> None:
        self.q = q
        self.p, self.degree = prime_power(q)
        self.modulus = modulus
        self._sums = self._addition_table()
        self._negatives = [row.index(0) for row in self._sums]
        self._products = self._multiplication_table()
        if any(1 not in row for row in self._products[1:]):
            raise Undefined(f"the modulus has factors over GF({self.p}), so it gives no field.")

    def __repr__(self) -> str:
        return f"GF({self.q})"

    def add(self, a: int, b: int) -> int:
        return self._sums[a][b]

    def neg(self, a: int) -> int:
        return self._negatives[a]

    def sub(self, a: int, b: int) -> int:
        return self._sums[a][self._negatives[b]]

    def mul(self, a: int, b: int) -> int:
        return self._products[a][b]

    def inv(self, a: int) -> int:
        if a == 0:
            raise Undefined("0 has no inverse.")
        return self._products[a].index(1)

    def power(self, a: int, exponent: int) -> int:
        if a == 0 and exponent > 0:
            return 0
        base = self.inv(a) if exponent < 0 else a
        return reduce(self.mul, [base] * (abs(exponent) % (self.q - 1)), 1)

    def add_words(self, u: Word, v: Word) -> Word:
        if self.p == 2:
            return tuple(map(operator.xor, u, v))
        return tuple([self._sums[a][b] for a, b in zip(u, v)])

    def subtract_words(self, u: Word, v: Word) -> Word:
        return self.add_words(u, self.scale(self._negatives[1], v))

    def scale(self, factor: int, word: Word) -> Word:
        return word if factor == 1 else tuple(map(self._products[factor].__getitem__, word))

    def dot(self, u: Word, v: Word) -> int:
        if self.degree == 1:
            total: int = sum(map(operator.mul, u, v))
            return total % self.p
        return reduce(self.add, map(self.mul, u, v), 0)

    def _addition_table(self) -> list[list[int]]:
        p = self.p
        table = [list(range(self.q))]
        for a in range(1, self.q):
            higher_digits = table[a // p]
            table.append([higher_digits[b // p] * p + (a + b) % p for b in range(self.q)])
        return table

    def _multiplication_table(self) -> list[list[int]]:
        p, q = self.p, self.q
        if self.modulus is None:
            return [[a * b % p for b in range(q)] for a in range(q)]
        lower = self.modulus[:-1]
        overflow = [sum(-top * c % p * p**i for i, c in enumerate(lower)) for top in range(p)]
        times_root = [self.add(a * p % q, overflow[a * p // q]) for a in range(q)]
        table = []
        for a in range(q):
            row = [0]
            for b in range(1, q):
                row.append(self.add(row[b - 1], a) if b % p else times_root[row[b // p]])
            table.append(row)
        return table


def prime_power(q: int) -> tuple[int, int]:
    """The p and m for which q is p^m."""
    if 2 <= q <= 256:
        p = next(factor for factor in range(2, q + 1) if q % factor == 0)
        for m in range(1, 9):
            if p**m == q:
                return p, m
    raise Undefined(f"q must be a prime power from 2 to 256, the size of a field; {q} is not.")


def GF(q: int, modulus: Word | None = None) -> Field:
    """The field of q elements. `modulus`, constant term first, replaces the Conway polynomial."""
    _, degree = prime_power(q)
    if modulus is not None and degree == 1:
        raise Undefined(f"GF({q}) is arithmetic mod {q}, so it takes no modulus.")
    if modulus is not None and (len(modulus) != degree + 1 or modulus[-1] != 1):
        raise Undefined(f"the modulus of GF({q}) must be monic and of degree {degree}.")
    return _shared_field(q, modulus or _CONWAY.get(q))


_shared_field = cache(Field)
