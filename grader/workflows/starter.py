"""The ready assignments that ship with the package."""

from __future__ import annotations

from pathlib import Path

from grader.bundled import bundled
from grader.errors import InputError, Problem
from grader.workflows.output import staged


def ready_assignments() -> list[Path]:
    return sorted(bundled("exercises").glob("*.yaml"))


def copy_course(folder: Path) -> list[str]:
    """Copy the assignments and the sample class. No file is overwritten."""
    top = bundled("exercises")
    files = {
        path.relative_to(top).as_posix(): path for path in sorted(top.rglob("*")) if path.is_file()
    }
    taken = [name for name in files if (folder / name).exists()]
    if taken:
        raise InputError(
            Problem(str(folder / taken[0]), None, "It exists already. Name a new folder.")
        )
    with staged(folder) as output:
        for name, path in files.items():
            output.write(name, path.read_bytes())
    return list(files)
