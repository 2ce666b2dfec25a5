"""Bytes to text, in whichever usual encoding they were saved."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from grader import limits
from grader.errors import InputError, Problem

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A whole file that was copied out of a Markdown page or a chat.
_FENCE = re.compile(r"(?s)\A\s*```\w*\n(.*)\n```\s*\Z")
_OTHER_FORMATS = {b"%PDF": "a PDF", b"PK\x03\x04": "an archive or an office file", b"{\\rtf": "RTF"}


def read_text(path: Path, name: str | None = None, most: int = limits.FILE_BYTES) -> str:
    """The file's text with plain line ends. `name` is what messages call the file."""
    name = str(path) if name is None else name
    return decode(read_bytes(path, name, most), name)


def read_bytes(path: Path, name: str, most: int = limits.FILE_BYTES) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(Problem(name, None, "This is not a file."))
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(Problem(name, None, f"It cannot be read: {error.strerror}.")) from None
    if len(data) > most:
        raise InputError(Problem(name, None, f"It is larger than {most:,} bytes."))
    return data


def decode(data: bytes, name: str) -> str:
    for signature, what in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(Problem(name, None, f"It is {what}, not plain text."))
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = text.replace("\ufeff", "").removesuffix("\x1a")
            return _FENCE.sub(r"\n\1", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise InputError(Problem(name, None, "It is not text in UTF-8, UTF-16 or Windows-1252."))


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return (encoding,)
    # Mostly-ASCII text in UTF-16 has a zero in every other byte.
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if data and data[offset::2].count(0) > len(data) // 3:
            return (encoding,)
    return ("utf-8", "cp1252")
