import itertools
from pathlib import Path

import pytest
import vl_convert

import papercut_lab as pl
from papercut_lab import mill
from papercut_lab.charts import order_chart
from papercut_lab.core.display import VEGA_LITE, bundle
from papercut_lab.mill.generator import draws

SMALL = pl.Mill(
    periods=2,
    grammages=[{"gsm": 100, "length": 10, "slitting_waste_cost": 0.1, "sheeting_waste_cost": 2}],
    jumbos=[
        {
            "grammage": "G1",
            "width": 250,
            "demand": [0, 1],
            "holding_cost": 2,
            "cost": 10,
            "minutes": 20,
            "setup_cost": 30,
        }
    ],
    reels=[{"grammage": "G1", "width": 100, "demand": [1, 0], "holding_cost": 1}],
    sheets=[{"name": "<b>", "grammage": "G1", "width": 45, "length": 200, "demand": 9}],
    operations=[
        {"machine": "rewinder", "cuts": "J1", "minutes": 5, "setup_minutes": 3, "setup_cost": 4},
        {"machine": "sheeter", "cuts": "R1", "minutes": 7, "setup_cost": 1},
    ],
    making_capacity=100,
    slitting_capacity=100,
    sheeting_capacity=100,
)
MAKE = {"period": 1, "jumbo": "J1", "times": 2}
SLIT = {"period": 1, "machine": "rewinder", "jumbo": "J1", "times": 1, "reels": {"R1": 2}}
LANE = {"width": 45, "count": 2, "sheets": {"<b>": 5}}


def plan(make=None, slit=None, lane=None):
    sheet = {
        "sub_period": 1,
        "machine": "sheeter",
        "reel": "R1",
        "times": 1,
        "strips": [LANE | (lane or {})],
    }
    return {"making": [MAKE | (make or {})], "slitting": [SLIT | (slit or {})], "sheeting": [sheet]}


def test_a_plan_costs_what_is_worked_out_by_hand():
    totals = pl.check(SMALL, plan()).totals
    # 50 cm of the jumbo and 1 square metre of the reel are waste. A jumbo of 2.5 kg waits a period.
    assert [totals[f"{kind}_cost"] for kind in ("production", "setup", "waste", "holding")] == [
        20,
        35,
        7,
        5,
    ]
    assert (pl.solve(SMALL).status, pl.solve(SMALL).objective) == ("optimal", 67)


@pytest.mark.parametrize(
    ("changes", "wrong", "fault"),
    [
        ({}, plan(make={"times": 1}), "In period 2, 'J1' is 1 short"),
        ({}, plan(make={"period": 3}), "no jumbo 'J1' to make in period 3"),
        ({}, plan(slit={"reels": {"R1": 3}}), "50 cm wider than 'J1'"),
        ({}, plan(slit={"reels": {"<b>": 1}}), "'<b>' cannot be cut from 'J1'"),
        ({}, plan(slit={"reels": {}}), "makes nothing"),
        ({}, plan(slit={"machine": "sheeter"}), "'sheeter' cannot cut 'J1'"),
        ({}, plan(lane={"count": 3}), "strips 35 cm wider"),
        ({}, plan(lane={"sheets": {"<b>": 6}}), "200 cm longer than its reel"),
        ({}, plan(lane={"width": 44}), "in a strip of width 44"),
        ({"trimming": False}, plan(lane={"width": 50}), "in a strip of width 50"),
        ({"exact_demand": True}, plan(), "1 of '<b>' are left at the end"),
        ({"slitting_capacity": 7.5}, plan(), "In period 1, slitting lacks 0.5 minutes"),
    ],
)
def test_the_check_says_what_is_wrong(changes, wrong, fault):
    assert fault in repr(pl.check(SMALL.replace(**changes), wrong))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"making_capacity": [1, 2, 3]}, "making_capacity: has 3 numbers, but periods is 2"),
        ({"sheeting_capacity": [1, 2]}, "but sub_periods is 1"),
        ({"grammages": [{"name": "G2", "gsm": 1, "length": 1}]}, "unknown grammage 'G1'"),
        ({"reels": [SMALL.reels[0].replace(name="J1")]}, "the name 'J1' is used by 2"),
        ({"reels": []}, "unknown jumbo or reel 'R1'"),
        ({"periods": 0}, "must be from 1"),
    ],
)
def test_a_faulty_mill_is_explained(changes, fault):
    with pytest.raises(pl.InputError, match=fault):
        SMALL.replace(**changes)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"making_capacity": [15, 100]}, "making lacks 5 minutes in period 1"),
        ({"slitting_capacity": 6}, "slitting lacks 2 minutes in period 1"),
        ({"sheeting_capacity": 0}, "sheeting lacks 7 minutes in sub-period 1"),
        ({"sheets": [SMALL.sheets[0].replace(width=101)]}, "gives '<b>'"),
    ],
)
def test_an_infeasible_mill_is_told_what_it_lacks(changes, reason):
    result = pl.solve(SMALL.replace(**changes))
    assert result.status == "infeasible" and reason in result.message


