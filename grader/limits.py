"""Bounds on input and on work, so that nothing hangs or fills the memory."""

import os

from grader.errors import GraderError, TooMuchWork

FILE_BYTES = 5_000_000
TABLE_BYTES = 30_000_000
TABLE_CELLS = 3_000_000
#: A Word or Excel file, or a zip among the submissions.
PACKED_BYTES = 100_000_000
#: The text in one of these.
UNPACKED_BYTES = 30_000_000
STUDENT_ZIP_FILES = 2000
CLASS_ZIP_FILES = 100_000
CLASS_ZIP_UNPACKED_BYTES = 1_000_000_000
ZIP_NESTING = 3
NESTING = 20
ANSWER_CHARACTERS = 100_000
CODE_LENGTH = 1024
NUMBER_BITS = 4096

_WORDS_SEARCHED = 2_000_000
_WORDS_LISTED = 4096


def allow_search(words: int, task: str) -> None:
    """Refuse a task that has to examine too many words."""
    _allow(words, _WORDS_SEARCHED, f"{task} would examine")


def allow_listing(words: int, task: str) -> None:
    """Refuse an answer that has too many words to write down."""
    _allow(words, _WORDS_LISTED, f"{task} would list")


def _allow(words: int, limit: int, what: str) -> None:
    if words <= limit:
        return
    effort = os.environ.get("GRADER_EFFORT", "1")
    if not effort.isdecimal() or int(effort) < 1:
        raise GraderError(f"GRADER_EFFORT must be a whole number from 1 up, not {effort!r}.")
    if words > limit * int(effort):
        amount = f"{words:,}" if words < 10**12 else f"about 2^{words.bit_length() - 1}"
        raise TooMuchWork(
            f"{what} {amount} words, and the limit is {limit * int(effort):,}. "
            "The environment variable GRADER_EFFORT multiplies the limit."
        )
