"""The English words that tell an answer from the working and the remarks around it."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: May stand before an answer without saying anything about it.
FILLERS = _words("the a an is are it its it's be my i we think equals equal just either then")
#: Name the answer, whatever the question is.
ANSWER_LABELS = _words("answer ans result final solution")
#: Join alternatives.
ALTERNATIVES = _words("or either alternatively equivalently")
#: What follows may replace what went before, or compete with it.
DOUBTS = _words(
    "maybe perhaps possibly possible probably could might actually wait sorry oops mean meant "
    "correction edit otherwise also well alternatively instead unsure"
)
#: What follows is a reason.
REASONS = _words("because since as cause bc cuz which where whereas given using due e.g eg ie")
#: What follows is a result.
CONCLUSIONS = _words(
    "so therefore thus hence gives giving give yields yielding becomes get got obtain finally "
    "leaving leaves implies means"
)
#: What follows is only mentioned.
PREPOSITIONS = _words("of from with for in per by on than between")
#: What follows is denied.
DENIALS = _words("not no isn't never neither nor")
#: Before or after a value, these make it something other than what is written.
ALTERATIONS = _words(
    "span spanned spans generated complement complemented reverse reversed backwards transpose "
    "transposed plus minus times except"
)
CHANGES = _words("flipped changed inverted toggled swapped")
#: A bound, and the end of the range that it names.
BOUNDS = {"least": "least", ">=": "least", "most": "most", "<=": "most", "<": "", ">": "", "!=": ""}

CARDINALS = {
    name: value
    for value, name in enumerate(
        [
            "zero",
            "one",
            "two",
            "three",
            "four",
            "five",
            "six",
            "seven",
            "eight",
            "nine",
            "ten",
            "eleven",
            "twelve",
            "thirteen",
            "fourteen",
            "fifteen",
            "sixteen",
            "seventeen",
            "eighteen",
            "nineteen",
            "twenty",
        ]
    )
}
ORDINALS = {
    name: value
    for value, name in enumerate(
        [
            "zeroth",
            "first",
            "second",
            "third",
            "fourth",
            "fifth",
            "sixth",
            "seventh",
            "eighth",
            "ninth",
            "tenth",
            "eleventh",
            "twelfth",
            "thirteenth",
            "fourteenth",
            "fifteenth",
            "sixteenth",
        ]
    )
}
