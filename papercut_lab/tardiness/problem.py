"""The cutting problem with due dates."""

from typing import Annotated

from pydantic import field_validator

from ..bars.problem import BarProblem, CuttingPlan, Item
from ..core.exact import NotNegative, Number
from ..core.family import Family
from ..core.records import named


class DueItem(Item):
    """An item that costs `weight` for each unit of time by which its last piece is after `due`."""

    due: Number | None = None
    weight: NotNegative = 1


class Tardiness(BarProblem["Tardiness", CuttingPlan]):
    """Cut the items, one bar after another, at the least cost of bars and lateness.

    Time starts at 0, and each piece takes one unit. Pieces leave the saw when their bar is done.
    An item without a `due` is never late. See docs/tardiness.md.
    """

    items: Annotated[tuple[DueItem, ...], named("P")]

    @field_validator("items", mode="before")
    @classmethod
    def _accept_plain_items(cls, items: object) -> object:
        if isinstance(items, list | tuple):
            return [dict(item) if type(item) is Item else item for item in items]
        return items


Tardiness.family = Family("tardiness", Tardiness, CuttingPlan, ("stock.cost", "items.weight"))
