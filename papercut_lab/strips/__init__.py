"""Slitting steel coils, rolling them thinner, and slitting them again into strips for tubes."""

from collections.abc import Callable, Mapping

from ..family import Family
from ..run import NEARLY
from .check import check
from .generator import generate, thesis_example, thesis_plan
from .problem import Coil, CoilUse, RollingMill, StripOrder, Strips, StripsPlan, SubCoil, Trim
from .refinement import fill_offcuts, refine, under_shop_rules
from .report import rows, summary
from .rolling import rolling_minutes


def _methods() -> Mapping[str, Callable[..., None]]:
    from .methods import METHODS, warm_up

    warm_up()
    return METHODS


FAMILY = Family(
    "strips",
    Strips,
    StripsPlan,
    _methods,
    check,
    generate,
    summary,
    rows,
    ("coils.price_per_kg", "orders.surplus_cost", "rolling_mill.cost_per_minute"),
    NEARLY,
)

__all__ = [
    "Coil",
    "CoilUse",
    "RollingMill",
    "StripOrder",
    "Strips",
    "StripsPlan",
    "SubCoil",
    "Trim",
    "fill_offcuts",
    "generate",
    "refine",
    "rolling_minutes",
    "thesis_example",
    "thesis_plan",
    "under_shop_rules",
]
