"""What the words around one value say about it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from grader.notation import english
from grader.notation.clauses import Clause

BREAKS = frozenset({"\n", ",", ";", ".", "-", "#", "%", "!"})


class Context:
    """`after` holds the words that follow the value. `answered` says if one was already given."""

    def __init__(
        self,
        clause: Clause,
        after: Sequence[str],
        labels: frozenset[str],
        previous: Context | None,
        answered: bool,
    ) -> None:
        lead = clause.lead
        self.clause = clause
        self.labels = labels
        self.words = [item for item in lead if item[0].isalpha()]
        self.following = list(takewhile(lambda item: item not in BREAKS, after))
        breaks = [place for place, item in enumerate(lead[:-1]) if item in BREAKS]
        #: The words before the value, back to the last break.
        self.phrase = list(lead[breaks[-1] + 1 :] if breaks else lead)
        self.in_reason: bool = _in_reason(lead, bool(previous and previous.in_reason), answered)
        #: The left side of `x = ...`, if it has any letter.
        self.symbol = _spelling(clause)
        same_sentence = previous is not None and BREAKS.isdisjoint(lead)
        self._earlier_words = previous.words if previous and same_sentence else []
        #: Whether it opens the text, with nothing of substance before it.
        self.bare = previous is None and not clause.label and english.FILLERS.issuperset(self.words)
        self.concluded = not english.CONCLUSIONS.isdisjoint(lead)
        #: Whether it ends a sentence that draws a conclusion.
        self.closing = self.concluded and not self.following and not clause.label
        spellings = {self.symbol, self.symbol.removesuffix("t")} if self.symbol else self.phrase
        #: Whether it is called by one of the answer's names.
        self.named = not labels.isdisjoint(spellings)

    @property
    def counts_something_else(self) -> bool:
        """Such as the 3 of `3 factors, so 8 codes`."""
        noun = self.following[0] if self.following else ""
        small = english.FILLERS | english.REASONS | english.CONCLUSIONS | english.CONDITIONS
        return noun.isalpha() and noun not in self.labels | small | {"and", "as"}

    @property
    def is_alternative(self) -> bool:
        joining = set(self.words) - english.FILLERS - self.labels - english.DOUBTS
        return bool(joining) and joining <= english.ALTERNATIVES

    @property
    def continues_list(self) -> bool:
        return set(self.words) <= {"and"} and not self.clause.label and "\n" not in self.clause.lead

    @property
    def stands_alone(self) -> bool:
        return not self.clause.lead or self.clause.lead[-1] in ("\n", ":", "->")

    @property
    def is_product(self) -> bool:
        """Whether the value before it is said to turn into this one."""
        lead = self.clause.lead
        if lead in (("implies",), ("should", "be"), ("becomes",)):
            return not self.following and not self.clause.label
        verbs = {*self.words, *self._earlier_words} & english.TRANSFORMATIONS
        linked = bool(verbs) and not {"to", "as", "into"}.isdisjoint(self.words[-3:])
        return linked and BREAKS.isdisjoint(lead) and english.NEARNESS.isdisjoint(lead)

    @property
    def is_mentioned(self) -> bool:
        return bool(self.words) and self.words[-1] in english.PREPOSITIONS and not self.is_product

    @property
    def is_subject(self) -> bool:
        return self.following[:1] in (["is"], ["are"], ["has"], ["gives"])

    @property
    def is_doubted(self) -> bool:
        near = {*self.words, *self.following}
        if self.in_reason:
            return not english.DOUBTS.isdisjoint(near)
        return self.words[:1] == ["or"] or not near.isdisjoint(english.DOUBTS | english.CONDITIONS)

    @property
    def is_off_topic(self) -> bool:
        """For a number: whether the text gives it as something else, as in `H has 3 rows`."""
        if self.named or self.bare:
            return False
        if self.clause.label:
            return (self.symbol.removesuffix("h") or "".join(self.words[-1:])) in english.PARAMETERS
        words = [word for word in self.phrase if word[0].isalpha()]
        is_plain = (english.FILLERS | english.NEUTRAL).issuperset(words)
        return not (is_plain or self.concluded or self.labels.intersection(self.following))

    def is_denied(self, bound: str, distinctive: bool) -> bool:
        """Whether the value is ruled out, or is only a bound on the answer."""
        last = self.clause.lead[-1] if self.clause.lead else ""
        stated = english.BOUNDS.get(last)
        if stated is None and len(self.following) > 1:
            stated = english.BOUNDS.get(" ".join(self.following[:2]))
        if stated is not None:
            return not (stated and bound in (stated, "either"))
        if distinctive and self.following[:2] in (["is", "wrong"], ["is", "incorrect"]):
            return True
        turns = english.CONCLUSIONS | english.REASONS | {"but", "and", "then"}
        governing = takewhile(lambda word: word not in turns, reversed(self.phrase))
        denied = last not in BREAKS and not english.DENIALS.isdisjoint(governing)
        return denied or last in ("no", "than", "after", "before")


def _spelling(clause: Clause) -> str:
    if not any(token.kind == "name" for token in clause.label):
        return ""
    return "".join(t.text.lower() for t in clause.label if t.kind in ("name", "number"))


def _in_reason(lead: Sequence[str], in_reason: bool, answered: bool) -> bool:
    """A reason runs to the end; one that opens the text, to the first break or conclusion."""
    for before, item in zip(("", *lead), lead):
        if item in english.REASONS or item == "#" or (item == "as" and before in BREAKS):
            in_reason = True
        elif item in english.ANSWER_LABELS or (
            not answered and (item in english.CONCLUSIONS or item in BREAKS)
        ):
            in_reason = False
    return in_reason
