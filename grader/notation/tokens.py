"""The one tokenizer: plain text to a tree of tokens, with LaTeX and code wrappers removed."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from grader import limits
from grader.errors import Unreadable
from grader.notation.characters import plain_text


class Token(NamedTuple):
    """A group's `text` is its opening bracket. The `subscript` is the 1 in x1 or x_{1}."""

    kind: Literal["number", "hex", "name", "function", "refusal", "sign", "group"]
    text: str
    spaced: bool = False
    subscript: str = ""
    items: tuple[Token, ...] = ()

    def is_sign(self, signs: Collection[str]) -> bool:
        return self.kind == "sign" and self.text in signs

    @property
    def word(self) -> str:
        """A name in lower case, and nothing for any other token."""
        return self.text.lower() if self.kind == "name" else ""

    @property
    def is_prose(self) -> bool:
        return self.kind == "name" and len(self.text) > 1


Tokens = Sequence[Token]

ROW_BREAKS = frozenset({"\n", ";"})
SEPARATORS = ROW_BREAKS | {",", "&", "|"}
RELATIONS = frozenset({"=", "->", ":", "~"})
COMMA = Token("sign", ",")

_PATTERN = re.compile(
    r"""(?P<space>[^\S\n]+|\\[,;:!\ ]|\\[()\[\]]|[$"`])
      | (?P<refusal>(?i:(?:un|non-?|not\ (?:uniquely\ )?)(?:decod|correct)[ea]+ble
          | (?:can\ ?not|can'?t|could\ not|unable\ to|impossible\ to|not\ possible\ to|not)
            (?:\ be)?(?:\ \w+ly)?\ (?:decoded?|corrected|correct(?=\ (?:it|this|the)|\W*$))
          | decod(?:ing|er)\ fail\w* | retransmi\w+ | resend))
      | \\begin\{(?P<begin>\w+)\*?\}(?:\{[lcr|\ ]*\})? | \\end\{(?P<end>\w+)\*?\}
      | (?P<wrapper>(?:(?:np|numpy|sp|sympy|galois)\.)?
          (?:array|asarray|tensor|[mM]atrix|vector|frozenset|set|u?int\d+|float\d+|GF2?)(?=\())
      | \\(?P<command>[a-zA-Z]+|[\\{}%&_|])
      | (?P<hex>0[xX][0-9a-fA-F]+(?!\w))
      | (?:0[bB])?(?P<number>[0-9]+(?:_[0-9]{2,})*(?:\.[0-9]+)?|(?<![\w.)\]])\.[0-9]+)
      | (?P<name>[^\W\d_]+(?:'(?:t|s|ve|m|re)\b)?)(?P<digits>(?<![^\W\d_]{2})[0-9]+)?
      | (?<=\b[a-zA-Z])\[(?P<element>[0-9]{1,4})\]
      | _(?:\{(?P<long_index>(?:[^{}]|\{[^{}]{0,20}\}){0,20})\}|(?P<index>[0-9]+|[^\W\d_]+))
      | (?P<sign><->|-+>|=+>|<=|>=|!=|:=|==|~=|\*\*|\.{2,}|\.T\b|.|\n)
    """,
    re.VERBOSE,
)
_SAME_SIGN = {":=": "=", "==": "=", "~=": "=", "**": "^", "<->": "->"}
_FUNCTIONS = frozenset({"frac", "binom", "sqrt", "floor", "ceil", "log", "lg"})
_LATEX_AS_TEXT = {
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["equiv", "approx", "simeq"], "="),
    **dict.fromkeys(["to", "rightarrow", "mapsto", "longrightarrow", "leftrightarrow"], "->"),
    **dict.fromkeys(["Rightarrow", "implies", "therefore"], "=>"),
    **dict.fromkeys(["dfrac", "tfrac"], "frac"),
    **dict.fromkeys(["top", "intercal"], "T"),
    **dict.fromkeys(["le", "leq"], "<="),
    **dict.fromkeys(["ge", "geq"], ">="),
    **dict.fromkeys(["ne", "neq"], "!="),
    **dict.fromkeys(["dots", "ldots", "cdots", "vdots"], "..."),
    **dict.fromkeys(["rangle", "rfloor", "rceil"], ")"),
    **dict.fromkeys(["mid", "vert", "|"], "|"),
    **dict.fromkeys(["pmod", "bmod"], "mod"),
    **dict.fromkeys(["emptyset", "varnothing"], "{}"),
    "langle": "(",
    "lfloor": "floor(",
    "lceil": "ceil(",
    "oplus": "+",
    "sim": "~",
    "alpha": "a",
    "omega": "w",
    "in": " in ",
    "notin": " not in ",
    "div": "/",
    "cr": r"\\",
}
_LATEX_SPACING = re.compile(r"left|right|[bB]igg?[lr]?|q?quad|displaystyle|hline|\w+rule|bf|rm|tt")
_LATEX_STYLE = re.compile(r"(math|text)\w*|bm|boldsymbol|vec|hat|tilde|underline|operatorname|mbox")
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")


