"""Industrial cutting and scheduling by branch-and-price in SCIP."""

from .bars.problem import Cut, CuttingPlan, Item, Stock
from .catalogue import example
from .core.errors import InputError
from .core.family import Verdict, check
from .core.result import Progress, Result
from .core.solving import solve
from .cutting import CuttingStock
from .files import read, read_order, write
from .leftovers import Leftovers, LeftoverStock
from .mill import Mill
from .modes import Mode, Modes, Part, Product
from .saw_cycles import SawCycles
from .sequencing import Sequencing, Timing, Tonnage
from .strips import Coil, RollingMill, StripOrder, Strips, Trim
from .sweeps.studies import sweep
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
