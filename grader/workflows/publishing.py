"""Keeps secrets out of the folder that is to be published."""

from __future__ import annotations

from pathlib import Path

from grader.errors import InputError, Problem

KEYS_MARKER = "DO-NOT-PUBLISH.txt"


def refuse_secrets(folder: Path, spec: Path, lock: Path, keys: Path | None) -> None:
    """This run's own, and any that an earlier run left there."""
    secrets = [("the spec", spec), ("the lock", lock), *([("the keys", keys)] if keys else [])]
    for what, pattern in (("keys", KEYS_MARKER), ("a lock", "*.lock"), ("marks", "results.json")):
        secrets += [(what, path) for path in folder.rglob(pattern)] if folder.is_dir() else []
    for what, path in secrets:
        refuse_inside(folder, what, path)


def refuse_inside(folder: Path, what: str, path: Path) -> None:
    if path.resolve().is_relative_to(folder.resolve()):
        message = f"This folder is for publishing, and would hold {what} ({path}). Choose another."
        raise InputError(Problem(str(folder), None, message))
