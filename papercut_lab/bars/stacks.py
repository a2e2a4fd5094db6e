"""Putting any master problem on a saw that stacks its bars: model (8) to (10) of the paper.

Each source becomes one for every height k. Its pattern is one cycle, which takes k bars and gives k
of every piece, but pays for the set-up and for each stroke of the blade only once.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..engine.master import Feeds, Master, Pattern, Piece, Source
from ..search.reshaping import Total

SMALL = 120  # items times heights


class Stacks:
    """Source number n of `master` is `kinds[n]`: a source of the flat master, and a height."""

    def __init__(self, flat: Master, max_stack: int, cycle_cost: float, piece_cost: float) -> None:
        self._flat = flat
        self.kinds: list[tuple[int, int]] = []
        sources, lists = [], dict[tuple[int, int], list[Piece]]()
        for s, source in enumerate(flat.sources):
            most = max((piece.limit for piece in source.pieces), default=1)
            for k in range(int(min(max_stack, most, source.bars)), 0, -1):
                if (key := (id(source.pieces), k)) not in lists:
                    lists[key] = _stacked(source.pieces, k, piece_cost)
                name = f"{k}-high {source.name}" if max_stack > 1 else source.name
                cost, feeds = k * source.cost + cycle_cost, _times(source.feeds, k)
                sources.append(
                    replace(source, name=name, pieces=lists[key], cost=cost, feeds=feeds)
                )
                self.kinds.append((s, k))
        self.master = Master(flat.rows, sources, flat.variables, flat.step)

    @property
    def heights(self) -> list[int]:
        return [k for _, k in self.kinds]

    def full_only(self) -> Master:
        """The tallest stack of each flat source, with any pattern. It has the same LP value.

        One cycle k high costs no less than k / K cycles K high, which give the same pieces.
        """
        sources: list[Source] = []
        for source, (s, _) in zip(self.master.sources, self.kinds, strict=True):
            if s == len(sources):
                pairs = zip(source.pieces, self._flat.sources[s].pieces, strict=True)
                pieces = [replace(piece, limit=flat.limit) for piece, flat in pairs]
                sources.append(replace(source, pieces=pieces))
        return replace(self.master, sources=sources)

    def at_every_height(self, flat: Iterable[Pattern]) -> list[Pattern]:
        kinds = list(enumerate(self.kinds))
        return [Pattern(n, p.counts) for p in flat for n, (s, _) in kinds if s == p.source]

    @property
    def small(self) -> bool:
        """Is a proof within reach? Then rows that speed up the tree are worth their cost."""
        return sum(len(source.pieces) for source in self.master.sources) <= SMALL

    def totals(self) -> list[Total]:
        """What to branch on first: each stock's bars and cycles.

        If the model is small, also its cycles from each height up, and each item's strokes.
        """
        totals = []
        for s, flat in enumerate(self._flat.sources):
            heights = {n: k for n, (stock, k) in enumerate(self.kinds) if stock == s}
            totals.append(Total(heights))
            for lowest in range(1, len(heights) if self.small else min(2, len(heights))):
                totals.append(Total({n: 1 for n, k in heights.items() if k >= lowest}))
            if self.small and len(heights) > 1:
                totals += [Total(dict.fromkeys(heights, 1), i) for i in range(len(flat.pieces))]
        return totals


def _stacked(pieces: Sequence[Piece], k: int, piece_cost: float) -> list[Piece]:
    return [
        Piece(p.name, p.length, math.ceil(p.limit / k), _times(p.feeds, k), k * p.cost + piece_cost)
        for p in pieces
    ]


def _times(feeds: Feeds, k: int) -> Feeds:
    return {row: k * amount for row, amount in feeds.items()}
