"""Builds one exercise: reads its code and givens, and makes its questions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from grader.assignments import scope
from grader.assignments.code_reading import DefinedCode, read_code, read_field
from grader.assignments.definition import definition, describe_field
from grader.assignments.faults import Abandoned, Faults
from grader.assignments.spec import Ask, ExerciseSpec
from grader.assignments.values import Prose, bare, read_value
from grader.assignments.variables import expand
from grader.assignments.words import WORD_GIVENS, needed_length, read_words
from grader.conventions import Conventions
from grader.documents.nodes import Items, Node, Scalar, as_text
from grader.errors import PluginFailure, Undefined
from grader.notation.answer_type import Notation
from grader.questions.catalogue import CONTEXT, Catalogue
from grader.questions.exercise import Exercise, Question
from grader.questions.reference import Solved
from grader.working import Show


@dataclass(frozen=True, eq=False)
class Built:
    """`data` is the code and the givens as plain data; `asks` is each question's origin."""

    solved: Solved
    data: Mapping[str, Any]
    asks: Mapping[Question, Ask]


def build_exercise(spec: ExerciseSpec, catalogue: Catalogue, faults: Faults) -> Built:
    """Raises Abandoned if the code cannot be read. Any fault is recorded in `faults`."""
    try:
        return _Builder(spec, catalogue, faults).build()
    except PluginFailure as failure:
        return _failed(spec, catalogue, str(failure))


