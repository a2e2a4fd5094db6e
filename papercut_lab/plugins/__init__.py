"""Branch-and-price for a model of your own, whole or as PySCIPOpt plugins. See docs/plugins.md."""

from ..engine.blocks import Block
from ..engine.flows import Arc, Bars, Pieces
from ..engine.master import Pattern, Piece, Source
from .blocks import branch_and_price
from .branching import FlowBranching
from .diving import Diving
from .pricer import PatternPricer
from .recorder import TraceRecorder
from .subset_rows import SubsetRows
from .subtours import Subtours

__all__ = [
    "Arc",
    "Bars",
    "Block",
    "Diving",
    "FlowBranching",
    "Pattern",
    "PatternPricer",
    "Piece",
    "Pieces",
    "Source",
    "SubsetRows",
    "Subtours",
    "TraceRecorder",
    "branch_and_price",
]
