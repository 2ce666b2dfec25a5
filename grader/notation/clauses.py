"""Cuts an answer into the values that it states, each with the words that lead up to it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from grader.notation import english
from grader.notation.tokens import COMMA, RELATIONS, SEPARATORS, Token, Tokens, split, trimmed, walk

_PAUSES = SEPARATORS | {".", "!", "?", "-", ")"}
_OPERATORS = frozenset("+-*/^")
_STOPS = frozenset({"?", "!", "#", *english.BOUNDS})


class Parsed(Struct, frozen=True):
    """A value, which `fits` if it has the shape expected. A malformed one is its exception."""

    value: Any
    fits: bool
    note: str = ""


class Clause(Struct, frozen=True):
    """`lead` holds the words and signs since the last value, and `label` is the x of `x = ...`.

    `parsed` is None for mathematics that is no value of the type.
    """

    parsed: Parsed | None
    lead: tuple[str, ...] = ()
    label: Tokens = ()
    #: Whether mathematics that was not understood has rows or words in it.
    has_data: bool = False


class Values(Struct, frozen=True):
    """What is needed of an answer type. A `collection` is never several values side by side."""

    parse: Callable[[Tokens], Parsed | None]
    merge: Callable[[Any, Any], Any]
    collection: bool


def with_pauses(tokens: Tokens) -> Tokens:
    """Put a comma between statements that only a space parts: `s1 = 1 s2 = 0`."""
    result: list[Token] = []
    for before, token, after in zip((COMMA, *tokens), tokens, (*tokens[1:], COMMA)):
        starts = token.kind == "name" and len(token.text) == 1 and after.is_sign({"="})
        after_equation = len(result) > 1 and result[-2].is_sign({"="})
        if starts and token.spaced and before.kind == "number" and after_equation:
            result.append(COMMA)
        result.append(token)
    return result


def without_asides(tokens: Tokens) -> Tokens:
    """Drop bracketed remarks, but open up any that may offer another answer."""
    result: list[Token] = []
    for place, token in enumerate(tokens):
        follows_relation = place > 0 and tokens[place - 1].is_sign(RELATIONS)
        if not _is_aside(token):
            result.append(token)
        elif _casts_doubt(token) or len(trimmed(tokens)) == 1 or follows_relation:
            result += [Token("sign", ","), *without_asides(token.items), Token("sign", ",")]
    return result


def _is_aside(token: Token) -> bool:
    if token.kind != "group" or token.text not in "([":
        return False
    return any(
        item.is_prose or item.kind == "refusal" or (token.spaced and item.is_sign({"=", "?"}))
        for item in token.items
    )


def _casts_doubt(aside: Token) -> bool:
    words = [item.word or item.text for item in aside.items]
    doubts = english.DOUBTS | english.CONDITIONS | {"?"}
    return words[0] in english.ALTERNATIVES or not doubts.isdisjoint(words)


def clauses(tokens: Tokens, values: Values) -> tuple[list[Clause], tuple[str, ...]]:
    """The clauses in order, and the words after the last one."""
    found: list[Clause] = []
    lead: list[str] = []
    for stretch, is_mathematics in _stretches(tokens if values.collection else _arrows(tokens)):
        body = trimmed(stretch, _PAUSES - {"-"} | RELATIONS) if is_mathematics else ()
        if body and body[-1].is_sign({"-"}):
            body = trimmed(body[:-1], _PAUSES | RELATIONS)
        if not any(token.kind not in ("name", "sign") or token.subscript for token in body):
            whole = values.parse(body) if body else None
            if whole is None or not whole.fits:
                lead += [token.word or token.text for token in stretch]
                continue
        start = next(place for place, token in enumerate(stretch) if token is body[0])
        lead += [token.text for token in stretch[:start]]
        for clause in _statements(body, values):
            found.append(replace(clause, lead=(*lead, *clause.lead)))
            lead = []
        lead += [token.text for token in stretch[start + len(body) :]]
    return found, tuple(lead)


def _arrows(tokens: Tokens) -> Tokens:
    """In `d = 3 -> t = 1` the arrow starts a new statement, and is no link of a chain."""
    result: list[Token] = []
    in_equation = False
    for token in tokens:
        result.append(Token("name", "implies") if in_equation and token.is_sign({"->"}) else token)
        if token.is_sign({"=", "\n", ",", ";"}) or token.is_prose:
            in_equation = token.text == "="
    return result


def _stretches(tokens: Tokens) -> Iterator[tuple[Tokens, bool]]:
    """Runs of mathematics, and the single words and stops between them."""
    run: list[Token] = []
    for place, token in enumerate(tokens):
        following = tokens[place + 1] if place + 1 < len(tokens) else None
        ends_sentence = token.is_sign({"."}) and following is not None and following.kind == "name"
        is_word = token.is_prose and not _is_in_formula(token, run[-1:], following)
        if is_word or token.is_sign(_STOPS) or ends_sentence:
            yield run, True
            yield [token], False
            run = []
        else:
            run.append(token)
    yield run, True


def _is_in_formula(name: Token, before: Tokens, after: Token | None) -> bool:
    """Such as rank in `7 - rank(H)` or ab in `3ab^2`. Cutting there would leave a false value."""
    if after is None:
        return False
    if after.is_sign({"-"}) and not after.spaced and not name.spaced:
        return False  # 1-error-correcting
    is_call = after.kind == "group" and not after.spaced
    is_operand = any(token.is_sign(_OPERATORS) for token in before) and after.is_sign(
        _OPERATORS | {"="}
    )
    return is_call or is_operand or (bool(before) and not name.spaced and after.is_sign({"^", "+"}))


def _statements(run: Tokens, values: Values) -> Iterator[Clause]:
    """The values in a run, which may be several statements such as `s = 110, e = 0010000`."""
    relations = [place for place, token in enumerate(run) if token.is_sign(RELATIONS)]
    # A table or a list of equations has relations of its own, and at most a label before them.
    for start in (0, *(place + 1 for place in relations[:1])):
        label = run[: max(start - 1, 0)]
        parsed = values.parse(run[start:])
        if parsed and parsed.fits and not any(t.kind == "number" for t in label):
            yield Clause(parsed, label=label)
            return
    for pause, statement in _split_statements(run, values):
        first, *rest = _chain(statement, values)
        yield replace(first, lead=(*pause, *first.lead))
        yield from rest


def _split_statements(run: Tokens, values: Values) -> Iterator[tuple[tuple[str, ...], Tokens]]:
    """A statement starts after a pause, where what follows has a left side of its own."""
    pieces: list[list[Token]] = [[]]
    for token in run:
        if token.is_sign({"\n", ",", ";"}):
            pieces.append([])
        pieces[-1].append(token)
    pause: tuple[str, ...] = ()
    statement = pieces[0]
    has_relation = any(token.is_sign(RELATIONS) for token in statement)
    for piece in pieces[1:]:
        body = trimmed(piece)
        opens = any(token.is_sign(RELATIONS) for token in body) and not body[0].is_sign(RELATIONS)
        if not opens and has_relation and piece[0].text == "\n" and not values.collection:
            alone = values.parse(body)  # a result on a line of its own, under its working
            opens = alone is not None and alone.fits
        if opens and statement and not statement[-1].is_sign(RELATIONS):
            yield pause, statement
            pause, statement = (piece[0].text,), piece[1:]
        else:
            statement += piece
        has_relation = has_relation or opens
    yield pause, statement


def _chain(statement: Tokens, values: Values) -> list[Clause]:
    """The result of `a = b = c`: the last link, unless that only renames an earlier one."""
    links = [link for link in map(trimmed, split(statement, RELATIONS)) if link]
    if not links:
        return [Clause(None)]
    label = links[0] if len(links) > 1 else ()
    last: list[Clause] = []
    for place in reversed(range(len(links))):
        found = _listed(links[place], values)
        last = last or found
        parsed = found[0].parsed
        if any(clause.parsed and clause.parsed.fits for clause in found):
            earlier = values.parse(links[place - 1]) if place else None
            if parsed and parsed.fits and earlier and earlier.fits:
                same = values.merge(earlier.value, parsed.value)
                found[0] = found[0] if same is None else Clause(replace(parsed, value=same))
            return [replace(found[0], label=label if place else ()), *found[1:]]
        is_symbol = not any(token.kind == "number" for token in walk(links[place]))
        if parsed is None and not is_symbol:
            break
        last = [] if is_symbol and place else last
    return [replace(last[0], label=label), *last[1:]]


def _listed(link: Tokens, values: Values) -> list[Clause]:
    """One value, or else several side by side: `110, 011`, `{110, 011}` or `110 (6)`."""
    whole = values.parse(link)
    if whole and (whole.fits or values.collection):
        return [Clause(whole)]
    if values.collection:
        pieces = _without_last_aside(link)
        return [Clause(values.parse(piece), has_data=_has_data(piece)) for piece in pieces]
    items = link[0].items if len(link) == 1 and link[0].kind == "group" else link
    for signs in ({"\n"}, SEPARATORS | {"/", "."}):
        pieces = [part for piece in split(items, signs) for part in _side_by_side(piece)]
        parts = [values.parse(piece) for piece in pieces] if len(pieces) > 1 else []
        fitting = [part for part in parts if part and part.fits]
        # Pieces of a value that is too long are not several values.
        if fitting and (whole is None or len(fitting) == len(parts) or _ends_in_aside(items)):
            pause = ("\n",) if signs == {"\n"} else (",",)
            return [Clause(part, pause if place else ()) for place, part in enumerate(parts)]
    return [Clause(whole)]


def _has_data(tokens: Tokens) -> bool:
    numbers = [token.text for token in walk(tokens) if token.kind == "number"]
    return len(numbers) > 5 or sum(len(number) > 2 for number in numbers) > 1


def _ends_in_aside(tokens: Tokens) -> bool:
    return tokens[-1].kind == "group" and tokens[-1].spaced


def _without_last_aside(piece: Tokens) -> list[Tokens]:
    """`110 (6)` as two pieces, and anything else as one."""
    if len(piece) > 1 and _ends_in_aside(piece) and piece[-2].kind not in ("sign", "function"):
        return [piece[:-1], piece[-1:]]
    return [piece]


def _side_by_side(piece: Tokens) -> list[Tokens]:
    lengths = {len(token.text) if token.kind == "number" else 0 for token in piece}
    is_words = len(lengths) == 1 and min(lengths) > 1
    return [[token] for token in piece] if is_words else _without_last_aside(piece)
