"""The one table reader: CSV, TSV, xlsx, pasted cells and DataFrames, into rows of cells."""

import csv
import datetime
import io
import numbers
import os
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError, located
from .text import MOST_ENTRIES, as_text, line_after, read_bytes

MOST_ROWS = MOST_ENTRIES + 100  # which leaves room for headings and totals
MOST_COLUMNS, MOST_CELLS = 2_100, 5_000_000
TOO_LARGE = (
    f"a table may have at most {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns "
    f"and {MOST_CELLS:,} cells."
)
MOST_UNPACKED = 300_000_000  # bytes in a workbook
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
NO_VALUE = "a formula with no saved value"


class Figure(str):
    """A cell that was a number already, and so has a decimal point in any country."""


class Line(NamedTuple):
    number: int
    cells: list[str]
    written: int = 0  # how many of the cells the file has; the rest are padding


@dataclass(frozen=True)
class Upload:
    """A file's contents, for a file that is not on this computer."""

    name: str
    data: bytes


class Table:
    """The rows that hold anything, with cells trimmed. Empty columns at the sides are gone.

    `place` names it in messages, and `form` says how it was stored.
    """

    def __init__(
        self, rows: Iterable[Line], place: str, form: str, sheet: str = "", separator: str = ""
    ) -> None:
        self.place, self.form, self.sheet, self.separator = place, form, sheet, separator
        self.hidden = False
        kept, first, last = [], MOST_COLUMNS, 0
        for number, cells, _ in rows:
            if used := [k for k, cell in enumerate(cells) if cell]:
                kept.append(Line(number, cells[: used[-1] + 1], len(cells)))
                first, last = min(first, used[0]), max(last, used[-1] + 1)
                if len(kept) > MOST_ROWS or last > MOST_COLUMNS or len(kept) * last > MOST_CELLS:
                    raise InputError(f"row {number}: {TOO_LARGE}")
        self.first_column = first + 1
        self.rows = [
            Line(n, (cells + [""] * last)[first:last], written - first if separator else last)
            for n, cells, written in kept
        ]


def read_tables(source: Any, place: str = "the table") -> list[Table]:
    """One table, or each sheet of a workbook. Text with a line end or a tab is pasted cells."""
    if isinstance(source, Table):
        return [source]
    if hasattr(source, "itertuples"):
        with located(place):
            if len(source) > MOST_ROWS or source.size > MOST_CELLS:
                raise InputError(f"there are {len(source):,} rows, but {TOO_LARGE}")
            frame = (
                source.reset_index(allow_duplicates=True) if source.index.nlevels > 1 else source
            )
            if not (table := Table(_frame_rows(frame), place, "a DataFrame")).rows:
                raise InputError("there are no rows.")
            return [table]
    if isinstance(source, str) and (not source.strip() or re.search(r"[\n\r\t]", source)):
        with located(place):
            return [from_text(re.sub(r"\r\n?", "\n", source.lstrip("\ufeff")), place)]
    if not isinstance(source, str | os.PathLike | Upload):
        raise InputError(f"{place}: expected a file's name, pasted cells or a DataFrame.")
    place = source.name if isinstance(source, Upload) else os.fsdecode(source)
    with located(place):
        data = source.data if isinstance(source, Upload) else read_bytes(Path(source))
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old .xls file, or has a password. Save it as .xlsx.")
        if data.startswith(b"PK\3\4"):
            return _sheets(data, place)
        with warnings.catch_warnings(record=True) as legacy:
            warnings.simplefilter("always")
            table = from_text(as_text(data, place), place)
        table.form += ", read as Windows-1252 since it is not UTF-8" * bool(legacy)
        return [table]


def from_text(text: str, place: str = "the table") -> Table:
    if line_after(text, 2 * MOST_ROWS):  # at a glance: a cell may hold several lines
        raise InputError(f"row {line_after(text, MOST_ROWS)}: {TOO_LARGE}")
    declared = re.match(r'\s*"?sep=(.)"?[^\S\n]*\n', text, re.IGNORECASE)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    elif not re.search(r"[\t;|]|,\D", text):  # columns lined up with spaces
        text = re.sub(r"(?<=\S) {2,}(?=\S)", "\t", text)
    mark = declared[1] if declared else _separator(text)
    if mark in '"\n':
        raise InputError(f"row 1: {mark!r} cannot separate cells.")
    if text.rstrip(f"{mark}\n ").count(mark) > MOST_CELLS:
        raise InputError(TOO_LARGE)
    form = f"text with {SEPARATORS.get(mark, repr(mark))} between its cells"
    table = Table(_split(text, mark), place, form, separator=mark)
    if not table.rows:
        raise InputError("there are no rows.")
    return table


