"""From the files that are named to each student's submission, with its time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cache
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from grader.assignments.deadline import Deadline, Extension, read_extension
from grader.documents.times import order_shown, read_time
from grader.errors import InputError, Problem, Undefined, Unreadable
from grader.identity import identity
from grader.marking.lateness import Lateness, lateness
from grader.submissions.attributing import Claim
from grader.submissions.collecting import Collected, collect, version_of
from grader.submissions.directory import Directory
from grader.submissions.downloads import with_senders
from grader.submissions.finding import Found, find_files
from grader.submissions.papers import Paper
from grader.submissions.reading import Reader
from grader.submissions.roster import Person
from grader.submissions.submission import Submission
from grader.workflows import quiz
from grader.workflows.issued import Issued
from grader.working import counted


class Intake(Struct, frozen=True):
    """`late` is by the identity of the student."""

    collected: Collected
    late: Mapping[str, Lateness]


def handed_in(sources: Sequence[Path], own_files: Sequence[Path], folder: Path) -> list[Found]:
    for source in sources:
        if not source.exists():
            raise InputError(Problem(str(source), None, "There is no such file or folder."))
        if source.resolve() in (folder.resolve(), (folder / "reports").resolve()):
            raise InputError(Problem(str(folder), None, "The output needs a folder of its own."))
    files = find_files(sources, skipped={path.resolve() for path in (*own_files, folder)})
    if not files:
        raise InputError(Problem(str(sources[0]), None, "It holds no files to grade."))
    return files


def take_in(
    files: Sequence[Found],
    issued: Issued,
    roster: Mapping[str, Person] | None,
    id_column: str | None,
) -> Intake:
    spec = issued.sheets.spec
    catalogue, is_fixed = issued.sheets.catalogue, not issued.differs_by_student
    layout = cache(lambda: quiz.layout([issued.sheets.sample]) if is_fixed else None)
    reader = Reader(issued.answer_ids(), catalogue.input_formats.values(), id_column, layout)
    papers = [
        each
        for found, senders in with_senders(files, catalogue.download_formats.values())
        for paper in reader.papers(found)
        for each in [replace(paper, sender=sender) for sender in senders or ()] or [paper]
    ]
    clock = _Clock(spec.marking.deadline, papers, roster or {})
    collected = collect(papers, roster, lambda claim: _obstacle(claim, issued), clock.time_of)
    late = clock.latecomers(collected.submissions, spec.file)
    collected.notices[:0] = reader.notices
    collected.problems += clock.problems
    collected.notices += dict.fromkeys(clock.notices)
    return Intake(collected, late)


def _obstacle(claim: Claim, issued: Issued) -> str:
    """Why there is no telling which numbers a paper answers, if so."""
    if not issued.differs_by_student or claim.person is None:
        return ""
    said, names = claim.paper.headers, {issued.sheets.spec.id, issued.lock.assignment}
    if said["assignment"] and said["assignment"] not in names:
        return (
            f"it answers the assignment {said['assignment']!r}, whose numbers are different. "
            "If the spec was renamed, give it that `id`."
        )
    versions = {
        version_of(said["version"]),
        *(each.number for each in claim.paper.versions.values()),
    }
    for version in sorted(versions - {""}):
        if version not in issued.versions and (issued.lock.issues or not version.isdecimal()):
            return f"there is no version {version!r}."
    if versions - {""}:
        return ""
    if issued.versions and identity(claim.person.student) not in (issued.roster or {}):
        return "it does not say which version it answers. Add a line such as `version: 2`."
    if claim.is_guessed:
        return (
            "each student has their own numbers, and a file's name does not say whose. Add a "
            "`student` line, or pass --roster."
        )
    return ""


class _Clock:
    """Times come from a platform, a table or the roster: never from a file that a student wrote."""

    def __init__(
        self, rules: Deadline, papers: Sequence[Paper], roster: Mapping[str, Person]
    ) -> None:
        self.rules, self.roster = rules, roster
        texts = [_stated(paper) for paper in papers] + [each.submitted for each in roster.values()]
        self.order = rules.dates or order_shown(texts)
        self.problems: list[Problem] = []
        self.notices: list[Problem] = []

    def time_of(self, claim: Claim) -> datetime | None:
        own = claim.person.submitted if claim.person else ""
        text = _stated(claim.paper, claim) or own
        if claim.paper.sender and claim.paper.sender.is_late and not text and self.rules.penalty:
            self.notices.append(
                claim.paper.problem("The platform has it as late, but gives no time.")
            )
        try:
            time = read_time(text, self.order) if text.strip("-") else None
        except Unreadable as doubt:
            advice = " Set `marking.dates` to day-first or month-first." * ("month" in str(doubt))
            if self.rules.due:
                self.problems.append(claim.paper.problem(f"{doubt}{advice} No penalty is applied."))
            return None
        return time.replace(tzinfo=self.rules.zone) if time and not time.tzinfo else time

    def latecomers(self, submissions: Sequence[Submission], spec: str) -> dict[str, Lateness]:
        if self.rules.due is None:
            return {}
        extensions, late = self._extensions(submissions, spec), {}
        for each in submissions:
            key = identity(each.student)
            try:
                if each.submitted and (
                    delay := lateness(self.rules, each.submitted, extensions.get(key))
                ):
                    late[key] = delay
            except Undefined as cause:
                self.problems.append(Problem(spec, None, f"No penalty is applied, since {cause}"))
        if untimed := [each.student for each in submissions if not each.submitted]:
            whose = ", ".join(untimed) if len(untimed) < 6 else counted(len(untimed), "student")
            self.notices.append(
                Problem(spec, None, f"The deadline is not applied to {whose}: no time is known.")
            )
        return late

    def _extensions(self, submissions: Sequence[Submission], spec: str) -> dict[str, Extension]:
        present = (Person(each.student, each.name, each.email) for each in submissions)
        directory, found = Directory(self.roster.values() or present), {}
        for key, person in self.roster.items():
            try:
                if person.extension.strip("-"):
                    found[key] = read_extension(person.extension, self.order)
            except Unreadable as doubt:
                raise InputError(
                    Problem("the roster", None, f"The extension of {person.student}: {doubt}")
                ) from None
        for name, extension in self.rules.extensions.items():
            if named := directory.find(name):
                found[identity(named.student)] = extension
            else:
                self.notices.append(
                    Problem(spec, None, f"The extension for {name!r} fits no one student.")
                )
        return found


def _stated(paper: Paper, claim: Claim | None = None) -> str:
    if paper.sender:
        return paper.sender.submitted
    return "" if claim and claim.is_self_made else paper.submitted
