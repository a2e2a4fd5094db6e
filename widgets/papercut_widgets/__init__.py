"""The interactive labs of the course."""

from .blocks import BlocksLab
from .branching import BranchingGame
from .column_generation import ColumnGenerationLab
from .cuts import CutsLab
from .cutting import CuttingLab
from .dual_space import DualSpaceLab
from .duality import DualityLab
from .due_dates import DueDatesLab
from .formulations import FormulationsLab
from .hull import HullLab
from .leftovers import LeftoversLab
from .lots import SequencingGame
from .mill import MillLab
from .modes import ModesLab
from .packing import PackingGame
from .pairs import PairsGame
from .pricing import PricingGame
from .rack import RackLab
from .rounding import RoundingLab
from .saw_cycles import SawLab
from .search_tree import SearchTreeLab
from .strips import RollingLab, ToleranceLab
from .subtours import SubtourLab
from .tardiness import TardinessLab
from .workbench import Workbench

__all__ = [
    "BlocksLab",
    "BranchingGame",
    "ColumnGenerationLab",
    "CutsLab",
    "CuttingLab",
    "DualSpaceLab",
    "DualityLab",
    "DueDatesLab",
    "FormulationsLab",
    "HullLab",
    "LeftoversLab",
    "MillLab",
    "ModesLab",
    "PackingGame",
    "PairsGame",
    "PricingGame",
    "RackLab",
    "RollingLab",
    "RoundingLab",
    "SawLab",
    "SearchTreeLab",
    "SequencingGame",
    "SubtourLab",
    "TardinessLab",
    "ToleranceLab",
    "Workbench",
]
