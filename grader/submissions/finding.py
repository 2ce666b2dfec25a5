"""Finds the files that were handed in, in folders and in zips."""

from __future__ import annotations

import stat
import zipfile
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import NoReturn

from msgspec import Struct
from msgspec.structs import replace

from grader import limits
from grader.documents.archives import entry_path, open_archive, read_entry
from grader.documents.text import read_bytes
from grader.errors import InputError, Problem

_LITTER = frozenset(
    {"__macosx", "thumbs.db", "desktop.ini", "__pycache__", "icon\r", "node_modules"}
)
#: These are never unpacked, so their size does no harm.
_MEDIA = frozenset(".pdf .jpg .jpeg .png .heic .gif .tif .tiff .bmp .webp .mp4 .mov".split())


class Found(Struct, frozen=True):
    """`name` is what messages call the file, and `parts` its path below the `source` named.

    `read` takes the most bytes to allow. A zip is a folder without its suffix.
    """

    name: str
    source: int
    parts: tuple[str, ...]
    size: int
    read: Callable[[int], bytes]
    #: The name of the folder or zip that was named on the command line.
    container: str = ""

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.parts[-1]).suffix.lower()

    @property
    def places(self) -> tuple[str, ...]:
        """Its folders from the outside in, and then its stem."""
        return (*self.parts[:-1], PurePosixPath(self.parts[-1]).stem)


def find_files(sources: Sequence[Path], skipped: Collection[Path]) -> list[Found]:
    """Every file once, in a fixed order. `skipped` holds resolved paths, such as the spec's."""
    seen: set[Path] = set()
    found: list[Found] = []
    for number, source in enumerate(sources):
        paths = _within(source, skipped, 0) if source.is_dir() else [source]
        for path in (path for path in paths if path.absolute() not in seen):
            seen.add(path.absolute())
            parts = path.relative_to(source).parts if source.is_dir() else (path.name,)
            file = _on_disk(path, number, tuple(map(_printable, parts)), is_named=path == source)
            if path == source and file.suffix == ".zip":
                inside = _unzipped(replace(file, parts=()), path, 1, _Budget(is_class=True))
                found += (replace(each, container=file.places[-1]) for each in inside)
            else:
                container = _printable(source.resolve().name) if source.is_dir() else ""
                found += _opened(replace(file, container=container), 1, None)
    return found


def _within(folder: Path, skipped: Collection[Path], depth: int) -> Iterator[Path]:
    try:
        paths = sorted(folder.iterdir()) if depth < limits.NESTING else None
    except OSError:
        paths = None
    if paths is None:
        yield folder  # reading it as a file reports it
    for path in paths or ():
        if _is_litter(path.name):
            continue
        if path.is_symlink() or not (path.is_dir() or path.resolve() in skipped):
            yield path
        elif path.resolve() not in skipped:
            yield from _within(path, skipped, depth + 1)


def _on_disk(path: Path, source: int, parts: tuple[str, ...], *, is_named: bool) -> Found:
    name = _printable(path.as_posix())
    if path.is_symlink() and not is_named:
        return _refused(Found(name, source, parts, 0, bytes), "It is a link, and is not followed.")
    if path.is_dir():
        cause = f"It cannot be opened, or its folders are nested over {limits.NESTING} deep."
        return _refused(Found(name, source, parts, 0, bytes), cause)
    return Found(name, source, parts, path.stat().st_size, partial(read_bytes, path, name))


def _refused(file: Found, message: str) -> Found:
    def read(most: int) -> NoReturn:
        raise InputError(Problem(file.name, None, message))

    return replace(file, read=read)


class _Budget:
    """What one zip may hold, with all the zips inside it."""

    def __init__(self, *, is_class: bool) -> None:
        self.is_class = is_class
        self.files = limits.CLASS_ZIP_FILES if is_class else limits.STUDENT_ZIP_FILES
        self.bytes = limits.CLASS_ZIP_UNPACKED_BYTES if is_class else limits.UNPACKED_BYTES
        self._limits = f"{self.files:,} files, or {self.bytes:,} bytes of answers"

    def spend(self, entries: Sequence[zipfile.ZipInfo], name: str) -> None:
        self.files -= len(entries)
        for entry in entries:
            suffix = PurePosixPath(entry.filename).suffix.lower()
            is_packed = suffix in (".zip", ".docx", ".xlsx")
            self.bytes -= (
                0
                if suffix in _MEDIA
                else min(entry.file_size, limits.FILE_BYTES // (1 + 9 * is_packed))
            )
        if self.files < 0 or self.bytes < 0:
            raise InputError(Problem(name, None, f"It holds more than {self._limits}."))


def _opened(file: Found, depth: int, budget: _Budget | None) -> list[Found]:
    if file.suffix != ".zip":
        return [file]
    if depth > limits.ZIP_NESTING:
        return [_refused(file, f"Its zips are nested over {limits.ZIP_NESTING} deep.")]
    own = _Budget(is_class=False) if budget is None or budget.is_class else budget
    return _unzipped(file, None, depth, own)


def _unzipped(file: Found, path: Path | None, depth: int, budget: _Budget) -> list[Found]:
    try:
        source = path or file.read(limits.PACKED_BYTES)
        archive = open_archive(source, file.name, max(budget.files, 0))
        entries = [entry for entry in archive.filelist if not entry.is_dir()]
        budget.spend(entries, file.name)
    except InputError as error:
        named = replace(file, parts=file.parts or (PurePosixPath(file.name).name,))
        return [_refused(named, error.problems[0].message)]
    found = []
    for entry in sorted(entries, key=entry_path):
        parts = tuple(part for part in entry_path(entry).split("/") if part not in ("", ".", ".."))
        if not parts or any(map(_is_litter, parts)):
            continue
        name = f"{file.name}/{'/'.join(parts)}"
        read = (
            partial(read_entry, archive, entry, name)
            if path
            else partial(_reread, file, entry, name)
        )
        folder = file.places if file.parts else ()
        inner = replace(file, name=name, parts=(*folder, *parts), size=entry.file_size, read=read)
        if stat.S_ISLNK(entry.external_attr >> 16):
            inner = _refused(inner, "It is a link, and is not followed.")
        found += _opened(inner, depth + 1, budget)
    return found


def _reread(zipped: Found, entry: zipfile.ZipInfo, name: str, most: int) -> bytes:
    """A whole class's zips are not all kept in memory, but only the one in use."""
    return read_entry(_last_opened(zipped), entry, name, most)


@lru_cache(maxsize=limits.ZIP_NESTING)
def _last_opened(zipped: Found) -> zipfile.ZipFile:
    return open_archive(zipped.read(limits.PACKED_BYTES), zipped.name, limits.STUDENT_ZIP_FILES)


def _is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name.endswith("~") or name.lower() in _LITTER


def _printable(name: str) -> str:
    """A file's name need not be valid text."""
    return name.encode("utf-8", "replace").decode("utf-8")
