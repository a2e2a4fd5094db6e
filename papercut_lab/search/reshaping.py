"""New masters from old ones. Sources and pieces keep their numbers."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..engine.master import Feeds, Master, Pattern, Piece, Row, Solution, Variable, column_of


class Total(NamedTuple):
    """A sum that is whole in any plan: of the patterns of some sources, or of one piece in them."""

    weights: Mapping[int, int]  # by source
    piece: int | None = None

    def of(self, pattern: Pattern) -> int:
        count = 1 if self.piece is None else dict(pattern.counts).get(self.piece, 0)
        return count * self.weights.get(pattern.source, 0)


def remainder(master: Master, kept: Mapping[Pattern, int], values: Sequence[float]) -> Master:
    """What is left to cut once `kept` is cut, with the plain variables at `values` and gone."""
    columns: list[tuple[Feeds, float]] = [
        (column_of(master.sources, pattern).feeds, n) for pattern, n in kept.items()
    ]
    columns += [(v.feeds, x) for v, x in zip(master.variables, values, strict=True) if x]
    fed = [0.0] * len(master.rows)
    for feeds, times in columns:
        for row, amount in feeds.items():
            fed[row] += times * amount
    rows = [
        Row(row.name, row.lower - done, row.upper - done, row.implied)
        for row, done in zip(master.rows, fed, strict=True)
    ]
    return Master(rows, master.sources, step=master.step)


def with_rounding(master: Master, *, thorough: bool = False) -> Master:
    """The same whole solutions and a tighter LP, where one piece can feed a row several units.

    Take a row that pieces alone must fill to b. No piece need count for more than b. And for any
    whole d, with r the remainder of b / d, mixed-integer rounding gives the valid row

        sum over the pieces cut of  floor(k / d) + min(k mod d, r) / r  >=  ceil(b / d),

    where k is what the piece feeds. At the root, the largest k is the d that matters. A `thorough`
    model has a row for every k, which pays deep in a tree.
    """
    lists = {id(source.pieces): source.pieces for source in master.sources}
    others = {row for variable in master.variables for row in variable.feeds}
    others |= {row for source in master.sources for row in source.feeds}
    amounts: dict[int, set[float]] = defaultdict(set)
    for piece in (piece for pieces in lists.values() for piece in pieces):
        for row, amount in piece.feeds.items():
            amounts[row].add(amount)
            if len(piece.feeds) > 1 or amount <= 0 or master.rows[row].upper < math.inf:
                others.add(row)
    rows, rounded = list(master.rows), defaultdict(list)
    for row, ks in amounts.items():
        need = rows[row].lower
        for d in sorted(ks) if thorough else [max(ks)]:
            if row not in others and need > d and need % d:
                rounded[row].append((len(rows), d, need % d))
                rows.append(Row(f"{rows[row].name} by {d}", math.ceil(need / d), implied=True))

    def tightened(piece: Piece) -> Piece:
        if len(piece.feeds) != 1 or not others.isdisjoint(piece.feeds):
            return piece
        ((row, k),) = piece.feeds.items()
        need = max(0, rows[row].lower)
        feeds = {row: min(k, need)} if need else {}
        feeds |= {new: k // d + min(k % d, r) / r for new, d, r in rounded[row]}
        limit = min(piece.limit, math.ceil(need / k))
        return Piece(piece.name, piece.length, limit, feeds, piece.cost)

    lists = {key: [tightened(piece) for piece in pieces] for key, pieces in lists.items()}
    sources = [replace(source, pieces=lists[id(source.pieces)]) for source in master.sources]
    return Master(rows, sources, master.variables, master.step)


def with_totals(master: Master, totals: Sequence[Total]) -> Master:
    """Each total becomes a whole-number variable, after the others. Patterns outrank pieces."""
    rows, sources, variables = list(master.rows), list(master.sources), list(master.variables)
    for weights, i in totals:
        row, most = len(rows), 0.0
        for s, amount in weights.items():
            source = sources[s]
            most += amount * source.bars * (1 if i is None else source.pieces[i].limit)
            if i is None:
                sources[s] = replace(source, feeds={**source.feeds, row: amount})
            else:
                pieces = list(source.pieces)
                pieces[i] = replace(pieces[i], feeds={**pieces[i].feeds, row: amount})
                sources[s] = replace(source, pieces=pieces)
        rows.append(Row(f"total {row}", 0, 0))
        variables.append(Variable(f"total {row}", 0, {row: -1}, 0, most, True, int(i is None)))
    return Master(rows, sources, variables, master.step)


def totalled(solution: Solution, totals: Sequence[Total]) -> Solution:
    """The solution as one of `with_totals`."""
    sums = [sum(total.of(p) * n for p, n in solution.patterns.items()) for total in totals]
    return Solution(solution.patterns, [*solution.values, *sums])


def within_limits(master: Master, pattern: Pattern) -> Pattern:
    """The pattern without the pieces that this master has no use for. It may be empty."""
    pieces = master.sources[pattern.source].pieces
    counts = ((i, min(n, pieces[i].limit)) for i, n in pattern.counts if pieces[i].limit)
    return Pattern(pattern.source, tuple(counts))