def _separator(text: str) -> str:
    """It is in most rows. A decimal comma may be too, so the comma is tried after the semicolon."""
    sample = re.sub(r'(?<![^\t;,|\n ])"(?:[^"]|"")*"', "", text[:100_000]).split("\n")
    rows = {mark: sum(mark in line for line in sample) for mark in SEPARATORS}
    return next(mark for mark in SEPARATORS if rows[mark] >= 0.6 * max(rows.values()))


def _split(text: str, mark: str) -> Iterator[Line]:
    end = "\uffff"  # a last row of our own, which an unclosed quote would swallow
    reader = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=mark, skipinitialspace=mark != " ")
    number = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(end):
                if cells != [end]:
                    raise InputError(f"row {number}: a quotation mark opens, and is never closed.")
                return
            yield Line(number, [_tidy(cell) for cell in cells])
            number = reader.line_num + 1
    except csv.Error as cause:
        raise InputError(f"row {number}: {cause}.") from None


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())


def _cell(value: object) -> str:
    if isinstance(value, bool) or type(value).__name__ == "bool":
        return "yes" if value else "no"
    if isinstance(value, numbers.Real):
        return Figure(f"{value:.15g}" if isinstance(value, float) else value)
    if isinstance(value, datetime.date):
        return f"the date {value:%Y-%m-%d}"
    return "" if value is None else _tidy(str(value))


def _frame_rows(frame: Any) -> Iterator[Line]:
    """The headings are row 1. An index that has a name, or is of text, is the first column."""
    index = any(frame.index.names) or any(isinstance(label, str) for label in frame.index[:1])
    if index or not all(isinstance(label, numbers.Integral) for label in frame.columns):
        yield Line(1, [_cell(frame.index.name)] * index + [_tidy(str(c)) for c in frame.columns])
    values = frame.astype(object).where(frame.notna(), None)
    for number, row in enumerate(values.itertuples(index=index, name=None), 2):
        yield Line(number, [_cell(value) for value in row])


def _sheets(data: bytes, place: str) -> list[Table]:
    found = []
    _glance(data)
    with workbook(data) as book, workbook(data, formulas=True) as formulas:
        for sheet in book.worksheets:
            with located(f"sheet {sheet.title!r}"):
                rows = _sheet_rows(sheet, formulas[sheet.title] if formulas else None)
                table = Table(rows, f"{place}: sheet {sheet.title!r}", "a workbook", sheet.title)
            table.hidden = sheet.sheet_state != "visible"
            found += [table] * bool(table.rows)
    if not found:
        raise InputError("the workbook is empty.")
    return found


def _glance(data: bytes) -> None:
    """Refuse a sheet that is too large by counting its tags, which is far quicker than reading."""
    with _archive(data) as archive:
        for name in (name for name in archive.namelist() if "worksheets/" in name):
            rows = cells = 0
            with archive.open(name) as sheet:
                while chunk := sheet.read(1_000_000):
                    whole = chunk.split(b"</row>")[:-1]
                    rows += sum(b"</v>" in row or b"</is>" in row for row in whole)
                    cells += chunk.count(b"</c>")
                    if rows > MOST_ROWS or cells > MOST_CELLS:
                        raise InputError(f"{Path(name).stem}, row {rows}: {TOO_LARGE}")


def _sheet_rows(sheet: Any, formulas: Any) -> Iterator[Line]:
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # some programs declare the wrong size
    written, cells_seen = formulas.iter_rows() if formulas else iter(()), 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if (cells_seen := cells_seen + len(row) + 1) > 2 * MOST_CELLS:
            raise InputError(f"row {number}: {TOO_LARGE}")
        cells = [_cell(cell.value) for cell in row]
        for k, cell in enumerate(next(written, ())):
            if cell.data_type == "f" and row[k].value is None and row[k].data_type != "str":
                cells[k] = NO_VALUE
        yield Line(number, cells)


@contextmanager
def workbook(data: bytes, *, formulas: bool = False) -> Iterator[Any]:
    """With its saved values, or with its `formulas`, and then None if it has none."""
    import openpyxl

    with _archive(data) as archive, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which we ignore
        sheets = (archive.read(n) for n in archive.namelist() if "worksheets/" in n)
        if formulas and not any(re.search(rb"<(\w+:)?f[ >/]", sheet) for sheet in sheets):
            yield None
        else:
            yield openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)


def has_sheet(data: bytes, title: str) -> bool:
    """Without reading any sheet."""
    with _archive(data) as archive:
        books = (archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
        return any(f'name="{title}"'.encode() in book for book in books)


@contextmanager
def _archive(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
                raise InputError(f"the workbook unpacks to over {MOST_UNPACKED // 10**6} MB.")
            yield archive
    except InputError:
        raise
    except Exception as cause:  # openpyxl passes on whatever its parsers raise
        raise InputError("this is not an .xlsx workbook, or it is damaged.") from cause
