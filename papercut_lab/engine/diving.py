"""Diving: fix some patterns, generate columns for what is left, and repeat until all is whole.

Backtracking is by limited discrepancy (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa 2019): a dive
that passes over the most promising choice may not make that choice later on.
"""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from .flows import WHOLE, distance_to_whole
from .master import Pattern, Solution
from .relaxation import Relaxation

CHOICES = 3


@dataclass(frozen=True)
class _Partial:
    """A plan in the making."""

    fixed: Counter[Pattern]
    ranges: Sequence[tuple[float, float]]
    taboo: frozenset[Pattern] = frozenset()


def dive(
    relaxation: Relaxation,
    cutoff: float = math.inf,
    steps: int = 0,
    start: Mapping[Pattern, int] | None = None,
    ranges: Sequence[tuple[float, float]] | None = None,
) -> Iterator[Solution]:
    """Yield ever cheaper solutions below `cutoff` that include the patterns of `start`.

    `ranges` narrows the plain variables. The first dive always runs to its end. Others begin until
    `steps` LPs have been solved.
    """
    master = relaxation.master
    first = _Partial(Counter(start or {}), ranges or [(v.lower, v.upper) for v in master.variables])
    waiting, ticket, spent = [(0, 0, 0, first)], itertools.count(1), 0
    while waiting and spent <= steps:
        discrepancies, depth, _, partial = heapq.heappop(waiting)
        while True:
            spent += 1
            relaxation.restrict(partial.fixed, partial.ranges)
            bound = max(relaxation.bounds(cutoff), default=math.inf)
            if not master.beats(bound, cutoff) or math.isinf(relaxation.value):
                break
            uses, values = relaxation.uses()
            choices = _choices(relaxation, partial, uses, values)
            if choices is None:
                whole = Counter({pattern: round(use) for pattern, use in uses.items()})
                pairs = zip(master.variables, values, strict=True)
                values = [round(x) if v.integer else x for v, x in pairs]
                solution = Solution(partial.fixed + whole, values)
                if master.beats(master.cost(solution), cutoff):
                    cutoff = master.cost(solution)
                    yield solution
            if not choices:
                break
            partial, depth = choices[0], depth + 1
            for rank, other in enumerate(choices[1:], 1):
                heapq.heappush(waiting, (discrepancies + rank, depth, next(ticket), other))


def _choices(
    relaxation: Relaxation, partial: _Partial, uses: Mapping[Pattern, float], values: list[float]
) -> list[_Partial] | None:
    """The next steps to try, best first, or None if the LP solution is already whole."""
    for j, (variable, x) in enumerate(zip(relaxation.master.variables, values, strict=True)):
        if variable.integer and distance_to_whole(x) > WHOLE:
            lower, upper = partial.ranges[j]
            sides = [(lower, math.floor(x)), (math.ceil(x), upper)]
            return [
                replace(partial, ranges=[*partial.ranges[:j], side, *partial.ranges[j + 1 :]])
                for side in (sides if x % 1 < 0.5 else sides[::-1])
            ]
    # Rounding noise grows with the numbers, so a huge solution is first cut down to size.
    bulk = Counter({p: int(use * (1 - 1e-6)) - 10 for p, use in uses.items() if use > 1e4})
    if bulk:
        return [replace(partial, fixed=partial.fixed + bulk)]
    if all(distance_to_whole(use) <= WHOLE for use in uses.values()):
        return None

    free = {pattern: use for pattern, use in uses.items() if pattern not in partial.taboo}
    floors = Counter({p: int(use + WHOLE) for p, use in free.items() if use + WHOLE >= 1})
    choices = [replace(partial, fixed=partial.fixed + floors)] if floors else []
    taboo = partial.taboo
    times = {pattern: max(1, round(use)) for pattern, use in free.items()}
    for pattern in sorted(free, key=lambda p: abs(times[p] - free[p]))[:CHOICES]:
        if not floors or distance_to_whole(free[pattern]) > WHOLE:
            fixed = partial.fixed + Counter({pattern: times[pattern]})
            choices.append(_Partial(fixed, partial.ranges, taboo))
        taboo |= {pattern}
    return choices
