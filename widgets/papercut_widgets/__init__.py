"""The interactive labs of the course."""

from .column_generation import ColumnGenerationLab
from .cutting import CuttingLab
from .leftovers import LeftoversLab
from .packing import PackingGame
from .rack import RackLab
from .search_tree import SearchTreeLab

__all__ = [
    "ColumnGenerationLab",
    "CuttingLab",
    "LeftoversLab",
    "PackingGame",
    "RackLab",
    "SearchTreeLab",
]
