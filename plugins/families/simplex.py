"""Simplex codes, the duals of the Hamming codes."""

from grader import Field, LinearCode, Undefined, all_words, family, hookimpl, support, transpose


@family(examples=["r: 3", "q: 3, r: 2"])
def simplex(field: Field, r: int) -> LinearCode:
    """The columns of G are the words of length r that start with a 1, in counting order."""
    if not 1 <= r <= 10 or field.q ** (r - 1) > 1024:
        raise Undefined("`r` must be at least 1, and the length at most 1024.")
    columns = [word for word in all_words(field.q, r) if any(word) and word[support(word)[0]] == 1]
    return LinearCode(field, G=transpose(tuple(columns)))


@hookimpl
def register_families() -> list[object]:
    return [simplex]
