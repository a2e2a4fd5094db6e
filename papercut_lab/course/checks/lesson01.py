"""The exercises of lesson 01."""

from collections.abc import Iterator
from random import Random
from typing import Any

from .checking import Call, Exercise, dot, every_pattern

Knapsack = tuple[list[int], list[float], list[int], int]


def _reduced_cost(answer: Any, rng: Random) -> None:
    for size, dearest in [(1, 1), (2, 4), (2, 1), (3, 4), (5, 4)]:
        pattern = tuple(rng.randint(2, 4) for _ in range(size))
        prices = [rng.randint(1, dearest) / 10 for _ in range(size)]
        call, worth = Call(answer, pattern, prices), dot(pattern, prices)
        call.require(call.is_about(1 - worth), f"The bar costs 1, and its pieces earn {worth:.6g}.")


def _bars_at_least(answer: Any, rng: Random) -> None:
    for size, dearest in [(1, 1), (2, 7), (2, 1), (3, 7), (4, 7)]:
        lengths = rng.sample(range(20, 60), size)
        demands = [rng.randint(5, 30) for _ in range(size)]
        prices = [rng.randint(1, dearest) / 10 for _ in range(size)]
        best = round(max(dot(p, prices) for p in every_pattern(lengths, [5] * size, 100)), 6)
        call, worth = Call(answer, demands, prices, best), dot(demands, prices)
        call.require(
            call.is_about(worth / best),
            f"The order is worth {worth:.6g}, and no bar carries more than {best}.",
        )


def _knapsacks(rng: Random) -> Iterator[Knapsack]:
    yield [3], [1.0], [5], 10
    yield [3], [1.0], [2], 10
    yield [5], [1.0], [3], 10
    yield [6, 5], [0.7, 0.5], [1, 2], 10  # the best value for its length is not in the best pattern
    yield [4, 3], [0.5, -0.1], [1, 2], 10
    for size in (2, 3, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6):
        lengths = sorted(rng.sample(range(9, 60), size), reverse=True)
        values = [round(length / 100 + rng.uniform(-0.1, 0.1), 2) for length in lengths]
        yield lengths, values, [rng.randint(0, 4) for _ in lengths], 100


def _judge_pattern(call: Call, knapsack: Knapsack, most: int) -> None:
    lengths, values, limits, capacity = knapsack
    counts = call.counts(len(lengths))
    filled, worth = dot(counts, lengths), dot(counts, values)
    call.require(filled <= capacity, f"This pattern is {filled} long; the bar is {capacity}.")
    for length, count, limit in zip(lengths, counts, limits, strict=True):
        call.require(count <= limit, f"It has {count} pieces of {length}; the limit is {limit}.")
    call.require(sum(counts) <= most, f"It has {sum(counts)} pieces; the shear allows {most}.")
    allowed = (p for p in every_pattern(lengths, limits, capacity) if sum(p) <= most)
    best = max(allowed, key=lambda pattern: dot(pattern, values))
    call.require(
        worth >= dot(best, values) - 1e-9,
        f"It is worth {worth:.6g}, but {list(best)} is worth {dot(best, values):.6g}.",
    )


def _best_pattern(answer: Any, rng: Random) -> None:
    for knapsack in _knapsacks(rng):
        _judge_pattern(Call(answer, *knapsack), knapsack, sum(knapsack[2]))


def _best_short_pattern(answer: Any, rng: Random) -> None:
    for knapsack in _knapsacks(rng):
        for most in (2, 3):
            _judge_pattern(Call(answer, *knapsack, most), knapsack, most)


EXERCISES = [
    Exercise(
        "reduced_cost",
        _reduced_cost,
        ["It is what the bar costs, less what its pieces earn at these prices."],
    ),
    Exercise(
        "bars_at_least",
        _bars_at_least,
        [
            "What is the whole order worth at these prices?",
            "All that worth has to leave the yard on bars, and none carries more than best_worth.",
        ],
    ),
    Exercise(
        "best_pattern",
        _best_pattern,
        [
            "Keep a dictionary from length filled to (worth, counts): the best way found to fill "
            "exactly that length. It starts as {0: (0, [0, 0, ...])}.",
            "Offer item i `limits[i]` times. Each time, try adding one piece to every entry.",
            "Loop over a copy, list(best.items()), or one offer could add the piece many times.",
        ],
    ),
    Exercise(
        "best_short_pattern",
        _best_short_pattern,
        [
            "The master problem does not change. Only the knapsack does.",
            "In the SCIP knapsack it is one more row. In the dynamic programme, the key becomes "
            "(length filled, number of pieces).",
        ],
    ),
]
