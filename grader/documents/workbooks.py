"""The cells of an Excel file, as the text that was meant."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from datetime import datetime
from typing import Any

import openpyxl

from grader import limits
from grader.documents.archives import office_parts
from grader.errors import InputError, Problem

Rows = list[tuple[int, tuple[str, ...]]]


def read_sheets(data: bytes, name: str) -> list[tuple[str, Rows]]:
    parts = office_parts(data, name)
    has_formulas = any(re.search(rb"<(\w+:)?f[ >]", part) for part in parts.values())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            values = _sheets(data, name, computed=True)
            formulas = _sheets(data, name, computed=False) if has_formulas else values
    except InputError:
        raise
    except Exception:  # the library has no common exception class
        raise InputError(Problem(name, None, "It is not an Excel file that can be read.")) from None
    # A formula that was never computed must not pass for an empty cell.
    return [
        (title, [(at, tuple(map(_either, row, other))) for (at, row), (_, other) in zip(*pair)])
        for title, *pair in zip(values, values.values(), formulas.values())
    ]


def _either(value: str, formula: str) -> str:
    return value or formula


def _sheets(data: bytes, name: str, *, computed: bool) -> dict[str, Rows]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    sheets: dict[str, Rows] = {}
    cells = 0
    for sheet in book.worksheets:
        sheets[sheet.title] = []
        for line, row in _rows(sheet):
            cells += len(row) + 1
            if cells > limits.TABLE_CELLS:
                raise InputError(Problem(name, None, f"It has over {limits.TABLE_CELLS:,} cells."))
            if row:
                sheets[sheet.title].append((line, tuple(map(_text, row))))
    return sheets


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # the size that a file states is often wrong
    return enumerate(sheet.iter_rows(), start=1)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or value is None:
        return {None: "", True: "true", False: "false"}[value]
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if not isinstance(value, int | float):
        return str(value).replace("_x000D_", "")
    # A spreadsheet keeps fifteen digits, so a longer number is no longer what was typed.
    if abs(value) >= 10**15:
        return f"{value:.14E}"
    is_padded = re.fullmatch("0+", cell.number_format or "")
    return f"{value:.15g}".zfill(len(cell.number_format) if is_padded else 0)
