"""The cutting problem with usable leftovers."""

from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, field_validator, model_validator

from ..bars.problem import BarProblem, CuttingPlan, Stock, named_stock
from ..core.errors import unknown
from ..core.exact import Count, Exact, NotNegative, Number, Positive, shown
from ..core.family import Family
from ..core.records import Name

Goal = Literal["length", "loss", "leftovers"]
GOALS: tuple[Goal, ...] = ("length", "loss", "leftovers")
COSTS = ("loss_cost", "leftover_cost", "piece_cost", "surplus_cost", "compartment_cost")


class LeftoverStock(Stock):
    """A kind of bar, which may have windows of its own in place of the problem's.

    A `remnant` is a leftover of an earlier order. Bars in one `compartment` are fetched together.
    """

    max_loss: NotNegative | None = None
    min_leftover: Positive | None = None
    max_leftover: NotNegative | None = None
    compartment: Name | None = None

    @property
    def price(self) -> Exact:
        """A remnant is material too."""
        return self.length if self.cost is None else self.cost


class Windows(NamedTuple):
    """The offcuts allowed on one kind of bar. None means that the window has no such end."""

    max_loss: Exact | None
    min_leftover: Exact
    max_leftover: Exact | None


class Leftovers(BarProblem["Leftovers", CuttingPlan]):
    """Cutting stock in which every offcut is a loss, a leftover, or forbidden.

    An offcut from `min_leftover` (by default, the shortest item) to `max_leftover` is a leftover.
    A shorter one is a loss, allowed up to `max_loss`. Either costs are minimised, or `goals` in
    turn; with neither, the goals are length, loss and leftovers. See docs/leftovers.md.
    """

    stock: Annotated[tuple[LeftoverStock, ...], AfterValidator(named_stock)]
    max_loss: NotNegative | None = None
    min_leftover: Positive | None = None
    max_leftover: NotNegative | None = None
    max_new_leftovers: Count | None = None
    max_surplus: NotNegative = 0  # percent of each item's demand
    goals: tuple[Goal, ...] | None = None
    loss_cost: NotNegative | None = None  # for each unit of length
    leftover_cost: Number | None = None  # for each unit of length; a credit if negative
    surplus_cost: NotNegative | None = None  # for each unit of length
    piece_cost: NotNegative | None = None
    compartment_cost: NotNegative | None = None

    @field_validator("stock", mode="before")
    @classmethod
    def _accept_plain_stock(cls, stock: Any) -> Any:
        if isinstance(stock, list | tuple):
            return [dict(bar) if type(bar) is Stock else bar for bar in stock]
        return stock

    @field_validator("goals", mode="before")
    @classmethod
    def _known_goals(cls, goals: Any) -> Any:
        if isinstance(goals, list | tuple):
            if strangers := [goal for goal in goals if goal not in GOALS]:
                raise ValueError(unknown("goal", strangers[0], GOALS))
            if not goals or len(set(goals)) < len(goals):
                raise ValueError("must name at least one goal, and each only once")
        return goals

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.goals and (cost := self._a_cost()):
            raise ValueError(f"goals: give goals or costs, not both ({cost} is given)")
        settled = self.model_copy(update={"min_leftover": self.shortest_leftover})  # just once
        for bar in self.stock:
            max_loss, least, most = settled.windows(bar)
            if max_loss is not None and max_loss >= least:
                raise ValueError(
                    f"max_loss is {shown(max_loss)} for {bar.name!r}, but must be less than "
                    f"min_leftover, which is {shown(least)}"
                )
            if most and most < least:
                raise ValueError(
                    f"max_leftover is {shown(most)} for {bar.name!r}, which is less than "
                    f"min_leftover, {shown(least)}. To allow no leftover, give 0"
                )
        return self

    @property
    def ranked_goals(self) -> tuple[Goal, ...]:
        """The goals to minimise in turn, or none if the problem has costs."""
        return self.goals or (() if self._a_cost() else GOALS)

    @property
    def shortest_leftover(self) -> Exact:
        """`min_leftover` or its default, for the bars that have none of their own."""
        return self.min_leftover or min(item.length for item in self.items)

    def with_goals(self, *goals: Goal) -> Self:
        """The same problem with these goals, in place of its own goals or costs."""
        stock = [bar.replace(cost=None) for bar in self.stock]
        return self.replace(goals=goals, stock=stock, **dict.fromkeys(COSTS))

    def windows(self, bar: LeftoverStock) -> Windows:
        return Windows(
            self.max_loss if bar.max_loss is None else bar.max_loss,
            bar.min_leftover or self.shortest_leftover,
            self.max_leftover if bar.max_leftover is None else bar.max_leftover,
        )

    def _a_cost(self) -> str:
        given = [name for name in COSTS if getattr(self, name) is not None]
        return given[0] if given else "a stock's cost" * (self.stock[0].cost is not None)


Leftovers.family = Family("leftovers", Leftovers, CuttingPlan, ("stock.cost", *COSTS))
