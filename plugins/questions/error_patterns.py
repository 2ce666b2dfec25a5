"""From a syndrome to the error: its pattern and its positions."""

from collections.abc import Callable
from typing import Any

from grader import (
    UNDECODABLE,
    AnyOf,
    AnyThat,
    Code,
    Conventions,
    LinearCode,
    MatrixType,
    Notation,
    Numbering,
    PositionsType,
    ShiftedCode,
    Show,
    TableView,
    Word,
    WordType,
    WordView,
    counted,
    differences,
    hookimpl,
    implies,
    kind,
    place,
    slip,
    step,
    support,
    transpose,
    weight,
)

PointOut = Callable[[Code, Word, Show], None]

RULES = {
    "lenient": "Decode to a nearest codeword. If several are equally near, give any one of them, "
    "or answer “undecodable”.",
    "complete": "Decode to a nearest codeword. If several are equally near, give any one of them.",
    "unique": "Decode to the nearest codeword. If several are equally near, answer “undecodable”.",
    "bounded": "Correct up to $⌊(d − 1)/2⌋$ errors, where $d$ is the minimum distance. "
    "If no codeword is that near, answer “undecodable”.",
}


@step(on_sheet=True)
def decoding(conventions: Conventions, show: Show) -> str:
    """What to do about ties, and about words far from the code."""
    show(RULES[conventions.decoding])
    return conventions.decoding


def radius(code: Code) -> int:
    return (code.distance - 1) // 2 if code.size > 1 else code.n


def why_not(error: Any, code: Code, received: Word, point_out: PointOut, show: Show) -> None:
    """Why taking this error off the received word, or giving up, is not how to decode it."""
    nearest = code.nearest(received)
    least = len(differences(received, nearest[0]))
    if error is UNDECODABLE:
        if len(nearest) == 1:
            show("One codeword is nearer to $y$ than any other, so $y$ can be decoded.")
        else:
            show("Several codewords are equally near, but here you must pick one of them.")
        return
    word = code.field.subtract_words(received, error)
    if word not in code:
        show(
            "Taking your error off $y$ leaves",
            WordView(word, support(error)),
            ", which is no codeword.",
        )
        point_out(code, word, show)
    elif weight(error) > least:
        show(
            f"Your error has weight {weight(error)}. It does lead to a codeword, but a "
            "lighter one does too."
        )
        show.reveal(
            "For example", code.field.subtract_words(received, nearest[0]), f"has weight {least}."
        )
    else:
        show(
            "That leads to a nearest codeword, but the rule for decoding does not let you pick it."
        )


def wrong_pattern(
    attempt: Any, code: Code, received: Word, point_out: PointOut, show: Show
) -> None:
    why_not(attempt, code, received, point_out, show)


def show_leader(checks: Code, syndrome: Word, leader: Word, notation: Notation, show: Show) -> None:
    if not isinstance(checks, LinearCode | ShiftedCode):
        distances = sorted((len(differences(syndrome, word)), word) for word in checks.words())
        rows = [[WordView(word, differences(syndrome, word)), far] for far, word in distances]
        best = [at for at, (far, _) in enumerate(distances) if far == weight(leader)]
        show(
            "Compare",
            syndrome,
            "with every codeword:",
            TableView(["codeword", "distance"], rows, best),
        )
        return
    if not any(leader):
        show("The syndrome is zero, so take it that there is no error.")
        return
    places, by_rows = support(leader), notation.conventions.parity_check == "rows"
    line = "column" if by_rows else "row"
    where = notation.numbering(checks.n).phrase(places)
    if len(places) == 1:
        factor = "" if leader[places[0]] == 1 else f"{leader[places[0]]} times "
        found = f"is {factor}the {line} of $H$ for {where}"
    else:
        how = "the sum" if checks.field.q == 2 else "a combination"
        found = f"is {how} of the {line}s of $H$ for {where}, and fewer {line}s will not do"
    if checks.n > 24:
        show("The syndrome", syndrome, f"{found}.")
        return
    view = MatrixType(role="parity_check", notation=notation).view(checks.H, "H", places)
    show("The syndrome", syndrome, f"{found}:", view)


