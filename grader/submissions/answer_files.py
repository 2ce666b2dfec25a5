"""One answer file to its entries, whichever format it is in."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import PurePath

from grader.documents.nodes import Pairs
from grader.documents.parsing import parse_json, parse_yaml
from grader.errors import InputError, Problem
from grader.submissions.lines import read_lines
from grader.submissions.structured import read_structure
from grader.submissions.submission import Entry

SUFFIXES = ("", ".txt", ".text", ".md", ".yaml", ".yml", ".json")


def read_entries(text: str, ids: Mapping[str, bool], file: str) -> list[Entry]:
    suffix = PurePath(file).suffix.lower()
    if text.strip() and (suffix == ".json" or text.lstrip().startswith('{"')):
        root = parse_json(text, file)
        if not isinstance(root, Pairs):
            raise InputError(Problem(file, 1, 'Expected an object of "question id": answer.'))
        return read_structure(root, ids, file)
    by_lines = read_lines(text, ids, file)
    if suffix not in (".yaml", ".yml"):
        return by_lines
    # In YAML one stray bracket loses the whole file, or swallows the answers after it.
    try:
        document = parse_yaml(text, file)
    except InputError:
        return by_lines
    entries = read_structure(document, ids, file) if isinstance(document, Pairs) else []
    return entries if _answered(entries, ids) >= _answered(by_lines, ids) else by_lines


def _answered(entries: list[Entry], ids: Mapping[str, bool]) -> int:
    return len({entry.name.casefold() for entry in entries} & {name.casefold() for name in ids})
