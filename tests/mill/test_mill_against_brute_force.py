import itertools
import random

import numpy as np
import pytest

import papercut_lab as pl
from brute_force.mill import fillings, least_cost, sheet_counts, tiny_mill
from papercut_lab import mill
from papercut_lab.mill import bounding
from papercut_lab.mill.patterns import Roll, counts_of, unbounded
from papercut_lab.mill.plant import Plant
from papercut_lab.mill.runs import Runs


@pytest.mark.parametrize("seed", range(30))
def test_whole_plans(seed, monkeypatch):
    problem = tiny_mill(seed)
    best, result = least_cost(problem), pl.solve(problem)
    if best is None:
        assert result.status == "infeasible" and result.message
        return
    assert (result.status, result.objective) == ("optimal", pytest.approx(best, abs=1e-6))
    sequential, lp = (pl.solve(problem, method=m) for m in ("sequential", "column-generation"))
    assert sequential.plan is None or sequential.objective >= best - 1e-6
    assert lp.bound <= best + 1e-6
    assert lp.bound == pytest.approx(pl.solve(problem, method="full-lp").bound, abs=1e-5)

    monkeypatch.setattr(bounding, "MOST_LISTED", 0)  # as for a mill whose patterns are too many
    large = pl.solve(problem, patience=1)
    assert large.status != "infeasible" and lp.bound - 1e-6 <= large.bound <= best + 1e-6
    assert large.plan is None or large.objective >= best - 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_the_knapsack_at_long_and_short_lengths(seed):
    rng = np.random.default_rng(seed)
    for capacity in [*rng.integers(0, 60, 10), *rng.integers(60, 1500, 5)]:
        lengths = rng.integers(3, 40, 4)
        values = lengths * rng.choice([1, 1, 0.99, 0.8, -1], 4)
        best = [0.0]
        for room in range(1, capacity + 1):
            best.append(
                max(
                    [
                        best[-1],
                        *(
                            best[room - n] + v
                            for n, v in zip(lengths, values, strict=True)
                            if n <= room
                        ),
                    ]
                )
            )
        counts = unbounded(lengths, values, capacity)
        assert counts @ lengths <= capacity and counts @ values == pytest.approx(best[-1])


@pytest.mark.parametrize("seed", range(16))
def test_both_pricers_and_the_list_of_patterns(seed):
    problem = mill.generate(seed, category=2 + 4 * (seed % 2), sheets=3, length=1.6)
    plant, rng = Plant(problem), random.Random(seed)
    for i, roll in plant.rolls.items():
        width, products = plant.items[i].paper.width, [plant.items[p].paper for p in roll.lengths]
        if roll.width:
            every = sheet_counts(
                [(s.width, s.length) for s in products], width, 160, problem.trimming
            )
        else:
            every = fillings([reel.width for reel in products], width)
        every = set(filter(any, every))
        assert {tuple(counts_of(x)[p] for p in roll.lengths) for x in roll.every(10**5)} == every
        for _ in range(5):
            values = {p: rng.uniform(-0.3, 1) for p in roll.lengths}
            worth, layout = roll.best(values)
            assert tuple(counts_of(layout)[p] for p in roll.lengths) in every
            assert worth == pytest.approx(max(np.array(list(every)) @ list(values.values())))


@pytest.mark.parametrize("seed", range(5))
def test_a_cut_keeps_every_run_and_a_sum_of_runs_is_never_cut(seed):
    rng = np.random.default_rng(seed)
    counts = np.array([c for c in fillings(rng.integers(3, 9, 3).tolist(), 20) if any(c)])
    spans, most = np.array([(i, rng.integers(1, 12)) for i in range(3)]), 6
    runs, every = Runs([None] * 8, counts, spans, most), []
    for pattern, times in itertools.product(counts, range(1, most + 1)):
        made = times * pattern
        every.append([1, times, *made, *np.maximum(0, made - spans[:, 1])])
    every, cuts = np.array(every, float), 0
    for _ in range(20):
        point = every[rng.integers(len(every), size=3)].sum(axis=0)
        assert runs.cut(point) is None
        point[0] = 1  # three runs that pass as one
        if (weights := runs.cut(point)) is not None:
            assert (every @ weights).max() <= 0 < point @ weights
            cuts += 1
    assert cuts > 10


@pytest.mark.parametrize("seed", range(15))
def test_frames_bound_the_patterns_that_they_stand_for(seed, monkeypatch):
    problem, every = tiny_mill(seed), Roll.every
    monkeypatch.setattr(Roll, "every", lambda roll, n: None if roll.width else every(roll, n))
    best, result = least_cost(problem), pl.solve(problem, patience=1)
    assert result.plan is None if best is None else result.bound <= best + 1e-6
    assert result.plan is None or result.objective >= best - 1e-6
