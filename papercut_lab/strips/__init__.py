"""Slitting steel coils, rolling them thinner, and slitting them again into strips for tubes."""

from .generator import generate, thesis_example, thesis_plan, tube_mill_example
from .problem import Coil, CoilUse, RollingMill, StripOrder, Strips, StripsPlan, SubCoil, Trim
from .refinement import fill_offcuts, refine, under_shop_rules
from .rolling import rolling_minutes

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
    "tube_mill_example",
    "under_shop_rules",
]
