"""The multiples of a polynomial: CRCs and cyclic codes, with long division as their working."""

from typing import Literal

from grader import (
    Code,
    Conventions,
    LinearCode,
    Notation,
    Numbering,
    Polynomial,
    PolynomialType,
    Show,
    TableView,
    Undefined,
    Word,
    WordView,
    family,
    hookimpl,
    place,
    show_long_division,
    slip,
    support,
    transpose,
)


class Multiples(LinearCode):
    """Column i of H is the remainder of position i's power of x, so H·y is y's remainder."""

    def __init__(
        self,
        g: Polynomial,
        k: int,
        conventions: Conventions,
        title: str,
        *,
        systematic: bool = True,
    ) -> None:
        self.g, self.conventions, self.title, self.systematic = g, conventions, title, systematic
        self.high_first = conventions.polynomials == "high-first"
        n, x, power = k + g.degree, Polynomial(g.field, (0, 1)), Polynomial(g.field, (1,))
        columns = []
        for _ in range(n):
            columns.append(self.as_word(power % g, g.degree))
            power = power * x % g
        H = transpose(tuple(columns[::-1] if self.high_first else columns))
        if systematic:
            checks = range(k, n) if self.high_first else range(g.degree)
            super().__init__(g.field, H=H, n=n, check_positions=checks)
        else:
            taps = self.as_word(g, g.degree + 1)
            super().__init__(g.field, H=H, n=n, G=[place(n, range(i, n), taps) for i in range(k)])

    def formula(self, polynomial: Polynomial) -> str:
        return PolynomialType(notation=Notation(self.field, self.conventions)).view(polynomial)

    def polynomial(self, word: Word) -> Polynomial:
        return Polynomial(self.field, word[::-1] if self.high_first else word)

    def as_word(self, polynomial: Polynomial, length: int) -> Word:
        coefficients = polynomial.padded(length)
        return coefficients[::-1] if self.high_first else coefficients

    def highest_first(self, word: Word) -> Word:
        return word if self.high_first else word[::-1]

    def describe(self, show: Show) -> None:
        order = "highest" if self.high_first else "lowest"
        show(
            f"$C$ is the {self.title} over {self.field} with the generator $g(x) =$",
            self.formula(self.g),
            ".",
        )
        show(f"A word lists the coefficients of a polynomial, {order} power first.")
        self.show_encoder(show)

    def show_checks(self, show: Show) -> None:
        show(
            "The syndrome of a word is its remainder on division by $g$, as "
            f"{self.g.degree} symbols."
        )

    def show_encoder(self, show: Show) -> None:
        if not self.systematic:
            show("A message $m(x)$ is encoded as the product $m(x)·g(x)$.")
            return
        where = "follow" if self.high_first else "go before"
        show(
            f"The {self.g.degree} check symbols {where} the message, and make it a multiple of $g$."
        )

    def show_division(self, word: Word, show: Show) -> None:
        if not self.high_first:
            show("The division is set out with the highest power first, so the words are mirrored.")
        show_long_division(show, self.highest_first(word), self.g)

    def show_syndrome(self, received: Word, show: Show) -> None:
        show("Divide", received, "by $g =$", self.as_word(self.g, self.g.degree + 1), ":")
        self.show_division(received, show)
        show("So the syndrome is $s =$", self.syndrome(received), ".")

    def show_product(self, message: Word, show: Show) -> None:
        """One shifted copy of g for each term of the message."""
        terms = (place(self.k, [i], [message[i]]) for i in support(message))
        rows = [
            [[self.formula(self.polynomial(term)), "$× g$"], self.encode(term)] for term in terms
        ]
        table = TableView([], [*rows, ["sum", self.encode(message)]], [len(rows)])
        show(
            "Multiply $g$ by each term of $m(x) =$",
            self.formula(self.polynomial(message)),
            ":",
            table,
        )

    def show_decoded_message(self, corrected_word: Word, decoded_message: Word, show: Show) -> None:
        if self.systematic:
            word = WordView(corrected_word, self.message_positions)
            show("The message is the marked part of", word, ", so $m =$", decoded_message, ".")
            return
        show("Divide the codeword by $g$:")
        self.show_division(corrected_word, show)
        quotient = self.formula(self.polynomial(decoded_message))
        show("The quotient is", quotient, ", so $m =$", decoded_message, ".")

    def show_encode(self, message: Word, show: Show) -> None:
        if not self.systematic:
            self.show_product(message, show)
            return
        zeros = (0,) * self.g.degree
        padded = message + zeros if self.high_first else zeros + message
        show(
            "Put zeros where the check symbols will be, and divide",
            WordView(padded, self.check_positions),
            "by $g =$",
            self.as_word(self.g, self.g.degree + 1),
            ":",
        )
        self.show_division(padded, show)
        codeword = WordView(self.encode(message), self.check_positions)
        show("Taking the remainder off gives the codeword", codeword, ".")

    def failed_check(self, word: Word, numbering: Numbering) -> tuple[object, ...]:
        return "A codeword is a multiple of $g$, but dividing", word, "by $g$ leaves a remainder."

    def remade(self, g: Polynomial, *, systematic: bool) -> "Multiples":
        return Multiples(g, self.k, self.conventions, self.title, systematic=systematic)

    def reciprocal(self) -> "Multiples | None":
        g = Polynomial(self.field, self.g.coefficients[::-1])
        is_other = g.degree == self.g.degree and g != self.g
        return self.remade(g, systematic=self.systematic) if is_other else None


