"""Hands an assignment to an export target."""

from __future__ import annotations

from pathlib import Path

from grader.assignments.sheet import Sheets
from grader.errors import GraderError, PluginFailure, suggestion
from grader.workflows.api import Assignment
from grader.workflows.issued import Issued
from grader.workflows.output import staged
from grader.workflows.publishing import published_folder, refuse_inside


def export(sheets: Sheets, target: str, file: Path, copies: int | None) -> int:
    """Writes the file, and returns how many sheets it has."""
    targets, issued = sheets.catalogue.export_targets, Issued(sheets)
    if target not in targets:
        raise GraderError(f"There is no export target {target!r}. {suggestion(target, targets)}")
    if file.resolve() in (Path(sheets.spec.file).resolve(), issued.path.resolve()):
        raise GraderError(f"{file} is the spec or its lock. Choose another file.")
    if published := published_folder(file.parent):
        refuse_inside(published, "the answers", file)
    students: list[str | None] = [None]
    if copies:
        students = [str(number + 1) for number in range(copies)]
    elif issued.differs_by_student:
        students = [issue.student for issue in issued.lock.issues.values()]
    if not students:
        raise GraderError("Each student gets their own numbers: pass --copies N.")
    content = targets[target].compute({"assignment": Assignment(sheets), "students": students})
    if not isinstance(content, str | bytes):
        raise PluginFailure(f"The target {target!r} returned neither text nor bytes.")
    with staged(file.parent) as output:
        output.write(file.name, content)
    return len(students)
