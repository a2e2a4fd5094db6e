"""Due dates, saw cycles and modes: every method against exhaustive search, on seeded problems."""

import functools
import math

import numpy as np
import pytest

import papercut_lab as pl
from brute_force import operations as brute
from optima import assert_exact
from papercut_lab.catalogue import FAMILIES
from papercut_lab.tardiness import pool_bound, tree
from papercut_lab.tardiness.model import BatchModel

KINDS = {
    "tardiness": (brute.random_tardiness, brute.tardiness_optimum),
    "saw_cycles": (brute.random_saw, brute.saw_optimum),
    "modes": (brute.random_modes, brute.modes_optimum),
}
OTHERS = {
    "tardiness": ["root-mip", "earliest-due-date", "least-material"],
    "saw_cycles": ["root-mip", "factory-rule", "full-cycles"],
    "modes": ["root-mip", "cheapest-mode"],
}


@functools.cache
def solved(kind):
    make, optimum = KINDS[kind]
    return [(problem := make(seed), optimum(problem)) for seed in range(60)]


@pytest.mark.parametrize("heuristics", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_the_default_is_exact(kind, heuristics):
    assert_exact(solved(kind), heuristics=heuristics)
    assert 0 < sum(optimum == math.inf for _, optimum in solved(kind)) < 30


@pytest.mark.parametrize(("kind", "method"), [(k, m) for k in OTHERS for m in OTHERS[k]])
def test_other_methods_claim_no_more_than_is_true(kind, method):
    assert list(FAMILIES[kind].methods)[1:] == OTHERS[kind]
    planned = 0
    for seed, (problem, optimum) in enumerate(solved(kind)):
        result = pl.solve(problem, method=method)
        planned += result.plan is not None
        assert (result.bound or 0) <= optimum, seed
        assert result.status != "infeasible" or optimum == math.inf, seed
        assert result.objective >= optimum if result.plan else result.message, seed
    assert planned >= 30


def test_the_tree_is_exact_without_its_dynamic_programmes(monkeypatch):
    monkeypatch.setattr(tree, "MOST_ITEMS", 0)
    monkeypatch.setattr(pool_bound, "MOST_WORK", 0)
    assert_exact(solved("tardiness"), heuristics=False)


def test_the_tree_is_exact_with_prices_that_fall_with_time(monkeypatch):
    monkeypatch.setattr(pool_bound, "_spells", lambda *_: 3)
    assert_exact(solved("tardiness"), heuristics=False)


@pytest.mark.parametrize(("pool", "positions"), [(1, 1000), (2, 7), (24, 1000)])
def test_the_pool_bound_holds_at_any_prices(monkeypatch, pool, positions):
    monkeypatch.setattr(pool_bound, "POOL", pool)
    monkeypatch.setattr(pool_bound, "POSITIONS", positions)
    monkeypatch.setattr(pool_bound, "_spells", lambda *_: 3)
    rng, sharp = np.random.default_rng(0), 0
    for problem, optimum in solved("tardiness"):
        model = BatchModel(problem)
        if optimum < math.inf and model.items:
            cost = model.costs.inside(optimum - model.overdue)
            guess = rng.normal() * model.shop.prices.sum()
            *_, tables = pool_bound.improving(model.shop, guess, lambda c=cost: 1.1 * c + 1)
            assert tables.bound <= cost + 1e-9
            shop, size = model.shop, len(model.items)
            worth, rewards = guess * rng.normal(size=(3, size)), guess * rng.normal(size=size)
            falling, most = -np.sort(-worth, axis=0), int(shop.demands.sum())
            anyhow, *_ = pool_bound.evaluate(shop, falling, rewards, min(pool, most), most)
            assert anyhow.bound <= cost + 1e-9
            sharp += tables.bound > 0.9 * cost
    assert sharp >= 10
