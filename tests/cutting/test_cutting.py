"""The rules of cutting, and the answers to known cases."""

import json
import random
from fractions import Fraction

import numpy as np
import pytest

import papercut_lab as pl
from brute_force.cutting import optimum
from papercut_lab.bars.greedy import first_fit_decreasing
from papercut_lab.bars.model import PatternModel
from papercut_lab.core.shipped import DATA
from papercut_lab.cutting.counting import least_bars
from papercut_lab.cutting.repacking import repack

EXPECTED = json.loads((DATA / "cases" / "expected.json").read_text(encoding="utf-8"))


def order(demands, bar, **rules):
    items = [pl.Item(length=length, demand=n) for length, n in demands.items()]
    return pl.CuttingStock(items=items, stock=[pl.Stock(length=bar, cost=1)], **rules)


@pytest.mark.parametrize("heuristics", [True, False])
@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("cutting")])
def test_case(case, name, heuristics):
    result = pl.solve(case(name), heuristics=heuristics)
    assert result.status == EXPECTED[name]["status"]
    assert result.objective == result.bound == EXPECTED[name].get("objective")


@pytest.mark.parametrize(
    ("problem", "bars"),
    [
        (order({0.1: 3}, 0.3), 1),
        (order({0.1: 3}, 0.1 + 0.2), 1),
        (order({"1/3": 3}, 1), 1),
        (order({Fraction(1, 3): 3}, 0.999999), 2),
        (order({32: 3}, 100, kerf=2), 1),
        (order({32: 3}, 100, kerf=2.001), 2),
        (order({100: 2}, 100, kerf=500), 2),
        (order({45: 2}, 100, trim_start=4, trim_end=6), 1),
        (order({45: 2}, 100, trim_start=4, trim_end=6.5), 2),
        (order({45: 0, 500: 0}, 100), 0),
        (order({0.03: 10**7, 0.07: 10**7, 5001.11: 4}, 12000), 86),
    ],
)
def test_what_fits(problem, bars):
    result = pl.solve(problem)
    assert (result.status, result.objective) == ("optimal", bars)


def test_the_offcut_is_what_remains_after_one_more_kerf():
    assert pl.solve(order({40: 2}, 100, kerf=3)).table()["offcut"].tolist() == [14]
    assert pl.solve(order({48: 2}, 100, kerf=3)).table()["offcut"].tolist() == [0]


def test_without_costs_the_least_material_is_used():
    stock = [pl.Stock(length=100), pl.Stock(length=45)]
    result = pl.solve(pl.CuttingStock(items=[pl.Item(length=40, demand=2)], stock=stock))
    assert result.objective == 90


def test_items_of_one_length_keep_their_names():
    items = [
        pl.Item(name=name, length=30, demand=n) for name, n in [("a", 1000), ("b", 1), ("c", 7)]
    ]
    plan = pl.solve(pl.CuttingStock(items=items, stock=[pl.Stock(length=100)])).plan
    made = {name: sum(c.times * c.pieces.get(name, 0) for c in plan.cuts) for name in "abc"}
    assert made == {"a": 1000, "b": 1, "c": 7}


