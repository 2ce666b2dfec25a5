"""Answers that are yes or no."""

from __future__ import annotations

import re
from dataclasses import dataclass

from grader.errors import Unreadable
from grader.notation import english
from grader.notation.answer_type import AnswerType, Reading
from grader.notation.tokens import COMMA, Token, tokenize, walk

_VERDICTS = {
    **dict.fromkeys(["yes", "true", "yeah", "yep"], True),
    **dict.fromkeys(["no", "false", "nope"], False),
}
_ABBREVIATIONS = {"y": True, "t": True, "1": True, "n": False, "f": False, "0": False}
_NEGATIONS = {"not", "non", "isn't", "aren't", "doesn't", "don't", "cannot", "can't", "won't"}
_AUXILIARIES = {"is", "are", "does", "do", "can", "will", "it's", "they're"}
_SUBJECTS = {"it", "they", "this", "that", "the", "h", "c", "y", "code", "word", "matrix", "words"}
_LINKS = {"a", "an", "in", "all", "every", "both", "lie", "valid", "indeed", "received", "form"}
_CLAUSE_OPENERS = english.REASONS | english.CONCLUSIONS | {"but", "or", "and"}
_AFTER_NO = {"it", "it's", "they", "this", "the", "not", "there", "we"}
_BEFORE_VERDICT = english.FILLERS.union(english.ANSWER_LABELS, _VERDICTS, _NEGATIONS, _SUBJECTS)
_UNSURE = english.DOUBTS - {
    "also",
    "well",
    "mean",
    "could",
    "possible",
    "correction",
    "instead",
} | {
    "idea",
    "clue",
    "sure",
    "know",
    "depends",
}


@dataclass(frozen=True)
class YesNoType(AnswerType):
    """Yes or no, as a bool. `labels` are the words of the claim, so "not linear" is a no.

    >>> YesNoType().parse("No two columns are equal, so yes.")
    True
    """

    name = "yes_no"

    def parse(self, text: str) -> bool:
        return bool(self.read_one(text))

    def read(self, text: str) -> Reading:
        tokens = list(walk(tokenize(text)))
        words = [token.word or token.text for token in tokens if token.kind != "group"]
        content = [word for word in words if word[0].isalnum()]
        if not content:
            if "?" in words:
                raise Unreadable("Expected yes or no.")
            return Reading(())
        if len(content) == 1 and content[0] in _ABBREVIATIONS:
            return Reading((_ABBREVIATIONS[content[0]],))
        if not _UNSURE.isdisjoint(words):
            raise Unreadable("It does not commit to yes or no.")
        clauses = _clauses(list(map(_spelling, (COMMA, *tokens), tokens)))
        plain = {verdict for clause in clauses for verdict in _verdicts(clause)}
        verdicts = plain | {v for v in map(self._claim, clauses) if v is not None}
        if len(verdicts) != 1:
            raise Unreadable("It says both yes and no." if verdicts else "Expected yes or no.")
        return Reading(tuple(verdicts))

    def _claim(self, clause: list[str]) -> bool | None:
        """The verdict of a clause that only asserts or denies the claim, like "it is not"."""
        words = set()
        for word in clause[clause[0] in _VERDICTS :]:
            opposites = {re.sub("^(non|in)", "", word), f"ir{word}"}.intersection(self.labels)
            words |= {"non", *opposites} if opposites - {word} else {word}
        words = {word for word in words if not (word.isdecimal() and len(word) > 1)}
        if not words <= {*_NEGATIONS, *_AUXILIARIES, *_SUBJECTS, *_LINKS, *self.labels}:
            return None
        asserts = not words.isdisjoint(self.labels) or (
            not words.isdisjoint(_AUXILIARIES | _NEGATIONS) and words & {"it", "they", "it's"}
        )
        return words.isdisjoint(_NEGATIONS) if asserts else None

    def write(self, value: bool) -> str:
        return "yes" if value else "no"

    def to_json(self, value: bool) -> bool:
        return value

    def spellings(self, value: bool) -> list[str]:
        return ["yes", "y", "true", "yes."] if value else ["no", "n", "false", "no."]

    def hint(self) -> str:
        return "yes or no"


def _spelling(before: Token, token: Token) -> str:
    """In "it is (x + 1)^2" the clause goes on, and so does not assert the claim."""
    goes_on = before.word == "is" and token.items and not any(t.is_prose for t in token.items)
    return "formula" if goes_on else token.word or token.text


def _clauses(words: list[str]) -> list[list[str]]:
    clauses: list[list[str]] = [[]]
    for at, word in enumerate(words):
        hyphen = word == "-" and words[at - 1] != "no" and words[at - 1] != "yes"
        if word in _CLAUSE_OPENERS or not (word[0].isalnum() or hyphen):
            clauses.append([])
        elif not hyphen:
            clauses[-1].append(word)
    return [clause for clause in clauses if clause]


def _verdicts(clause: list[str]) -> list[bool]:
    """The "no" of "no two columns" is no verdict, nor is the "true" of "not true"."""
    found = []
    for at, word in enumerate(clause[:20]):
        following = clause[at + 1] if at + 1 < len(clause) else None
        stands_alone = following is None or (at == 0 and following in _AFTER_NO | set(_VERDICTS))
        is_verdict = stands_alone or word == "yes" or (at == 0 and word != "no")
        if word in _VERDICTS and is_verdict and _BEFORE_VERDICT.issuperset(clause[:at]):
            found.append(_VERDICTS[word] == _NEGATIONS.isdisjoint(clause[:at]))
    return found
