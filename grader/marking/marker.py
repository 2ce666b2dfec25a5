"""Gives points for verdicts, and keeps feedback within its level."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from grader.assignments.sheet import Sheet
from grader.assignments.spec import Feedback
from grader.marking.result import Mark, MarkedExercise, Remarks, Result, needs_a_person
from grader.questions.exercise import Question
from grader.questions.judge import judge
from grader.questions.reference import Solved
from grader.questions.statement import facts, wording
from grader.questions.verdict import Verdict
from grader.submissions.submission import Entry, Submission

_OTHER_SHEET = "Your answers seem to be for a sheet with other numbers than this one."


def mark(sheet: Sheet, submission: Submission, feedback: Feedback | None = None) -> Result:
    level = feedback or sheet.spec.marking.feedback
    exercises, remarks = [], {}
    for built in sheet.exercises:
        solved, exercise = built.solved, built.solved.exercise
        verdicts = judge(solved, submission.answers, with_solutions=level == "solutions")
        marks = []
        for question in exercise.questions:
            verdict = verdicts[question.id]
            if submission.other_sheet and verdict.status in ("carried", "partial", "incorrect"):
                verdict = Verdict("manual", read_as=verdict.read_as, notes=(_OTHER_SHEET,))
            typed = "\n".join(text for text in submission.answers.get(question.id, ()) if text)
            marks.append(_mark(solved, question, verdict, typed, level, sheet.spec.marking.carried))
            remarks[question.id] = _remarks(solved, question, verdict)
        exercises.append(
            MarkedExercise(exercise.id, exercise.number, exercise.text, facts(solved), tuple(marks))
        )
    strays = [
        Entry(name, text, is_withdrawn=True)
        for name, texts in submission.answers.items()
        for text in texts
        if name not in remarks and text
    ]
    submission = replace(submission, unplaced=(*submission.unplaced, *strays))
    return Result(submission, level, tuple(exercises), remarks)


def _mark(
    solved: Solved,
    question: Question,
    verdict: Verdict,
    typed: str,
    level: Feedback,
    carried: Fraction,
) -> Mark:
    share = Fraction(1) if question.award else max(verdict.share, carried * verdict.carried_share)
    status = "incorrect" if verdict.status == "partial" and not share else verdict.status
    notes = list(verdict.notes)
    if verdict.follows:
        numbers = " and ".join(verdict.follows)
        extent = "It follows correctly" if status == "carried" else "It partly follows"
        notes.append(f"{extent} from your own answer to {numbers}.")
    if not question.points:
        notes.append("This question does not count.")
    elif question.award:
        notes.append("Everyone has full marks for this question.")
    explained = level != "marks"
    evidence = [line for line in verdict.evidence if level == "solutions" or not line.reveals]
    return Mark(
        id=question.id,
        number=question.number,
        wording=wording(solved, question),
        answer=typed,
        read_as=verdict.read_as,
        status=status,
        score=share * question.points,
        out_of=question.points,
        awaits_review=needs_a_person(status) and bool(question.points) and not question.award,
        notes=tuple(notes),
        diagnoses=verdict.diagnoses if explained else (),
        evidence=tuple(evidence) if explained else (),
        key=verdict.key,
        solution=verdict.solution,
    )


def _remarks(solved: Solved, question: Question, verdict: Verdict) -> Remarks:
    reference = ""
    if verdict.status in ("unreadable", "manual"):
        right = solved.reference(question)
        reference = verdict.rubric if right.by_hand else right.form.write(right.key)
    return Remarks(tuple(each.id for each in verdict.diagnoses), reference, verdict.failure)
