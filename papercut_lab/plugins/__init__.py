"""PySCIPOpt plugins that make a model of your own a branch-and-price model. See docs/plugins.md."""

from ..engine.flows import Arc, Bars, Pieces
from ..engine.master import Pattern, Piece, Source
from .branching import FlowBranching
from .diving import Diving
from .pricer import PatternPricer
from .recorder import TraceRecorder
from .subtours import Subtours

__all__ = [
    "Arc",
    "Bars",
    "Diving",
    "FlowBranching",
    "Pattern",
    "PatternPricer",
    "Piece",
    "Pieces",
    "Source",
    "Subtours",
    "TraceRecorder",
]
