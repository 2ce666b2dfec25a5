"""Decides which of the values in an answer are the answer, from the wording alone."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from msgspec import Struct

from grader.errors import Unreadable
from grader.notation import english
from grader.notation.clauses import Clause, Parsed
from grader.notation.context import BREAKS, Context


class Expectation(Struct, frozen=True):
    """How an answer type's values stand in prose.

    A value is `distinctive` if its shape alone suggests what it is, as a word's length does and
    a bare number does not. `bound` is "most" or "least" if the answer is itself a bound.
    """

    labels: Collection[str]
    bound: str
    collection: bool
    distinctive: bool


class _Claim(Struct):
    """A value and its stated alternatives, with the part that it plays in the text."""

    options: list[Parsed]
    context: Context
    remark: bool = False
    doubted: bool = False

    @property
    def fits(self) -> bool:
        return any(option.fits for option in self.options)

    @property
    def values(self) -> frozenset[object]:
        return frozenset(option.value for option in self.options)


def select(
    clauses: Sequence[Clause], tail: Sequence[str], expected: Expectation
) -> tuple[list[Parsed], bool]:
    """The values offered as the answer, and whether it is unclear that they are alternatives."""
    _refuse_descriptions(clauses, tail)
    claims = _claims(clauses, tail, expected)
    stated = [claim for claim in claims if not claim.remark]
    pool = [claim for claim in stated if claim.fits]
    if not pool:
        # A misshapen value is marked wrong only if it is plainly all that was meant.
        is_alone = len(stated) == 1 and len(clauses) == len(stated[0].options) and "?" not in tail
        if not is_alone or not (stated[0].context.bare or stated[0].context.named):
            raise Unreadable("")
        pool = stated
    chosen = _strongest(pool)
    is_number = expected.labels and not expected.distinctive and not expected.collection
    if chosen and is_number and chosen.context.is_off_topic:
        raise Unreadable("It has a number, but does not say that this is the answer.")
    rivals = [claim for claim in claims if claim.doubted and claim.fits]
    contenders = [chosen, *rivals] if chosen else [*pool, *rivals]
    loose = len({claim.values for claim in contenders}) > 1
    return [option for claim in contenders for option in claim.options], loose


def _refuse_descriptions(clauses: Sequence[Clause], tail: Sequence[str]) -> None:
    """`1000101 with bit 3 flipped` describes a value, and is not that value."""
    if not clauses or clauses[0].label:
        return
    after = [word for clause in clauses[1:] for word in clause.lead] + list(tail)
    before = [word for word in clauses[0].lead if word not in ("of", "by", "the")]
    changed = after[:1] == ["with"] and not english.CHANGES.isdisjoint(after)
    altered = not english.ALTERATIONS.isdisjoint(before[-1:] + after[:1])
    is_fraction = bool(after) and after[0].removesuffix("s") in english.ORDINALS
    is_only = not any(clause.parsed and clause.parsed.fits for clause in clauses[1:])
    if is_only and (changed or altered or is_fraction):
        raise Unreadable("It describes a value, and does not write it out.")


def _strongest(pool: list[_Claim]) -> _Claim | None:
    if len({claim.values for claim in pool}) == 1:
        return min(pool, key=lambda claim: claim.context.is_off_topic)
    first, last = pool[0].context, pool[-1].context
    if first.bare:
        is_derived = first.counts_something_else and last.concluded
        return pool[-1] if is_derived and last.labels.intersection(last.following) else None
    named = [claim for claim in pool if claim.context.named]
    if not named:
        return pool[-1] if pool[-1].context.concluded else None
    rivals = [claim for claim in pool if claim.context.closing and not claim.context.named]
    return named[0] if len({claim.values for claim in named + rivals}) == 1 else None


def _claims(clauses: Sequence[Clause], tail: Sequence[str], expected: Expectation) -> list[_Claim]:
    claims: list[_Claim] = []
    previous: _Claim | None = None
    context: Context | None = None
    answered = anchored = False
    labels = frozenset({*expected.labels, *english.ANSWER_LABELS})
    for clause, after in zip(clauses, [*(clause.lead for clause in clauses[1:]), tail]):
        context = Context(clause, after, labels, context, answered)
        offers_more = previous is not None and not previous.remark and context.words[:1] == ["or"]
        if clause.parsed is None or context.is_denied(expected.bound, expected.distinctive):
            if offers_more or (expected.collection and clause.has_data and not context.in_reason):
                raise Unreadable("Only a part of it could be read.")
            previous = None
            continue
        if previous and context.is_alternative:
            previous.options.append(clause.parsed)
            continue
        claim = _Claim([clause.parsed], context, doubted=bool(claims) and context.is_doubted)
        if previous and claim.fits and context.is_product and not previous.context.clause.label:
            previous.remark = True  # "1000101 decodes to 1010101"
            anchored = False
        elif previous and context.continues_list:
            claim.remark = previous.remark
        else:
            claim.remark = _is_remark(context, expected, anchored, claims[-1:])
        if claim.fits and not claim.remark:
            answered, anchored = True, anchored or context.bare or context.named
        claims.append(claim)
        previous = claim
    closing_words = [word for word in tail if word[0].isalpha()]
    trails_off = closing_words[:1] == ["or"] and " ".join(closing_words[:2]) not in english.BOUNDS
    if previous and not previous.remark and trails_off:
        raise Unreadable("One of its alternatives could not be read.")
    return claims


def _is_remark(
    context: Context, expected: Expectation, anchored: bool, before: Sequence[_Claim]
) -> bool:
    """Whether a value is only mentioned: in a reason, or in a comment on the evident answer."""
    if context.in_reason or (context.is_mentioned and context.is_subject):
        return True
    if not anchored:
        return False
    starts_from = any(claim.context.counts_something_else for claim in before)
    if starts_from and context.concluded and not expected.distinctive:
        return False
    if context.is_mentioned and expected.distinctive and not expected.collection:
        return True
    if context.named or context.closing:
        return False
    if context.symbol:
        return True
    # Words between the items of a list do not make a remark of the later items.
    if expected.collection or context.stands_alone:
        return False
    set_off = any(claim.remark for claim in before) or not BREAKS.isdisjoint(context.clause.lead)
    return set_off or context.concluded
