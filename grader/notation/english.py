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
#: Outside a reason, these make a value hold in some other case.
CONDITIONS = _words("if unless though although else but")
#: What follows is a reason.
REASONS = _words("because since cause bc cuz which where whereas given using due e.g eg ie")
#: What follows is a result.
CONCLUSIONS = _words(
    "so therefore thus hence gives giving give yields yielding becomes get got obtain finally "
    "leaving leaves implies means"
)
#: What follows is only mentioned.
PREPOSITIONS = _words("of from with for in per by on than between to")
#: With "to" or "as", these say that one value turns into another.
TRANSFORMATIONS = _words(
    "encode encodes encoded decode decodes decoded correct corrects corrected sent maps changes"
)
NEARNESS = _words("nearest closest nearer closer next compared")
#: May lead up to a number without making it about something else.
NEUTRAL = _words(
    "has have there can will code up to at most least exactly only about approximately roughly "
    "need needs needed we you of all in total found get got must should always guaranteed"
)
#: Symbols whose usual meaning is so fixed that they name no other number.
PARAMETERS = _words("n k d t r dmin rank")
#: What follows is denied.
DENIALS = _words("not isn't never neither nor cannot can't don't doesn't didn't won't couldn't")
#: Before or after a value, these make it something other than what is written.
ALTERATIONS = _words(
    "span spanned spans generated complement complemented reverse reversed backwards transpose "
    "transposed plus minus times except half halves quarters squared cubed hundred thousand"
)
CHANGES = _words("flipped changed inverted toggled swapped")
#: A bound, and the end of the range that it names.
BOUNDS = {
    **dict.fromkeys(["least", ">=", "at least", "or more"], "least"),
    **dict.fromkeys(["most", "<=", "at most", "or less", "or fewer"], "most"),
    **dict.fromkeys(["<", ">", "!="], ""),
}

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
