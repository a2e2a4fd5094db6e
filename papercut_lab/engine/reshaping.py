"""New masters from old ones. Sources and pieces keep their numbers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from .master import Feeds, Master, Pattern, Piece, Row, Solution, Variable, column_of

Total = Mapping[int, int]
"""A sum over all patterns that is whole in any plan: source number -> what one pattern adds."""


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


def with_rounding(master: Master) -> Master:
    """The same whole solutions and a tighter LP, where one piece can feed a row several units.

    Take a row that pieces alone must fill to b, with at most K a piece. No piece need count for
    more than b. And with q = ceil(b / K) and r = b - K (q - 1), mixed-integer rounding gives

        sum over the pieces cut of  min(what the piece feeds, r) / r  >=  q.
    """
    lists = {id(source.pieces): source.pieces for source in master.sources}
    others = {row for variable in master.variables for row in variable.feeds}
    others |= {row for source in master.sources for row in source.feeds}
    largest: dict[int, float] = {}
    for piece in (piece for pieces in lists.values() for piece in pieces):
        for row, amount in piece.feeds.items():
            largest[row] = max(largest.get(row, 0), amount)
            if len(piece.feeds) > 1 or amount <= 0 or master.rows[row].upper < math.inf:
                others.add(row)
    rows, rounded = list(master.rows), {}
    for row, most in largest.items():
        need = rows[row].lower
        if row not in others and need > most and need % most:
            rounded[row] = len(rows), need % most
            rows.append(Row(f"{rows[row].name}, rounded", math.ceil(need / most), implied=True))

    def tightened(piece: Piece) -> Piece:
        if len(piece.feeds) != 1 or not others.isdisjoint(piece.feeds):
            return piece
        ((row, amount),) = piece.feeds.items()
        need = max(0, rows[row].lower)
        feeds = {row: min(amount, need)} if need else {}
        if row in rounded:
            feeds[rounded[row][0]] = min(1, amount / rounded[row][1])
        limit = min(piece.limit, math.ceil(need / amount))
        return Piece(piece.name, piece.length, limit, feeds, piece.cost)

    lists = {key: [tightened(piece) for piece in pieces] for key, pieces in lists.items()}
    sources = [replace(source, pieces=lists[id(source.pieces)]) for source in master.sources]
    return Master(rows, sources, master.variables, master.step)


def with_totals(master: Master, totals: Sequence[Total]) -> Master:
    """Each total becomes a whole-number variable, after the others, that is branched on first."""
    rows, sources, variables = list(master.rows), list(master.sources), list(master.variables)
    for total in totals:
        row, most = len(rows), sum(sources[s].bars * amount for s, amount in total.items())
        rows.append(Row(f"total {row}", 0, 0))
        variables.append(Variable(f"total {row}", 0, {row: -1}, 0, most, integer=True, priority=1))
        for s, amount in total.items():
            sources[s] = replace(sources[s], feeds={**sources[s].feeds, row: amount})
    return Master(rows, sources, variables, master.step)


def totalled(solution: Solution, totals: Sequence[Total]) -> Solution:
    """The solution as one of `with_totals`."""
    sums = [sum(t.get(p.source, 0) * n for p, n in solution.patterns.items()) for t in totals]
    return Solution(solution.patterns, [*solution.values, *sums])


def within_limits(master: Master, pattern: Pattern) -> Pattern:
    """The pattern without the pieces that this master has no use for. It may be empty."""
    pieces = master.sources[pattern.source].pieces
    counts = ((i, min(n, pieces[i].limit)) for i, n in pattern.counts if pieces[i].limit)
    return Pattern(pattern.source, tuple(counts))
