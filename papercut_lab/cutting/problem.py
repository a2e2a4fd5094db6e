"""The cutting stock problem and its plan."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from ..errors import unknown
from ..exact import Count, Exact, NotNegative, Positive, shown
from ..schema import Name, Named, Record, with_names

MOST_POSITIONS = 2**61  # two of them still add up in 64 bits


class Item(Named):
    """`demand` pieces of one length."""

    length: Positive
    demand: Count = 1
    material: Name | None = None


class Stock(Named):
    """A kind of bar. By default it costs its length, and is `available` without limit.

    A `remnant` is already on the rack, so by default there is one, and it costs nothing.
    """

    length: Positive
    cost: NotNegative | None = None
    available: Count | None = None
    material: Name | None = None
    remnant: bool | None = None

    @property
    def price(self) -> Exact:
        return self.cost if self.cost is not None else 0 if self.remnant else self.length


def named_stock(stock: tuple[Stock, ...]) -> tuple[Stock, ...]:
    single = (bar.remnant and bar.available is None for bar in stock)
    pairs = zip(stock, single, strict=True)
    stock = with_names([bar.replace(available=1) if one else bar for bar, one in pairs], "S")
    unpriced = [bar.name for bar in stock if bar.cost is None and bar.price]
    if unpriced and any(bar.cost is not None for bar in stock):
        raise ValueError(
            f"{unpriced[0]!r} has no cost, but other stock has. Give every bar a cost, "
            "or give none to use the least material"
        )
    return stock


def require_exact_arithmetic(lengths: Mapping[str, Exact], bar: Exact, kerf: Exact) -> None:
    """Refuse lengths, given by name, that are too fine to count along this bar."""
    if (bar + kerf) * math.lcm(*(x.denominator for x in lengths.values())) >= MOST_POSITIONS:
        finest = max(lengths, key=lambda name: lengths[name].denominator)
        raise ValueError(
            f"{finest} is {shown(lengths[finest])}, which has too many digits to be cut "
            f"exactly from a bar of {shown(bar)}. Round it"
        )


class BarProblem(Record):
    """What the families that cut `items` from bars of `stock` have in common.

    Each cut between two pieces eats `kerf`. Each bar loses `trim_start` and `trim_end` at its ends.
    """

    items: tuple[Item, ...]
    stock: tuple[Stock, ...]
    kerf: NotNegative = 0
    trim_start: NotNegative = 0
    trim_end: NotNegative = 0
    unit: Name | None = None

    @field_validator("items")
    @classmethod
    def _name_items(cls, items: tuple[Item, ...]) -> tuple[Item, ...]:
        return with_names(items, "P")

    @field_validator("stock")
    @classmethod
    def _name_stock(cls, stock: tuple[Stock, ...]) -> tuple[Stock, ...]:
        return named_stock(stock)

    @model_validator(mode="after")
    def _fits_the_arithmetic(self) -> Self:
        require_exact_arithmetic(self._lengths(), max(bar.length for bar in self.stock), self.kerf)
        return self

    @model_validator(mode="after")
    def _materials_agree(self) -> Self:
        if len(({i.material for i in self.items} | {b.material for b in self.stock}) - {None}) > 1:
            raise ValueError("this kind of problem cuts one material. Make a problem for each")
        return self

    def _lengths(self) -> dict[str, Exact]:
        """Every length in the problem, by a name for messages."""
        return {
            "kerf": self.kerf,
            "trim_start": self.trim_start,
            "trim_end": self.trim_end,
            **{f"the length of item {item.name!r}": item.length for item in self.items},
            **{f"the length of stock {bar.name!r}": bar.length for bar in self.stock},
        }


class CuttingStock(BarProblem):
    """Cut exactly the `items` from the `stock`, at the least cost, under a shop's rules.

    `max_pieces` and `max_lengths` are for one bar, and `max_surplus` is a percentage of each
    demand. With `partial`, as much is cut as the stock allows. See docs/cutting.md.
    """

    max_pieces: Count | None = None
    max_lengths: Count | None = None
    max_surplus: NotNegative | None = None
    prefer: Literal["patterns", "offcut"] | None = None
    partial: bool | None = None

    @field_validator("max_pieces", "max_lengths")
    @classmethod
    def _at_least_one(cls, count: int | None) -> int | None:
        if count == 0:
            raise ValueError("must be 1 or more. For no limit, leave it out")
        return count

    @field_validator("prefer", mode="before")
    @classmethod
    def _known_preference(cls, prefer: Any) -> Any:
        if prefer not in (None, "patterns", "offcut"):
            raise ValueError(unknown("preference", prefer, ["patterns", "offcut"]))
        return prefer

    @field_validator("stock")
    @classmethod
    def _share_out(cls, stock: tuple[Stock, ...], info: ValidationInfo) -> tuple[Stock, ...]:
        """Stock of no material is to be had in each."""
        materials = [m for m in dict.fromkeys(i.material for i in info.data.get("items", ())) if m]
        bars = []
        for bar in stock:
            if bar.material or not materials:
                bars.append(bar)
            elif len(materials) == 1:
                bars.append(bar.replace(material=materials[0]))
            elif bar.available is None:
                bars += [bar.replace(name=f"{bar.name} {m}", material=m) for m in materials]
            else:
                raise ValueError(f"{bar.name!r} is limited, so it must say which material it is")
        return with_names(bars, "S")

    @model_validator(mode="after")
    def _materials_agree(self) -> Self:
        bare = [item.name for item in self.items if item.material is None]
        if bare and (len(bare) < len(self.items) or len({b.material for b in self.stock}) > 1):
            raise ValueError(f"item {bare[0]!r} has no material, but other items or stock have")
        return self

    @property
    def goals(self) -> tuple[str, ...]:
        """The totals that are minimised, in turn."""
        last = {"patterns": ("patterns",), "offcut": ("spent",), None: ()}[self.prefer]
        return ("uncut",) * bool(self.partial) + ("cost", *last)

    def most_of(self, item: Item) -> int:
        return item.demand * (100 + (self.max_surplus or 0)) // 100


class Cut(Record):
    """Cut `times` bars of the named stock alike, into so many `pieces` of each named item."""

    stock: Name
    times: Count = 1
    pieces: dict[Name, Count]


class CuttingPlan(Record):
    cuts: tuple[Cut, ...]
