"""A .py file or a notebook, as the answer to each question that it is meant for."""

from __future__ import annotations

import re
from dataclasses import replace

from grader.documents.notebooks import source_of
from grader.documents.text import decode
from grader.submissions.finding import Found
from grader.submissions.papers import Paper
from grader.submissions.question_ids import QuestionIds
from grader.submissions.submission import Entry

SUFFIXES = (".py", ".ipynb")
_HEADER = re.compile(r"(?m)^#\| (student|version|assignment|sheet|format): *(.*)$")


def program_paper(found: Found, data: bytes, ids: QuestionIds) -> Paper:
    """By its name, or else by the functions that it defines, since platforms rename files."""
    source = decode(data, found.name)
    source = source_of(source, found.name) if found.suffix == ".ipynb" else source
    name = found.parts[-1].casefold().removesuffix(found.suffix) + ".py"
    questions = [each for each, task in ids.programs.items() if task.file.casefold() == name] or [
        each
        for each, task in ids.programs.items()
        if re.search(rf"(?m)^def +{task.function} *\(", source)
    ]
    entries = [Entry(*header) for header in _HEADER.findall(source)]
    paper = Paper.of(found, [*entries, *(Entry(q, source, found.name) for q in questions)], ids)
    reason = "It is not a file that was asked for, and defines no function that was."
    return paper if questions else replace(paper, unread=reason)
