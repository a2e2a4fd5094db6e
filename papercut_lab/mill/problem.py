"""The problem of planning a paper mill's jumbos, reels and sheets together, and its plan."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ValidationInfo, field_validator, model_validator

from ..core.errors import unknown
from ..core.exact import Count, NotNegative, Positive, common_measure
from ..core.family import Family, Problem
from ..core.records import MOST_FAULTS, Name, Named, Record, with_names
from ..core.run import NEARLY

MOST_PERIODS, MOST_POSITIONS = 400, 50_000_000


def _listed(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return value if isinstance(value, list | tuple) else (value,)


Amounts = Annotated[tuple[NotNegative, ...], BeforeValidator(_listed)]
Counts = Annotated[tuple[Count, ...], BeforeValidator(_listed)]
"""One number for each period, or a single one for them all."""


def at(series: tuple[Any, ...], period: int) -> Any:
    """Periods count from 0 here."""
    return series[period if len(series) > 1 else 0]


class Grammage(Named):
    """A paper of `gsm` grams a square metre, whose jumbos and reels are `length` metres long.

    Waste costs so much for a centimetre of a jumbo's width, and for a square metre of a reel.
    """

    gsm: Positive
    length: Positive
    slitting_waste_cost: Amounts = (0,)
    sheeting_waste_cost: Amounts = (0,)


class Paper(Named):
    """Its `width` is in centimetres. A kilogram left after a period pays `holding_cost`."""

    grammage: Name
    width: Positive
    demand: Counts = (0,)
    holding_cost: Amounts = (0,)
    stock: Count = 0


class Jumbo(Paper):
    """What one paper machine makes of one grammage."""

    cost: Amounts = (0,)
    minutes: Positive
    setup_cost: Amounts = (0,)
    setup_minutes: NotNegative = 0


class Reel(Paper):
    """One with no demand is an intermediate reel."""


class Sheet(Paper):
    """Its `length`, in centimetres, runs along the reel. Its periods are the sub-periods."""

    length: Positive


class Operation(Record):
    """A `machine` can cut this jumbo or reel. Each pattern that it runs in a period is a set-up."""

    machine: Name
    cuts: Name
    minutes: Positive
    setup_cost: Amounts = (0,)
    setup_minutes: NotNegative = 0


class Mill(Problem["Mill", "MillPlan"]):
    """Meet the demand for jumbos, reels and sheets at the least cost. See docs/mill.md.

    Sheets are planned over the `sub_periods` of the first period. The three capacities are minutes,
    of all the phase's machines together.
    """

    periods: Count
    sub_periods: Count = 1
    grammages: tuple[Grammage, ...]
    jumbos: tuple[Jumbo, ...]
    reels: tuple[Reel, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    operations: tuple[Operation, ...] = ()
    making_capacity: Amounts
    slitting_capacity: Amounts = (0,)
    sheeting_capacity: Amounts = (0,)
    trimming: bool = True
    intermediate_reels: bool = True
    exact_demand: bool = False

    @field_validator("periods", "sub_periods")
    @classmethod
    def _some(cls, count: int) -> int:
        if not 1 <= count <= MOST_PERIODS:
            raise ValueError(f"must be from 1 to {MOST_PERIODS}, not {count}")
        return count

    @field_validator("grammages", "jumbos", "reels", "sheets")
    @classmethod
    def _name(cls, entries: tuple[Named, ...], info: ValidationInfo) -> tuple[Named, ...]:
        field = info.field_name or ""
        needed = field in ("grammages", "jumbos")
        return with_names(entries, field[0].upper()) if entries or needed else ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if faults := [*self._name_faults(), *self._series_faults()] or list(self._size_faults()):
            raise ValueError("\n".join(faults[:MOST_FAULTS]))
        return self

    @property
    def papers(self) -> tuple[Paper, ...]:
        return (*self.jumbos, *self.reels, *self.sheets)

    def _name_faults(self) -> Iterator[str]:
        grammages = [g.name for g in self.grammages]
        rolls = [p.name for p in (*self.jumbos, *self.reels)]
        for name, count in Counter(paper.name for paper in self.papers).items():
            if count > 1:
                yield f"the name {name!r} is used by {count} jumbos, reels or sheets."
        for paper in self.papers:
            if paper.grammage not in grammages:
                yield f"{paper.name!r}: {unknown('grammage', paper.grammage, grammages)}"
        for (machine, roll), count in Counter((o.machine, o.cuts) for o in self.operations).items():
            if roll not in rolls:
                yield f"operations, {machine!r}: {unknown('jumbo or reel', roll, rolls)}"
            if count > 1:
                yield f"operations: {machine!r} cuts {roll!r} in {count} entries."

    def _series_faults(self) -> Iterator[str]:
        reels = {reel.name for reel in self.reels}
        for owner in self, *self.grammages, *self.papers, *self.operations:
            short = isinstance(owner, Sheet) or getattr(owner, "cuts", None) in reels
            for field, series in owner:
                if field.endswith(("cost", "demand", "capacity")) and isinstance(series, tuple):
                    span = "sub_periods" if short or field.startswith("sheeting") else "periods"
                    if len(series) not in (1, getattr(self, span)):
                        name = getattr(owner, "name", None) or getattr(owner, "machine", None)
                        place = f"{name!r}, {field}" if name else field
                        count = getattr(self, span)
                        yield f"{place}: has {len(series)} numbers, but {span} is {count}."

    def _size_faults(self) -> Iterator[str]:
        across = common_measure(p.width for p in (*self.reels, *self.sheets))
        along = common_measure(sheet.length for sheet in self.sheets)
        if max(p.width for p in self.papers) / across > MOST_POSITIONS / 50:
            yield "The widths have too many digits to be cut exactly. Round them."
        if self.sheets and max(100 * g.length for g in self.grammages) / along > MOST_POSITIONS:
            yield "The sheets' lengths have too many digits for reels so long. Round them."


class Making(Record):
    """Periods count from 1."""

    period: Count
    jumbo: Name
    times: Count


class Slitting(Record):
    """`times` jumbos, each slit into these `reels`."""

    period: Count
    machine: Name
    jumbo: Name
    times: Count
    reels: dict[Name, Count]


class Lane(Record):
    """`count` strips of this `width` along the whole reel, each cut across into these `sheets`."""

    width: Positive
    count: Count = 1
    sheets: dict[Name, Count]


class Sheeting(Record):
    """`times` reels, each cut into these `strips`."""

    sub_period: Count
    machine: Name
    reel: Name
    times: Count
    strips: tuple[Lane, ...]


class MillPlan(Record):
    making: tuple[Making, ...] = ()
    slitting: tuple[Slitting, ...] = ()
    sheeting: tuple[Sheeting, ...] = ()


PRICES = (
    *(f"{papers}.holding_cost" for papers in ("jumbos", "reels", "sheets")),
    "jumbos.cost",
    "jumbos.setup_cost",
    "operations.setup_cost",
    "grammages.slitting_waste_cost",
    "grammages.sheeting_waste_cost",
)
Mill.family = Family("mill", Mill, MillPlan, PRICES, NEARLY)
