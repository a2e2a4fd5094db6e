"""The marks of one notebook. An answer that could not be tried is not marked."""

import re
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..files.text import as_text, read_bytes
from .exercises import Feedback, exercises
from .needs import Statement
from .submission import Answer, Submission
from .supervision import Attempt, Limits, attempt

ABSENT = re.compile(r"raised (?:ModuleNotFound|FileNotFound)Error.*")  # on the student's computer


@dataclass
class Marks:
    """`notes` tell of what went wrong in the student's own code, outside the exercises."""

    path: Path = Path()
    of: dict[str, Feedback] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def not_marked(why: str) -> Feedback:
    return Feedback("unmarked", f"Not marked: {why.rstrip('.')}.")


@dataclass
class Marker:
    """`sheets` are the files of a teacher's own exercises. Setting `stop` ends every marking."""

    seed: int
    limits: Limits
    sheets: Sequence[Path] = ()
    stop: threading.Event = field(default_factory=threading.Event)
    _fair: dict[str, bool] = field(default_factory=dict)

    def mark(self, work: Submission, names: Sequence[str]) -> Marks:
        """Only what the answers need is run."""
        answers = {name: answer for name in names if (answer := work.answer(name))}
        tried, overrun, faults = self._try(work, answers)
        marks = Marks(work.path, notes=[work.damage] * bool(work.damage))
        for name in names:
            mark = tried.get(name, Feedback("untouched", "Not answered yet."))
            _, needs, ignored = answers.get(name, ("", [], None))
            if ignored and not mark:
                marks.notes.append(f"{_place(ignored)} defines {name} again, and is not checked.")
            excuses = [
                f"what it needs {fault}"
                for statement, fault in faults.items()
                if statement in needs and _excused(work, statement, fault)
            ]
            excuses += [f"it {found}" for found in ABSENT.findall(mark.text)]
            if name in overrun and not self._is_fair(name):
                excuses.append(f"it {overrun[name]}, and so does the solution")
            if name not in answers and work.damage:
                excuses.append("it may have been lost with the rest of the file")
            if mark.outcome == "untouched" and (error := work.broken_at(name)):
                mark = Feedback("wrong", f"Its cell is not Python. {error}")
            marks.of[name] = not_marked(excuses[0]) if excuses and not mark else mark
        marks.notes += [f"{cell} is not Python. {error}." for cell, error in work.broken.items()]
        marks.notes += [f"{_place(s)} {fault}." for s, fault in faults.items() if s in work.own]
        return marks

    def _try(
        self, work: Submission, answers: dict[str, Answer], *, warm: bool = False
    ) -> tuple[dict[str, Feedback], dict[str, str], dict[Statement, str]]:
        """The verdicts, the answers that were stopped, and the statements that failed.

        After a step that ends the process or passes a limit, start again without it. The first
        such step gets a second try with the solvers loaded, in case the time went on those.
        """
        marks, overrun = dict[str, Feedback](), dict[str, str]()
        faults, dropped, spent = dict[Statement, str](), set[Statement](), 0.0
        while left := {name: answer for name, answer in answers.items() if name not in marks}:
            wanted = {statement for answer in left.values() for statement in answer.needs} - dropped
            run = [statement for statement in work.statements if statement in wanted]
            log, seconds, why, blame = self._attempt(work, run, left, warm, spent)
            for step, outcome, text in (line for line in log if len(line) == 3):
                if outcome == "error":
                    faults[run[step]] = text
                else:
                    marks[step] = (
                        not_marked(text) if outcome == "unmarked" else Feedback(outcome, text)
                    )
            spent += seconds
            if marks.keys() >= set(left):
                break
            if not log or len(log[-1]) == 3 or spent > self.limits.notebook:
                lost = not_marked(f"the {'notebook' if log else 'marker'} {why}")
                marks = dict.fromkeys(left, lost) | marks
            elif blame and not warm:
                warm = True
            elif (step := log[-1][0]) not in left:
                dropped.add(run[step])
                faults[run[step]] = why
            elif blame:
                marks[step], overrun[step] = Feedback("wrong", f"Your answer {why}."), why
            else:
                marks[step] = not_marked(f"it {why}")
        return marks, overrun, faults

    def _attempt(
        self,
        work: Submission,
        run: list[Statement],
        answers: dict[str, Answer],
        warm: bool,
        spent: float,
    ) -> Attempt:
        """Each answer is checked as soon as what it needs has run."""
        steps: list[tuple[float, object]] = [
            (k, [k, s.cell, s.position]) for k, s in enumerate(run)
        ]
        for name, (expression, needs, _) in answers.items():
            last = max((k for k, statement in enumerate(run) if statement in needs), default=-1)
            steps.append((last, [name, expression]))
        job = {
            "cells": {statement.cell: work.cells[statement.cell] for statement in run},
            "steps": [step for _, step in sorted(steps, key=lambda pair: pair[0])],
            "sheets": [str(sheet.resolve()) for sheet in self.sheets],
            "seed": self.seed,
            "warm": warm,
        }
        return attempt(job, self.limits, spent, self.stop)

    def _is_fair(self, name: str) -> bool:
        """Does the exercise's own solution pass within the limits?"""
        if name not in self._fair:
            model = Submission(file := exercises()[name].file)
            model.add("The solution", as_text(read_bytes(file), file))
            answer = model.answer(name)
            self._fair[name] = bool(answer and self._try(model, {name: answer}, warm=True)[0][name])
        return self._fair[name]


def _place(statement: Statement) -> str:
    return f"{statement.cell}, at `{statement.text.splitlines()[0][:60]}`,"


def _excused(work: Submission, statement: Statement, fault: str) -> bool:
    """Was this statement's failure no fault of the student's?"""
    if fault.startswith("raised"):
        return bool(ABSENT.match(fault))
    return statement not in work.own or fault.startswith("stood still")
