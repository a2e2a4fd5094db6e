"""A notebook that was handed in, read as far as it can be. Its outputs are never looked at."""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError
from ..files.text import as_text, read_bytes
from .handout import notebooks
from .needs import Statement, needed, statements

WRAPPER = re.compile(r"^(?:%%(?:time|capture|prun)\b.*|([ \t]*)%time +)", re.MULTILINE)
BLANK = "):\n    raise NotImplementedError"


class Answer(NamedTuple):
    """`ignored` is a later definition of the same name, which the student never checked."""

    expression: str
    needs: list[Statement]
    ignored: Statement | None


@dataclass
class Submission:
    """`own` are the statements that are no lesson's. `broken` cells are no Python, and say why."""

    path: Path
    cells: dict[str, str] = field(default_factory=dict)
    damage: str = ""
    statements: list[Statement] = field(default_factory=list)
    own: set[Statement] = field(default_factory=set)
    broken: dict[str, str] = field(default_factory=dict)

    def add(self, cell: str, source: str) -> None:
        self.cells[cell] = source
        try:
            self.cells[cell] = _as_python(source)
            found = statements(cell, self.cells[cell])
            self.own |= {statement for statement in found if not _is_ours(statement)}
            self.statements += found
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            self.broken[cell] = f"{type(error).__name__}: {error}"[:300]

    def answer(self, name: str) -> Answer | None:
        """As it stands at its last `check_answer`, with any names that are defined only later."""
        every, expression = self.statements, name
        if any(name in s.binds and not self._is_blank(s) for s in every):
            every = [s for s in every if not (name in s.binds and self._is_blank(s))]
        end = len(every)
        for position, statement in enumerate(every):
            if given := _checked(statement, name):
                end, expression = position, given
        before = {bound for statement in every[:end] for bound in statement.binds}
        later = [s for s in every[end:] if before.isdisjoint(s.binds | s.changes)]
        uses = statements("", expression)[0].uses
        if expression == name and not any(name in s.binds for s in every):
            return None
        needs = needed([*uses, "sys"], every[:end] + later, self.own.intersection(every[:end]))
        again = [s for s in every[end:] if name in s.binds & before and s in self.own]
        return Answer(expression, needs, again[-1] if again else None)

    def _is_blank(self, statement: Statement) -> bool:
        """Is it an exercise as it was handed out?"""
        return statement not in self.own or statement.text.endswith(BLANK)

    def broken_at(self, name: str) -> str:
        """What is wrong with a cell that seems to define this name, if anything."""
        start = re.compile(rf"^\s*(?:def |class )?{name} ?[(=:]", re.MULTILINE)
        return next(
            (why for cell, why in self.broken.items() if start.search(self.cells[cell])), ""
        )


def opened(path: Path) -> Submission:
    try:
        text = _text_of(path)
    except InputError as error:
        return Submission(path, damage=f"It could not be read: {error}")
    try:
        cells, damage = _code_cells(text), ""
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        cells = list(_salvaged(text))
        damage = f"The file is damaged. {len(cells)} cells of code were saved."
    submission = Submission(path, damage=damage)
    for number, source in enumerate(cells, 1):
        submission.add(f"Code cell {number}", source)
    return submission


def _code_cells(text: str) -> list[str]:
    cells = json.loads(text)["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def _text_of(path: Path) -> str:
    data = read_bytes(path)
    try:
        return as_text(data, path)
    except InputError:  # cut short in the middle of a letter, or padded with zeros
        return data.decode("utf-8", "replace").replace("\0", "")


def _salvaged(text: str) -> Iterator[str]:
    for part in re.split(r'"cell_type":\s*', text):
        if part.startswith('"code"') and (start := re.search(r'"source":\s*', part)):
            with suppress(ValueError, TypeError, RecursionError):
                yield "".join(json.JSONDecoder().raw_decode(part, start.end())[0])


def _as_python(source: str) -> str:
    """IPython's magics become calls, which no answer needs. What one merely times is kept."""
    with suppress(SyntaxError):
        ast.parse(source)
        return source
    from IPython.core.inputtransformer2 import TransformerManager

    return str(TransformerManager().transform_cell(WRAPPER.sub(r"\1", source)))


def _checked(statement: Statement, name: str) -> str:
    """The answer that it gives to `check_answer`, if it is such a call for this exercise."""
    match statement.node:
        case ast.Expr(ast.Call(ast.Name("check_answer"), [ast.Constant(asked), answer, *_])):
            return ast.unparse(answer) if asked == name else ""
    return ""


def _is_ours(statement: Statement) -> bool:
    text = statement.text
    return text in _our_statements() or text.startswith(("check_answer(", "hint("))


@cache
def _our_statements() -> set[str]:
    cells = (cell for path in notebooks() for cell in _code_cells(path.read_text("utf-8")))
    return {ast.unparse(node) for cell in cells for node in ast.parse(cell).body}
