"""A paper mill that makes jumbos, slits them into reels, and cuts reels into sheets."""

from collections.abc import Callable, Mapping

from ..family import Family
from ..run import NEARLY
from .check import check
from .generator import generate
from .horizon import next_period, rolling_horizon
from .problem import Grammage, Jumbo, Mill, MillPlan, Operation, Reel, Sheet
from .report import rows, summary


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS, warm_up

    warm_up()
    return METHODS


FAMILY = Family(
    "mill",
    Mill,
    MillPlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    (
        "jumbos.cost",
        "jumbos.setup_cost",
        "operations.setup_cost",
        "jumbos.holding_cost",
        "reels.holding_cost",
        "sheets.holding_cost",
        "grammages.slitting_waste_cost",
        "grammages.sheeting_waste_cost",
    ),
    NEARLY,
)

__all__ = [
    "Grammage",
    "Jumbo",
    "Mill",
    "MillPlan",
    "Operation",
    "Reel",
    "Sheet",
    "generate",
    "next_period",
    "rolling_horizon",
]
