"""Binary Reed-Muller codes."""

from itertools import combinations

from grader import GF, LinearCode, Undefined, Word, all_words, family, hookimpl, pick, weight


class ReedMuller(LinearCode):
    #: For each symbol of a message, the numbers of its monomial's variables.
    monomials: tuple[frozenset[int], ...]

    def find_closest_pair(self) -> tuple[Word, Word]:
        """A monomial of the highest degree is a lightest codeword."""
        return (0,) * self.n, min(self.G, key=weight)


@family(examples=["r: 1, m: 3", "r: 2, m: 3"])
def reed_muller(r: int, m: int) -> LinearCode:
    """The values of the polynomials of degree at most r in m variables."""
    if not r <= m <= 10:
        raise Undefined("it needs r ≤ m ≤ 10.")
    monomials = [each for degree in range(r + 1) for each in combinations(range(m), degree)]
    G = [[int(all(pick(point, each))) for point in all_words(2, m)] for each in monomials]
    description = (
        f"$C$ is the Reed-Muller code RM({r}, {m}). The points are in counting order, with $x_1$ "
        "most significant. A message lists the coefficients of the monomials by degree, starting "
        "with the constant, and within a degree in dictionary order."
    )
    code = ReedMuller(GF(2), G=G, description=description)
    code.monomials = tuple(frozenset(index + 1 for index in each) for each in monomials)
    return code


@hookimpl
def register_families() -> list[object]:
    return [reed_muller]
