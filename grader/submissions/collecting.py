"""Turns the files that were handed in into one submission for each student."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.documents.text import decode, read_bytes, read_text
from grader.errors import InputError, PluginFailure, Problem, Unreadable
from grader.identity import identity
from grader.questions.definitions import InputFormat
from grader.questions.recipe import blaming
from grader.submissions.answer_files import SUFFIXES, read_entries
from grader.submissions.finding import Found
from grader.submissions.submission import Entry, Submission, place


@dataclass(frozen=True)
class _Paper:
    found: Found
    entries: list[Entry]

    def header(self, name: str) -> str:
        texts = [entry.text for entry in self.entries if entry.name.casefold() == name]
        text = next((text.strip() for text in texts if text.strip()), "")
        return re.sub(r"""^(["'])(.*)\1$""", r"\2", text.replace("\n", " ")).strip()

    @property
    def student(self) -> str:
        return self.header("student") or self.found.owner.strip()

    @property
    def is_under_own_name(self) -> bool:
        return identity(self.found.owner) == identity(self.student)


def collect(
    files: Sequence[Found], ids: Mapping[str, bool], formats: Collection[InputFormat] = ()
) -> tuple[list[Submission], list[Problem]]:
    """The submissions in order of student, and the files that could not be used."""
    problems: list[Problem] = []
    by_student: dict[str, list[_Paper]] = {}
    for found in files:
        try:
            papers = _read(found, ids, formats)
        except InputError as error:
            problems += error.problems
        else:
            for paper in papers:
                by_student.setdefault(identity(paper.student), []).append(paper)
    submissions = []
    for _, papers in sorted(by_student.items()):
        used = [paper for paper in papers if paper.is_under_own_name] or papers[:1]
        submissions.append(_joined(used, ids))
        problems += _overlaps(used, ids)
        problems += [
            Problem(
                paper.found.name,
                None,
                f"It is not graded: it says that it is from {paper.student!r}, "
                f"whose answers are in {used[0].found.name}.",
            )
            for paper in papers
            if paper not in used
        ]
    return submissions, problems


def _read(found: Found, ids: Mapping[str, bool], formats: Collection[InputFormat]) -> list[_Paper]:
    def refuse(message: str) -> InputError:
        return InputError(Problem(found.name, None, message))

    if found.path.is_symlink() and found.path.resolve().parent != found.path.parent.resolve():
        raise refuse("It is a link to a file elsewhere, and is not followed.")
    suffix = found.path.suffix.lower()
    for each in formats:
        if suffix in each.suffixes and (papers := _read_by_plugin(found, each)) is not None:
            return papers
    if suffix not in SUFFIXES:
        raise refuse(f"A {suffix} file cannot be graded; answers are text, YAML or JSON.")
    text = read_text(found.path, found.name)
    paper = _Paper(found, read_entries(text, ids, found.name))
    if paper.header("format") not in ("", "1") and paper.header("format").isdecimal():
        raise refuse("It is in a later format than this version of grader reads. Upgrade.")
    answers, unplaced = place(paper.entries, ids)
    if unplaced and not answers:
        raise refuse(
            f"It answers no question. An answer starts with its id, as in `{next(iter(ids))}:`."
        )
    return [paper]


def _read_by_plugin(found: Found, reader: InputFormat) -> list[_Paper] | None:
    data = read_bytes(found.path, found.name)
    values = {"data": data, "name": found.path.name}
    if "text" in reader.compute.parameters:
        values["text"] = decode(data, found.name)
    try:
        with blaming(reader.compute.function):
            students = reader.compute(values)
            if students is None:
                return None
            return [
                _Paper(
                    found,
                    [Entry(str(name), str(text), found.name) for name, text in answers.items()],
                )
                for answers in students
            ]
    except (Unreadable, PluginFailure) as fault:
        raise InputError(
            Problem(found.name, None, f"It cannot be read as {reader.name}: {fault}")
        ) from None


def _overlaps(papers: Sequence[_Paper], ids: Mapping[str, bool]) -> Iterator[Problem]:
    """A folder such as late/ may hold several students, and not one student's files."""
    first_in: dict[str, _Paper] = {}
    for paper in papers:
        answered = [name for name, texts in place(paper.entries, ids)[0].items() if any(texts)]
        rivals = [
            first_in[name] for name in answered if first_in.setdefault(name, paper) is not paper
        ]
        if rivals:
            yield Problem(
                paper.found.name,
                None,
                f"It is graded with {rivals[0].found.name} as the work of {paper.student!r}, but "
                "they answer the same questions. If they are from two students, give each a "
                "`student` line.",
            )


def _joined(papers: Sequence[_Paper], ids: Mapping[str, bool]) -> Submission:
    def header(name: str) -> str:
        return next(filter(None, (paper.header(name) for paper in papers)), "")

    answers, unplaced = place([entry for paper in papers for entry in paper.entries], ids)
    return Submission(
        student=papers[0].student,
        answers=answers,
        unplaced=tuple(unplaced),
        files=tuple(paper.found.name for paper in papers),
        name=header("name"),
        email=header("email"),
        is_signed=bool(header("student")),
        version=header("version").lower().removeprefix("version").strip().lstrip("0"),
        assignment=header("assignment"),
        stamp=header("sheet"),
    )
