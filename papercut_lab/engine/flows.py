"""What to branch on: sums over patterns that must be whole, and that pricing can respect.

Branching on a pattern's own variable would not do: told to use less of it, the LP would ask for
the very same pattern again.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from .master import Source

WHOLE = 1e-6
LARGE = 100


@dataclass(frozen=True)
class Bars:
    """The number of bars cut from one source, or from all of them if `source` is None."""

    source: int | None


@dataclass(frozen=True)
class Pieces:
    """The number of copies of one piece cut from one source."""

    source: int
    piece: int


@dataclass(frozen=True)
class Pair:
    """The number of a source's patterns that hold both pieces, or with `split`, just one."""

    source: int
    piece: int
    other: int
    split: bool = False


@dataclass(frozen=True)
class Arc:
    """The number of bars of a source on which a copy of `piece` starts at position `start`.

    Where a bar's pieces or kinds are limited, an arc is all `count` copies of the piece, and
    `tally` is how many of each came before it. Any path of such arcs keeps to the limits.
    """

    source: int
    piece: int
    start: int
    count: int = 1
    tally: tuple[int, int] = (0, 0)

    def __repr__(self) -> str:
        plain = self.count == 1 and not any(self.tally)
        more = "" if plain else f", count={self.count}, tally={self.tally}"
        return f"Arc(source={self.source}, piece={self.piece}, start={self.start}{more})"

    def end(self, source: Source) -> tuple[int, tuple[int, int]]:
        pieces, kinds = self.tally
        tally = pieces + self.count * bool(source.most_pieces), kinds + bool(source.most_kinds)
        return self.start + self.count * source.pieces[self.piece].length, tally


@dataclass(frozen=True)
class Triple:
    """The number of pairs that the bars hold of these three pieces. A cut limits it."""

    pieces: tuple[int, int, int]
    source = None


Flow = Bars | Pieces | Pair | Arc
Sum = Flow | Triple
"""What a row of a node may limit."""

BranchingFunction = Callable[[Mapping[Flow, float]], Flow]
"""Is given every fractional flow with its value, and returns the one to branch on."""


def distance_to_whole(value: float) -> float:
    return abs(value - round(value))


def choose_flow(fractional: Mapping[Flow, float]) -> Flow:
    """Our branching function: bars, then pieces, then arcs, each as near a half as there is.

    Large flows of pieces and arcs come last: the LP can shift one of many at no cost, for ever.
    """

    def rank(flow: Flow) -> tuple[int, bool, float]:
        nearness = -round(distance_to_whole(fractional[flow]), 6)
        if isinstance(flow, Bars):
            return 0, flow.source is not None, nearness
        return 1 + (fractional[flow] > LARGE), isinstance(flow, Arc), nearness

    return min(fractional, key=rank)
