"""The cutting stock problem and its plan."""

import math
from collections.abc import Mapping
from typing import Self

from pydantic import field_validator, model_validator

from ..exact import Count, Exact, NotNegative, Positive, shown
from ..schema import Name, Named, Record, with_names

MOST_POSITIONS = 2**61  # two of them still add up in 64 bits


class Item(Named):
    """`demand` pieces of one length."""

    length: Positive
    demand: Count = 1


class Stock(Named):
    """A kind of bar. By default it costs its length, and is `available` without limit."""

    length: Positive
    cost: NotNegative | None = None
    available: Count | None = None

    @property
    def price(self) -> Exact:
        return self.length if self.cost is None else self.cost


def named_stock(stock: tuple[Stock, ...]) -> tuple[Stock, ...]:
    stock = with_names(stock, "S")
    unpriced = [bar.name for bar in stock if bar.cost is None]
    if 0 < len(unpriced) < len(stock):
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


class CuttingStock(Record):
    """Cut exactly the `items` from the `stock`, at the least cost.

    Each cut between two pieces eats `kerf`. Each bar loses `trim_start` and `trim_end` at its ends.
    """

    items: tuple[Item, ...]
    stock: tuple[Stock, ...]
    kerf: NotNegative = 0
    trim_start: NotNegative = 0
    trim_end: NotNegative = 0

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

    def _lengths(self) -> dict[str, Exact]:
        """Every length in the problem, by a name for messages."""
        return {
            "kerf": self.kerf,
            "trim_start": self.trim_start,
            "trim_end": self.trim_end,
            **{f"the length of item {item.name!r}": item.length for item in self.items},
            **{f"the length of stock {bar.name!r}": bar.length for bar in self.stock},
        }


class Cut(Record):
    """Cut `times` bars of the named stock alike, into so many `pieces` of each named item."""

    stock: Name
    times: Count = 1
    pieces: dict[Name, Count]


class CuttingPlan(Record):
    cuts: tuple[Cut, ...]
