"""The problem of putting lots in order on one machine, and its plan."""

from collections import Counter
from typing import Annotated, Any, Self

from pydantic import (
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from ..core.errors import unknown
from ..core.exact import (
    LARGEST,
    Count,
    Exact,
    NotNegative,
    Number,
    Positive,
    exact,
    for_json,
    shown,
)
from ..core.family import Family, Problem
from ..core.records import MOST_FAULTS, Name, Record
from ..core.words import counted

MOST_PRODUCTS, MOST_LOTS = 2000, 1_000_000


def _table(rows: Any) -> tuple[tuple[Exact | None, ...], ...]:
    """Checked by hand, since a table may have a million cells."""
    rows = rows.tolist() if hasattr(rows, "tolist") else rows
    if not isinstance(rows, list | tuple) or not all(isinstance(r, list | tuple) for r in rows):
        raise ValueError("must be a list of rows, each a list of minutes")
    if max([len(rows), *map(len, rows)]) > MOST_PRODUCTS:
        raise ValueError(f"must have at most {MOST_PRODUCTS} rows and columns")
    faults = []

    def cell(value: object, i: int, j: int) -> Exact | None:
        try:
            if (minutes := None if value is None else exact(value)) and minutes < 0:
                raise ValueError(f"must be 0 or more, not {shown(minutes)}")
        except ValueError as cause:
            faults.append(f"row {i}, column {j}: {cause}.")
            return None
        return minutes

    table = tuple(
        tuple(
            x if type(x) is int and 0 <= x <= LARGEST else cell(x, i, j)
            for j, x in enumerate(row, 1)
        )
        for i, row in enumerate(rows, 1)
    )
    if faults:
        raise ValueError("\n".join(faults[:MOST_FAULTS]))
    return table


Table = Annotated[
    tuple[tuple[Exact | None, ...], ...],
    PlainValidator(_table),
    PlainSerializer(
        lambda rows: [[x and for_json(x) for x in row] for row in rows], return_type=object
    ),
    WithJsonSchema({"type": "array", "items": {"type": "array"}}),
]


class Timing(Record):
    """How long each lot of a product runs, and when the product is due, in minutes from now.

    `due` is for its last lot; `lots_due` has a date for each lot instead. A minute late costs as
    much as `weight` minutes of changeover.
    """

    minutes: NotNegative = 0
    minutes_per_tonne: NotNegative | None = None
    due: Number | None = None
    lots_due: tuple[Number | None, ...] | None = None
    weight: NotNegative = 1

    @model_validator(mode="after")
    def _one_kind_of_date(self) -> Self:
        if self.due is not None and self.lots_due is not None:
            raise ValueError("give due or lots_due, not both")
        return self


class Tonnage(Record):
    """So many `tonnes` of a product, to be split into lots of `least` to `greatest`."""

    tonnes: NotNegative
    least: Positive
    greatest: Positive

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.least > self.greatest:
            raise ValueError(f"least is {shown(self.least)}, which is more than greatest")
        return self


class Sequencing(Problem["Sequencing", "SequencePlan"]):
    """Run the lots one after another, in the least minutes of changeover (and cost of lateness).

    changeover[i][j] is the time from product i to product j, or None if that is forbidden. Two lots
    of one product can meet only if the diagonal has a time. See docs/sequencing.md.
    """

    products: tuple[Name, ...]
    changeover: Table
    lots: dict[Name, Count] | None = None
    cyclic: bool = False
    current: Name | None = None
    timing: dict[Name, Timing] | None = None
    tonnage: dict[Name, Tonnage] | None = None

    @field_validator("products")
    @classmethod
    def _distinct(cls, products: tuple[str, ...]) -> tuple[str, ...]:
        if not 1 <= len(products) <= MOST_PRODUCTS:
            raise ValueError(f"must have from 1 to {MOST_PRODUCTS} entries, not {len(products)}")
        name, count = Counter(products).most_common(1)[0]
        if count > 1:
            raise ValueError(f"the name {name!r} is used {count} times, but must be unique")
        return products

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = self._shape_faults() + self._name_faults()
        if faults := faults or self._lot_faults():
            raise ValueError("\n".join(faults[:MOST_FAULTS]))
        return self

    def _shape_faults(self) -> list[str]:
        size = len(self.products)
        if len(self.changeover) != size:
            return [f"changeover: has {len(self.changeover)} rows for {size} products."]
        return [
            f"changeover, row {i} ({name!r}): has {len(row)} entries for {size} products."
            for i, (name, row) in enumerate(zip(self.products, self.changeover, strict=True), 1)
            if len(row) != size
        ]

    def _name_faults(self) -> list[str]:
        named: Any = {field: getattr(self, field) or () for field in ("lots", "timing", "tonnage")}
        named["current"], known = [] if self.current is None else [self.current], set(self.products)
        strangers = [(field, n) for field, names in named.items() for n in names if n not in known]
        return [f"{f}: {unknown('product', n, self.products)}" for f, n in strangers[:MOST_FAULTS]]

    def _lot_faults(self) -> list[str]:
        faults, split = [], self.tonnage or {}
        for name in split.keys() & (self.lots or {}).keys():
            faults.append(f"{name!r} has both lots and a tonnage. Give one or the other.")
        for name, timing in (self.timing or {}).items():
            if timing.minutes_per_tonne and name not in split:
                faults.append(f"timing, {name}: minutes_per_tonne needs a tonnage.")
            if timing.lots_due is None:
                continue
            if name in split:
                faults.append(f"timing, {name}: a tonnage takes one due date, and not lots_due.")
            elif len(timing.lots_due) != (lots := self.lot_range(name)[0]):
                dates = counted(len(timing.lots_due), "date")
                faults.append(f"timing, {name}: lots_due has {dates} for {counted(lots, 'lot')}.")
        if self.cyclic and (self.current is not None or self.has_due_dates):
            faults.append(
                "cyclic: a cycle has no start, so it takes no current product or due date."
            )
        if sum(max(self.lot_range(name)) for name in self.products) > MOST_LOTS:
            faults.append(f"There may be at most {MOST_LOTS:,} lots in all.")
        return faults

    @property
    def has_due_dates(self) -> bool:
        return any(t.due is not None or t.lots_due for t in (self.timing or {}).values())

    def lot_range(self, product: str) -> tuple[int, int]:
        """The fewest and the most lots of a product. With no lot list at all, each has one."""
        if split := (self.tonnage or {}).get(product):
            return -(-split.tonnes // split.greatest), split.tonnes // split.least
        count = 1 if self.lots is None and not self.tonnage else (self.lots or {}).get(product, 0)
        return count, count


class SequencePlan(Record):
    """The product of each lot, in order. `tonnes` has the weights of those that are split."""

    sequence: tuple[Name, ...]
    tonnes: tuple[Positive | None, ...] | None = None


Sequencing.family = Family("sequencing", Sequencing, SequencePlan, ("changeover", "timing.weight"))
