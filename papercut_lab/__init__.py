"""Industrial cutting and scheduling by branch-and-price in SCIP."""

from .cutting import Cut, CuttingPlan, CuttingStock, Item, Stock
from .errors import InputError
from .files import read, read_order, write
from .leftovers import Leftovers, LeftoverStock
from .mill import Mill
from .modes import Mode, Modes, Part, Product
from .result import Progress, Result, Verdict
from .saw_cycles import SawCycles
from .sequencing import Sequencing, Timing, Tonnage
from .solving import check, example, solve
from .strips import Coil, RollingMill, StripOrder, Strips, Trim
from .sweeping import sweep
from .tardiness import DueItem, Tardiness

__version__ = "0.1.0"
__all__ = [
    "Coil",
    "Cut",
    "CuttingPlan",
    "CuttingStock",
    "DueItem",
    "InputError",
    "Item",
    "LeftoverStock",
    "Leftovers",
    "Mill",
    "Mode",
    "Modes",
    "Part",
    "Product",
    "Progress",
    "Result",
    "RollingMill",
    "SawCycles",
    "Sequencing",
    "Stock",
    "StripOrder",
    "Strips",
    "Tardiness",
    "Timing",
    "Tonnage",
    "Trim",
    "Verdict",
    "check",
    "example",
    "read",
    "read_order",
    "solve",
    "sweep",
    "write",
]
