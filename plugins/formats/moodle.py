"""Moodle: its downloads, its grading worksheet, and questions in Moodle XML."""

import html
import math
import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader import (
    Assignment,
    Gradebook,
    Person,
    Pool,
    QuizItem,
    QuizPart,
    Reply,
    Response,
    Sender,
    Unreadable,
    download_format,
    export_target,
    gradebook_format,
    hookimpl,
    input_format,
)

Rows = Sequence[Sequence[str]]

FOLDER = re.compile(r"(?P<name>[^_]*)_(?P<participant>\d+)_assignsubmission_")
EXTENSION = re.compile(r"Extension granted until:? *(.*?\d:\d\d(?: ?[AaPp][Mm])?)")


@download_format()
def moodle_submissions(paths: list[str]) -> dict[str, list[Sender]] | None:
    """Moodle's zip of all submissions to an assignment."""
    found = {path: next(filter(None, map(FOLDER.match, path.split("/"))), None) for path in paths}
    senders = {
        path: [
            Sender(name=match["name"], account=match["participant"], attempt=match["participant"])
        ]
        for path, match in found.items()
        if match
    }
    # One student must not pass their own files off as a download.
    return senders if 2 * len(senders) > len(paths) else None


@input_format(".csv", ".xlsx")
def moodle_quiz(rows: Rows) -> Iterator[Response] | None:
    """Moodle's Responses report of a quiz."""
    header = list(rows[0]) if rows else []
    numbers = [title.removeprefix("Response ") for title in header if title.startswith("Response ")]
    is_report = numbers and "First name" in header and not {"State", "Status"}.isdisjoint(header)
    return attempts(rows, numbers) if is_report else None


def attempts(rows: Rows, numbers: list[str]) -> Iterator[Response]:
    """With all tries shown, an attempt's first row says who it is, and its last how it ended."""
    first: dict[str, str] = {}
    for at, row in enumerate(rows[1:], start=1):
        cells = dict(zip(rows[0], row))
        first = first or cells
        state = cells.get("Status") or cells.get("State")
        if not state:
            continue
        name = f"{first['First name']} {first.get('Last name') or first.get('Surname', '')}".strip()
        student = first.get("Username") or first.get("ID number", "")
        sender = Sender(
            student=student * (not first.get("Email address")),
            name=name,
            email=first.get("Email address", ""),
            submitted=first.get("Completed") or "",
        )
        replies = [
            reply(cells.get(f"Question {each}", ""), cells[f"Response {each}"]) for each in numbers
        ]
        if state != "-":
            yield Response(
                at, sender, replies, f"Moodle has it as {state!r}." * (state != "Finished")
            )
        first = {}


def reply(question: str, cell: str) -> Reply:
    """Moodle writes three spaces for each character of a line break, and escapes nothing."""
    text = "" if cell == "-" else cell
    parts: list[str] = []
    if text.startswith("part 1:"):
        rest = text.removeprefix("part 1:")
        while (label := f"; part {len(parts) + 2}:") in rest:
            part, _, rest = rest.partition(label)
            parts.append(part.strip())
        parts.append(rest.strip())
    runs = set(map(len, re.findall(" {3,}", text)))
    # A browser ends a line with two characters. The template's blank line shows which it was.
    width = 6 if 12 in runs or 3 not in runs else 3
    is_clear = runs <= {3} or all(run % 6 == 0 for run in runs)
    doubt = "Moodle's download does not show which of its spaces were line breaks."
    return Reply(question, text.replace(" " * width, "\n"), parts, "" if is_clear else doubt)


@gradebook_format()
def moodle_worksheet(rows: Rows) -> Gradebook | None:
    """Moodle's grading worksheet, in which the email is the id."""
    header = list(rows[0]) if rows else []
    if not {"Identifier", "Grade", "Last modified (grade)"} <= set(header):
        return None
    column, people, maxima, feedback = header.index("Grade"), {}, {}, {}
    for at, row in enumerate(rows[1:], start=1):
        cells = {title.lower(): cell for title, cell in zip(header, row)}
        if not any(row):
            continue
        participant = re.sub(r"\D", "", cells["identifier"])
        if not participant:
            raise Unreadable(f"row {at + 1} has no participant's number.")
        name, email = cells.get("full name", ""), cells.get("email address", "")
        extension = EXTENSION.search(cells.get("status", ""))
        people[at] = Person(
            email or cells["identifier"],
            name,
            email,
            participant,
            aliases=tuple(filter(None, map(cells.get, ("id number", "username")))),
            submitted=cells.get("last modified (submission)", ""),
            extension=extension[1] if extension else "",
        )
        maxima[at, column] = cells.get("maximum grade", "")
        folder = re.sub(r"[^\w' -]|_", " ", name).strip() or "Participant"
        feedback[at] = f"{folder}_{participant}_assignsubmission_file_/feedback.html"
    columns = {"Grade": column}
    return Gradebook(0, people, columns, column, maxima, feedback=feedback)


def add(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(SubElement(parent, tag, attributes), "text").text = text


def escaped(text: str) -> str:
    """Moodle decodes entities in a gap, which is the only way to write all of its own signs."""
    return re.sub(r"[{}~#&<>\\\"%=]", lambda sign: f"&#{ord(sign[0])};", text)


def gap(part: QuizPart, weight: int) -> str:
    """In an answer, * would match anything."""
    options = ["=" + escaped(text.replace("*", "\\*")) for text in part.right]
    options += [f"%0%{escaped(text)}#{escaped(html.escape(says))}" for text, says in part.slips]
    return f"<p>{{{weight}:SHORTANSWER:{'~'.join(options)}}}</p>"


def add_question(quiz: Element, pool: Pool, item: QuizItem, scale: int) -> None:
    question = SubElement(quiz, "question", type="cloze" if pool.has_gaps else "essay")
    add(question, "name", item.name)
    texts = (
        part.wording + (gap(part, int(part.points * scale)) if pool.has_gaps else "")
        for part in item.parts
    )
    add(question, "questiontext", item.introduction + "".join(texts), format="html")
    add(question, "generalfeedback", "".join(part.solution for part in item.parts), format="html")
    if pool.has_gaps:
        return
    for tag, value in {
        "defaultgrade": int(pool.points * scale),
        "responseformat": "monospaced",
        "responserequired": 1,
        "responsefieldlines": 15,
        "attachments": 0,
    }.items():
        SubElement(question, tag).text = str(value)
    add(question, "graderinfo", "".join(part.rubric for part in item.parts), format="html")
    add(
        question,
        "responsetemplate",
        "\n\n".join(f"{part.id}:" for part in item.parts),
        format="plain_text",
    )


@export_target()
def moodle(assignment: Assignment, pools: Sequence[Pool]) -> bytes:
    """Moodle XML: a category of questions for each pool."""
    quiz = Element("quiz")
    # The weight of a gap is a whole number.
    scale = math.lcm(*(part.points.denominator for pool in pools for part in pool.items[0].parts))
    for pool in pools:
        path = "/".join(each.replace("/", "//") for each in (assignment.title, pool.name))
        add(SubElement(quiz, "question", type="category"), "category", f"$course$/top/{path}")
        for item in pool.items:
            add_question(quiz, pool, item, scale)
    indent(quiz)
    return bytes(tostring(quiz, "utf-8", xml_declaration=True))


@hookimpl
def register_input_formats() -> list[object]:
    return [moodle_submissions, moodle_quiz, moodle_worksheet]


@hookimpl
def register_export_targets() -> list[object]:
    return [moodle]
