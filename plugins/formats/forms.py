"""The tables of Google Forms and Microsoft Forms."""

import re
from collections.abc import Iterator, Sequence

from grader import Reply, Response, Sender, hookimpl, input_format

Rows = Sequence[Sequence[str]]

GOOGLES_OWN = re.compile(
    r"(?s)Timestamp|Username|Email [Aa]ddress|(Total s|S)core|.* \[(Score|Feedback)\]"
)
MICROSOFTS_OWN = re.compile(
    r"(?s)I[Dd]|(Start|Completion|Last modified|Grade posted) time|Email|Name|Total points"
    r"|Quiz feedback|(Points|Feedback) - .*"
)


def responses(rows: Rows, own: re.Pattern[str], time: str) -> Iterator[Response]:
    """Only an address that the form collected itself says who answered."""
    header = [" ".join(title.split()) for title in rows[0]]
    for at, row in enumerate(rows[1:], start=1):
        cells = dict(reversed(list(zip(header, row))))
        addresses = (
            cells.get(each, "")
            for each in ("Username", "Email Address", "Email address", "Email")
            if own.fullmatch(each)
        )
        email = next((each for each in addresses if "@" in each), "")
        sender = Sender(
            name=cells.get("Name", "") * bool(email), email=email, submitted=cells[time]
        )
        replies = [
            Reply(title, cell) for title, cell in zip(header, row) if not own.fullmatch(title)
        ]
        if any(row):
            yield Response(at, sender, replies, from_spreadsheet=True)


@input_format(".csv", ".xlsx")
def google_forms(rows: Rows) -> Iterator[Response] | None:
    """The responses to a Google form."""
    has_address = bool(rows) and not {"Username", "Email Address", "Email address"}.isdisjoint(
        rows[0]
    )
    has_scores = bool(rows) and any(title.endswith(" [Score]") for title in rows[0])
    is_googles = (has_address or has_scores) and rows[0][0] == "Timestamp"
    return responses(rows, GOOGLES_OWN, "Timestamp") if is_googles else None


@input_format(".csv", ".xlsx")
def microsoft_forms(rows: Rows) -> Iterator[Response] | None:
    """The responses to a Microsoft form."""
    titles = {" ".join(title.split()) for title in rows[0]} if rows else set()
    is_microsofts = {"Start time", "Completion time", "Email"} <= titles
    return responses(rows, MICROSOFTS_OWN, "Completion time") if is_microsofts else None


@hookimpl
def register_input_formats() -> list[object]:
    return [google_forms, microsoft_forms]
