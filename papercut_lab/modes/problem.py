"""The cutting problem in which each product can be built in several ways, and its plan."""

from typing import Self

from pydantic import field_validator, model_validator

from ..cutting import Stock
from ..cutting.problem import named_stock, require_exact_arithmetic
from ..errors import unknown
from ..exact import Count, NotNegative, Positive
from ..saw_cycles.problem import Stack
from ..schema import MOST_FAULTS, Name, Named, Record, with_names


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
    modes: tuple[Mode, ...]

    @field_validator("modes")
    @classmethod
    def _name_modes(cls, modes: tuple[Mode, ...]) -> tuple[Mode, ...]:
        return with_names(modes, "M")


class Modes(Record):
    """Build the `products`, each in any mix of its modes, at the least cost.

    Each `stock` is one thickness of bar. With `max_stack`, `cycle_cost` or `piece_cost`, the bars
    are cut in saw cycles. See docs/modes.md.
    """

    stock: tuple[Stock, ...]
    products: tuple[Product, ...]
    kerf: NotNegative = 0
    trim_start: NotNegative = 0
    trim_end: NotNegative = 0
    max_stack: Stack = 1
    cycle_cost: NotNegative = 0
    piece_cost: NotNegative = 0

    @field_validator("stock")
    @classmethod
    def _name_stock(cls, stock: tuple[Stock, ...]) -> tuple[Stock, ...]:
        return named_stock(stock)

    @field_validator("products")
    @classmethod
    def _name_products(cls, products: tuple[Product, ...]) -> tuple[Product, ...]:
        return with_names(products, "P")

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
