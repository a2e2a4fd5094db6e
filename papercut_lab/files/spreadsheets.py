"""Writing rows as CSV and xlsx, so that text stays text."""

import csv
import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from ..core.errors import InputError

Rows = Sequence[Sequence[Any]]
MOST_LETTERS = 32_767  # in a cell


def with_header(records: Sequence[Mapping[str, Any]]) -> Rows:
    return [list(records[0]), *(list(record.values()) for record in records)] if records else []


def as_csv(rows: Iterable[Sequence[Any]]) -> bytes:
    """A spreadsheet would run text that starts like a formula, so that gets an apostrophe."""

    def guarded(cell: Any) -> Any:
        formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if formula else cell

    text = io.StringIO()
    csv.writer(text).writerows([guarded(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to see UTF-8


def as_xlsx(sheets: Mapping[str, Rows], hidden: Collection[str] = ()) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)
    for title, rows in sheets.items():
        if any(isinstance(c, str) and len(c) > MOST_LETTERS for row in rows for c in row):
            raise InputError(f"a cell of {title!r} would be too long for a workbook. Use .json.")
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes, sheet.sheet_state = "A2", "hidden" if title in hidden else "visible"
        for k, column in enumerate(zip(*rows[:200], strict=False), 1):
            width = max(len(str(cell)) for cell in column) + 2
            sheet.column_dimensions[get_column_letter(k)].width = min(width, 70)
        for number, row in enumerate(rows):
            cells = [WriteOnlyCell(sheet, c) if isinstance(c, str) else c for c in row]
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, str):
                    cell.data_type = "s"
                    if value.startswith(("=", "+", "-", "@")):
                        cell.quotePrefix = True
                    if not number:
                        cell.font = bold
            sheet.append(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()
