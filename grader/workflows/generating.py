"""Issues sheets: draws each student's numbers, records them in the lock, and prints them."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from grader.assignments.lock import EVERYONE, Issue, Lock, lock_text
from grader.assignments.sheet import Sheet
from grader.errors import GraderError, InputError, Problem
from grader.identity import identity
from grader.rendering.papers import Paper, paper_of
from grader.rendering.printer import FORMATS, Printer
from grader.rendering.records import file_stem
from grader.submissions.roster import Person
from grader.workflows import solving
from grader.workflows.issued import Issued, renumbering
from grader.workflows.output import Progress, Staging, staged
from grader.workflows.publishing import KEYS_MARKER, refuse_secrets
from grader.working import counted

_ALL_SHEETS = "print.pdf"
_PDFS_AT_ONCE = 2


@dataclass(frozen=True)
class Order:
    """What to make. With neither `roster` nor `copies`, it is for whoever the lock has."""

    folder: Path
    roster: Mapping[str, Person] | None = None
    copies: int | None = None
    formats: Sequence[str] = ("html",)
    keys: Path | None = None
    templates: Path | None = None
    reissue: bool = False


@dataclass(frozen=True)
class Generated:
    sheets: int
    new: int
    reissued: int


def generate(issued: Issued, order: Order, progress: Progress = iter) -> Generated:
    spec = issued.sheets.spec
    refuse_secrets(order.folder, Path(spec.file), issued.path, order.keys)
    people, by_version = _recipients(issued, order)
    press = _Press(issued, order, by_version)
    with press.threads, ExitStack() as stack:
        output = stack.enter_context(staged(order.folder))
        keys = stack.enter_context(staged(order.keys)) if order.keys else None
        for person in progress(people):
            press.issue(person, output, keys)
        press.finish(output, keys)
        # Sheets must never be out without their record, so the lock is put in place first.
        with staged(issued.path.parent) as beside_spec:
            beside_spec.write(issued.path.name, lock_text(Lock(spec.id, press.issues)))
    for path in press.outdated(output, keys):
        path.unlink(missing_ok=True)
    new = len(press.issues) - len(issued.lock.issues)
    return Generated(len(people), new, len(press.renumbered))


def _recipients(issued: Issued, order: Order) -> tuple[list[Person], bool]:
    """Who gets a sheet, and whether they are numbered versions."""
    if order.copies is not None:
        people, by_version = [Person(str(n + 1)) for n in range(order.copies)], True
    elif roster := order.roster or issued.roster:
        people, by_version = list(roster.values()), False
    elif issued.versions:
        people, by_version = [Person(name) for name in sorted(issued.versions, key=int)], True
    elif issued.sheets.is_random:
        raise GraderError("Each student gets their own numbers: pass --roster FILE or --copies N.")
    else:
        people, by_version = [Person(EVERYONE)], False
    for person in people:
        earlier = issued.lock.issues.get(identity(person.student))
        if earlier and earlier.is_version != by_version:
            message = (
                f"{person.student!r} would be both a student and a version. Use a copy of the spec."
            )
            raise InputError(Problem(str(issued.path), None, message))
    return people, by_version


class _Press:
    def __init__(self, issued: Issued, order: Order, by_version: bool) -> None:
        self.issued = issued
        self.order = order
        self.by_version = by_version
        self.printer = Printer(issued.sheets.spec, order.templates)
        self.issues = dict(issued.lock.issues)
        self.renumbered: dict[str, list[str]] = {}
        self.changed: list[str] = []
        self.sealed: dict[str, tuple[str, str]] = {}
        self.papers: list[Paper] = []
        self.threads = ThreadPoolExecutor(_PDFS_AT_ONCE)
        self._compiling: deque[tuple[Staging, str, Future[bytes]]] = deque()

    def issue(self, person: Person, output: Staging, keys: Staging | None) -> None:
        sheet = self._drawn(person)
        if self.renumbered and not self.order.reissue:
            return  # nothing will be kept; the rest are drawn only to say what differs
        paper, stem = paper_of(sheet, person, self.by_version), _stem(person.student)
        for suffix in ("txt", *self.order.formats):
            self._print(paper, suffix, output, f"sheets/{stem}")
        if "html" in self.order.formats:
            self._post(paper, output)
        if "pdf" in self.order.formats:
            self.papers.append(paper)
        if keys:
            worked = solving.worked(sheet, person.student)
            if problems := solving.failures(sheet, worked):
                raise InputError(*problems)
            key = paper_of(sheet, person, self.by_version, worked)
            for suffix in self.order.formats:
                self._print(key, suffix, keys, stem)

    def _print(self, paper: Paper, suffix: str, folder: Staging, stem: str) -> None:
        """Typst works outside the interpreter, so PDFs are made while the next sheet is drawn."""
        if suffix != "pdf":
            folder.write(f"{stem}.{suffix}", self.printer.file(paper, suffix))
            return
        self._compiling.append(
            (folder, f"{stem}.pdf", self.threads.submit(self.printer.pdf, [paper]))
        )
        self._collect_pdfs(leaving=_PDFS_AT_ONCE * 4)

    def _collect_pdfs(self, leaving: int) -> None:
        while len(self._compiling) > leaving:
            folder, name, pdf = self._compiling.popleft()
            folder.write(name, pdf.result())

    def _drawn(self, person: Person) -> Sheet:
        sheet = self.issued.sheets.sheet(person.student)
        if problems := solving.unanswerable(sheet):
            raise InputError(*problems)
        earlier = self.issued.issue(person.student)
        stamps: tuple[str, ...] = (sheet.stamp,)
        if earlier and (changes := list(renumbering(earlier, sheet))):
            self.renumbered[person.student] = changes
        elif earlier:
            stamps = (*(stamp for stamp in earlier.stamps if stamp != sheet.stamp), sheet.stamp)
        if earlier and earlier.stamps[-1] != sheet.stamp:
            self.changed.append(person.student)
        self.issues[identity(person.student)] = Issue(
            person.student,
            person.name,
            person.email,
            self.by_version,
            stamps,
            sheet.variants,
            sheet.keys(),
        )
        return sheet

    def _post(self, paper: Paper, output: Staging) -> None:
        if not paper.version and not paper.student:
            output.write("index.html", self.printer.file(paper, "html"))
        else:
            self.sealed[identity(paper.version or paper.student)] = self.printer.sealed(paper)

    def finish(self, output: Staging, keys: Staging | None) -> None:
        if self.renumbered and not self.order.reissue:
            raise InputError(self._refusal())
        if self.sealed:
            for key, person in ({} if self.by_version else self.issued.roster or {}).items():
                if key not in self.sealed:  # issued earlier, and still to be served
                    self._post(paper_of(self.issued.sheet(key), person, False), output)
            page = self.printer.posted_page(list(self.sealed.values()), self.by_version)
            output.write("index.html", page)
        self._collect_pdfs(leaving=0)
        if self.papers:
            output.write(_ALL_SHEETS, self.printer.pdf(self.papers))
        if keys:
            keys.write(
                KEYS_MARKER, "The files in this folder hold the answers. Do not publish it.\n"
            )
        if EVERYONE in self.issues and self.issued.sheets.is_random:
            del self.issues[EVERYONE]

    def _refusal(self) -> Problem:
        changes = Counter(change for each in self.renumbered.values() for change in each)
        return Problem(
            str(self.issued.path),
            None,
            f"{counted(len(self.renumbered), 'sheet')} would no longer have the numbers that were "
            f"issued: they differ in {'; '.join(list(changes)[:5])}. Undo the change, or pass "
            "--reissue and hand the sheets out again. A roster of new students alone leaves the "
            "others as they are.",
        )

    def outdated(self, output: Staging, keys: Staging | None) -> Iterator[Path]:
        """Files from an earlier run, in other formats, that show what is no longer issued."""
        stems = [_stem(student) for student in self.changed]
        names = [f"{stem}.{suffix}" for stem in stems for suffix in FORMATS]
        stale = {f"sheets/{name}" for name in names} | (
            {_ALL_SHEETS, "index.html"} if stems else set()
        )
        yield from (self.order.folder / name for name in stale - set(output.names))
        if keys and self.order.keys:
            yield from (self.order.keys / name for name in set(names) - set(keys.names))


def _stem(student: str) -> str:
    return "sheet" if student == EVERYONE else file_stem(student)
