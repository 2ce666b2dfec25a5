"""Finds the files that were handed in."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

_LITTER = frozenset({"__macosx", "thumbs.db", "desktop.ini", "__pycache__"})


@dataclass(frozen=True)
class Found:
    """`name` is what messages call the file, and `owner` its per-student folder or its stem."""

    path: Path
    name: str
    owner: str


def find_files(sources: Sequence[Path], skipped: Collection[Path]) -> list[Found]:
    """Every file once, in a fixed order. `skipped` holds resolved paths, such as the spec's."""
    found: dict[Path, Found] = {}
    for source in sources:
        for each in _within(source, source, skipped) if source.is_dir() else [_alone(source)]:
            found.setdefault(each.path.absolute(), each)
    return list(found.values())


def _alone(path: Path) -> Found:
    return Found(path, _printable(path.as_posix()), _printable(path.stem))


def _within(folder: Path, top: Path, skipped: Collection[Path]) -> Iterator[Found]:
    for path in sorted(folder.iterdir()):
        if _is_litter(path.name) or path.resolve() in skipped:
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _within(path, top, skipped)
        else:
            relative = path.relative_to(top)
            owner = relative.parts[0] if len(relative.parts) > 1 else path.stem
            yield Found(path, _printable(path.as_posix()), _printable(owner))


def _is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name.endswith("~") or name.lower() in _LITTER


def _printable(name: str) -> str:
    """A file's name need not be valid text."""
    return name.encode("utf-8", "replace").decode("utf-8")
