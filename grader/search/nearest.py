"""Every lightest word of a coset, by the search that bounds.py justifies.

A coset has one word that is zero on a form's pivots, and its words of weight w there are that one
plus the sums of w rows. So the same bounds hold for the words not yet seen. Since ties count, the
search goes on until the bound is above the least weight found.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grader import limits
from grader.algebra.field import Field
from grader.algebra.matrices import combine
from grader.algebra.words import Word, pick
from grader.search import bounds, sums
from grader.search.blocks import Pair, measured
from grader.search.bounds import Form, Step
from grader.search.packed import Space

#: Writing one out takes as long as examining this many words in plain Python.
_WORDS_TO_A_TIE = 20


def lightest_words(field: Field, first: Form, start: Word, at_least: int, task: str) -> list[Word]:
    """Of the coset of `start`, in which no word is lighter than `at_least`. It needs k < n."""
    return _Search(field, first, start, task).run(at_least)


class _Search:
    def __init__(self, field: Field, first: Form, start: Word, task: str) -> None:
        self.field, self.first, self.start, self.task = field, first, start, task
        self.k, self.n = len(first.rows), len(start)
        self.space = Space(field, self.n - self.k)
        self.levels: dict[Form, sums.Levels] = {}
        self.least, self.found = self.n + 1, list[Pair]()

    def run(self, at_least: int) -> list[Word]:
        known = [self.first]
        self._see(self.first, 0, 1)
        if self._work(known, self.least) > bounds.reducing(self.field, self.k, self.n):
            several = list(bounds.forms(self.field, self.first, range(self.n)))
            for form in several[1:]:
                self._see(form, 0, 1)
            known = min(known, several, key=lambda forms: self._work(forms, self.least))
        limits.allow_decoding(self._work(known, at_least), self.task)
        spent = 0
        for step in self._steps(known):
            spent += self._size(step)
            if spent > limits.decoding():
                limits.allow_decoding(self._work(known, self.least), self.task)
            if step.level > 1:
                self._see(known[step.form], step.level)
            if step.bound > self.least:
                break
        subtract = self.field.subtract_words
        return list({subtract(*(end.word(end.start) for end in ends)) for ends in self.found})

    def _steps(self, known: list[Form]) -> Iterator[Step]:
        return bounds.steps(known, cyclic=False, divides=1)

    def _size(self, step: Step) -> int:
        return sums.count(self.field.q, self.k, step.level) * self.space.cost

    def _work(self, known: list[Form], least: int) -> int:
        return sum(map(self._size, bounds.until(least + 1, self._steps(known))))

    def _see(self, form: Form, *levels: int) -> None:
        if form not in self.levels:
            codeword = combine(self.field, pick(self.start, form.pivots), form.rows, self.n)
            offset = self.field.subtract_words(self.start, codeword)
            self.levels[form] = sums.Levels(self.space, form.rows, form.pivots, offset)
        for level in levels:
            table = sums.count(self.field.q, self.k, level // 2)
            limits.allow_memory(2 * table * self.space.bytes * len(self.levels), self.task)
            for pair in self.levels[form].pairs(level):
                self._keep_lightest(pair, level)

    def _keep_lightest(self, pair: Pair, on_pivots: int) -> None:
        for (heads, tails), apart in measured(pair):
            if heads.word is not pair[0].word:  # a block may be turned, and here the sign matters
                heads, tails, apart = tails, heads, apart.T
            least = int(apart.min())
            if least + on_pivots < self.least:
                self.least, self.found = least + on_pivots, []
            if least + on_pivots == self.least:
                places = np.argwhere(apart == least)
                limits.allow_search(_WORDS_TO_A_TIE * (len(self.found) + len(places)), self.task)
                self.found += ((heads.part(i, 1), tails.part(j, 1)) for i, j in places.tolist())
