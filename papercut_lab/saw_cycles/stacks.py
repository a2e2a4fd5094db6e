"""Putting any master problem on a saw that stacks its bars: model (8) to (10) of the paper.

Each source becomes one for every height k. Its pattern is one cycle, which takes k bars and gives k
of every piece, but pays for the set-up and for each stroke of the blade only once.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..engine.master import Feeds, Master, Pattern, Piece, Source
from ..engine.reshaping import Total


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

    def totals(self) -> list[Total]:
        """The bars of each stock, and the cycles that cut them."""
        bars: dict[int, dict[int, int]] = defaultdict(dict)
        for n, (s, k) in enumerate(self.kinds):
            bars[s][n] = k
        cycles = [dict.fromkeys(total, 1) for total in bars.values() if len(total) > 1]
        return [*bars.values(), *cycles]


def _stacked(pieces: Sequence[Piece], k: int, piece_cost: float) -> list[Piece]:
    return [
        Piece(p.name, p.length, math.ceil(p.limit / k), _times(p.feeds, k), k * p.cost + piece_cost)
        for p in pieces
    ]


def _times(feeds: Feeds, k: int) -> Feeds:
    return {row: k * amount for row, amount in feeds.items()}
