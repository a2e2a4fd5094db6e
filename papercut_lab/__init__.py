"""Industrial cutting and scheduling by branch-and-price in SCIP."""

from .cutting import Cut, CuttingPlan, CuttingStock, Item, Stock
from .errors import InputError
from .files import read, write
from .leftovers import Leftovers, LeftoverStock
from .result import Progress, Result, Verdict
from .solving import check, example, solve

__version__ = "0.1.0"
__all__ = [
    "Cut",
    "CuttingPlan",
    "CuttingStock",
    "InputError",
    "Item",
    "LeftoverStock",
    "Leftovers",
    "Progress",
    "Result",
    "Stock",
    "Verdict",
    "check",
    "example",
    "read",
    "solve",
    "write",
]
