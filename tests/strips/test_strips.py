import itertools
import math
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import vl_convert

import papercut_lab as pl
from brute_force.strips import fewest_parts, tiny_plant, use_cost
from papercut_lab import strips
from papercut_lab.charts import order_chart
from papercut_lab.core.clock import Clock
from papercut_lab.core.display import VEGA_LITE, bundle
from papercut_lab.engine.master import Pattern
from papercut_lab.engine.pricing import Pricing
from papercut_lab.engine.subproblem import Prices
from papercut_lab.strips.greedy import greedy
from papercut_lab.strips.model import ShopModel
from papercut_lab.strips.plant import Plant
from papercut_lab.strips.rolling import passes
from papercut_lab.strips.splitting import fewest

EXAMPLE, THEIRS = strips.thesis_example(), strips.thesis_plan()


def one_order(coil=None, order=None, **fields):
    coil = {"steel": "a", "thickness": 2, "width": 1200, "weight": 10000} | (coil or {})
    order = {"steels": ["a"], "thickness": 1, "width": 235.4, "weight": 2300} | (order or {})
    return pl.Strips(coils=[coil], orders=[order], **fields)


def test_the_first_plan_of_the_thesis_has_its_printed_offcuts_and_weights():
    plan = strips.under_shop_rules(EXAMPLE, THEIRS)
    assert [float(use.offcut) for use in plan.coils] == [172.5, 59.0, 40.4, 18.1]
    printed = [4132.24, 2303.96, 4627.47, 16693.09, 10725.13]
    assert [float(kg) for kg in plan.delivered.values()] == pytest.approx(printed, abs=0.006)
    verdict = pl.check(EXAMPLE, plan)
    assert (round(verdict.cost, 2), verdict.totals["steel_cost"]) == (27651.84, Fraction("16744.4"))
    linear = pl.check(EXAMPLE.replace(model="simplified"), THEIRS).totals
    assert round(float(linear["rolling_minutes"]), 2) == 644.08


def test_the_example_is_proved_under_the_shops_rules():
    result = pl.solve(EXAMPLE)
    assert (result.status, round(result.objective, 4)) == ("optimal", 21986.6774)
    assert 0 < result.gap <= 1e-6


def test_passes_are_counted_exactly():
    coil = pl.Coil(steel="a", thickness=2.7, width=1, weight=1)
    assert (
        math.ceil((2.7 - 1.9) / 0.8) == 2 and passes(pl.RollingMill(), coil, Fraction("1.9")) == 1
    )


@pytest.mark.parametrize("seed", range(10))
def test_splitting_a_load_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(30):
        widths = sorted((rng.randint(5, 30) for _ in range(3)), reverse=True)
        counts, least = tuple(rng.randint(low, 3) for low in (0, 1, 0)), rng.choice([1, 20, 33])
        right = fewest_parts(np.repeat(widths, counts).tolist(), least, 40)
        parts, where, sure = fewest(np.array(widths), np.array(counts), least, 40, 10**6)
        assert sure and (parts or math.inf) == right
        loads = np.bincount(where, np.repeat(widths, counts)) if parts else []
        assert all(least <= load <= 40 for load in loads)