@lru_cache(maxsize=1024)
def tokenize(text: str) -> tuple[Token, ...]:
    """The top level of the tree.

    >>> [token.text for token in tokenize(r"$s = \\mathbf{110}$")]
    ['s', '=', '110']
    """
    if len(text) > limits.ANSWER_CHARACTERS:
        raise Unreadable(f"It is longer than {limits.ANSWER_CHARACTERS:,} characters.")
    text = plain_text(text)
    if len(text) > 1 and text[0] == text[-1] == "'":
        text = text[1:-1]
    levels: list[list[Token]] = [[]]
    openers: list[Token] = []

    def close() -> None:
        items = _tidied(levels.pop())
        levels[-1].append(openers.pop()._replace(items=items))

    for token in _scan(text):
        if token.is_sign(_OPENERS):
            if len(openers) == limits.NESTING:
                raise Unreadable("Its brackets are nested too deeply.")
            openers.append(token._replace(kind="group"))
            levels.append([])
        elif token.is_sign(_CLOSERS) and openers:
            close()
        elif token.is_sign({"_"}) and token.subscript and levels[-1]:
            levels[-1][-1] = levels[-1][-1]._replace(subscript=token.subscript)
        else:
            levels[-1].append(token)
    while openers:
        close()
    return _tidied(levels[0])


def _scan(text: str) -> Iterator[Token]:
    spaced = False
    for match in _PATTERN.finditer(text):
        tokens = _tokens_of(match)
        for token in tokens:
            yield token._replace(spaced=True) if spaced else token
            spaced = False
        spaced = not tokens


def _tokens_of(match: re.Match[str]) -> list[Token]:
    found, text = match.lastgroup, match[match.lastgroup or 0]
    match found:
        case "number" | "hex" | "refusal":
            return [Token(found, text.replace("_", ""))]
        case "name" | "digits":
            name = match["name"]
            kind: Literal["function", "name"] = "function" if name in _FUNCTIONS else "name"
            return [Token(kind, name, subscript=match["digits"] or "")]
        case "wrapper":
            return [Token("function", "wrapper")]
        case "index" | "long_index" | "element":
            return [
                Token("sign", "_", subscript=re.sub(r"\\(text|math)\w+|\\text|[\\{} ]", "", text))
            ]
        case "begin" | "end" if text.endswith(("matrix", "array", "tabular")):
            return [Token("sign", "[" if found == "begin" else "]")]
        case "command":
            return _latex(text)
        case "sign":
            return _sign(text, match.string[max(match.start() - 1, 0)])
    return []


def _sign(text: str, before: str) -> list[Token]:
    if text == ".T" or (text == "'" and before in "])"):
        return [Token("sign", "^"), Token("name", "T")]
    if text == "'" or (text == "." and before == "\\"):
        return []
    if text.endswith("=>"):
        return [Token("name", "implies", spaced=True)]
    if text.endswith("->"):
        return [Token("sign", "->")]
    return [Token("sign", "..." if text.startswith("..") else _SAME_SIGN.get(text, text))]