class _Builder:
    def __init__(self, spec: ExerciseSpec, catalogue: Catalogue, faults: Faults) -> None:
        self.spec = spec
        self.catalogue = catalogue
        self.faults = faults
        self.defined: DefinedCode | None = None
        self.data: dict[str, Any] = {}
        # Evaluates \VAR, before the questions that it will appear in exist.
        self.scratch = Solved(Exercise(spec.id, spec.number, "", (), {}, ()), catalogue)

    def build(self) -> Built:
        spec = self.spec
        if spec.code is not None:
            self.defined = read_code(spec.code, spec.conventions, self.catalogue, self.faults)
            self.data = scope.code_data(self.defined)
            asked_for = {ask.kind.gives_away for ask in spec.asks}
            lines, printed = definition(self.defined, spec.hidden, asked_for)
        context = self.context(spec.givens, needs_code=self.defined is not None)
        if spec.code is None:
            show = Show()
            describe_field(context["field"], show)
            lines, printed = show.lines, frozenset()
        context["printed"] = printed
        shared = self.shared_givens(context)
        asks: dict[Question, Ask] = {}
        for ask in spec.asks:
            with self.faults.at(ask.line, ask.kind.name):
                for question in self.questions(ask, context, shared):
                    asks[replace(question, number=f"{spec.number}.{len(asks) + 1}")] = ask
        text = ""
        if spec.text and None not in shared.values():
            with self.faults.at(spec.text.line, "text"):
                text = self.fill(spec.text.text, {**context, **shared})[0]
        exercise = Exercise(spec.id, spec.number, text, lines, {**context, **shared}, tuple(asks))
        given = {name: scope.plain(value, context["notation"]) for name, value in shared.items()}
        return Built(
            Solved(exercise, self.catalogue), {"q": context["q"], **self.data, **given}, asks
        )

    def context(self, keys: Mapping[str, Node], *, needs_code: bool) -> dict[str, Any]:
        spec, defined = self.spec, self.defined
        conventions = Conventions(**spec.conventions)  # type: ignore[arg-type]
        notation = defined.notation if defined else Notation(conventions=conventions)
        stated = keys.get("q") or keys.get("modulus")
        if stated is not None:
            field = read_field(keys, self.faults, notation.field.q)
            if needs_code and field is not notation.field:
                self.faults.add(
                    stated.line, "The field of a code is set inside `code`: move q there."
                )
                raise Abandoned
            notation = replace(notation, field=field)
        context: dict[str, Any] = {
            "field": notation.field,
            "q": notation.field.q,
            "conventions": notation.conventions,
            "notation": notation,
            "hidden": spec.hidden,
            "asked": frozenset(ask.kind.name for ask in spec.asks),
        }
        if defined:
            context |= {"code": defined.code, "numbering": notation.numbering(defined.code.n)}
        return context

    def shared_givens(self, context: Mapping[str, Any]) -> dict[str, Any]:
        """The exercise's own givens. One that could not be read is None."""
        takers = {
            name: recipe
            for ask in reversed(self.spec.asks)
            for name, recipe in self.catalogue.givens(ask.kind.name).items()
        }
        shared: dict[str, Any] = {}
        for name in _in_reading_order(self.spec.givens):
            if name in WORD_GIVENS or name in takers:
                annotation = takers[name].annotations.get(name) if name in takers else None
                shared[name] = None
                with self.faults.at(self.spec.givens[name].line, name):
                    shared[name] = self.read(name, self.spec.givens[name], annotation, context)
        return shared

    def read(self, name: str, node: Node, annotation: Any, context: Mapping[str, Any]) -> Any:
        if name in WORD_GIVENS:
            return read_words(node, needed_length(name, context.get("code")), context["notation"])
        if bare(annotation) is Prose:
            folded = isinstance(node, Scalar) and node.source is not None
            lines = as_text(node).split("\n")
            return Scalar(node.line, "\n".join(map(str.strip, lines) if folded else lines))
        return read_value(annotation, node, context["notation"], self.catalogue.answer_types)

    def questions(
        self, ask: Ask, context: Mapping[str, Any], shared: Mapping[str, Any]
    ) -> Iterator[Question]:
        needs = self.catalogue.givens(ask.kind.name)
        if "q" in ask.givens or "modulus" in ask.givens:
            context = {**context, **self.context(ask.givens, needs_code="code" in needs)}
        givens = {**context, **shared}
        for name in _in_reading_order(ask.givens):
            givens[name] = None
            with self.faults.at(ask.givens[name].line, name):
                annotation = needs[name].annotations.get(name)
                givens[name] = self.read(name, ask.givens[name], annotation, givens)
        missing = [n for n, recipe in needs.items() if n not in givens and n not in recipe.optional]
        if missing:
            names = dict.fromkeys("code" if name in CONTEXT else name for name in missing)
            raise Undefined(f"it needs {' and '.join(f'`{name}`' for name in names)}.")
        if any(givens.get(name, ...) is None for name in needs):
            raise Abandoned
        givens = {name: value for name, value in givens.items() if value is not None}
        lists = {name: givens[name] for name in needs if isinstance(givens.get(name), list)}
        if len({len(words) for words in lists.values()}) > 1:
            raise Undefined(f"the lists {' and '.join(lists)} differ in length.")
        if not lists:
            yield self.question(ask, ask.id, givens)
        for number, words in enumerate(zip(*lists.values()), start=1):
            yield self.question(ask, f"{ask.id}_{number}", givens | dict(zip(lists, words)))

    def question(self, ask: Ask, name: str, givens: dict[str, Any]) -> Question:
        question = Question(f"{self.spec.id}.{name}", "", ask.kind, givens, ask.points, ask.award)
        prose = {name: value for name, value in givens.items() if isinstance(value, Scalar)}
        known = {name: value for name, value in givens.items() if name not in prose}
        filled = {}
        try:
            for key, node in {**prose, "text": ask.text or Scalar(None, "")}.items():
                with self.faults.needing(node.line, key):
                    filled[key], quoted = self.fill(node.text.strip(), known)
            text = filled.pop("text")
            if not text and not self.scratch.run().value(ask.kind.prompt, known):
                raise Undefined("it needs `text`, the question itself.")
        except PluginFailure as failure:
            return replace(question, failure=str(failure))
        return replace(
            question, givens=known | filled, text=text, quoted=quoted, tolerance=ask.tolerance
        )

    def fill(self, text: str, givens: Mapping[str, Any]) -> tuple[str, frozenset[str]]:
        return expand(text, lambda name: scope.look_up(name, givens, self.data, self.scratch))


def _in_reading_order(givens: Mapping[str, Node]) -> list[str]:
    """`received` comes last, since it may be made from `message`."""
    return sorted(set(givens) - {"q", "modulus"}, key=lambda name: (name == "received", name))


def _failed(spec: ExerciseSpec, catalogue: Catalogue, failure: str) -> Built:
    """The questions of an exercise whose code a plugin failed to build."""
    asks: dict[Question, Ask] = {}
    for ask in spec.asks:
        nodes = {**spec.givens, **ask.givens}
        needed = [
            nodes.get(name) for name in WORD_GIVENS if name in catalogue.givens(ask.kind.name)
        ]
        count = max((len(node.items) for node in needed if isinstance(node, Items)), default=0)
        for name in [f"{ask.id}_{i + 1}" for i in range(count)] or [ask.id]:
            number = f"{spec.number}.{len(asks) + 1}"
            question = Question(
                f"{spec.id}.{name}", number, ask.kind, {"q": 2}, ask.points, ask.award
            )
            asks[replace(question, failure=failure)] = ask
    exercise = Exercise(spec.id, spec.number, "", (), {"q": 2}, tuple(asks))
    return Built(Solved(exercise, catalogue), {}, asks)
