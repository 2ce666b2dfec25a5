"""Cyclic redundancy checks, with long division as their working."""

from grader import (
    Code,
    Conventions,
    LinearCode,
    Notation,
    Numbering,
    Polynomial,
    PolynomialType,
    Show,
    Undefined,
    Word,
    WordView,
    family,
    hookimpl,
    show_long_division,
    slip,
    transpose,
)


class Crc(LinearCode):
    """Column i of H is the remainder of position i's power of x, so H·y is y's remainder."""

    def __init__(self, g: Polynomial, k: int, conventions: Conventions) -> None:
        self.g, self.conventions = g, conventions
        self.high_first = conventions.polynomials == "high-first"
        x, power = Polynomial(g.field, (0, 1)), Polynomial(g.field, (1,))
        columns = []
        for _ in range(k + g.degree):
            columns.append(self.as_word(power % g, g.degree))
            power = power * x % g
        checks = range(k, k + g.degree) if self.high_first else range(g.degree)
        H = transpose(tuple(columns[::-1] if self.high_first else columns))
        super().__init__(g.field, H=H, check_positions=checks)

    def as_word(self, polynomial: Polynomial, length: int) -> Word:
        coefficients = polynomial.padded(length)
        return coefficients[::-1] if self.high_first else coefficients

    def highest_first(self, word: Word) -> Word:
        return word if self.high_first else word[::-1]

    def describe(self, show: Show) -> None:
        g = PolynomialType(notation=Notation(self.field, self.conventions)).view(self.g)
        order = "highest" if self.high_first else "lowest"
        show(
            f"$C$ is the CRC over {self.field} for messages of length {self.k}, with the generator",
            "$g(x) =$",
            g,
            f". A word lists the coefficients of a polynomial, {order} power first.",
        )
        self.show_encoder(show)

    def show_checks(self, show: Show) -> None:
        show(
            "The syndrome of a word is its remainder on division by $g$, as "
            f"{self.g.degree} symbols."
        )

    def show_encoder(self, show: Show) -> None:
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

    def show_encode(self, message: Word, show: Show) -> None:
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

    def reciprocal(self) -> "Crc | None":
        g = Polynomial(self.field, self.g.coefficients[::-1])
        return (
            Crc(g, self.k, self.conventions) if g.degree == self.g.degree and g != self.g else None
        )


@family(
    conventions={"polynomials": "high-first"}, examples=["g: 1011, k: 4", "q: 3, g: x^2 + 1, k: 3"]
)
def crc(g: Polynomial, k: int, conventions: Conventions) -> LinearCode:
    """Messages of length k, with their remainder on division by g."""
    if g.degree < 1 or not 1 <= k <= 1024 - g.degree:
        raise Undefined("`g` needs a degree of at least 1, and a codeword from 2 to 1024 symbols.")
    return Crc(g, k, conventions)


@slip(
    "crc-not-padded",
    replaces="encode",
    reaches=["check_bits"],
    says="divide the message without first appending zeros",
)
def message_divided_bare(encoder: Code, message: Word) -> Word | None:
    if not isinstance(encoder, Crc):
        return None
    remainder = Polynomial(encoder.field, encoder.highest_first(message)[::-1]) % encoder.g
    checks = encoder.as_word(-remainder, encoder.g.degree)
    return message + checks if encoder.high_first else checks + message


REVERSED = "divide by the generator written backwards"


@slip("polynomial-reversed", replaces="encode", reaches=["check_bits"], says=REVERSED)
def encoded_by_the_reciprocal(encoder: Code, message: Word) -> Word | None:
    other = encoder.reciprocal() if isinstance(encoder, Crc) else None
    return other.encode(message) if other else None


@slip("polynomial-reversed", replaces="syndrome", says=REVERSED)
def divided_by_the_reciprocal(checks: Code, received: Word) -> Word | None:
    other = checks.reciprocal() if isinstance(checks, Crc) else None
    return other.syndrome(received) if other else None


@hookimpl
def register_families() -> list[object]:
    return [crc]


@hookimpl
def register_slips() -> list[object]:
    return [message_divided_bare, encoded_by_the_reciprocal, divided_by_the_reciprocal]