def _latex(command: str) -> list[Token]:
    if command == "\\":
        return [Token("sign", "\\\\")]
    if command in ("boxed", "fbox"):
        return [Token("function", "boxed")]
    if _LATEX_STYLE.fullmatch(command):
        return [Token("function", "style")]
    if _LATEX_SPACING.fullmatch(command):
        return []
    return list(_scan(_LATEX_AS_TEXT.get(command, command)))


def _tidied(tokens: list[Token]) -> tuple[Token, ...]:
    """Remove what only wraps or aligns, from one level of the tree."""
    if any(token.is_sign({"\\\\"}) or token.is_sign({"&"}) for token in tokens):
        tokens = _latex_rows(tokens)
    result: list[Token] = []
    for token in tokens:
        previous = result[-1] if result else COMMA
        if token.kind == "group" and previous.kind == "function":
            if previous.text in ("style", "wrapper"):
                inner = token.items if previous.text == "style" else _data_argument(token)
                result[-1:] = [
                    item._replace(
                        spaced=item.spaced or (previous.spaced and place == 0),
                        subscript=item.subscript or token.subscript,
                    )
                    for place, item in enumerate(inner)
                ]
                continue
            if previous.text == "boxed":
                result[-1] = token._replace(text="boxed", spaced=previous.spaced)
                continue
        if token.is_prose and previous.word in ("a", "i") and token.spaced:
            result.pop()  # the English word, not a variable
        result.append(token)
    return tuple(token for token in result if token[:2] != ("function", "style"))


def _latex_rows(tokens: list[Token]) -> list[Token]:
    """Where rows end in a double backslash, a line break in the source means nothing."""
    has_rows = any(token.is_sign({"\\\\"}) for token in tokens)
    result = []
    for place, token in enumerate(tokens):
        neighbours = tokens[max(place - 1, 0) : place + 2]
        aligns = token.is_sign({"&"}) and any(other.is_sign({"="}) for other in neighbours)
        if token.is_sign({"\\\\"}):
            result.append(token._replace(text="\n"))
        elif not aligns and not (has_rows and token.is_sign({"\n"})):
            after_break = place > 0 and tokens[place - 1].is_sign({"\n"})
            result.append(token._replace(spaced=token.spaced or after_break))
    return result


def _data_argument(call: Token) -> tuple[Token, ...]:
    """The list in `array([1, 0], dtype=int)`, or the 1 in `np.int64(1)`."""
    lists = [item for item in call.items if item.kind == "group"]
    if lists and lists[-1].text != "(":
        return (lists[-1],) if all(item.text == "(" for item in lists[:-1]) else (call,)
    return call.items if len(call.items) == 1 else (call,)


def split(tokens: Tokens, signs: Collection[str]) -> list[Tokens]:
    """The non-empty stretches between these signs."""
    pieces: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == "sign" and token.text in signs:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return [piece for piece in pieces if piece]


def trimmed(tokens: Tokens, signs: Collection[str] = SEPARATORS | {".", "!"}) -> Tokens:
    start, end = 0, len(tokens)
    while start < end and tokens[start].is_sign(signs):
        start += 1
    while start < end and tokens[end - 1].is_sign(signs):
        end -= 1
    return tokens[start:end]


def unwrapped(tokens: Tokens, *, keep_last: bool = False) -> tuple[Tokens, bool]:
    """The tokens inside any outer brackets, and whether they were marked as transposed.

    With `keep_last`, the innermost pair stays if it is not the only one.
    """
    transposed = False
    opened = False
    while True:
        tokens = trimmed(tokens)
        if len(tokens) > 2 and tokens[-2].is_sign({"^"}) and _is_transpose_mark(tokens[-1]):
            tokens, transposed = tokens[:-2], not transposed
        elif len(tokens) == 1 and tokens[0].kind == "group":
            flat = not any(t.kind == "group" or t.is_sign(ROW_BREAKS) for t in tokens[0].items)
            if keep_last and opened and flat:
                return tokens, transposed
            tokens, opened = tokens[0].items, True
        else:
            return tokens, transposed


def _is_transpose_mark(token: Token) -> bool:
    return [item.word for item in token.items or [token]] in (["t"], ["tr"])


def walk(tokens: Tokens) -> Iterator[Token]:
    """Every token, however deep."""
    for token in tokens:
        yield token
        yield from walk(token.items)