def test_a_drawn_mill_that_is_infeasible_is_told_its_minutes():
    results = (
        pl.solve(problem, method="column-generation") for problem in itertools.islice(draws(), 40)
    )
    assert "minutes in" in next(r for r in results if r.status == "infeasible").message


@pytest.mark.parametrize("category", range(1, 9))
def test_column_generation_is_the_lp_over_all_patterns(category):
    problem = mill.generate(category, category=category, length=2)
    generated, listed, apart = (
        pl.solve(problem, method=m) for m in ("column-generation", "full-lp", "sequential-lp")
    )
    assert generated.details["relaxation"] == pytest.approx(listed.details["relaxation"], rel=1e-6)
    assert generated.details["columns"] < listed.details["columns"]
    assert generated.plan is None and "relaxation" in generated.message
    assert apart.bound is None and apart.details.get("relaxation", 1e9) >= generated.bound


@pytest.mark.parametrize("category", [3, 6])
def test_the_default_is_no_dearer_than_the_sequential_plan(category):
    problem = mill.generate(category=category, periods=2, sub_periods=2)
    apart, together = pl.solve(problem, method="sequential"), pl.solve(problem, patience=0)
    assert apart.bound <= together.bound <= together.objective <= apart.objective
    assert together.details["sequential"] == apart.objective


def test_every_example_has_a_plan():
    assert all(
        pl.solve(pl.example("mill", seed=seed), method="column-generation").bound
        for seed in range(10)
    )


def test_a_rolling_horizon_carries_the_stocks_and_spends_what_the_plan_said():
    later = mill.next_period(SMALL, mill.MillPlan(**plan()), {"<b>": [3]})
    assert (later.periods, later.jumbos[0].stock, later.sheets[0].stock) == (1, 1, 1)
    assert (later.jumbos[0].demand, later.sheets[0].demand) == ((1,), (3,))
    spent = [
        [r.totals["first_period"] for r in mill.rolling_horizon(SMALL, look_ahead=n)]
        for n in (None, 1)
    ]
    assert spent == [[67, 0], [52, 40]]


def test_a_result_is_saved_listed_and_drawn(tmp_path):
    result = pl.solve(SMALL)
    pl.write(result, tmp_path / "plan.json")
    saved = pl.read(tmp_path / "plan.json")
    assert (saved.problem, saved.plan, len(result.table())) == (SMALL, result.plan, 3)
    for chart in result.chart(), order_chart(SMALL):
        svg = vl_convert.vegalite_to_svg(bundle(chart, still=False)[VEGA_LITE])
        assert "&lt;b&gt;" in svg and "<b>" not in svg


def test_a_result_saved_in_format_1_opens_whole():
    result = pl.read(Path(__file__).parents[1] / "saved" / "mill-result-1.json")
    assert result.problem == SMALL and result.plan.sheeting[0].strips


def test_exact_demand_waits_until_the_last_period_is_in_view():
    jumbo = {"grammage": "G1", "width": 100, "minutes": 1, "stock": 5, "demand": [0, 5]}
    problem = pl.Mill(
        periods=2,
        grammages=[{"gsm": 80, "length": 100}],
        jumbos=[jumbo],
        making_capacity=10,
        exact_demand=True,
    )
    assert [r.objective for r in mill.rolling_horizon(problem, look_ahead=1)] == [0, 0]
