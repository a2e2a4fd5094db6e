"""Cutting with usable leftovers: an offcut should be tiny, or long enough to use again."""

from .front import Front, front
from .generator import generate, generate_orders
from .problem import Leftovers, LeftoverStock
from .rack import RackHistory, run_rack
from .thesis_data import thesis_example, thesis_results

__all__ = [
    "Front",
    "LeftoverStock",
    "Leftovers",
    "RackHistory",
    "front",
    "generate",
    "generate_orders",
    "run_rack",
    "thesis_example",
    "thesis_results",
]
