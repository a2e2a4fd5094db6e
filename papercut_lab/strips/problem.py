"""The problem of slitting and rolling steel coils into strips, and its plan."""

from typing import Annotated, Literal, Self

from pydantic import field_validator, model_validator

from ..core.exact import Count, Exact, NotNegative, Positive, exact, require_exact_arithmetic, shown
from ..core.family import Family, Problem
from ..core.records import MOST_FAULTS, Name, Named, Record, named
from ..core.run import NEARLY


class Coil(Named):
    """Thickness and width are in millimetres, and weight in kilograms."""

    steel: Name
    thickness: Positive
    width: Positive
    weight: Positive
    price_per_kg: NotNegative = 1


class StripOrder(Named):
    """`weight` kilograms of strip in any of the `steels`, or with `one_steel` all in one."""

    steels: tuple[Name, ...]
    thickness: Positive
    width: Positive
    weight: NotNegative
    one_steel: bool = False
    surplus_cost: NotNegative = 0

    @field_validator("steels")
    @classmethod
    def _some(cls, steels: tuple[str, ...]) -> tuple[str, ...]:
        if not steels:
            raise ValueError("must name at least one steel")
        return tuple(dict.fromkeys(steels))


class Trim(Record):
    """What slitting loses at each edge of steel that is `up_to` this thick."""

    up_to: Positive
    trim: NotNegative


class RollingMill(Record):
    """The defaults are the thesis's mill. Speeds are in metres a minute."""

    min_width: NotNegative = 150
    max_width: Positive = 456
    max_reduction: Positive = exact("0.8")
    first_speed: Positive = 20
    middle_speed: Positive = 150
    last_speed: Positive = 20
    start_minutes: NotNegative = 10
    end_minutes: NotNegative = 10
    adjust_minutes: NotNegative = 5
    cost_per_minute: NotNegative = 10
    elongation: Literal["thesis", "volume"] = "thesis"

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min_width > self.max_width:
            raise ValueError(f"min_width is {shown(self.min_width)}, which is more than max_width")
        return self


class Strips(Problem["Strips", "StripsPlan"]):
    """Fill the `orders` from whole `coils`, at the least cost of steel and rolling.

    `model` says by whose rules: the shop's, or one of the thesis's. See docs/strips.md.
    """

    model: Literal["shop", "complete", "simplified", "relaxed"] = "shop"
    coils: Annotated[tuple[Coil, ...], named("C")]
    orders: Annotated[tuple[StripOrder, ...], named("O")]
    trims: tuple[Trim, ...] = ()
    rolling_mill: RollingMill = RollingMill()
    tolerance: NotNegative | None = None
    min_thickness_ratio: NotNegative = 0
    max_rolled_groups: Count | None = None
    max_strips: Count | None = None

    @field_validator("max_strips")
    @classmethod
    def _at_least_one(cls, count: int | None) -> int | None:
        if count == 0:
            raise ValueError("must be 1 or more. For no limit, leave it out")
        return count

    @field_validator("trims")
    @classmethod
    def _thinnest_first(cls, trims: tuple[Trim, ...]) -> tuple[Trim, ...]:
        if len({row.up_to for row in trims}) < len(trims):
            raise ValueError("two rows have the same up_to")
        return tuple(sorted(trims, key=lambda row: row.up_to))

    @field_validator("tolerance", "min_thickness_ratio")
    @classmethod
    def _a_share(cls, share: Exact | None) -> Exact | None:
        if share is not None and share > 1:
            raise ValueError(f"must be a share from 0 to 1, such as 0.1, not {shown(share)}")
        return share

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = [
            f"coil {coil.name!r} is {shown(coil.thickness)} thick, but trims has no row for that."
            for coil in self.coils
            if self.trims and coil.thickness > self.trims[-1].up_to
        ]
        if faults:
            raise ValueError("\n".join(faults[:MOST_FAULTS]))
        widths = {f"the width of order {order.name!r}": order.width for order in self.orders}
        widths |= {f"the trim up to {shown(row.up_to)}": row.trim for row in self.trims}
        require_exact_arithmetic(widths, max(coil.width for coil in self.coils), 0)
        return self

    def trim(self, thickness: Exact) -> Exact:
        """At one edge. A thickness between two rows takes the next row up."""
        return next((row.trim for row in self.trims if thickness <= row.up_to), 0)


class SubCoil(Record):
    """One part of a coil's first slitting, and the `strips` of its second, by order.

    The other fields follow from those, and may be left out. `width` includes its two trims.
    """

    strips: dict[Name, Count]
    thickness: Positive | None = None
    width: Positive | None = None
    passes: Count | None = None
    minutes: NotNegative | None = None


class CoilUse(Record):
    """All the `strips` of one coil, by order. Without `sub_coils`, the fewest are understood."""

    coil: Name
    strips: dict[Name, Count]
    sub_coils: tuple[SubCoil, ...] | None = None
    offcut: NotNegative | None = None


class Share(Record):
    """So much of a coil's width goes to the orders of one thickness, and not in whole strips."""

    coil: Name
    thickness: Positive
    width: NotNegative


class StripsPlan(Record):
    """`delivered` is kilograms by order. The relaxed model has only a `relaxation`."""

    coils: tuple[CoilUse, ...] = ()
    delivered: dict[Name, NotNegative] | None = None
    relaxation: tuple[Share, ...] | None = None


PRICES = ("coils.price_per_kg", "orders.surplus_cost", "rolling_mill.cost_per_minute")
Strips.family = Family("strips", Strips, StripsPlan, PRICES, NEARLY)
