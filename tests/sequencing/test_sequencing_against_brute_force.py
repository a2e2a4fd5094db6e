"""Sequencing: every method and both extensions against exhaustive search, on seeded problems."""

import functools
import itertools
import math
import random

import numpy as np
import pytest

import papercut_lab as pl
from brute_force import sequencing as brute
from optima import assert_exact
from papercut_lab.core.clock import Clock
from papercut_lab.engine.subgradient import ascend
from papercut_lab.sequencing import generate, repeats, tours
from papercut_lab.sequencing.due_dates import beam_search
from papercut_lab.sequencing.formulations import FORMULATIONS, Formulation
from papercut_lab.sequencing.graph import Graph
from papercut_lab.sequencing.relaxation import CutLP
from papercut_lab.sequencing.reordering import reordered
from papercut_lab.sequencing.steps import lateness_measure, steps_of

EXTENSIONS = list(itertools.product([False, True], repeat=2))


@functools.cache
def solved(dates=False, split=False):
    problems = [brute.random_problem(seed, dates=dates, split=split) for seed in range(70)]
    return [(problem, brute.optimum(problem)) for problem in problems]


@pytest.mark.parametrize("heuristics", [True, False])
@pytest.mark.parametrize(("dates", "split"), EXTENSIONS)
def test_the_default_is_exact(dates, split, heuristics):
    assert_exact(solved(dates, split), heuristics=heuristics)
    assert 0 < sum(optimum == math.inf for _, optimum in solved(dates, split)) < 40


@pytest.mark.parametrize("method", FORMULATIONS)
def test_each_of_the_papers_models_is_exact(method):
    assert_exact(solved(), method=method)


@pytest.mark.parametrize(("dates", "split"), EXTENSIONS)
def test_nearest_neighbour_claims_no_more_than_is_true(dates, split):
    results = [(pl.solve(p, method="nearest-neighbour"), best) for p, best in solved(dates, split)]
    for result, optimum in results:
        assert (
            (result.bound or 0)
            <= optimum
            <= (math.inf if result.plan is None else result.objective)
        )
        assert result.status != "infeasible" or optimum == math.inf
    assert sum(result.plan is not None for result, _ in results) > 25


def dated(split):
    for problem, optimum in solved(dates=True, split=split):
        if optimum < math.inf and pl.solve(problem).plan.sequence:
            graph = Graph(problem, [lateness_measure(problem)])
            yield graph, steps_of(graph), graph.costs.inside(optimum)


@pytest.mark.parametrize("cells", [repeats.CELLS, 40])
@pytest.mark.parametrize("split", [False, True])
def test_any_prices_and_any_tick_give_a_true_bound(monkeypatch, split, cells):
    monkeypatch.setattr(repeats, "CELLS", cells)
    rng = np.random.default_rng(0)
    for graph, steps, optimum in dated(split):
        relaxed = repeats.Repeats(graph, steps, Clock().flag)
        prices = rng.uniform(0, optimum, len(relaxed.no_prices()))
        prices[0] = 0
        *_, best = ascend(relaxed.at, prices, lambda aim=optimum + 5: aim, patience=3)
        for outlook in relaxed.at(prices)[0], best:
            _, bound = beam_search(steps, graph.cost, outlook, 1, math.inf, Clock())
            assert max(bound, outlook.bound) <= optimum + 1e-6


def test_the_local_search_alone_finds_the_optimum_of_a_small_list():
    found = []
    for graph, steps, optimum in dated(split=False):
        first = pl.solve(graph.problem.replace(timing=None)).plan.sequence
        names = [graph.name(node) for node in range(len(graph))]
        walk = reordered(
            steps, graph.cost, np.array([0, *map(names.index, first)]), 50, 0, Clock().flag
        )
        cost = pl.check(graph.problem, graph.plan(walk)).exact_cost
        found.append(graph.costs.inside(cost) == pytest.approx(optimum))
    assert len(found) > 30 and all(found)


@functools.cache
def clustered():
    """Nearly symmetric tables of eleven products, on which the LP is often fractional."""
    cases = []
    for seed in range(25):
        rng, barred = random.Random(seed), (0, 0, 0.6)[seed % 3]
        spots = [(rng.randint(0, 60), rng.randint(0, 60)) for _ in range(11)]
        minutes = [
            [
                None if rng.random() < barred else round(math.dist(a, b)) + rng.randint(0, 12)
                for b in spots
            ]
            for a in spots
        ]
        problem = pl.Sequencing(products=list(range(11)), changeover=minutes, cyclic=True)
        cases.append((problem, brute.held_karp(minutes)))
    return cases


@pytest.mark.parametrize(("core", "heuristics"), [(12, True), (12, False), (1, False)])
def test_the_tree_is_exact_however_few_arcs_it_starts_with(monkeypatch, core, heuristics):
    monkeypatch.setattr(tours, "CORE", core)
    assert_exact(clustered(), heuristics=heuristics)
    assert any("nodes" in pl.solve(p, heuristics=heuristics).details for p, _ in clustered())


def test_the_lp_bounds_come_in_order_and_the_strongest_is_that_of_the_cuts():
    strictly = 0
    for seed in range(12):
        graph = Graph(generate(seed, products=8, most=1).replace(cyclic=seed % 2 == 0))
        mtz, flow, claus = (
            Formulation(graph, name, Clock()).relax().lp_bound for name in FORMULATIONS
        )
        *_, last = CutLP(graph, Clock()).rounds()
        assert mtz <= flow + 1e-5 and flow <= claus + 1e-5
        assert claus == pytest.approx(last.bound * graph.costs.unit)
        strictly += mtz + 1e-3 < flow < claus - 1e-3
    assert strictly >= 3
