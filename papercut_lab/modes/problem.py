"""The cutting problem in which each product can be built in several ways, and its plan."""

from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from ..bars.problem import Stack, Stock, named_stock
from ..core.errors import unknown
from ..core.exact import Count, NotNegative, Positive, require_exact_arithmetic
from ..core.family import Family, Problem
from ..core.records import MOST_FAULTS, Name, Named, Record, named


class Part(Record):
    """`count` pieces of one length, cut from the named stock."""

    stock: Name
    length: Positive
    count: Count = 1


class Mode(Named):
    """One way to build a product: the `pieces` that one of it takes."""

    pieces: tuple[Part, ...]


class Product(Named):
    demand: Count = 1
    modes: Annotated[tuple[Mode, ...], named("M")]


class Modes(Problem["Modes", "ModesPlan"]):
    """Build the `products`, each in any mix of its modes, at the least cost.

    Each `stock` is one thickness of bar. With `max_stack`, `cycle_cost` or `piece_cost`, the bars
    are cut in saw cycles. See docs/modes.md.
    """

    stock: Annotated[tuple[Stock, ...], AfterValidator(named_stock)]
    products: Annotated[tuple[Product, ...], named("P")]
    kerf: NotNegative = 0
    trim_start: NotNegative = 0
    trim_end: NotNegative = 0
    max_stack: Stack = 1
    cycle_cost: NotNegative = 0
    piece_cost: NotNegative = 0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        lengths = {
            bar.name: {"kerf": self.kerf, "trim_start": self.trim_start, "trim_end": self.trim_end}
            for bar in self.stock
        }
        faults = []
        for product in self.products:
            for mode in product.modes:
                for number, part in enumerate(mode.pieces, 1):
                    place = f"piece {number} of mode {mode.name!r} of product {product.name!r}"
                    if part.stock in lengths:
                        lengths[part.stock][f"the length of {place}"] = part.length
                    else:
                        faults.append(f"{place}: {unknown('stock', part.stock, lengths)}")
        if faults:
            raise ValueError("\n".join(faults[:MOST_FAULTS]))
        for bar in self.stock:
            own = {f"the length of stock {bar.name!r}": bar.length}
            require_exact_arithmetic(lengths[bar.name] | own, bar.length, self.kerf)
        return self


class Build(Record):
    """Build `count` of a product in one of its modes."""

    product: Name
    mode: Name
    count: Count


class Lengths(Record):
    """`count` pieces of one length on a bar."""

    length: Positive
    count: Count = 1


class ModeCut(Record):
    """`times` cycles, each of which cuts `stack` bars of the named stock into these pieces."""

    stock: Name
    times: Count = 1
    stack: Count = 1
    pieces: tuple[Lengths, ...]


class ModesPlan(Record):
    builds: tuple[Build, ...]
    cuts: tuple[ModeCut, ...]


PRICES = ("stock.cost", "cycle_cost", "piece_cost")
Modes.family = Family("modes", Modes, ModesPlan, PRICES)
