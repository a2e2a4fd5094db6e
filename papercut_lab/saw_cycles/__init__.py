"""Cutting on a saw that takes a stack of bars at once, and whose every cycle costs money."""

from .generator import generate
from .problem import SawCycles, SawPlan, StackedCut

__all__ = ["SawCycles", "SawPlan", "StackedCut", "generate"]