@pytest.mark.parametrize(("copies", "heuristics"), [(10**6 + 1, False), (10**10 + 1, True)])
def test_demands_of_any_size(copies, heuristics):
    """Three pieces of 30 fill a bar, and 60 leaves room for one: n + ceil(4n / 3) bars."""
    result = pl.solve(order({60: copies, 30: 5 * copies}, 100), heuristics=heuristics)
    assert (result.status, result.objective) == ("optimal", copies - (-4 * copies // 3))


def test_beyond_floating_point_a_plan_is_exact_and_the_bound_still_true():
    n = 10**14 + 1
    result = pl.solve(order({60: n, 30: 5 * n}, 100))
    best = n - (-4 * n // 3)
    assert best - 1000 < result.bound <= best <= result.objective < best + 10
    assert result.status == "optimal" or "quantities of at most" in result.message


def shop(items, stock):
    return pl.CuttingStock(
        items=[pl.Item(length=length, demand=n) for length, n in items],
        stock=[
            pl.Stock(**dict(zip(("length", "cost", "available"), s, strict=False))) for s in stock
        ],
    )


THIRDS = shop([(6, 4), (11 / 3, 4)], [(15, 9), (11, 7)])
MILLIONS = shop([(5, 2), (6, 2), (21, 7), (7, 3_000_000)], [(28, 11), (36, 6, 2)])
LOTS = [(32, 466257), (45, 294614), (12, 235458), (14, 432579), (17, 485491)]
FEW_AMONG_MANY = [(54, 5), (24, 626941), (36, 3), (13, 6), (19, 673122)]
ORDINARY = [(2408, 8), (1500, 7), (900, 5)]


@pytest.mark.parametrize(
    ("problem", "method", "best"),
    [
        (THIRDS, "assignment", 27),
        (shop(LOTS, [(77, 85), (73, 79)]), "arc-flow", 49852915),
        (MILLIONS, "arc-flow", 8250056),
        (MILLIONS, "all-patterns", 8250056),
        (MILLIONS, "root-mip", 8250056),
    ],
)
def test_scips_relative_tolerances_give_no_false_plan_or_proof(problem, method, best):
    result = pl.solve(problem, method=method)
    assert result.bound <= best <= result.objective
    assert pl.solve(problem).objective == best


@pytest.mark.parametrize(
    ("problem", "best"),
    [
        (shop(ORDINARY, [(6000, 45.5), (7000, 52.01), (12000, 10**7)]), 273),
        (shop(ORDINARY, [(6000, 45.5, 2), (7000, 52.01, 3), (12000, 10**7)]), 10000195.02),
        (shop([(9, 1), (21, 1), (12, 2)], [(37, 10**9, 2), (35, 3, 2)]), 6),
        (shop(FEW_AMONG_MANY, [(72, 64), (108, 100, 199334), (94, 142, 3)]), 26406168),
    ],
)
def test_numbers_of_very_different_sizes(problem, best):
    result = pl.solve(problem)
    assert (result.status, result.objective) == ("optimal", best)


def test_prices_too_fine_for_a_proof_are_said_to_be():
    stock = [(6950, 50 / 1.19), (6000, 40 / 1.19), (5000, 31 / 1.19)]
    result = pl.solve(shop(ORDINARY[:2], stock))
    assert result.status == "feasible" and result.gap < 1e-9 and "Rounder numbers" in result.message


def test_a_mip_over_the_roots_columns_does_not_claim_its_own_bound(case):
    result = pl.solve(case("cutting-above-the-bound"), method="root-mip")
    assert (result.status, result.objective, result.bound, result.gap) == ("feasible", 4, 3, 0.25)


def test_first_fit_decreasing_is_the_textbook_rule():
    plan = pl.solve(order({40: 2, 30: 4}, 100), method="first-fit-decreasing").plan
    assert [cut.pieces for cut in plan.cuts] == [{"P1": 2}, {"P2": 3}, {"P2": 1}]


def test_a_model_too_large_to_build_says_so():
    result = pl.solve(order({40: 10**6, 30: 10**6}, 100), method="assignment")
    assert result.status == "feasible" and "more than 300,000 variables" in result.message


def test_the_same_input_gives_the_same_plan(case):
    plans = [pl.solve(case("cutting-three-prices")).plan for _ in range(3)]
    assert plans[0] == plans[1] == plans[2]


def test_a_piece_longer_than_every_bar_is_named():
    result = pl.solve(order({99: 1, 20: 1}, 100, trim_end=2))
    assert result.status == "infeasible"
    assert result.message == (
        "'P1' (99) is longer than every bar in stock. "
        "The longest, 'S1', is 100, or 98 after its trims."
    )


def test_too_little_stock_is_explained(case):
    message = pl.solve(case("cutting-stock-runs-out")).message
    assert "'P1' (2408)" in message and "at most 6 of those 8 pieces" in message


def test_the_check_lists_every_broken_rule():
    problem = pl.CuttingStock(
        items=[pl.Item(length=50, demand=2), pl.Item(length=10)],
        stock=[pl.Stock(length=100, available=1)],
        kerf=4,
    )
    cuts = [{"stock": "S1", "times": 2, "pieces": {"P1": 2}}, {"stock": "S9", "pieces": {"P7": 1}}]
    verdict = pl.check(problem, {"cuts": cuts})
    assert not verdict and verdict.cost is None
    assert verdict.faults == (
        "Cut 1 needs 104 with its kerfs, but a bar of 'S1' has 100 to use.",
        "Cut 2 has pieces of 'P7', which is not in the order.",
        "Cut 2 uses 'S9', which is not in the stock.",
        "The plan cuts 4 of 'P1'; the order is for 2.",
        "The plan cuts 0 of 'P2'; the order is for 1.",
        "The plan takes 2 of 'S1'; the stock has 1.",
    )


def test_examples_are_seeded_and_solvable():
    assert pl.example("cutting", seed=1) == pl.example("cutting", seed=1) != pl.example("cutting")
    assert {pl.solve(pl.example("cutting", seed=s)).status for s in range(10)} == {"optimal"}


def test_counting_bounds_are_true_and_see_more_than_the_material():

    assert least_bars([34], [9], 100)[0] == 5 and least_bars([70, 40], [3, 2], 100)[0] == 4
    for seed in range(150):
        rng = random.Random(seed)
        lengths, demands = rng.sample(range(1, 25), 4), [rng.randint(1, 3) for _ in range(4)]
        items = [pl.Item(length=n, demand=d) for n, d in zip(lengths, demands, strict=True)]
        problem = pl.CuttingStock(items=items, stock=[pl.Stock(length=24, cost=1)])
        assert (
            least_bars(lengths, demands, 24)[0] <= optimum(problem) == pl.solve(problem).objective
        )


@pytest.mark.parametrize("bar", [63, 64, 1000])
def test_repacking_finds_a_hidden_perfect_plan(bar):

    rng = random.Random(bar)
    threes = [[rng.randint(bar // 4, bar // 3) for _ in range(2)] for _ in range(6)]
    items = [pl.Item(length=n) for two in threes for n in (*two, bar - sum(two))]
    model = PatternModel(pl.CuttingStock(items=items, stock=[pl.Stock(length=bar, cost=1)]))
    greedy = first_fit_decreasing(model).patterns
    better = repack(model.master().sources[0], greedy, 6, 5000, np.zeros(1, bool))
    assert (sum(greedy.values()), pl.check(model.problem, model.plan(better)).cost) == (7, 6)


def test_large_demands_are_cut_in_repeated_patterns():
    problem = pl.cutting.generate(1, items=30, most=40).replace(stock=[{"length": 6000}])
    assert len(pl.solve(problem).plan.cuts) < 45
