"""Decides which of the values in an answer are the answer, from the wording alone."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from grader.errors import Unreadable
from grader.notation import english
from grader.notation.clauses import Clause, Parsed

_BREAKS = frozenset({"\n", ",", ";", ".", "-", "#", "%", "!"})


@dataclass
class _Claim:
    """A value and its stated alternatives, with the part that it plays in the text."""

    options: list[Parsed]
    bare: bool = False
    named: bool = False
    concluded: bool = False
    closing: bool = False
    after_arrow: bool = False
    remark: bool = False
    doubted: bool = False
    aside: bool = False

    @property
    def fits(self) -> bool:
        return any(option.fits for option in self.options)

    @property
    def values(self) -> frozenset[object]:
        return frozenset(option.value for option in self.options)


def select(
    clauses: Sequence[Clause],
    tail: Sequence[str],
    labels: Collection[str],
    bound: str,
    collection: bool,
) -> tuple[list[Parsed], bool]:
    """The values offered as the answer, and whether it is unclear that they are alternatives."""
    claims = _claims(clauses, tail, {*labels, *english.ANSWER_LABELS}, bound)
    # Words between the items of a list do not make a remark of the later items.
    _refuse_alterations(clauses, tail)
    stated = [claim for claim in claims if not claim.remark or (collection and not claim.aside)]
    pool = [claim for claim in stated if claim.fits]
    if not pool:
        # A misshapen value is marked wrong only if the text holds nothing else.
        others = len(clauses) > sum(len(claim.options) for claim in claims)
        if len(stated) != 1 or others or "?" in tail or not (stated[0].bare or stated[0].named):
            raise Unreadable("")
        pool = stated
    chosen = _strongest(pool)
    rivals = [claim for claim in claims if claim.doubted and claim.fits]
    contenders = [chosen, *rivals] if chosen else [*pool, *rivals]
    loose = len({claim.values for claim in contenders}) > 1
    return [option for claim in contenders for option in claim.options], loose


def _refuse_alterations(clauses: Sequence[Clause], tail: Sequence[str]) -> None:
    """`1000101 with bit 3 flipped` describes a value, and is not that value."""
    if not clauses:
        return
    after = [word for clause in clauses[1:] for word in clause.lead] + list(tail)
    before = [word for word in clauses[0].lead if word not in ("of", "by", "the")]
    changed = after[:1] == ["with"] and not english.CHANGES.isdisjoint(after)
    is_whole = not any(clause.parsed and clause.parsed.fits for clause in clauses[1:])
    if is_whole and (changed or not english.ALTERATIONS.isdisjoint(before[-1:] + after[:1])):
        raise Unreadable("It describes a value, and does not write it out.")


def _strongest(pool: list[_Claim]) -> _Claim | None:
    if len({claim.values for claim in pool}) == 1:
        return pool[0]
    if pool[0].bare:
        return pool[-1] if all(claim.after_arrow for claim in pool[1:]) else None
    named = [claim for claim in pool if claim.named]
    if not named:
        return pool[-1] if pool[-1].concluded else None
    rivals = [claim for claim in pool if claim.closing and not claim.named]
    return named[0] if len({claim.values for claim in named + rivals}) == 1 else None


def _claims(
    clauses: Sequence[Clause], tail: Sequence[str], labels: set[str], bound: str
) -> list[_Claim]:
    claims: list[_Claim] = []
    previous: _Claim | None = None
    answered = anchored = in_reason = False
    followers = [*(clause.lead for clause in clauses[1:]), tail]
    for place, (clause, after) in enumerate(zip(clauses, followers)):
        lead = clause.lead
        words = [item for item in lead if item[0].isalpha()]
        in_reason = _in_reason(lead, in_reason, answered)
        if clause.parsed is None or _denied(lead, after, bound):
            if clause.parsed is None and previous and words[:1] == ["or"] and not previous.remark:
                raise Unreadable("One of its alternatives could not be read.")
            previous = None
            continue
        joining = set(words) - english.FILLERS - labels - english.DOUBTS
        if previous and joining and joining <= english.ALTERNATIVES:
            previous.options.append(clause.parsed)
            continue
        claim = _claim(clause, after, labels)
        claim.bare = claim.bare and place == 0
        claim.doubted = bool(claims) and (
            not english.DOUBTS.isdisjoint(words) or (words[:1] == ["or"] and not in_reason)
        )
        if previous and set(words) <= {"and"} and not clause.label and "\n" not in lead:
            claim.remark = previous.remark  # the next item of a list
        else:
            mentioned = bool(words) and words[-1] in english.PREPOSITIONS
            subject = mentioned and after[:1] in (("is",), ("are",), ("has",), ("gives",))
            set_off = claims[-1].remark if claims else False
            claim.remark = in_reason or subject or (anchored and _is_remark(claim, clause, set_off))
        if claim.fits and not claim.remark:
            answered, anchored = True, anchored or claim.bare or claim.named
        claim.aside = in_reason or bool(clause.label)
        claims.append(claim)
        previous = claim
    return claims


def _claim(clause: Clause, after: Sequence[str], labels: set[str]) -> _Claim:
    assert clause.parsed is not None
    breaks = [place for place, item in enumerate(clause.lead[:-1]) if item in _BREAKS]
    sentence = set(clause.lead[breaks[-1] + 1 :] if breaks else clause.lead)
    symbol = "".join(t.text.lower() for t in clause.label if t.kind in ("name", "number"))
    symbols = {symbol, symbol.removesuffix("t")} - {""}
    concluded = not english.CONCLUSIONS.isdisjoint(clause.lead)
    ends_sentence = not after or after[0] in _BREAKS
    return _Claim(
        [clause.parsed],
        bare=not clause.label and {i for i in clause.lead if i[0].isalpha()} <= english.FILLERS,
        named=not labels.isdisjoint(symbols or sentence),
        concluded=concluded,
        after_arrow=clause.lead == ("implies",) and ends_sentence,
        closing=concluded and ends_sentence and not clause.label,
    )


def _in_reason(lead: Sequence[str], in_reason: bool, answered: bool) -> bool:
    """A reason runs to a conclusion; one that opens the text ends at the first break."""
    for item in lead:
        if item in english.REASONS or item == "#":
            in_reason = True
        elif (
            not answered and (item in english.CONCLUSIONS or item in _BREAKS)
        ) or item in english.ANSWER_LABELS:
            in_reason = False
    return in_reason


def _denied(lead: Sequence[str], after: Sequence[str], bound: str) -> bool:
    """Whether the value is ruled out, or is only a bound on the answer."""
    last = lead[-1] if lead else ""
    if tuple(after[:2]) in (("or", "more"), ("or", "less"), ("or", "fewer")):
        return bound != ("least" if after[1] == "more" else "most")
    if last in english.BOUNDS:
        return not bound or english.BOUNDS[last] != bound
    refuted = tuple(after[:2]) in (("is", "wrong"), ("is", "incorrect"))
    return (
        refuted or last == "than" or (not english.DENIALS.isdisjoint(lead[-2:]) and last.isalpha())
    )


def _is_remark(claim: _Claim, clause: Clause, set_off: bool) -> bool:
    """Whether a value after the evident answer merely comments on it."""
    lead = clause.lead
    if claim.named or claim.closing:
        return False
    if clause.label or (lead[-1:] and lead[-1] in english.PREPOSITIONS):
        return True
    stands_alone = not lead or lead[-1] in ("\n", ":", "->")
    return not stands_alone and (set_off or claim.concluded or not _BREAKS.isdisjoint(lead))
