"""The exercises of lesson 15."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence
from random import Random
from typing import Any

from .checking import PROGRAMME, Call, Exercise, Large, solutions
from .patterns import dot, every_pattern

Tolls = dict[tuple[int, ...], float]


def _pairs(counts: Sequence[int], three: Sequence[int]) -> int:
    return sum(counts[i] for i in three) // 2


def _worth(pattern: Sequence[int], prices: Sequence[float], tolls: Tolls) -> float:
    return dot(pattern, prices) - sum(x * _pairs(pattern, three) for three, x in tolls.items())


def _tolls(rng: Random, size: int, count: int) -> Tolls:
    threes = (tuple(sorted(rng.sample(range(size), 3))) for _ in range(count))
    return {three: rng.randint(5, 30) / 100 for three in threes}


def _subset_row(answer: Any, rng: Random) -> None:
    trials: list[Any] = [([(1, 1, 0), (1, 0, 0), (1, 1, 1)], [1, 1, 1], (0, 1, 2))]
    trials.append(([(2, 0, 0, 1), (1, 0, 0, 1), (2, 1, 1, 0)], [3, 1, 1, 4], (0, 1, 2)))
    for size in 4, 5, 6:
        patterns = [tuple(rng.choices(range(4), k=size)) for _ in range(4)]
        trials.append((patterns, rng.choices(range(3, 9), k=size), *_tolls(rng, size, 1)))
    for patterns, demands, three in trials:
        call = Call(answer, patterns, demands, three)
        coefficients, limit = call.pattern_and_number(len(patterns), "limit")
        for pattern, given in zip(patterns, coefficients, strict=True):
            held, pairs = sum(pattern[i] for i in three), _pairs(pattern, three)
            call.require(given == pairs, f"{pattern} holds {held} of those pieces. Pairs: {pairs}.")
        ordered = sum(demands[i] for i in three)
        call.require(limit == ordered // 2, f"The order has {ordered} of those pieces in all.")


def _tolled_worth(answer: Any, rng: Random) -> None:
    trials: list[Any] = [
        (pattern, [0.4, 0.3, 0.2], {(0, 1, 2): 0.25})
        for pattern in [(1, 1, 0), (1, 0, 0), (1, 1, 1), (2, 0, 0), (2, 1, 1)]
    ]
    for size in 4, 5, 6:
        prices = [rng.randint(1, 5) / 10 for _ in range(size)]
        trials.append((tuple(rng.choices(range(3), k=size)), prices, _tolls(rng, size, 3)))
    for pattern, prices, tolls in trials:
        call, right = Call(answer, pattern, prices, tolls), _worth(pattern, prices, tolls)
        earned = dot(pattern, prices)
        call.require(call.is_about(right), f"It earns {earned:.6g}, and pays {earned - right:.6g}.")


def _best_tolled(answer: Any, rng: Random) -> None:
    trials: list[Any] = [
        ([6, 5, 4], [0.5, 0.4, 0.3], [1, 1, 1], 11, {(0, 1, 2): toll}) for toll in (0.1, 0.6)
    ]
    trials.append(([3, 9, 9], [0.3, 0.5, 0.1], [3, 1, 1], 9, {(0, 1, 2): 0.35}))
    # The better way to fill 5 is the worse one to go on from.
    trials.append(([5, 5, 4, 9], [0.5, 0.4, 0.3, 0.1], [1] * 4, 9, {(0, 2, 3): 0.3}))
    for size in 4, 4, 5, 5, 6, 6, 7, 7, 24:
        lengths = rng.sample(range(8, 40) if size < 9 else range(5, 35), size)
        prices = [round(length / 100 + rng.uniform(-0.04, 0.04), 3) for length in lengths]
        limits, tolls = rng.choices([1, 1, 2], k=size), _tolls(rng, size, min(4, size - 2))
        trials.append((lengths, prices, limits, 100 if size < 9 else 160, tolls))
    for trial in trials:
        lengths, prices, limits, capacity, tolls = trial
        large = None
        if len(lengths) > 9:
            large = Large("a knapsack of 24 items", PROGRAMME, 4_000_000)
            best = solutions("lesson15")["best_tolled"](*trial)
        else:
            every = every_pattern(lengths, limits, capacity)
            best = max(every, key=lambda pattern: _worth(pattern, trial[1], trial[4]))
        call = Call(answer, *trial, large=large)
        counts = call.counts(len(lengths))
        filled, worth = dot(counts, lengths), _worth(counts, prices, tolls)
        call.require(filled <= capacity, f"This pattern is {filled} long; the bar is {capacity}.")
        call.require(all(map(int.__le__, counts, limits)), f"The limits are {limits}.")
        most = _worth(best, prices, tolls)
        call.require(
            worth >= most - 1e-9,
            f"After tolls it is worth {worth:.6g}, but {list(best)} is worth {most:.6g}.",
        )


def _mix(rng: Random, size: int) -> dict[tuple[int, ...], float]:
    """A mix of four plans, so that each piece is cut exactly once."""
    bars = Counter[tuple[int, ...]]()
    for tenths in 4, 3, 2, 1:
        left = rng.sample(range(size), size)
        while left:
            count = rng.randint(2, 3)
            bars[tuple(sorted(left[:count]))] += tenths
            left = left[count:]
    return {bar: tenths / 10 for bar, tenths in bars.items()}


def _with_triangle(bars: Mapping[tuple[int, ...], float], rng: Random) -> dict[Any, float]:
    """A mix of plans breaks no cut. So add three pieces that are cut in pairs too often."""
    size, share = 1 + max(map(max, bars)), rng.choice([0.4, 0.45, 0.5])
    more: dict[Any, float] = dict.fromkeys(itertools.combinations(range(size, size + 3), 2), share)
    more |= {(size + k,): round(1 - 2 * share, 2) for k in range(3) if share < 0.5}
    names = rng.sample(range(size + 3), size + 3)
    return {tuple(sorted(names[i] for i in bar)): x for bar, x in {**bars, **more}.items()}


def _most_broken(answer: Any, rng: Random) -> None:
    def pairs(bars: Mapping[tuple[int, ...], float], three: Any) -> float:
        return sum(x for bar, x in bars.items() if len(set(three) & set(bar)) >= 2)

    triangle = {(0, 1): 0.5, (0, 2): 0.5, (1, 2): 0.5}
    trials: list[Any] = [triangle, {(0, 1): 1.0, (2,): 1.0}, {(0, 1, 2): 1.0}, _mix(rng, 6)]
    trials += [_with_triangle(_with_triangle(_mix(rng, size), rng), rng) for size in (3, 4, 6, 200)]
    for bars in trials:
        size, large = 1 + max(map(max, bars)), None
        if size > 99:
            large = Large(f"{size} pieces", "a look at only those that share bars", 8_000_000)
            best = solutions("lesson15")["most_broken"](bars)
        else:
            best = max(itertools.combinations(range(size), 3), key=lambda t: pairs(bars, t))
        call, most = Call(answer, bars, large=large), pairs(bars, best)
        call.require(isinstance(call.answer, tuple | list | set), "It should be a tuple.")
        if most <= 1 + 1e-6:
            call.require(not call.answer, "No three pieces make more than 1 pair here.")
            continue
        three = [piece for piece in range(size) if piece in call.answer]
        call.require(len(three) == len(call.answer) == 3, f"Pieces {best} make {most:.6g} pairs.")
        made = pairs(bars, three)
        call.require(
            made >= most - 1e-9, f"They make {made:.6g} pairs, but {best} make {most:.6g}."
        )


EXERCISES = [
    Exercise(
        "subset_row",
        _subset_row,
        ["Add up a pattern's counts of the three items, and only then halve and round down."],
    ),
    Exercise(
        "tolled_worth",
        _tolled_worth,
        ["A pattern pays each cut's toll as often as its coefficient in that cut's row."],
    ),
    Exercise(
        "best_tolled",
        _best_tolled,
        [
            "Start from lesson 01's table. What else must you know of a part-filled bar, to tell "
            "what its next piece will pay?",
            "Let a key be (length filled, frozenset of the cuts in which it holds an odd number). "
            "A piece pays the tolls of its cuts that are in that set.",
            "Then each of the piece's cuts leaves the set if it was in, and joins it if not: "
            "`odd ^ own`.",
        ],
    ),
    Exercise(
        "most_broken",
        _most_broken,
        [
            "Two pieces are together on at most 1 bar. So in a broken cut, at least two of the "
            "three pairs are on some bar, and one piece shares a bar with both the others.",
            "For each piece, list its partners and its bars. Try the piece with every two of its "
            "partners, and look only at the bars that hold one of the three.",
        ],
    ),
]