@kind(
    answer=lambda code: WordType(
        code.n, refusable=True, labels=("e", "error", "pattern", "leader")
    ),
    prompt="Find the most likely error pattern in {received}.",
    trivial=lambda attempt, received: len(set(attempt)) == 1 or attempt == received,
    evidence=wrong_pattern,
    whichever=["checks"],
)
def error_pattern(
    checks: Code, syndrome: Word, decoding: str, notation: Notation, show: Show
) -> object:
    """A lightest e for which the received word minus e is a codeword."""
    leaders = checks.leaders(syndrome)
    if show:
        show_leader(checks, syndrome, leaders[0], notation, show)
    if decoding == "bounded" and weight(leaders[0]) > radius(checks):
        show(
            f"That takes {counted(weight(leaders[0]), 'error')}, but the code corrects only",
            f"{radius(checks)}, so the word is undecodable.",
        )
        return UNDECODABLE
    if len(leaders) == 1:
        show("So the error pattern is $e =$", WordView(leaders[0], support(leaders[0])), ".")
        return leaders[0]
    more = f"and {len(leaders) - 6} more" if len(leaders) > 6 else ""
    show(f"{len(leaders)} error patterns are equally light:", frozenset(leaders[:6]), more, ".")
    if decoding == "unique":
        show("So the word is undecodable.")
        return UNDECODABLE
    show("Any of them will do. Take $e =$", WordView(leaders[0], support(leaders[0])), ".")
    return AnyOf([*leaders, UNDECODABLE] if decoding == "lenient" else leaders)


def wrong_positions(
    attempt: Any, code: Code, received: Word, numbering: Numbering, point_out: PointOut, show: Show
) -> None:
    if attempt is UNDECODABLE:
        why_not(attempt, code, received, point_out, show)
    elif code.field.q == 2:
        inside = [index for index in attempt if 0 <= index < code.n]
        why_not(place(code.n, inside, [1] * code.n), code, received, point_out, show)
    else:
        show(f"No nearest codeword differs from $y$ at exactly {numbering.phrase(attempt)}.")


@kind(
    answer=lambda code: PositionsType(
        code.n, refusable=True, labels=("error", "errors", "flip", "flipped", "i", "j")
    ),
    prompt="At which positions is {received} most likely in error?",
    trivial=lambda attempt, code: (
        not 0 < len(attempt) < code.n or not attempt <= set(range(code.n))
    ),
    evidence=wrong_positions,
)
def error_position(error_pattern: Word, numbering: Numbering, show: Show) -> frozenset[int]:
    """The positions at which a lightest error is not zero."""
    places = support(error_pattern)
    show(
        f"The error is at {numbering.phrase(places)}, {numbering}."
        if places
        else "No position is in error."
    )
    return frozenset(places)


@implies("error_position", "error_pattern", when=lambda q: q == 2)
def pattern_of_positions(code: Code, error_position: frozenset[int]) -> Word:
    inside = [index for index in error_position if 0 <= index < code.n]
    return place(code.n, inside, [1] * code.n)


@slip(
    "not-least-weight",
    replaces="error_pattern",
    says="take a word of the right coset that is not its lightest",
)
def any_word_of_the_coset(code: Code, received: Word) -> AnyThat:
    least = len(differences(received, code.nearest(received)[0]))
    return AnyThat(lambda e: weight(e) > least and code.field.subtract_words(received, e) in code)


@slip(
    "syndrome-as-position",
    replaces="error_pattern",
    reaches=["error_position", "corrected_word", "decoded_message"],
    says="read the syndrome as a position in binary, which works only if the columns of H count up",
)
def syndrome_read_in_binary(checks: Code, syndrome: Word, numbering: Numbering) -> Word | None:
    if checks.field.q != 2 or not isinstance(checks, LinearCode | ShiftedCode) or not any(syndrome):
        return None
    index = numbering.index(int("".join(map(str, syndrome)), 2))
    if not 0 <= index < checks.n or transpose(checks.H)[index] == syndrome:
        return None
    return place(checks.n, [index], [1])


@hookimpl
def register_kinds() -> list[object]:
    return [decoding, error_pattern, error_position, pattern_of_positions]


@hookimpl
def register_slips() -> list[object]:
    return [any_word_of_the_coset, syndrome_read_in_binary]
