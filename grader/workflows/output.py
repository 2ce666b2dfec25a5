"""Writes files so that an interrupted run never leaves half of one."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.errors import InputError, Problem


class Staging:
    """Files that wait, in the folder that they are meant for, until all of them are written."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self.names: list[str] = []

    def write(self, name: str, content: str | bytes) -> None:
        data = content.encode("utf-8") if isinstance(content, str) else content
        (self._scratch / str(len(self.names))).write_bytes(data)
        self.names.append(name)

    def move_into(self, folder: Path) -> None:
        for number, name in enumerate(self.names):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self._scratch / str(number)).replace(folder / name)


@contextmanager
def staged(folder: Path) -> Iterator[Staging]:
    """If the block raises, the folder is left as it was."""
    is_new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".writing-", dir=folder))
        try:
            staging = Staging(scratch)
            yield staging
            staging.move_into(folder)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            if is_new and not any(folder.iterdir()):
                folder.rmdir()
    except OSError as error:
        where = str(error.filename2 or folder)
        raise InputError(Problem(where, None, f"It cannot be written: {error.strerror}.")) from None
