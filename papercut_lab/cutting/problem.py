"""The cutting stock problem and its plan."""

from typing import Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from ..bars.problem import BarProblem, CuttingPlan, Item, Stock
from ..core.errors import unknown
from ..core.exact import Count, NotNegative, Positive
from ..core.family import Family
from ..core.records import with_names


class CuttingStock(BarProblem["CuttingStock", CuttingPlan]):
    """Cut exactly the `items` from the `stock`, at the least cost, under a shop's rules.

    `max_pieces` and `max_lengths` are for one bar, and `max_surplus` is a percentage of each
    demand. With `partial`, as much is cut as the stock allows. An offcut of `min_leftover` or
    more is reported as kept, which does not change the plan. `setup_cost` is paid once for each
    distinct cut. See docs/cutting.md.
    """

    max_pieces: Count | None = None
    max_lengths: Count | None = None
    max_surplus: NotNegative | None = None
    prefer: Literal["patterns", "offcut"] | None = None
    partial: bool | None = None
    min_leftover: Positive | None = None
    setup_cost: NotNegative | None = None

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

    @model_validator(mode="after")
    def _one_aim(self) -> Self:
        if self.setup_cost and self.prefer:
            raise ValueError("give setup_cost or prefer, but not both")
        return self

    @property
    def goals(self) -> tuple[str, ...]:
        """The totals that are minimised, in turn."""
        last = {"patterns": ("patterns",), "offcut": ("spent",), None: ()}[self.prefer]
        return ("uncut",) * bool(self.partial) + ("cost", *last)

    @property
    def limits(self) -> tuple[int | None, int | None]:
        return self.max_pieces, self.max_lengths

    def most_of(self, item: Item) -> int:
        return item.demand * (100 + (self.max_surplus or 0)) // 100


CuttingStock.family = Family("cutting", CuttingStock, CuttingPlan, ("stock.cost", "setup_cost"))
