"""Every method against exhaustive search, on seeded random problems."""

import functools
import random
from collections import Counter

import pytest

import papercut_lab as pl
from brute_force.cutting import optimum, random_problem

# In the last five, the LP solver proves a node infeasible with a ray of reversed signs, and in the
# two before them a free bar in unlimited supply invites endless branching.
SEEDS = [*range(150), 816, 939, 600, 634, 774, 857, 1043]


@functools.cache
def trial(seed):
    problem = random_problem(seed)
    return problem, optimum(problem)


def assert_exact(seed, **options):
    problem, best = trial(seed)
    result = pl.solve(problem, **options)
    if best is None:
        assert (result.status, result.plan, result.bound) == ("infeasible", None, None), seed
        assert any(repr(item.name) in result.message for item in problem.items), seed
    else:
        assert (result.status, result.bound) == ("optimal", float(best)), seed
        assert pl.check(problem, result.plan).exact_cost == best, seed
    return result


def test_the_trials_cover_what_they_should():
    problems = [trial(seed) for seed in SEEDS]
    assert sum(best is None for _, best in problems) > 10
    solvable = [problem for problem, best in problems if best]
    assert sum(len(p.stock) > 1 and p.kerf > 0 for p in solvable) > 20
    assert sum(any(bar.available for bar in p.stock) for p in solvable) > 20


def test_the_default_method():
    for seed in SEEDS:
        assert_exact(seed)


def test_scip_alone_prices_columns_below_the_root():
    below = Counter()
    for seed in SEEDS:
        trace = assert_exact(seed, heuristics=False, trace=True).trace
        for node in trace.nodes.values() if trace else ():
            below.update(column.origin for column in node.columns if node.depth)
    assert below["pricing"] > 0
    assert below["Farkas pricing"] > 0


def test_any_choice_of_flow_is_exact():
    """A random rule branches on arcs, whose duals the knapsack has to respect."""
    for seed in SEEDS:
        rng = random.Random(seed)
        assert_exact(seed, heuristics=False, branching=lambda flows, rng=rng: rng.choice([*flows]))


@pytest.mark.parametrize("method", ["assignment", "all-patterns", "arc-flow"])
def test_the_other_exact_methods(method):
    for seed in SEEDS[:80]:
        assert_exact(seed, method=method)


@pytest.mark.parametrize("method", ["first-fit-decreasing", "rounded-lp", "root-mip"])
def test_heuristics_claim_no_more_than_is_true(method):
    for seed in SEEDS:
        problem, best = trial(seed)
        result = pl.solve(problem, method=method)
        if best is None:
            assert result.status in ("infeasible", "unknown"), seed
            continue
        assert result.status != "infeasible" and result.bound <= float(best), seed
        if result.plan is not None:
            cost = pl.check(problem, result.plan).exact_cost
            assert cost >= best and (result.status == "optimal") == (float(cost) == result.bound)
