"""The givens `message` and `received`, each one word or a list of them."""

from __future__ import annotations

from grader.algebra.words import Word
from grader.codes.code import Code
from grader.documents.nodes import Items, Node, Scalar, as_text
from grader.errors import GraderError, Malformed, Undefined, Unreadable
from grader.notation.answer_type import Notation
from grader.notation.word import WordType

WORD_GIVENS = ("message", "received")


def needed_length(name: str, code: Code | None) -> int | None:
    if code is None:
        return None
    return code.k if name == "message" else code.n


def read_words(node: Node, length: int | None, notation: Notation) -> Word | list[Word]:
    form = WordType(length, notation=notation)
    if not isinstance(node, Items) or _spells_one_word(node, length, notation):
        word: Word = form.read_one(as_text(node))
        return word
    if not node.items:
        raise Undefined("the list is empty.")
    words = []
    for number, text in enumerate(_item_texts(node), start=1):
        try:
            words.append(form.read_one(text))
        except (Malformed, Unreadable) as fault:
            raise Undefined(f"word {number} ({text[:60]}): {fault}") from None
    return words


def _spells_one_word(node: Items, length: int | None, notation: Notation) -> bool:
    """`[1, 0, 1]` and `[1 0 1]` are one word; `[101]` is a list."""
    if not all(isinstance(item, Scalar) for item in node.items):
        return False
    pieces = [as_text(item) for item in node.items]
    if len(pieces) == 1 and node.inline:
        pieces = pieces[0].split()
    try:
        singles = all(len(WordType(notation=notation).read_one(piece)) == 1 for piece in pieces)
    except GraderError:
        return False
    balanced = all(piece.count("(") == piece.count(")") for piece in pieces)
    return bool(pieces) and singles and balanced and (length != 1 or len(pieces) == 1)


def _item_texts(node: Items) -> list[str]:
    """YAML cuts `[(1, 0), (0, 1)]` at every comma, so join what belongs together."""
    texts: list[str] = []
    for text in map(as_text, node.items):
        if texts and texts[-1].count("(") > texts[-1].count(")"):
            texts[-1] += f", {text}"
        else:
            texts.append(text)
    return texts
