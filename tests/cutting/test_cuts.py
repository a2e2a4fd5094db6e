"""Subset-row cuts against brute force: the separation, the knapsack, and the whole tree."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

import papercut_lab as pl
from brute_force.cutting import optimum
from papercut_lab.core.clock import Clock
from papercut_lab.cutting import cheapest
from papercut_lab.engine import triples
from papercut_lab.engine.arcs import arcs_of
from papercut_lab.engine.flows import Triple
from papercut_lab.engine.master import Master, Pattern, Piece, Row, Source
from papercut_lab.engine.pricing import Pricing
from papercut_lab.engine.subproblem import Prices
from papercut_lab.plugins import PatternPricer, SubsetRows
from papercut_lab.plugins.decisions import Decisions
from papercut_lab.search import close_calls
from papercut_lab.search.listing import all_if_few


def small_master(rng):
    pieces = [Piece(str(i), rng.randint(3, 12), rng.randint(1, 3), {i: 1}) for i in range(5)]
    sources = [Source("a", 24, pieces), Source("b", 17, pieces, cost=0.8)]
    return Master([Row(piece.name, piece.limit) for piece in pieces], sources)


@pytest.mark.parametrize("effort", [1, 2000])
def test_the_knapsack_pays_for_cuts_and_arcs_together(effort):
    for seed in range(150):
        master = small_master(rng := random.Random(seed))
        every, pricing = (
            all_if_few(master, 9999, Clock()),
            Pricing(master, Clock(), states=[effort]),
        )
        threes = rng.sample([*itertools.combinations(range(5), 3)], 3)
        flows = {Triple(three): -rng.random() / 2 for three in threes}
        for pattern in rng.sample(every, seed % 4):
            flows[rng.choice([*arcs_of(master.sources[pattern.source], pattern)])] = rng.uniform(
                -1, 1
            )
        prices = Prices(np.array([rng.uniform(-0.1, 0.6) for _ in range(5)]), flows)
        priced = pricing(prices, 1, ())
        costs = {pattern: pricing.reduced_cost(pattern, prices) for pattern in every}
        assert all(costs[pattern] < 0 for pattern in priced.patterns)
        assert priced.complete or effort == 1
        for s, claimed in enumerate(priced.reduced):
            least = min([0, *(cost for pattern, cost in costs.items() if pattern.source == s)])
            assert claimed <= least + 1e-12, seed
            assert claimed == pytest.approx(least, abs=1e-8) or not priced.complete, seed


def test_with_one_of_each_piece_separation_finds_every_broken_cut():
    for seed in range(60):
        rng = random.Random(seed)
        uses = Counter({Pattern.of(0, rng.choices([0, 0, 1], k=7)): rng.random() for _ in range(6)})
        most = max(sum(x for p, x in uses.items() if (i, 1) in p.counts) for i in range(7))
        uses = {pattern: x / most for pattern, x in uses.items()}

        def pairs(three, uses=uses):
            return sum(x for p, x in uses.items() if sum(i in three for i, _ in p.counts) >= 2)

        broken = [
            t for t in itertools.combinations(range(7), 3) if pairs(t) > 1 + triples.VIOLATION
        ]
        found = [cut.pieces for cut in triples.violated(uses, [1] * 7)]
        assert sorted(found) == broken and np.all(np.diff([*map(pairs, found)]) < 1e-5)


def crowded(seed):
    """Two or three pieces fit a bar, which is where the cuts bite."""
    rng = random.Random(seed)
    items = [
        pl.Item(length=n, demand=rng.choice([1, 1, 1, 2, 3])) for n in rng.sample(range(9, 24), 5)
    ]
    stock = [
        pl.Stock(length=44, cost=10, available=rng.choice([None, None, 2, 3])),
        pl.Stock(length=rng.randint(28, 40), cost=rng.randint(7, 10)),
    ]
    return pl.CuttingStock(items=items, stock=stock)


def test_cuts_with_demands_stocks_and_branching_together(monkeypatch):
    seen, cut = Counter(), Decisions.cut

    def watched(decisions, triple, most):
        seen["below the root"] += decisions._model.getDepth() > 0
        seen["under an arc"] += any(hasattr(f, "start") for f in decisions.scope.at_most)
        seen["a demand above 1"] += most > 1
        cut(decisions, triple, most)

    monkeypatch.setattr(Decisions, "cut", watched)
    for seed in range(120):
        problem, rng = crowded(seed), random.Random(seed)
        rule = None if seed % 2 else lambda flows, rng=rng: rng.choice([*flows])
        result = pl.solve(problem, heuristics=False, cuts=True, branching=rule)
        assert (result.status, result.objective) == ("optimal", optimum(problem)), seed
    assert len(+seen) == 3, seen


def test_scip_prices_again_after_every_cut(case):
    """The LP's value just after a cut is no bound, and must not become the node's."""
    events = []

    def watch(model, pricer):
        price = pricer._price

        def priced(**options):
            events.append((model.getNNodes(), pricer.decisions.cuts))
            return price(**options)

        pricer._price = priced

    problem = case("cutting-above-the-bound")
    result = pl.solve(problem, heuristics=False, cuts=True, on_model=watch)
    assert (result.status, result.objective) == ("optimal", 4)
    assert any(node == 1 and cuts for node, cuts in events)


@pytest.mark.parametrize("listed", [0, 3000])
def test_a_close_call_is_settled_by_listing_or_by_cuts(monkeypatch, case, listed):
    """With no dive and no repacking, the greedy plan is often just one bar too many."""
    monkeypatch.setattr(close_calls, "MOST_LISTED", listed)
    monkeypatch.setattr(cheapest, "_repack", lambda *_: None)
    monkeypatch.setattr(cheapest.Search, "dive", lambda *_: None)
    saved, problems = 0, [case("cutting-above-the-bound")]
    problems += [crowded(seed).replace(stock=[pl.Stock(length=44, cost=1)]) for seed in range(120)]
    for problem in problems:
        result = pl.solve(problem)
        assert result.status == "optimal"
        if result.objective < pl.solve(problem, method="first-fit-decreasing").objective:
            saved += 1
        assert result.objective == (4 if problem is problems[0] else optimum(problem))
    assert saved > 3


def test_the_plugin_says_what_it_cannot_take():
    pieces = [Piece("a", 3, 1, {0: 1})]
    with pytest.raises(ValueError, match="one total for each piece"):
        SubsetRows(PatternPricer([], [Source("bar", 9, pieces)]), [1, 1])
    with pytest.raises(ValueError, match="plain bars"):
        SubsetRows(PatternPricer([], [Source("bar", 9, pieces, least=2)]), [1])
