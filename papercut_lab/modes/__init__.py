"""Cutting for products that can each be built from any of several bills of pieces."""

from .generator import generate
from .problem import Build, Lengths, Mode, ModeCut, Modes, ModesPlan, Part, Product

__all__ = [
    "Build",
    "Lengths",
    "Mode",
    "ModeCut",
    "Modes",
    "ModesPlan",
    "Part",
    "Product",
    "generate",
]
