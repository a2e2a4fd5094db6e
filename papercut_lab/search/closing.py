"""Closing a small gap: branch on the totals, and then list the patterns that could still help.

A solution costs at least the LP's bound plus the reduced costs of its patterns. So a pattern whose
reduced cost exceeds the gap is in no better one, and a MIP over the others settles the node
(Baldacci, Christofides and Mingozzi 2008). Over fewer of them, it still finds plans and bounds.
"""

import heapq
import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ..core.clock import Declined
from ..engine.diving import dive
from ..engine.flows import WHOLE, distance_to_whole
from ..engine.relaxation import Relaxation, Round
from ..engine.subproblem import Prices
from ..plugins.tree import DIVE_STEPS
from .listing import can_list, nearly_best
from .route import Search

PATTERNS, NODES, STEPS = 600, 100, 15  # of the MIP and of a dive, at a node's first visit
GROWTH, VISITS = 4, 4
SMALL_GAP = 0.05

Ranges = Sequence[tuple[float, float]]


def dive_and_close(search: Search) -> None:
    """Solve the LP and dive. List only if that leaves a small gap: a wide one rules nothing out."""
    relaxation = search.relax()
    for steps in (0, DIVE_STEPS):
        search.dive(relaxation, steps)
        if search.cost - search.bound <= SMALL_GAP * abs(search.bound) and can_list(search.master):
            return _close(search, relaxation)


def _close(search: Search, relaxation: Relaxation) -> None:
    """It branches on the plain variables that have a priority, and may leave the gap open.

    Every node has one visit before any has a second, longer one.
    """
    master, ticket = search.master, itertools.count()
    whole: Ranges = [(v.lower, v.upper) for v in master.variables]
    nodes = [(0, search.bound, next(ticket), whole)]
    while nodes and not search.closed:
        visits, bound, _, ranges = heapq.heappop(nodes)
        relaxation.restrict({}, ranges)
        if visits == VISITS or not (rounds := list(relaxation.rounds())):
            return
        last, children = rounds[-1], [ranges]
        if master.beats(bound := max(bound, master.round_up(last.bound)), search.cost):
            if math.isinf(last.value) or last.patterns:  # the simplex method gave up
                return
            if halves := _halves(relaxation, ranges):
                children = halves
            elif not nodes or (visits, bound) <= nodes[0][:2]:
                bound = max(bound, _visit(search, relaxation, ranges, last, GROWTH**visits))
                visits += 1
        for child in children if master.beats(bound, search.cost) else ():
            heapq.heappush(nodes, (visits, bound, next(ticket), child))
        search.prove(min([search.cost, *(node[1] for node in nodes)]))


def _halves(relaxation: Relaxation, ranges: Ranges) -> list[Ranges]:
    pairs = enumerate(zip(relaxation.master.variables, relaxation.uses()[1], strict=True))
    fractional = [
        (v.priority, distance_to_whole(x), j, x)
        for j, (v, x) in pairs
        if v.priority and distance_to_whole(x) > WHOLE
    ]
    if not fractional:
        return []
    *_, j, x = max(fractional)
    sides = (math.ceil(x), ranges[j][1]), (ranges[j][0], math.floor(x))
    return [[*ranges[:j], side, *ranges[j + 1 :]] for side in sides]


def _visit(
    search: Search, relaxation: Relaxation, ranges: Ranges, last: Round, effort: int
) -> float:
    """Look for better solutions in a node, and give a bound on those that may be left."""
    master, basis = search.master, relaxation.uses()[0]
    for solution in dive(relaxation, search.cost, effort * STEPS, ranges=ranges):
        search.offer(solution)
    if not master.beats(master.round_up(last.bound), search.cost):
        return last.bound
    gap = search.cost - last.bound
    patterns, slack = nearly_best(search.pricing, Prices(last.prices), gap, effort * PATTERNS)
    pairs = zip(master.variables, ranges, strict=True)
    narrowed = [replace(v, lower=lower, upper=upper) for v, (lower, upper) in pairs]
    part = Search(replace(master, variables=narrowed), search.clock, search.offer)
    part.cost = search.cost
    with suppress(Declined):
        part.solve_over(dict.fromkeys([*patterns, *basis]), complete=True, nodes=effort * NODES)
    margin = 1e-8 * abs(last.bound) + 0.01 * master.step  # for reduced costs a little below 0
    return min(part.bound, master.round_up(last.bound + slack - margin))
