"""`shuffle: true`: the same code with its positions in another order for each student."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from grader.algebra.words import pick
from grader.assignments.code_reading import DEFINING, DefinedCode, build
from grader.codes.linear import LinearCode
from grader.errors import Undefined
from grader.stream import Stream


def shuffled(defined: DefinedCode, stream: Stream) -> DefinedCode:
    """A family's description no longer fits, so the result is defined by its matrix."""
    code, written = defined.code, dict(defined.written)
    if defined.family:
        if not isinstance(code, LinearCode):
            raise Undefined("a family's code can be shuffled only if it is linear.")
        written = {name: getattr(code, name) for name in sorted(code.stated) or ["G"]}
    order = stream.shuffled(range(code.n))
    moved: dict[str, Any] = {
        name: tuple(pick(row, order) for row in written[name])
        for name in DEFINING
        if name in written
    }
    if "check_positions" in written:
        moved["check_positions"] = frozenset(map(order.index, written["check_positions"]))
    notation = replace(defined.notation, first_position=None)
    return DefinedCode(build(code.field, moved), notation, moved)