@pytest.mark.parametrize("seed", range(25))
def test_pricing_finds_each_coils_best_use_at_any_prices(seed):
    problem = tiny_plant(seed)
    model = ShopModel(Plant(problem), range(len(problem.coils)), {}, totals=True)
    prices = Prices(np.random.default_rng(seed).normal(3, 6, len(model.master.rows)) ** 2 - 20)
    pricing = Pricing(model.master, Clock())
    for (i,), least in zip(model.coils, pricing(prices, 0, ()).reduced, strict=True):
        coil = problem.coils[i]
        every = itertools.product(*(range(coil.width // o.width + 1) for o in problem.orders))
        uses = (dict(enumerate(n)) for n in every if use_cost(problem, coil, n) < math.inf)
        patterns = [model.pattern(i, use) or Pattern(model.coils.index([i]), ()) for use in uses]
        costs = [pricing.reduced_cost(pattern, prices) for pattern in patterns]
        assert least == pytest.approx(min(0, *costs), abs=1e-4)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (one_order(order={"steels": ["b"]}), "no coil of its steel, 'b'"),
        (one_order(order={"thickness": 2.5}), "every coil of its steel is thinner"),
        (one_order(min_thickness_ratio=0.6), "may be rolled so far"),
        (one_order(order={"width": 460}), "width of 460"),
        (one_order(order={"width": 1300, "thickness": 2}), "width of 1300"),
        (one_order(order={"weight": 9900}), "too little weight: 9808 kg"),
        (one_order(max_strips=1), "too little weight"),
        (one_order(tolerance=0.1), "takes 2070 to 2530 kg, and no whole strips add up"),
    ],
)
def test_an_order_that_no_coil_can_serve_is_named(problem, reason):
    result = pl.solve(problem)
    assert result.status == "infeasible" and "'O1'" in result.message and reason in result.message


@pytest.mark.parametrize(
    ("use", "fault"),
    [
        ({"strips": {"O1": 1}}, "gets 1961.666667 kg, but needs 2300"),
        ({"strips": {"O1": 6}}, "need 1412.4"),
        ({"strips": {"O9": 1}}, "'O9' is not an order"),
        ({"coil": "C9"}, "not in the stock"),
        ({"sub_coils": [{"strips": {"O1": 2}}]}, "470.8 wide with trims"),
        ({"sub_coils": [{"strips": {"O1": 1}}]}, "do not add up"),
        ({"sub_coils": [{"strips": {"O1": 1}, "passes": 1}] * 2}, "passes of sub-coil 1"),
        ({"offcut": 700}, "which is 729.2"),
    ],
)
def test_the_check_says_what_is_wrong(use, fault):
    good = {"coil": "C1", "strips": {"O1": 2}}
    assert pl.check(one_order(), {"coils": [good]})
    assert fault in repr(pl.check(one_order(), {"coils": [good | use]}))
    assert "used 2 times" in repr(pl.check(one_order(), {"coils": [good, good]}))


def test_a_plan_that_the_shop_cannot_make_is_told_why():
    problem = one_order(
        order={"width": 100, "weight": 800},
        model="simplified",
        rolling_mill={"min_width": 250, "max_width": 350},
    )
    plan = strips.StripsPlan(coils=[{"coil": "C1", "strips": {"O1": 4}}])
    assert pl.check(problem, plan)
    with pytest.raises(pl.InputError, match="no split into sub-coils suits it"):
        strips.under_shop_rules(problem, plan)


def test_a_relaxation_is_never_a_plan_to_cut():
    result = pl.solve(one_order(model="relaxed"))
    assert result.plan.coils == () and "not a plan to cut" in repr(result)
    assert not pl.check(one_order(), result.plan)
    bound = pl.solve(one_order(model="simplified"), method="relaxed")
    assert bound.plan is None and bound.bound == pytest.approx(result.objective)
    assert not pl.solve(one_order(), method="relaxed").bound


def test_refinement_keeps_the_coils_and_fills_offcuts_without_rolling():
    refined = strips.refine(EXAMPLE, THEIRS)
    assert refined.objective < 27651 and len(refined.problem.coils) == 4
    later = [
        pl.StripOrder(name="thick", steels=["1008"], thickness=3, width=50, weight=700),
        pl.StripOrder(name="thin", steels=["1008"], thickness=1, width=55, weight=5000),
    ]
    extra = strips.fill_offcuts(EXAMPLE, THEIRS, later)
    assert extra == {"C3": {"thick": 2, "thin": 1}, "C7": {"thin": 1}}
    both = EXAMPLE.replace(orders=[*EXAMPLE.orders, *(order.replace(weight=0) for order in later)])
    fuller = [use.replace(strips=use.strips | extra.get(use.coil, {})) for use in THEIRS.coils]
    assert pl.check(both, THEIRS.replace(coils=fuller)).cost == pl.check(EXAMPLE, THEIRS).cost


def test_the_generator_repeats_and_keeps_to_its_ranges():
    plant = strips.generate(3, coils=1100, orders=150, steels=18, thicknesses=20)
    assert plant == strips.generate(3, coils=1100, orders=150, steels=18, thicknesses=20)
    assert (
        len({c.steel for c in plant.coils}) == 18 and len({c.thickness for c in plant.coils}) == 20
    )
    assert all(480 <= o.weight <= 30000 and 40.4 <= o.width <= 319.81 for o in plant.orders)
    with pytest.raises(pl.InputError, match="too few"):
        strips.generate(coils=2, orders=5)


@pytest.mark.parametrize("model", ["shop", "complete", "simplified", "relaxed"])
def test_a_result_is_saved_listed_and_drawn(tmp_path, model):
    result = pl.solve(one_order(model=model, order={"name": "<b>"}))
    pl.write(result, tmp_path / "plan.json")
    saved = pl.read(tmp_path / "plan.json")
    assert (saved.problem, saved.plan, saved.status) == (result.problem, result.plan, "optimal")
    assert len(result.table())
    for chart in result.chart(), order_chart(result.problem):
        svg = vl_convert.vegalite_to_svg(bundle(chart, still=False)[VEGA_LITE])
        assert "<path" in svg and "<b>" not in svg


def test_results_saved_in_format_1_open_whole():
    shop, relaxed = (
        pl.read(Path(__file__).parents[1] / "saved" / f"strips-{m}-result-1.json")
        for m in ("shop", "relaxed")
    )
    assert (
        shop.plan.coils[0].sub_coils
        and shop.problem.orders[0].one_steel
        and relaxed.plan.relaxation
    )


def test_rolling_minutes_reads_a_float_as_its_decimal():
    mill, coil = EXAMPLE.rolling_mill, EXAMPLE.coils[4]
    assert round(strips.rolling_minutes(mill, coil, 1.2), 2) == 55.71
    with pytest.raises(pl.InputError, match="cannot be made 3"):
        strips.rolling_minutes(mill, coil, 3)


def test_many_narrow_orders_have_a_greedy_plan_and_a_quick_check():
    problem = one_order(rolling_mill={"max_width": 451})
    orders = [
        problem.orders[0].replace(name=f"N{k}", width=20 + 2 * k, weight=1) for k in range(22)
    ]
    problem = problem.replace(orders=orders)
    assert (plant := Plant(problem)).meets(greedy(plant, Clock()))
    plan = {"coils": [{"coil": "C1", "strips": {order.name: 1 for order in orders}}]}
    assert len(strips.under_shop_rules(problem, plan).coils[0].sub_coils) == 3


def test_a_tiny_cost_is_proved_too():
    result = pl.solve(one_order({"price_per_kg": 5e-5}, {"thickness": 2}, model="complete"))
    assert result.status == "optimal" and result.gap <= 1e-6


def test_the_limit_on_strips_is_checked_and_saved(tmp_path):
    problem = one_order(max_strips=2)
    assert (
        "gives 3 strips; the most is 2"
        in (
            pl.check(
                problem, strips.StripsPlan(coils=[{"coil": "C1", "strips": {"O1": 3}}])
            ).faults[0]
        )
    )
    pl.write(problem, tmp_path / "plant.xlsx")
    assert pl.read(tmp_path / "plant.xlsx") == problem
    with pytest.raises(pl.InputError, match="max_strips: must be 1 or more"):
        one_order(max_strips=0)