@family(
    conventions={"polynomials": "high-first"}, examples=["g: 1011, k: 4", "q: 3, g: x^2 + 1, k: 3"]
)
def crc(g: Polynomial, k: int, conventions: Conventions) -> LinearCode:
    """Messages of length k, with their remainder on division by g."""
    if g.degree < 1 or not 1 <= k <= 1024 - g.degree:
        raise Undefined("`g` needs a degree of at least 1, and a codeword from 2 to 1024 symbols.")
    return Multiples(g, k, conventions, f"CRC for messages of length {k}")


@family(
    examples=["n: 7, g: 1 + x + x^3", "n: 7, g: 1011, encoding: multiply", "q: 3, n: 4, g: x^2 + 1"]
)
def cyclic(
    n: int,
    g: Polynomial,
    conventions: Conventions,
    encoding: Literal["systematic", "multiply"] = "systematic",
) -> LinearCode:
    """The multiples of g of length n, where g divides x^n - 1."""
    if not 0 <= g.degree <= n <= 1024 or n < 1:
        raise Undefined("it needs 1 ≤ n ≤ 1024, and a non-zero `g` of degree at most n.")
    remainder = Polynomial(g.field, place(n + 1, (0, n), (g.field.neg(1), 1))) % g
    if remainder.degree >= 0:
        raise Undefined(f"g = {g} does not divide x^{n} - 1: it leaves {remainder}.")
    title = f"cyclic code of length {n}"
    return Multiples(g, n - g.degree, conventions, title, systematic=encoding == "systematic")


@slip("other-encoding", replaces="encode", says="mix up multiplying by g with systematic encoding")
def encoded_the_other_way(encoder: Code, message: Word) -> Word | None:
    if not isinstance(encoder, Multiples):
        return None
    return encoder.remade(encoder.g, systematic=not encoder.systematic).encode(message)


@slip(
    "other-encoding",
    replaces="decoded_message",
    says="mix up dividing by g with reading the message off",
)
def decoded_the_other_way(encoder: Code, corrected_word: Word) -> Word | None:
    if not isinstance(encoder, Multiples):
        return None
    return encoder.remade(encoder.g, systematic=not encoder.systematic).message_of(corrected_word)


OTHER_ORDER = "list the coefficients in the other order"


@slip("other-order", replaces="encode", says=OTHER_ORDER)
def encoded_in_the_other_order(encoder: Code, message: Word) -> Word | None:
    return encoder.encode(message[::-1])[::-1] if isinstance(encoder, Multiples) else None


@slip("other-order", replaces="syndrome", says=OTHER_ORDER)
def divided_in_the_other_order(checks: Code, received: Word) -> Word | None:
    return checks.syndrome(received[::-1])[::-1] if isinstance(checks, Multiples) else None


@slip(
    "crc-not-padded",
    replaces="encode",
    reaches=["check_bits"],
    says="divide the message without first appending zeros",
)
def message_divided_bare(encoder: Code, message: Word) -> Word | None:
    if not isinstance(encoder, Multiples) or not encoder.systematic:
        return None
    remainder = encoder.polynomial(message) % encoder.g
    checks = encoder.as_word(-remainder, encoder.g.degree)
    return message + checks if encoder.high_first else checks + message


REVERSED = "divide by the generator written backwards"


@slip("polynomial-reversed", replaces="encode", reaches=["check_bits"], says=REVERSED)
def encoded_by_the_reciprocal(encoder: Code, message: Word) -> Word | None:
    other = encoder.reciprocal() if isinstance(encoder, Multiples) else None
    return other.encode(message) if other else None


@slip("polynomial-reversed", replaces="syndrome", says=REVERSED)
def divided_by_the_reciprocal(checks: Code, received: Word) -> Word | None:
    other = checks.reciprocal() if isinstance(checks, Multiples) else None
    return other.syndrome(received) if other else None


@hookimpl
def register_families() -> list[object]:
    return [crc, cyclic]


@hookimpl
def register_slips() -> list[object]:
    return [
        message_divided_bare,
        encoded_by_the_reciprocal,
        divided_by_the_reciprocal,
        encoded_the_other_way,
        decoded_the_other_way,
        encoded_in_the_other_order,
        divided_in_the_other_order,
    ]
