"""The leftovers methods and the front against exhaustive search, on seeded random problems."""

import functools

import pytest

import papercut_lab as pl
from brute_force.leftovers import outcomes, random_problem, rank
from papercut_lab.leftovers import front, generate
from papercut_lab.leftovers.methods import METHODS
from papercut_lab.search import closing

SEEDS = range(120)
EXACT = ["branch-and-price", "koch"]


@functools.cache
def trial(seed):
    problem = random_problem(seed)
    every = outcomes(problem)
    return problem, every, min((rank(problem, outcome) for outcome in every), default=None)


def test_the_trials_cover_what_they_should():
    trials = [trial(seed) for seed in SEEDS]
    assert sum(best is None for *_, best in trials) > 10
    solvable = [problem for problem, _, best in trials if best]
    assert sum(p.kerf > 0 and p.max_loss is not None for p in solvable) > 5
    assert sum(p.max_surplus > 0 for p in solvable) > 10


@pytest.mark.parametrize("options", [{}, {"heuristics": False}, {"method": "koch"}], ids=str)
def test_the_exact_methods(options):
    for seed in SEEDS:
        problem, _, best = trial(seed)
        result = pl.solve(problem, **options)
        if best is None:
            assert result.status == "infeasible" and result.message, seed
        else:
            assert result.status == "optimal", seed
            assert pl.check(problem, result.plan).rank == best, seed


@pytest.mark.parametrize("method", [method for method in METHODS if method not in EXACT])
def test_a_named_method_gives_a_plan_or_a_reason_and_claims_no_more_than_is_true(method):
    planned = 0
    for seed in SEEDS[:60]:
        problem, _, best = trial(seed)
        result = pl.solve(problem, method=method)
        if best is None:
            assert result.plan is None and result.message, seed
        elif result.plan is None:
            assert result.status == "unknown" and "does not apply" in result.message, seed
        else:
            reached = pl.check(problem, result.plan).rank
            assert result.bound <= float(best[0]) and reached >= best, seed
            assert result.status == "feasible" or reached == best, seed
            planned += 1
    assert planned > 10


def test_closing_by_listing_agrees_with_the_mip_over_all_patterns(monkeypatch):
    visits, visit = [], closing._visit
    monkeypatch.setattr(closing, "_visit", lambda *given: visits.append(1) or visit(*given))
    for name, value in {"PATTERNS": 3, "STEPS": 0, "SMALL_GAP": 1}.items():
        monkeypatch.setattr(closing, name, value)
    for seed in range(40):
        problem = generate(seed, items=4, most=4, remnants=3)
        ours, listed = pl.solve(problem), pl.solve(problem, method="koch")
        assert (ours.status, ours.objective) == (listed.status, listed.objective), seed
    assert len(visits) > 10


def test_the_front():
    longest = 0
    for seed in SEEDS:
        problem, every, _ = trial(seed)
        truth = []
        for leftovers, loss, length in sorted((o.leftovers, o.loss, o.length) for o in every):
            if not truth or loss < truth[-1][1]:
                truth.append((leftovers, loss, length))
        found = front(problem)
        totals = [pl.check(problem, point.plan).totals for point in found.points]
        assert found.proved, seed
        assert [(t["leftovers"], t["loss"], t["length"]) for t in totals] == truth, seed
        longest = max(longest, len(truth))
    assert longest >= 3
