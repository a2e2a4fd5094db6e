"""A notebook that was handed in, read as far as it can be. Its outputs are never looked at."""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from ..core.errors import InputError
from ..files.text import as_text, read_bytes
from .handout import notebooks
from .needs import Statement, needed, statements

WRAPPER = re.compile(r"^(?:%%(?:time|capture|prun)\b.*|([ \t]*)%time +)", re.MULTILINE)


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

    def needs(self, name: str) -> list[Statement]:
        """With any settings of Python's, such as its limit on recursion."""
        return needed([name, "sys"], self.statements, self.own)

    def defines(self, name: str) -> bool:
        return any(name in statement.binds for statement in self.statements)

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


def _is_ours(statement: Statement) -> bool:
    text = statement.text
    return text in _our_statements() or text.startswith(("check_answer(", "hint("))


@cache
def _our_statements() -> set[str]:
    cells = (cell for path in notebooks() for cell in _code_cells(path.read_text("utf-8")))
    return {ast.unparse(node) for cell in cells for node in ast.parse(cell).body}
