"""A paper mill that makes jumbos, slits them into reels, and cuts reels into sheets."""

from .generator import generate
from .horizon import next_period, rolling_horizon
from .problem import Grammage, Jumbo, Mill, MillPlan, Operation, Reel, Sheet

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
