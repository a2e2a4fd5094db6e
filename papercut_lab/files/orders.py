"""An order and its stock, from tables as people keep them. See docs/tables.md."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..bars.problem import Item, Stock
from ..core.errors import InputError, located, raise_all, unknown
from ..core.exact import Exact, shown
from ..core.words import counted
from ..cutting import CuttingStock
from .columns import Columns
from .figures import MILLIMETRES, Figures, folded, unit_named
from .headings import truth
from .layout import SHEETS, columns_of, pick
from .tables import read_tables
from .units import Units
from .workbooks import Reader, is_problem

MOST_PIECES = 10**9  # in one row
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

    `stock` is such a table too, or a list of tables, lengths, and bars or their fields. Without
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
    wanted = columns_of(pick(book, "order", sheet, chosen), "order", chosen)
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
                read.append(columns_of(table, "stock", {}))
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


def _items(columns: Columns, units: Units) -> list[Item]:
    figures, found = units.figures, dict[object, Item]()

    def quantity(cell: str) -> Exact:
        if (count := figures.count(cell)) > MOST_PIECES:
            raise ValueError(f"must be at most {MOST_PIECES:,}")
        return count

    used = [f for f in ("material", "profile") if f in columns.at]
    used = [f for f in used if any(row.cells[columns.at[f]] for row in columns.rows)]
    for row, given in columns.data(["length", *columns.at.keys() & {"demand"}]):
        if given.get("demand") == "0" and given.get("length", "0") == "0":
            columns.pass_over(row, "which has no length and asks for none")
            continue
        for field in ("demand", *used):
            if field in columns.at and field not in given:
                columns.fault(row, field, "is missing")
        readers = {"length": units.reader(columns, figures, given), "demand": quantity}
        if item := columns.record(row, _joined(given), readers, Item):
            key = (item.name, item.length, folded(item.material or "")) if item.name else row.number
            if earlier := found.get(key):
                columns.notes.append(f"Row {row.number} is added to the earlier {item.name!r}.")
            found[key] = earlier.replace(demand=earlier.demand + item.demand) if earlier else item
    if not found and not columns.faults:
        columns.faults.append("there are no pieces below the header.")
    return _told_apart(list(found.values()), columns)


def _bars(columns: Columns, units: Units, decimal: str | None) -> list[Stock]:
    figures = columns.figures(["length", "cost"], ["available"], decimal)
    bars = []
    for row, given in columns.data(["length"]):
        if folded(given.get("available", "")) in UNLIMITED:
            del given["available"]
        readers = {"cost": figures.price, "available": figures.count, "remnant": truth}
        length = units.reader(columns, figures, given, "stock")
        if bar := columns.record(row, _joined(given), {**readers, "length": length}, Stock):
            bars.append(bar)
    if not bars and not columns.faults:
        columns.faults.append("there are no bars below the header.")
    return _told_apart(bars, columns)


def _joined(given: dict[str, str]) -> dict[str, str]:
    """Two profiles cannot share a bar, any more than two materials can."""
    if "profile" in given:
        given["material"] = f"{given.get('material', '')} {given.pop('profile')}".strip()
    return given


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
    fields = dict(entry) if isinstance(entry, Mapping) else {"length": entry}
    figures = Figures(decimal=decimal)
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
    """Notes of merged and renamed rows may be many. No other is ever held back."""
    minor = [line for line in lines if "is added to" in line or "shared name" in line]
    hidden = set(minor[10:])
    more = [f"... and {len(minor) - 10} more rows added up or renamed."] * bool(hidden)
    return [*(line for line in lines if line not in hidden), *more]


def _summary(problem: CuttingStock) -> str:
    def span(entries: Sequence[Item | Stock]) -> str:
        ends = sorted({min(e.length for e in entries), max(e.length for e in entries)})
        return " to ".join(map(shown, ends)) + f" {problem.unit or ''}".rstrip()

    pieces = counted(sum(item.demand for item in problem.items), "piece")
    return (
        f"{pieces} in {counted(len(problem.items), 'item')} of {span(problem.items)}, "
        f"from bars of {span(problem.stock)}, with a kerf of {shown(problem.kerf)}."
    )
