"""CSV files as spreadsheets save them, into rows of cells."""

import csv
import io
import re
import unicodedata
from typing import NamedTuple

from ..errors import InputError
from ..exact import Exact, exact

_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}([.,])\d{3}"
)  # 1,200 may be a thousand or so, or about one


class Line(NamedTuple):
    number: int
    cells: list[str]
    written: int = 0  # how many of the cells the file has; the rest are padding


class Table:
    """The rows that hold anything, with cells trimmed. Empty columns at the sides are gone."""

    def __init__(self, text: str) -> None:
        declared = re.match(r'\s*"?sep=(.)"?[^\S\n]*\n', text, re.IGNORECASE)
        if declared:
            text = "\n" * declared[0].count("\n") + text[declared.end() :]
        readings = {mark: _split(text, mark) for mark in (declared[1] if declared else "\t;,|")}
        # A separator is in nearly every row. A decimal comma may be too, so it is tried after ";".
        self._mark = max(
            readings,
            key=lambda m: 2 * sum(len(row.cells) > 1 for row in readings[m]) > len(readings[m]),
        )
        rows = readings[self._mark]
        if not rows:
            raise InputError("the file has no rows.")
        used = [k for _, cells, _ in rows for k, cell in enumerate(cells) if cell]
        self.first_column, last = min(used) + 1, max(used) + 1
        self.rows = [
            Line(n, (cells + [""] * last)[min(used) : last], len(cells) - min(used))
            for n, cells, _ in rows
        ]

    def number(self, cell: str) -> Exact:
        """With a decimal point or comma. Raises ValueError where that could be a thousands mark."""
        if (grouped := _GROUPED.fullmatch(cell)) and (grouped[1], self._mark) != (".", ","):
            whole = cell.replace(grouped[1], "")
            raise ValueError(f"{cell} could be read in two ways. Write {whole} or {cell}0")
        try:
            return exact(
                cell.replace(",", ".") if cell.count(",") == 1 and "." not in cell else cell
            )
        except ValueError as cause:
            raise ValueError(
                str(cause).replace("write decimals with a point, and no", "use no")
            ) from None


def _split(text: str, mark: str) -> list[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    try:
        rows = [Line(reader.line_num, [_tidy(cell) for cell in cells]) for cells in reader]
    except csv.Error as cause:
        raise InputError(f"row {reader.line_num}: {cause}.") from None
    return [row for row in rows if any(row.cells)]


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())
