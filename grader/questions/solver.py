"""Runs steps: as they are, from a student's own answers, or with a slip put in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from msgspec import Struct, field

from grader.errors import Undefined
from grader.notation.answer_type import UNDECODABLE
from grader.questions.catalogue import Catalogue
from grader.questions.definitions import Implication, Kind, Slip
from grader.questions.exercise import Question
from grader.questions.outcomes import listed
from grader.questions.recipe import Recipe
from grader.working import Show

#: One consistent set of values: the givens, then each quantity in the order computed.
World = Mapping[str, Any]

#: The key under which a world lists the student's wrong answers that it was computed from.
MISTAKES = "(mistakes)"

_SILENT = Show(recording=False)
_UNKNOWN = object()


class Own(Struct, frozen=True):
    """A student's well-formed answer to an earlier question."""

    question: Question
    value: Any
    wrong: bool


class Run(Struct, frozen=True):
    """One way to run the steps.

    The `own` answers, by kind, stand in for their steps. With `choices_only`, they do so only
    where the sheet leaves a choice to the student. Where a step is undefined, a `strict` run
    raises, and any other just has no value.
    """

    catalogue: Catalogue
    cache: dict[tuple[Any, ...], Any]
    own: Mapping[str, Sequence[Own]] = field(default_factory=dict)
    choices_only: bool = False
    slip: Slip | None = None
    strict: bool = False

    def outcomes(self, name: str, world: World, *, asked: bool = False) -> list[tuple[World, Any]]:
        """What a step gives in each world. The one `asked` for is never taken as answered."""
        step = self.catalogue.steps[name]
        is_kind = isinstance(step, Kind)
        found: list[tuple[World, Any]] = []
        superseded = False
        if self.own and not (is_kind and self.choices_only):
            if not asked and name in self.own:
                found += [(_using(own, world), own.value) for own in self.own[name]]
                superseded = True
            for implication in self.catalogue.implying[name]:
                if implied := list(self._implied(implication, world)):
                    found += implied
                    # Another form of the same quantity is at least as near as the step's parents.
                    is_form = name in self.catalogue.ancestors(implication.source)
                    superseded = superseded or is_form or not is_kind
            if superseded and self.choices_only and step.settled:
                superseded = not self.value(step.settled, world)
        if superseded:
            return found
        if self.slip and self.slip.replaces == name:
            sound = Run(self.catalogue, self.cache, self.own, self.choices_only)
            return list(sound.results(self.slip.compute, world))
        return found + list(self.results(step.compute, world))

    def results(self, recipe: Recipe, world: World) -> Iterator[tuple[World, Any]]:
        for branch in self.worlds(recipe.required, world):
            if not all(map(branch.__contains__, recipe.required)):
                continue
            try:
                yield branch, self._call(recipe, branch)
            except Undefined:
                if self.strict:
                    raise

    def worlds(self, names: Sequence[str], world: World) -> Iterator[World]:
        """Every way to extend a world until each of these quantities has a value."""
        for name in names:
            if name not in world and name in self.catalogue.steps:
                return self._extended(name, names, world)
        return iter((world,))

    def _extended(self, name: str, names: Sequence[str], world: World) -> Iterator[World]:
        for branch, outcome in self.outcomes(name, world):
            for value in listed(outcome):
                yield from self.worlds(names, {**branch, name: value})

    def value(self, recipe: Recipe, world: World, **supplied: Any) -> Any:
        """Call a function in the first world that serves it."""
        branch = next(self.worlds(recipe.required, world), None)
        if branch is None:
            raise Undefined("an earlier step has no value.")
        return recipe(branch, **supplied)

    def applies(self, implication: Implication, world: World) -> bool:
        return implication.when is None or bool(self.value(implication.when, world))

    def _implied(self, implication: Implication, world: World) -> Iterator[tuple[World, Any]]:
        if implication.source not in self.own or not self.applies(implication, world):
            return
        for own in self.own[implication.source]:
            start = {**_using(own, world), implication.source: own.value}
            for branch, outcome in self.results(implication.compute, start):
                if outcome is not None:
                    # The source may be the very step that is being computed from this one.
                    kept = {k: v for k, v in branch.items() if k != implication.source}
                    yield {**world, **kept}, outcome

    def _call(self, recipe: Recipe, world: World) -> Any:
        arguments = tuple(map(world.get, recipe.parameters))
        if UNDECODABLE in arguments:
            return UNDECODABLE
        value = self.cache.get(key := (recipe, arguments), _UNKNOWN)
        if value is _UNKNOWN:
            value = self.cache[key] = recipe(world, show=_SILENT)
        return value


def _using(own: Own, world: World) -> World:
    if not own.wrong:
        return world
    return {**world, MISTAKES: (*world.get(MISTAKES, ()), own.question.number)}
