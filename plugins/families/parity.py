"""Codes with a single check symbol."""

from typing import Literal

from grader import Code, Field, LinearCode, ShiftedCode, Undefined, family, hookimpl


@family(examples=["n: 4", "n: 3, parity: odd"])
def parity(field: Field, n: int, parity: Literal["even", "odd"] = "even") -> Code:
    """Words of length n whose last symbol makes the sum 0, or 1 if the parity is odd."""
    if not 1 <= n <= 1024:
        raise Undefined("`n` must be from 1 to 1024.")
    even = LinearCode(field, H=[(1,) * n])
    code = even if parity == "even" else ShiftedCode(even, (1,))
    rule = (
        f"the number of ones {parity}"
        if field.q == 2
        else f"the sum {int(parity == 'odd')} in {field}"
    )
    code.description = f"$C$ is the parity code of length {n}: the last symbol makes {rule}."
    return code


@hookimpl
def register_families() -> list[object]:
    return [parity]
