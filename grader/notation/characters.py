"""Turns the characters of word processors, Markdown and other keyboards into plain ones."""

from __future__ import annotations

import re
import unicodedata

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏʳᵐᵀᵗ", "0123456789+-nkrmTT")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₘᵢₙ", "0123456789min")
_PLAIN = {
    "-": "−‐‑‒–﹣─━",
    " ; ": "—",
    "+": "⊕┼",
    "*": "·×⋅∙∗",
    "/": "⁄∕÷",
    "|": "│┃∣‖¦├┤┬┴┌┐└┘",
    "=": "≡≈≅≃",
    "!=": "≠",
    "<=": "≤⩽",
    ">=": "≥⩾",
    "->": "→↦⟶↔⟷➔➜\uf0e0",
    "=>": "⇒⟹∴",
    "(": "⟨〈〈‹«",
    ")": "⟩〉〉›»",
    "[": "⎡⎢⎣⎛⎜⎝【",
    "]": "⎤⎥⎦⎞⎟⎠】",
    " floor(": "⌊",
    " ceil(": "⌈",
    ") ": "⌋⌉",
    "{}": "∅",
    "'": "‘’′´",
    '"': "“”„″",
    "T": "⊤",
    "O": "ОΟ",
    "o": "оο",
    "x": "хχ",
    "e": "е",
    "c": "с",
    "a": "аα",
    "w": "ω",
    ",": "、",
    ".": "。",
    " in ": "∈",
    " not in ": "∉",
    " yes ": "✓✔☑",
    " no ": "✗✘☒",
    "\n": "\v\f\x85\u2028\u2029",
}
_LOOK_ALIKES = str.maketrans({odd: plain for plain, odds in _PLAIN.items() for odd in odds})
_LETTERS_AS_BITS = str.maketrans("OolI", "0011")
_BULLET = re.compile(r"^\s*[-*•◦▪‣]\s+")
_NUMBERED = re.compile(r"^\s*\(?(\d{1,4})[.)]\s+(?=\S)")
_DECORATION = re.compile(r"\s*(```\w*|[-+|=:_\[\] ]*(---|===|-\|)[-+|=:_\[\] ]*)\s*")


def plain_text(text: str) -> str:
    """The same meaning in ASCII, as far as that goes.

    >>> plain_text("x₁ ⊕ x² − １O1")
    'x_{1} + x^{2} - 101'
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub(r"~~[^~]{1,999}~~|\\(sout|cancel)\{[^{}]{0,999}\}", " ", text)  # struck out
    text = re.sub(r"\\(bar|overline) ?(\\omega|\{\\omega\})|ω[\u0304\u0305]", "w^2", text)
    text = re.sub(r"(\\[dt]?frac) ?([0-9])([0-9])", r"\1{\2}{\3}", text)
    text = re.sub(r"(?m)= *\d{1,4} ?× ?\d{1,4}( \w+ \w+)? *$(?=\n)", "=", text)  # MATLAB's size
    if not text.isascii():
        text = _plain_characters(text)
    text = re.sub(r"\b[01OolI]{3,}\b", _as_bits, text)
    text = re.sub(r"(?<![\w)*])(\*\*?|__)(?=[^\s*])([^*\n]{1,200}?)\1(?![\w(])", r"\2", text)
    text = re.sub(r"\*\*([01]{1,99})\*\*", r"\1", text)
    text = re.sub(r"\^\{(\\\w+\{)?(st|nd|rd|th)(?(1)\})\}", r"\2", text)
    text = re.sub(r"(?<![\w'])(?:\d{0,3}'b|b'?)([01]{4,})\b'?|\b([01]{3,})[bB]\b", r"\1\2", text)
    text = re.sub(r"(?<=[01][)\]])([Tt])\b", r"^\1", text)  # a superscript pasted as plain text
    text = re.sub(r"(?m)^(>>>?|sage:) ", "", text)
    text = re.sub(r"#(?=[A-Z] *=)", "", text)
    text = re.sub(r"\n( *\+[ \d]{1,999})\n *[-_=]{3,99} *\n", r" \1 = ", text)  # a sum in columns
    text = re.sub(r"<([\d\s,;]{1,4000})>", r"(\1)", text)
    return _without_list_marks(text).strip()


def _plain_characters(text: str) -> str:
    text = re.sub("ˢᵗ|ⁿᵈ|ʳᵈ|ᵗʰ", "th", text)
    text = re.sub(
        "[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,9}[⁄/][₀-₉]{1,9}", lambda m: unicodedata.normalize("NFKD", m[0]), text
    )
    # Raised and lowered digits go first, since normalising would turn 2³ into 23.
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏʳᵐᵀᵗ]+", lambda m: f"^{{{m[0].translate(_SUPERSCRIPTS)}}}", text)
    text = re.sub("[₀-₉ₘᵢₙ]+", lambda m: f"_{{{m[0].translate(_SUBSCRIPTS)}}}", text)
    if "■" in text:  # Word's equation editor, copied as text
        text = text.replace("■", "").replace("@", ";")
    text = re.sub(r"(?m)^\s*[•◦▪‣\uf0b7]", "- ", text)
    decomposed = unicodedata.normalize("NFKD", text.translate(_LOOK_ALIKES))
    decomposed = decomposed.replace("=\u0338", "!=").translate(_LOOK_ALIKES)
    return "".join(
        str(unicodedata.decimal(c)) if c.isdecimal() else c
        for c in decomposed
        if unicodedata.category(c) not in ("Mn", "Cf")
    )


def _as_bits(match: re.Match[str]) -> str:
    return match[0] if match[0].isalpha() else match[0].translate(_LETTERS_AS_BITS)


def _without_list_marks(text: str) -> str:
    lines = [line for line in text.split("\n") if line.strip() and not _DECORATION.fullmatch(line)]
    if lines and re.fullmatch(r"\s*[|>][-+]?\s*", lines[0]):  # a YAML block marker
        del lines[0]
    numbers = [int(match[1]) for match in map(_NUMBERED.match, lines) if match]
    counts_up = len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))
    marker = _NUMBERED if counts_up else _BULLET
    return "\n".join(marker.sub("", line) for line in lines)
