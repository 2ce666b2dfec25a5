"""A Jupyter notebook as Python source."""

from __future__ import annotations

import json
import re

from grader.errors import InputError, Problem

_MAGIC = re.compile(r"(?m)^([ \t]*)(%%?[A-Za-z]{2}|![^=])")
_OTHER_LANGUAGE = re.compile(r"\s*%%(?!time|capture|writefile)")


def source_of(text: str, file: str) -> str:
    """The code cells, each under a line that gives its number. Jupyter's commands do nothing.

    >>> print(source_of('{"cells": [{"cell_type": "code", "source": ["!ls"]}]}', ""))
    # %% cell 1
    pass  # !ls
    """
    try:
        cells = enumerate(json.loads(text)["cells"], start=1)
        code = {n: "".join(cell["source"]) for n, cell in cells if cell["cell_type"] == "code"}
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError(Problem(file, line, "It is no notebook, or a damaged one.")) from None
    kept = {
        n: _MAGIC.sub(r"\1pass  # \2", c) for n, c in code.items() if not _OTHER_LANGUAGE.match(c)
    }
    source = "\n".join(f"# %% cell {number}\n{cell}" for number, cell in kept.items())
    return source.replace("\r\n", "\n").encode(errors="replace").decode()
