"""Which sheet and which columns hold an order, or its stock."""

import re
from collections.abc import Mapping
from typing import Any

from ..core.errors import InputError, unknown
from ..core.exact import Exact
from .columns import Columns
from .figures import folded
from .headings import MEASURES, parsed, rank_of
from .tables import Table

FIELDS = {
    "order": ("name", "length", "demand", "material", "profile", "unit"),
    "stock": ("name", "length", "cost", "available", "material", "profile", "remnant", "unit"),
}
_ORDER_SHEETS = ("items", "order", "orders", "parts", "pieces", "cut list")
SHEETS = {
    "order": (*_ORDER_SHEETS, "pedido", "pecas", "auftrag"),
    "stock": ("stock", "bars", "estoque", "existencias", "barras", "lager", "bestand"),
}


def pick(
    book: list[Table], what: str, sheet: str | None = None, chosen: Mapping[str, Any] | None = None
) -> Table:
    """The sheet asked for, or the only one that can be meant."""
    file = book[0].place.rpartition(": sheet ")[0]
    if sheet is not None and file:
        if not (named := [table for table in book if folded(table.sheet) == folded(sheet)]):
            raise InputError(f"{file}: {unknown('sheet', sheet, (t.sheet for t in book))}")
        return named[0]
    book = [table for table in book if not table.hidden] or book
    other = SHEETS["stock" if what == "order" else "order"]
    likely = [t for t in book if folded(t.sheet) in SHEETS[what]]
    likely = likely or [t for t in book if folded(t.sheet) not in other] or book
    if len(likely) > 1:
        likely = [t for t in likely if _has_header(t, what, chosen or {})] or likely
    if len(likely) > 1:
        names = " or ".join(repr(table.sheet) for table in likely[:10])
        fix = "Set the option sheet" if what == "order" else "Name one of them 'stock'"
        raise InputError(f"{file}: the {what} could be on sheet {names}. {fix}.")
    return likely[0]


def _has_header(table: Table, what: str, chosen: Mapping[str, Any]) -> bool:
    try:
        return "length" in Columns(table, FIELDS[what], "length", chosen).at
    except InputError:
        return False


def columns_of(table: Table, what: str, chosen: Mapping[str, Any]) -> Columns:
    columns = Columns(table, FIELDS[what], "length", chosen)
    count, first = "demand" if what == "order" else "available", table.rows[0]
    figures = columns.figures([], [], None)

    def numeric(k: int) -> bool:
        cells = [row.cells[k] for row in columns.rows if row.cells[k]]
        return 2 * sum(cell[0].isdigit() for cell in cells) > len(cells)

    def whole(k: int) -> list[Exact]:
        cells = [row.cells[k] for row in columns.rows if row.cells[k][:1].isdigit()]
        try:
            return [n for n in map(figures.count, cells) if n == int(n)] if cells else []
        except ValueError:
            return []

    spare = [k for k in columns.unused if numeric(k)]
    figured = [columns.at["length"]] if "length" in columns.at else spare
    if not columns.header and not all(first.cells[k][:1].isdigit() for k in figured):
        if "length" in columns.at:  # chosen by number, under headings that we do not know
            columns.header, columns.rows = first, columns.rows[1:]
            columns.pass_over(first, "as the header")
        spare = spare * ("length" in columns.at)
    _ask_about_the_rest(columns, what, chosen)
    if "length" not in columns.at:
        words = [k for k in columns.unused if k not in spare]
        if not 1 <= len(spare) <= (2 if what == "order" else 1) or len(words) > 1:
            columns.fault(
                first,
                None,
                "found no heading such as length, comprimento, longitud or Länge. "
                "Add one, or set the option column to length=HEADING",
            )
        elif (len(spare) == 2 and 0 < sum(whole(spare[0])) < sum(whole(spare[1]))) or any(
            re.fullmatch(r"\d+ \d+", row.cells[spare[0]]) for row in columns.rows
        ):
            columns.fault(first, None, "there is no header to tell the length from the quantity")
        columns.raise_faults()
        columns.at |= [*zip(("length", count), spare, strict=False), *(("name", k) for k in words)]
        columns.notes.append("There is no header.")
    elif what == "order" and count not in columns.at and count not in chosen:
        if maybe := [k for k in spare if len(whole(k)) * 2 > len(columns.rows)]:
            columns.faults.append(
                f"no heading says quantity, but {columns.title(maybe[0])} might be it. Set the "
                "option column to quantity=HEADING, or to quantity= for one piece a row."
            )
        columns.raise_faults()
    if what == "order" and count not in columns.at:
        columns.notes.append("Each row is one piece.")
    return columns


def _ask_about_the_rest(columns: Columns, what: str, chosen: Mapping[str, Any]) -> None:
    """An unused column must not be a likelier one than that in use, or a price by the metre."""
    if not (header := columns.header):
        return
    vague = (
        "length" not in chosen
        and rank_of("length", parsed(header.cells[columns.at["length"]])[0]) != 1
    )
    for k, heading in enumerate(map(folded, header.cells)):
        priced = what == "stock" and re.search("cost|pri[cs]e|prec|custo|preis|kosten", heading)
        if priced and re.search(rf"(/|\(|\b(per|por|pro|je) ) ?{MEASURES}\b(?! \w)", heading):
            cause = "must be the price of one whole bar"
        elif k not in columns.unused:
            continue
        elif (
            vague
            and not rank_of("length", parsed(heading)[0])
            and re.search("length|lange|compr|longit", heading)
        ):
            cause = "might be the length. Rename it, or set the option column to length=HEADING"
        elif (
            what == "stock"
            and "available" not in columns.at
            and re.search("stock|qty|quant|stand|estoq|cantid", heading)
            and columns.rows[0].cells[k].isdigit()
        ):
            cause = "might be the bars available. Name it available, or remove it"
        else:
            continue
        columns.faults.append(f"row {header.number}, {columns.title(k)}: {cause}.")
