"""Sets and marks coding theory exercises.

This module is the whole public API: `load` for scripts, and the rest for plugins.
"""

from grader.algebra.field import GF, Field
from grader.algebra.matrices import rank, solve_linear, transpose
from grader.algebra.polynomial import Polynomial
from grader.algebra.soft import HardOrSoft, SoftWord, separation
from grader.algebra.words import (
    ERASED,
    Matrix,
    Word,
    all_words,
    ball_size,
    differences,
    pick,
    place,
    support,
    weight,
)
from grader.assignments.values import NOT_ISSUED, Prose, WordWithErasures
from grader.codes.code import Code
from grader.codes.constructions import find_code
from grader.codes.demonstrations import show_long_division, show_row_reduction, show_search
from grader.codes.designed import DesignedCode
from grader.codes.equivalence import equivalence
from grader.codes.linear import LinearCode, linear_code
from grader.codes.polynomial import PolynomialCode
from grader.codes.roots import Roots, cyclotomic_coset
from grader.codes.shifted import ShiftedCode
from grader.codes.trellis import Branch, Trellis
from grader.codes.trellis_working import show_trellis
from grader.codes.wordlist import code_of_words
from grader.conventions import Conventions, Numbering
from grader.errors import GraderError, InputError, Malformed, Undefined, Unreadable
from grader.limits import allow_listing, allow_search
from grader.notation.answer_type import UNDECODABLE, AnswerType, Notation
from grader.notation.array import ArrayType
from grader.notation.boolean import BooleanPolynomialType
from grader.notation.choice import ChoiceType
from grader.notation.distribution import DistributionType
from grader.notation.elements import ElementType, Expression
from grader.notation.equations import EquationsType
from grader.notation.matrix import MatrixType
from grader.notation.numbers import NumberType
from grader.notation.polynomial import PolynomialType
from grader.notation.polynomial_lists import FactorsType, PolynomialSetType
from grader.notation.positions import PositionsType
from grader.notation.table import TableType
from grader.notation.text import TextType
from grader.notation.verdict import YesNoType
from grader.notation.word import WordType
from grader.notation.wordset import WordSetType
from grader.questions.definitions import (
    download_format,
    export_target,
    family,
    gradebook_format,
    implies,
    input_format,
    kind,
    slip,
    step,
)
from grader.questions.outcomes import AnyOf, AnyThat, ByHand, ByRunning
from grader.registry.hooks import hookimpl
from grader.stream import Stream
from grader.submissions.platforms import Gradebook, Reply, Response, Sender
from grader.submissions.roster import Person
from grader.workflows.api import Assignment, Marks, QuestionMark, Solution, load
from grader.workflows.packing import Package, zipped
from grader.workflows.quiz import Pool, QuizItem, QuizPart
from grader.working import Layout, Markdown, MatrixView, Show, TableView, WordView, counted

__all__ = [
    "ERASED",
    "GF",
    "NOT_ISSUED",
    "UNDECODABLE",
    "AnswerType",
    "AnyOf",
    "AnyThat",
    "ArrayType",
    "Assignment",
    "BooleanPolynomialType",
    "Branch",
    "ByHand",
    "ByRunning",
    "ChoiceType",
    "Code",
    "Conventions",
    "DesignedCode",
    "DistributionType",
    "ElementType",
    "EquationsType",
    "Expression",
    "FactorsType",
    "Field",
    "Gradebook",
    "GraderError",
    "HardOrSoft",
    "InputError",
    "Layout",
    "LinearCode",
    "Malformed",
    "Markdown",
    "Marks",
    "Matrix",
    "MatrixType",
    "MatrixView",
    "Notation",
    "NumberType",
    "Numbering",
    "Package",
    "Person",
    "Polynomial",
    "PolynomialCode",
    "PolynomialSetType",
    "PolynomialType",
    "Pool",
    "PositionsType",
    "Prose",
    "QuestionMark",
    "QuizItem",
    "QuizPart",
    "Reply",
    "Response",
    "Roots",
    "Sender",
    "ShiftedCode",
    "Show",
    "SoftWord",
    "Solution",
    "Stream",
    "TableType",
    "TableView",
    "TextType",
    "Trellis",
    "Undefined",
    "Unreadable",
    "Word",
    "WordSetType",
    "WordType",
    "WordView",
    "WordWithErasures",
    "YesNoType",
    "all_words",
    "allow_listing",
    "allow_search",
    "ball_size",
    "code_of_words",
    "counted",
    "cyclotomic_coset",
    "differences",
    "download_format",
    "equivalence",
    "export_target",
    "family",
    "find_code",
    "gradebook_format",
    "hookimpl",
    "implies",
    "input_format",
    "kind",
    "linear_code",
    "load",
    "pick",
    "place",
    "rank",
    "separation",
    "show_long_division",
    "show_row_reduction",
    "show_search",
    "show_trellis",
    "slip",
    "solve_linear",
    "step",
    "support",
    "transpose",
    "weight",
    "zipped",
]
