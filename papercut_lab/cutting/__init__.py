"""Cutting stock: cut the ordered pieces from bars at the least cost."""

from ..bars.problem import Cut, CuttingPlan, Item, Stock
from .generator import generate
from .problem import CuttingStock

__all__ = ["Cut", "CuttingPlan", "CuttingStock", "Item", "Stock", "generate"]
