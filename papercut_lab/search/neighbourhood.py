"""Large neighbourhood search: keep most of the best solution, and solve the rest anew.

The rest is a small problem of the same kind, with rounding rows of its own, so a dive on it sees
much more than the last steps of a dive on the whole did.
"""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from ..core.clock import Declined
from ..engine.master import Master, Pattern, Solution, Source
from .listing import all_if_few
from .reshaping import Total, remainder, with_rounding, within_limits
from .route import Search

NODES = 30  # in the first turn
MOST_LISTED, MIP_NODES = 250, 200  # for a MIP over every pattern
PATIENCE = 15  # neighbourhoods without a better solution, in the first turn
PLACES = (12, 45)  # how many different pieces the freed patterns hold between them
EXTRA = 2  # sources to try beyond those of the freed patterns
STEPS = 10  # of a dive


def improve_and_branch(
    search: Search,
    plain: Master,
    totals: Sequence[Total],
    own_step: Callable[[int], None] = lambda effort: None,
) -> None:
    """Take turns at the tree and at neighbourhoods, for longer each time, until the gap is closed.

    `plain` is the search's master before any `with_rounding`. Each turn opens with a family's
    `own_step`, which is told how many times the first turn's effort to spend. If the patterns are
    few, a short MIP over them all opens the first turn instead.
    """
    rng, listed = random.Random(0), all_if_few(search.master, MOST_LISTED, search.clock)
    for turn in itertools.count():
        if not search.closed and listed and not turn:
            with suppress(Declined):  # if its numbers are too large for SCIP, the tree remains
                known = search.best.patterns if search.best else ()
                patterns = dict.fromkeys([*listed, *known])
                search.solve_over(patterns, complete=True, nodes=MIP_NODES, totals=totals)
        elif not search.closed:
            own_step(3**turn)
        if search.closed:
            return
        search.branch_and_price(nodes=NODES * 3**turn, totals=totals, diving=not search.best)
        current, failures = search.best, 0
        while current and not search.closed and failures < PATIENCE * 2**turn:
            before = search.cost
            current = _neighbour(search, plain, current, rng) or current
            search.offer(current)
            failures = failures + 1 if search.cost == before else 0


def _neighbour(
    search: Search, plain: Master, solution: Solution, rng: random.Random
) -> Solution | None:
    """Another solution that costs no more, if a short dive finds one. Plain variables stay put."""
    patterns = sorted(solution.patterns, key=lambda _: rng.random())
    if not patterns:
        return None
    rows = _rows_of(plain.sources[patterns[0].source])
    related = [s for s, source in enumerate(plain.sources) if rows & _rows_of(source)]
    freed, places = Counter[Pattern](), rng.uniform(*PLACES)
    for pattern in patterns:
        if places > 0 and pattern.source in related:
            freed[pattern] = min(solution.patterns[pattern], 1 + (rng.random() < 0.5))
            places -= len(pattern.counts)
    kept = Counter(solution.patterns) - freed

    # Every source costs a knapsack a round, so only a few beyond those in use take part.
    chosen = {p.source for p in freed} | set(sorted(related, key=lambda _: rng.random())[:EXTRA])
    rest = remainder(plain, kept, solution.values)
    sources = [s if n in chosen else replace(s, pieces=()) for n, s in enumerate(rest.sources)]
    part = Search(with_rounding(replace(rest, sources=sources)), search.clock)
    part.cost = rest.cost(Solution(freed)) + rest.step
    part.pool = [p for p in (within_limits(part.master, p) for p in freed) if p.counts]
    part.relax_and_dive(steps=STEPS)
    return part.best and Solution(kept + Counter(part.best.patterns), solution.values)


def _rows_of(source: Source) -> set[int]:
    return {row for piece in source.pieces for row in piece.feeds}
