"""Items, stock and cuts: the records that the bar-cutting families are made of."""

from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from ..core.exact import Count, Exact, NotNegative, Positive, require_exact_arithmetic
from ..core.family import PlanT, Problem, ProblemT
from ..core.records import Name, Named, Record, named, with_names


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


class BarProblem(Problem[ProblemT, PlanT]):
    """What the families that cut `items` from bars of `stock` have in common.

    Each cut between two pieces eats `kerf`. Each bar loses `trim_start` and `trim_end` at its ends.
    """

    items: Annotated[tuple[Item, ...], named("P")]
    stock: Annotated[tuple[Stock, ...], AfterValidator(named_stock)]
    kerf: NotNegative = 0
    trim_start: NotNegative = 0
    trim_end: NotNegative = 0
    unit: Name | None = None

    @model_validator(mode="after")
    def _fits_the_arithmetic(self) -> Self:
        require_exact_arithmetic(self._lengths(), max(bar.length for bar in self.stock), self.kerf)
        return self

    @model_validator(mode="after")
    def _materials_agree(self) -> Self:
        if len(({i.material for i in self.items} | {b.material for b in self.stock}) - {None}) > 1:
            raise ValueError("this kind of problem cuts one material. Make a problem for each")
        return self

    @property
    def limits(self) -> tuple[int | None, int | None]:
        """The most pieces, and different lengths, on one bar."""
        return None, None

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


TALLEST = 1000


def _stack(height: int) -> int:
    if not 1 <= height <= TALLEST:
        raise ValueError(f"must be from 1 to {TALLEST}, not {height}")
    return height


Stack = Annotated[Count, AfterValidator(_stack)]


LENGTHS = {"short": (50, 250), "mixed": (50, 650), "long": (250, 650)}
