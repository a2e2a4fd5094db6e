"""The interactive labs of the course."""

from .column_generation import ColumnGenerationLab
from .cutting import CuttingLab
from .leftovers import LeftoversLab
from .modes import ModesLab
from .packing import PackingGame
from .rack import RackLab
from .saw_cycles import SawLab
from .search_tree import SearchTreeLab
from .tardiness import TardinessLab

__all__ = [
    "ColumnGenerationLab",
    "CuttingLab",
    "LeftoversLab",
    "ModesLab",
    "PackingGame",
    "RackLab",
    "SawLab",
    "SearchTreeLab",
    "TardinessLab",
]
