"""The interactive labs of the course."""

from .column_generation import ColumnGenerationLab
from .cutting import CuttingLab
from .packing import PackingGame
from .search_tree import SearchTreeLab

__all__ = ["ColumnGenerationLab", "CuttingLab", "PackingGame", "SearchTreeLab"]
