"""An order and its stock, from tables as people keep them. See docs/tables.md."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..cutting import CuttingStock, Item, Stock
from ..errors import InputError, located, raise_all, unknown
from ..exact import Exact, shown
from ..words import counted
from .figures import MILLIMETRES, Figures, folded, unit_named
from .headings import Columns, truth
from .tables import Table, read_tables
from .units import Units
from .workbooks import Reader, is_problem

MOST_PIECES = 10**9  # in one row
FIELDS = {
    "order": ("name", "length", "demand", "material", "unit"),
    "stock": ("name", "length", "cost", "available", "material", "remnant", "unit"),
}
SHEETS = {
    "order": (
        "items",
        "order",
        "orders",
        "parts",
        "pieces",
        "cut list",
        "pedido",
        "pecas",
        "auftrag",
    ),
    "stock": ("stock", "bars", "estoque", "existencias", "barras", "lager", "bestand"),
}
UNLIMITED = ("-", "∞", "inf", "unlimited", "ilimitado", "unbegrenzt")


@dataclass(frozen=True, repr=False)
class Reading:
    """A `problem`, and `notes` that say how its tables were read."""

    problem: CuttingStock
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join(self.notes)


def read_order(
    order: Any,
    stock: Any = None,
    *,
    unit: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    **rules: Any,
) -> Reading:
    """Read an order from a file, pasted cells or a DataFrame. `rules` are `CuttingStock`'s fields.

    `stock` is such a table too, or a list of `Stock`s, their fields, lengths and tables. Without
    it, the order's workbook must have a sheet of stock. Lengths may be text, such as "6 m".
    """
    if unit is not None and not (unit := unit_named(asked := str(unit))):
        raise InputError(unknown("unit", asked, MILLIMETRES))
    book, faults = read_tables(order, "the order"), list[str]()
    if is_problem(book):  # a template has settings of its own
        settings = Reader(book, "", decimal).settings(CuttingStock)
        unit, rules = unit or unit_named(settings.pop("unit", "")), settings | rules
        rules.pop("unit", None)
    chosen = {"demand" if f == "quantity" else f: c for f, c in (columns or {}).items()}
    wanted = _columns(pick(book, "order", sheet, chosen), "order", chosen)
    units = Units(wanted, wanted.figures(["length"], ["demand"], decimal), unit)
    items = _items(wanted, units)
    read, bars = [wanted], list[Stock]()
    entries = list(stock) if isinstance(stock, list | tuple) else [stock] * (stock is not None)
    if all(isinstance(entry, Mapping) and entry.get("remnant") for entry in entries):
        entries[:0] = [table for table in book if folded(table.sheet) in SHEETS["stock"]]
    for entry in entries:
        try:
            if isinstance(entry, Stock):
                bars.append(entry)
            elif isinstance(entry, Mapping) or _is_length(entry):
                with located("stock"):
                    bars.append(_typed_bar(entry, units, decimal))
            else:
                table = pick(read_tables(entry, "the stock"), "stock")
                read.append(_columns(table, "stock", {}))
                bars += _bars(read[-1], units, decimal)
        except InputError as error:
            faults += str(error).splitlines()
    for field in rules.keys() & {"kerf", "trim_start", "trim_end"}:
        try:
            rules[field] = units.typed(rules[field], Figures(decimal=decimal), field)
        except ValueError as cause:
            faults.append(f"{field}: {cause}.")
    if not bars and not faults and len(read) == 1:
        faults.append("There is no stock. Give the length of a bar, or a table of stock.")
    raise_all([f"{c.table.place}: {fault}" for c in read for fault in c.faults] + faults)

    spelt: dict[str, str] = {}  # a material is the same in any letter case
    items, bars = (  # type: ignore[assignment]
        [_respelt(entry, spelt) for entry in entries] for entries in (items, bars)
    )
    problem = CuttingStock(items=tuple(items), stock=tuple(bars), unit=units.unit, **rules)
    notes = [line for columns_read in read for line in _capped(columns_read.account())]
    spare = [repr(t.sheet) for t in book if all(t is not c.table for c in read)]
    notes += [f"Other sheets: {', '.join(spare)}."] * bool(spare)
    notes += [f"Materials: {', '.join(spelt.values())}."] * bool(spelt)
    return Reading(problem, (*notes, _summary(problem)))


def pick(
    book: list[Table], what: str, sheet: str | None = None, chosen: Mapping[str, Any] | None = None
) -> Table:
    """The sheet asked for, or the only one that can be meant."""
    file = book[0].place.rpartition(": sheet ")[0]
    if sheet is not None and file:
        if not (named := [table for table in book if folded(table.sheet) == folded(sheet)]):
            raise InputError(f"{file}: {unknown('sheet', sheet, (t.sheet for t in book))}")
        return named[0]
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


def _columns(table: Table, what: str, chosen: Mapping[str, Any]) -> Columns:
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
    if (
        not columns.header
        and columns.rows
        and not all(c[:1].isdigit() for c in (first.cells[k] for k in spare))
    ):
        if "length" in columns.at:  # chosen by number, under headings that we do not know
            columns.header, columns.rows = first, columns.rows[1:]
            columns.pass_over(first, "as the header")
        spare = spare * ("length" in columns.at)
    if "length" not in columns.at:
        words = [k for k in columns.unused if k not in spare]
        if not 1 <= len(spare) <= (2 if what == "order" else 1) or len(words) > 1:
            columns.fault(
                first,
                None,
                "found no heading such as length, comprimento, longitud or Länge. "
                "Add one, or set the option column to length=HEADING",
            )
        elif len(spare) == 2 and 0 < sum(whole(spare[0])) < sum(whole(spare[1])):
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


def _items(columns: Columns, units: Units) -> list[Item]:
    figures, found = units.figures, dict[object, Item]()

    def quantity(cell: str) -> Exact:
        if (count := figures.count(cell)) > MOST_PIECES:
            raise ValueError(f"must be at most {MOST_PIECES:,}")
        return count

    mixed = "material" in columns.at and any(r.cells[columns.at["material"]] for r in columns.rows)
    for row, given in columns.data(["length", *columns.at.keys() & {"demand"}]):
        if given.get("demand") == "0" and "length" not in given:
            columns.pass_over(row, "which has no length and asks for none")
            continue
        for field in ("demand", "material")[: 1 + mixed]:
            if field in columns.at and field not in given:
                columns.fault(row, field, "is missing")
        readers = {"length": units.reader(columns, figures, given), "demand": quantity}
        if item := columns.record(row, given, readers, Item):
            key = (item.name, item.length, folded(item.material or "")) if item.name else row.number
            if earlier := found.get(key):
                columns.notes.append(f"Row {row.number} is added to the earlier {item.name!r}.")
            found[key] = earlier.replace(demand=earlier.demand + item.demand) if earlier else item
    if not found and not columns.faults:
        columns.faults.append("there are no pieces below the header.")
    return _told_apart(list(found.values()), columns)


def _bars(columns: Columns, units: Units, decimal: str | None) -> list[Stock]:
    figures = columns.figures(["length", "cost"], ["available"], decimal)
    if "cost" in columns.at and columns.header:
        heading = folded(columns.header.cells[columns.at["cost"]])
        if unit_named(columns.bracket("cost")) or (
            any(per in heading for per in ("/", " per ", " por ", " pro ")) and "bar" not in heading
        ):
            columns.fault(columns.header, "cost", "must be the price of one whole bar")
    bars = []
    for row, given in columns.data(["length"]):
        if folded(given.get("available", "")) in UNLIMITED:
            del given["available"]
        readers = {"cost": figures.price, "available": figures.count, "remnant": truth}
        length = units.reader(columns, figures, given, "stock")
        if bar := columns.record(row, given, {**readers, "length": length}, Stock):
            bars.append(bar)
    if not bars and not columns.faults:
        columns.faults.append("there are no bars below the header.")
    return _told_apart(bars, columns)


def _is_length(entry: object) -> bool:
    if not isinstance(entry, str):
        return isinstance(entry, int | float | Exact)
    try:
        return "\n" not in entry and bool(
            Figures(decimal=None if "," not in entry else ",").length(entry)
        )
    except ValueError as cause:
        return "two ways" in str(cause)


def _typed_bar(entry: Any, units: Units, decimal: str | None) -> Stock:
    fields, figures = (
        dict(entry) if isinstance(entry, Mapping) else {"length": entry},
        Figures(decimal=decimal),
    )
    try:
        if "length" in fields:
            fields["length"] = units.typed(fields["length"], figures, "stock")
        if isinstance(fields.get("cost"), str):
            fields["cost"] = figures.price(fields["cost"])
    except ValueError as cause:
        raise InputError(f"{cause}.") from None
    return Stock(**fields)


def _told_apart(entries: list[Any], columns: Columns) -> list[Any]:
    """Entries that share a name get their lengths, or their materials, after it."""
    for detail in (
        lambda entry, _: shown(entry.length),
        lambda entry, k: entry.material or k + 1,
        lambda _, k: k + 1,
    ):
        names = Counter(entry.name for entry in entries)
        for k, entry in enumerate(entries):
            if entry.name and names[entry.name] > 1:
                entries[k] = entry.replace(name=f"{entry.name} ({detail(entry, k)})")
                columns.notes.append(f"A shared name becomes {entries[k].name!r}.")
    return entries


def _respelt(entry: Item | Stock, spelt: dict[str, str]) -> Any:
    material = entry.material and spelt.setdefault(entry.material.casefold(), entry.material)
    return entry if material == entry.material else entry.replace(material=material)


def _capped(lines: Sequence[str]) -> list[str]:
    return [*lines[:30], *[f"... and {len(lines) - 30} more notes."] * (len(lines) > 30)]


def _summary(problem: CuttingStock) -> str:
    def span(entries: Sequence[Item | Stock]) -> str:
        ends = sorted({min(e.length for e in entries), max(e.length for e in entries)})
        return " to ".join(map(shown, ends)) + f" {problem.unit or ''}".rstrip()

    pieces = counted(sum(item.demand for item in problem.items), "piece")
    return (
        f"{pieces} in {counted(len(problem.items), 'item')} of {span(problem.items)}, "
        f"from bars of {span(problem.stock)}, with a kerf of {shown(problem.kerf)}."
    )
