"""First-fit decreasing."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction

from ..engine.master import Pattern, Solution
from .model import PatternModel


def first_fit_decreasing(
    model: PatternModel,
    begun: Mapping[Pattern, int] | None = None,
    shorten: Callable[[Pattern], Pattern] = lambda pattern: pattern,
    partial: bool = False,
) -> Solution | None:
    """Put each piece, longest first, on the first bar with room. None if the stock runs out.

    Filling one bar at a time gives the same plan, and lets a bar be repeated in one step. Where
    there is a choice of stock, the bar that is cheapest for what it holds is taken. Patterns in
    `begun` count as already cut. `shorten` may take pieces off a filled bar, even all of them.
    A `partial` plan passes over the pieces for which no stock is left.
    """
    owed = list(model.demands)
    left = [sum(owed) if bar.available is None else bar.available for bar in model.stock]
    patterns: Counter[Pattern] = Counter()

    def cut(pattern: Pattern, times: int) -> None:
        patterns[pattern] += times
        left[pattern.source] -= times
        for i, count in pattern.counts:
            owed[i] = max(0, owed[i] - times * count)

    def fill(s: int) -> tuple[Fraction, Pattern]:
        room, counts, at = model.capacities[s], [], 0
        places, kinds = (most or room for most in model.most)
        while (at := bisect_left(open_, -room, at, key=lambda i: -model.lengths[i])) < len(open_):
            i = open_[at]
            counts.append((i, count := min(owed[i], room // model.lengths[i], places)))
            room, places, at = room - count * model.lengths[i], places - count, at + 1
            if not places or len(counts) == kinds:
                break
        pattern = shorten(Pattern(s, tuple(counts)))
        filled = sum(model.lengths[i] * count for i, count in pattern.counts)
        return Fraction(model.stock[s].price, filled or 1), pattern

    for pattern, times in (begun or {}).items():
        cut(pattern, times)
    open_ = [i for i, n in enumerate(owed) if n]
    while open_:
        longest = model.lengths[open_[0]]
        bars = [
            fill(s) for s, room in enumerate(model.capacities) if left[s] > 0 and room >= longest
        ]
        if not (bars := [(rate, pattern) for rate, pattern in bars if pattern.counts]):
            if not partial:
                return None
            del open_[0]
            continue
        _, pattern = min(bars)
        cut(pattern, min(left[pattern.source], *(owed[i] // n for i, n in pattern.counts)))
        for i, _ in pattern.counts:
            if not owed[i]:
                del open_[bisect_left(open_, i)]
    return Solution(patterns) if min(left, default=0) >= 0 else None
