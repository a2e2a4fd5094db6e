"""`branch_and_price` and its three examples against enumeration, on seeded random models."""

import itertools
import math
import os
import random
import runpy
from collections import Counter
from pathlib import Path

import pytest

from brute_force.blocks import dot, random_case
from papercut_lab.plugins import branch_and_price, dropping

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
SEEDS = range(12 * int(os.environ.get("PAPERCUT_SEEDS", 5)))
SWITCHES = ("ascent", "smoothing", "diving", "dropping")
SETTINGS = [{}, *({name: False} for name in SWITCHES), dict.fromkeys(SWITCHES, False)]


@pytest.fixture(autouse=True)
def drop_early(monkeypatch):
    monkeypatch.setattr(dropping, "PER_ROW", 1)


def judged(case, **options):
    """The outcome, once all that it claims is seen to be true."""
    outcome, best = branch_and_price(case.model, case.blocks, **options), case.optimum()
    if best is None:
        assert outcome.objective is None and outcome.message
        return outcome
    slack = 1e-9 * max(map(abs, [best, *case.costs]))
    assert outcome.status != "infeasible" and case.sign * (outcome.bound - best) <= slack
    assert outcome.status != "optimal" or abs(outcome.objective - best) <= slack
    if outcome.objective is not None:
        used = []
        for block, solutions in zip(case.blocks, case.solutions, strict=True):
            own = [column for column in outcome.columns if column.block is block]
            counts = [tuple(c.counts.get(key, 0) for key in block.variables) for c in own]
            used.append(sum(column.times for column in own))
            assert set(counts) <= set(solutions) and used[-1] <= block.copies
            for key, x in block.variables.items():
                assert outcome.value(x) == sum(c.counts.get(key, 0) * c.times for c in own)
        values = list(map(outcome.value, case.variables))
        assert abs(case.objective(values, used) - outcome.objective) <= slack
    return outcome


@pytest.mark.parametrize("options", SETTINGS, ids=lambda options: "-".join(options) or "all")
@pytest.mark.parametrize("kind", ["distinct", "counts", "partition"])
def test_it_proves_what_enumeration_finds(kind, options):
    seen = Counter(judged(random_case(seed, kind), **options).status for seed in SEEDS)
    assert set(seen) == {"optimal", "infeasible"} and seen["optimal"] > len(SEEDS) / 3


@pytest.mark.parametrize("options", [SETTINGS[0], SETTINGS[-1]], ids=["all", "none"])
@pytest.mark.parametrize("kind, pairs", [("copies", True), ("copies", False), ("partition", False)])
def test_copies_that_totals_cannot_part_get_a_true_bound_and_advice(kind, pairs, options):
    outcomes = [judged(random_case(seed, kind, pairs=pairs), **options) for seed in SEEDS]
    unproved = [o for o in outcomes if o.status in ("feasible", "unknown")]
    assert len(unproved) < len(SEEDS) / 4
    assert all("`together`" in o.message for o in unproved)


@pytest.mark.parametrize("scale", [1e-9, 1e9, math.pi])
def test_the_unit_of_cost_does_not_matter(scale):
    for seed, kind in zip(SEEDS, itertools.cycle(["distinct", "counts", "partition"])):
        assert judged(random_case(seed, kind, scale=scale)).status in ("optimal", "infeasible")


def example(name, function):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))[function]


def assert_is(outcome, best):
    expected = ("infeasible", None) if best == math.inf else ("optimal", best)
    assert (outcome.status, outcome.objective) == expected


def test_assignment():
    assign = example("assignment", "assign")
    for seed in range(40):
        rng = random.Random(seed)
        costs, hours = ([rng.choices(range(1, 12), k=7) for _ in range(3)] for _ in range(2))
        rooms = rng.choices(range(7, 16), k=3)
        plans = (
            sum(costs[m][j] for j, m in enumerate(plan))
            for plan in itertools.product(range(3), repeat=7)
            if all(dot(hours[m], [k == m for k in plan]) <= rooms[m] for m in range(3))
        )
        assert_is(assign(costs, hours, rooms, diving=seed % 2), min(plans, default=math.inf))


def partitions(things):
    if not things:
        yield []
        return
    for rest in partitions(things[1:]):
        yield [[things[0]], *rest]
        yield from ([*rest[:k], [things[0], *part], *rest[k + 1 :]] for k, part in enumerate(rest))


def test_colouring():
    colour = example("colouring", "colour")
    for seed in range(40):
        rng = random.Random(seed)
        edges = {pair for pair in itertools.combinations(range(8), 2) if rng.random() < 0.45}
        near = [{u for u in range(8) if {(u, v), (v, u)} & edges} for v in range(8)]
        valid = (
            len(parts)
            for parts in partitions(range(8))
            if not any(near[v] & set(part) for part in parts for v in part)
        )
        assert_is(colour(near, diving=seed % 2), min(valid))


def test_pairs_prove_that_grotzschs_graph_needs_a_colour_more_than_its_bound():
    ring = [(v, (v + 1) % 5) for v in range(5)]
    edges = [*ring, *((u, v + 5) for u, v in ring), *((u + 5, v) for u, v in ring)]
    edges += [(v, 10) for v in range(5, 10)]
    near = [{u for u in range(11) if (u, v) in edges or (v, u) in edges} for v in range(11)]
    outcome = example("colouring", "colour")(near, trace=True)
    assert_is(outcome, 4)
    root, *others = outcome.trace.nodes.values()
    assert root.bound == 3 and any("parted from" in node.decision for node in others)


def test_routes():
    deliver = example("routes", "deliver")
    for seed in range(40):
        rng = random.Random(seed)
        miles = [rng.choices(range(1, 30), k=7) for _ in range(7)]
        loads, vans = [0, *rng.choices(range(1, 7), k=6)], rng.randint(2, 4)

        def tour(stops, miles=miles):
            orders = (itertools.pairwise([0, *order, 0]) for order in itertools.permutations(stops))
            return min(sum(miles[i][j] for i, j in roads) for roads in orders)

        plans = (
            sum(map(tour, parts))
            for parts in partitions(range(1, 7))
            if len(parts) <= vans and all(sum(loads[v] for v in part) <= 9 for part in parts)
        )
        assert_is(deliver(miles, loads, 9, vans, diving=seed % 2), min(plans, default=math.inf))
