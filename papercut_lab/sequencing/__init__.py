"""Putting lots in order on a machine that loses time at every change of product."""

from .generator import generate, paper_table
from .problem import SequencePlan, Sequencing, Timing, Tonnage

__all__ = ["SequencePlan", "Sequencing", "Timing", "Tonnage", "generate", "paper_table"]
