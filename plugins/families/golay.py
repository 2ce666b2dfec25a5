"""The four Golay codes."""

from typing import Literal

from grader import GF, LinearCode, family, hookimpl, place

# The generator polynomials of the two cyclic codes, constant term first.
GENERATORS = {11: (3, (2, 0, 1, 2, 1, 1)), 23: (2, (1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1))}


@family(examples=["n: 11"])
def golay(n: Literal[11, 12, 23, 24]) -> LinearCode:
    """The ternary code of length 11, the binary one of length 23, or either extended."""
    length = n - (n % 2 == 0)
    q, g = GENERATORS[length]
    shifts = [place(length, range(start, length), g) for start in range(length - len(g) + 1)]
    spanned = LinearCode(GF(q), span=[(*row, -sum(row) % q)[:n] for row in shifts])
    return LinearCode(GF(q), G=spanned.standard_G)


@hookimpl
def register_families() -> list[object]:
    return [golay]
