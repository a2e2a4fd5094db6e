"""The parts of the engine, each against a direct calculation."""

import itertools
import random

import numpy as np
import pytest
from pyscipopt import Model, quicksum

from papercut_lab.core.clock import Clock
from papercut_lab.engine import pricing as pricing_module
from papercut_lab.engine.duality import farkas_sign, rightly_signed
from papercut_lab.engine.flows import Arc, Bars, Pieces
from papercut_lab.engine.master import Master, Pattern, Piece, Row, Source, column_of
from papercut_lab.engine.pricing import Pricing
from papercut_lab.engine.relaxation import Relaxation
from papercut_lab.engine.subproblem import Prices
from papercut_lab.search.listing import nearly_best


def random_master(rng):
    """Sources with windows, over one list of pieces with costs of their own."""
    pieces = [
        Piece(
            f"p{i}", rng.randint(2, 15), rng.randint(0, 4), {i: 1}, rng.choice([0, 0, 0.1, -0.01])
        )
        for i in range(rng.randint(1, 5))
    ]
    sources = []
    for s in range(rng.randint(1, 3)):
        length = rng.randint(10, 40)
        least = rng.choice([0, 0, length, rng.randint(0, length)])
        sources.append(Source(f"s{s}", length, pieces, rng.uniform(0.5, 2), least=least))
    return Master([Row(piece.name, lower=piece.limit) for piece in pieces], sources)


def every_pattern(master, s):
    source = master.sources[s]
    for counts in itertools.product(*(range(piece.limit + 1) for piece in source.pieces)):
        filled = sum(n * piece.length for n, piece in zip(counts, source.pieces, strict=True))
        if max(1, source.least) <= filled <= source.length:
            yield Pattern.of(s, counts)


def random_prices(rng, master):
    flows = {}
    for s in range(len(master.sources)):
        seen = Pricing(master, Clock()).flows(dict.fromkeys(every_pattern(master, s), 1))
        for flow in rng.sample([*seen], min(len(seen), rng.choice([0, 0, 2, 6]))):
            flows[flow] = rng.uniform(-1, 1)
    rows = np.array([rng.uniform(-0.3, 1) for _ in master.rows])
    return Prices(rows, flows, farkas=rng.random() < 0.2)


@pytest.mark.parametrize("states", [pricing_module.STATES, (2,)])
def test_pricing_finds_the_least_reduced_cost_or_admits_it_may_not_have(monkeypatch, states):
    monkeypatch.setattr(pricing_module, "STATES", states)
    kinds, incomplete = set(), 0
    for seed in range(500):
        rng = random.Random(seed)
        master = random_master(rng)
        prices, pricing = random_prices(rng, master), Pricing(master, Clock())
        priced = pricing(prices, 1, ())
        kinds |= {type(flow) for flow in prices.flows}
        incomplete += not priced.complete
        costs = {}
        for s in range(len(master.sources)):
            own = {p: pricing.reduced_cost(p, prices) for p in every_pattern(master, s)}
            least = min([0, *own.values()])
            assert priced.reduced[s] <= least + 1e-9, seed
            assert not priced.complete or priced.reduced[s] == pytest.approx(least, abs=1e-7), seed
            costs |= own
        assert all(costs[pattern] < 0 for pattern in priced.patterns), seed
        if priced.complete and min(costs.values(), default=0) < -1e-7:
            assert costs[priced.patterns[0]] == pytest.approx(min(costs.values())), seed
    assert kinds == {Arc, Bars, Pieces}
    assert bool(incomplete) == (states == (2,))


@pytest.mark.parametrize("most", [3, 1000])
def test_listing_misses_no_pattern_below_the_reduced_cost_that_it_gives(most):
    listed = 0
    for seed in range(200):
        rng = random.Random(seed)
        master = random_master(rng)
        prices = Prices(np.array([rng.uniform(-0.3, 1) for _ in master.rows]))
        pricing = Pricing(master, Clock())
        patterns, slack = nearly_best(pricing, prices, 0.7, most)
        every = (p for s in range(len(master.sources)) for p in every_pattern(master, s))
        costs = {p: pricing.reduced_cost(p, prices) for p in every}
        assert len(patterns) <= most and (slack == 0.7 or most == 3), seed
        assert {p for p in costs if costs[p] < slack - 1e-9} <= set(patterns), seed
        assert all(costs[p] < slack + 1e-9 for p in patterns), seed
        listed += len(patterns)
    assert listed > 200


def test_column_generation_solves_the_lp_over_all_patterns():
    for seed in range(100):
        master = random_master(random.Random(seed))
        model = Model()
        model.hideOutput()
        patterns = [p for s in range(len(master.sources)) for p in every_pattern(master, s)]
        columns = [column_of(master.sources, pattern) for pattern in patterns]
        x = [model.addVar(obj=column.cost) for column in columns]
        for r, row in enumerate(master.rows):
            fed = quicksum(c.feeds.get(r, 0) * v for c, v in zip(columns, x, strict=True))
            model.addCons(fed >= row.lower)
        model.optimize()
        truth = model.getObjVal() if model.getNSols() else float("inf")
        rounds = list(Relaxation(Pricing(master, Clock())).rounds())
        assert all(turn.bound <= truth + 1e-12 for turn in rounds), seed
        assert (rounds[-1].value, rounds[-1].bound) == pytest.approx((truth, truth), abs=1e-6), seed


def test_whole_flows_of_fractional_patterns_split_into_a_plan():
    """Two ways to reach 50 and two ways on from it: half of each path makes whole flows."""
    pieces = [Piece(str(length), length, 2, {}) for length in (50, 25, 20, 15)]
    pricing = Pricing(Master([], [Source("bar", 70, pieces)]), Clock())
    halves = [(1, 0, 1, 0), (1, 0, 0, 1), (0, 2, 1, 0), (0, 2, 0, 1)]
    uses = {Pattern.of(0, counts): 0.5 for counts in halves}
    plan = pricing.whole(uses)
    assert list(plan.values()) == [1, 1]
    assert pricing.flows(plan) == pricing.flows(uses)


def test_a_farkas_proof_is_turned_the_right_way_or_refused():
    inf = float("inf")
    assert farkas_sign([(1, 5, inf), (-2, -inf, 2)]) == 1
    assert farkas_sign([(-1, 5, inf), (2, -inf, 2)]) == -1
    assert farkas_sign([(1, 5, inf), (-3, -inf, 2)]) == 0


def test_a_bound_a_hair_above_a_whole_number_is_not_rounded_past_it():
    master = Master([], [Source("bar", 1, [])], step=1)
    assert master.round_up(master.lagrangian(65 + 3e-14, [0])) == 65
    assert master.round_up(master.lagrangian(65 + 1e-8, [-1e-9])) == 65
    assert master.round_up(master.lagrangian(65.001, [0])) == 66


def test_a_dual_of_the_wrong_sign_is_not_used_for_a_bound():
    duals, inf = np.array([-1e-8, 0.5, 1e-8, -2.0]), float("inf")
    lower, upper = np.array([1, 1, -inf, 3]), np.array([inf, inf, 4, 3])
    assert rightly_signed(duals, lower, upper).tolist() == [0, 0.5, 0, -2]
