"""Cutting to due dates: bars cost money, and so does every unit of time that an item is late."""

from .generator import generate
from .problem import DueItem, Tardiness

__all__ = ["DueItem", "Tardiness", "generate"]
