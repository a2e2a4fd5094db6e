"""Due dates, saw cycles and modes: their rules, their known cases, and their edges."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import vl_convert

import papercut_lab as pl
from papercut_lab import charts, modes, saw_cycles, tardiness
from papercut_lab.core.clock import Stopped
from papercut_lab.core.display import VEGA_LITE, bundle
from papercut_lab.core.shipped import DATA
from papercut_lab.search.route import Search

EXPECTED = json.loads((DATA / "cases" / "expected.json").read_text(encoding="utf-8"))
KINDS = ("tardiness", "saw_cycles", "modes")
BAR = [pl.Stock(name="bar", length=100, cost=10)]

DUE = pl.Tardiness(
    items=[
        pl.DueItem(name="a", length=60, demand=2, due=2, weight=8),
        pl.DueItem(name="b", length=40, demand=2, due=3, weight=1),
    ],
    stock=BAR,
)
SAW = pl.SawCycles(
    items=[pl.Item(name="a", length=40, demand=5)],
    stock=BAR,
    max_stack=3,
    cycle_cost=7,
    piece_cost=1,
)


def pole(*bills, demand=3, **rules):
    ways = [{"pieces": [{"stock": "bar", "length": n} for n in bill]} for bill in bills]
    return pl.Modes(**{"stock": BAR} | rules, products=[{"demand": demand, "modes": ways}])


def cuts(*patterns, **more):
    return {"cuts": [{"stock": "bar", "pieces": pattern, **more} for pattern in patterns]}


@pytest.mark.parametrize("name", [n for n in EXPECTED if n.startswith(("tard", "saw", "modes"))])
def test_case(case, name):
    result = pl.solve(case(name))
    assert (result.status, result.objective) == ("optimal", EXPECTED[name]["objective"])


def test_an_item_is_finished_when_its_last_bar_is():
    both = {"a": 1, "b": 1}
    assert pl.check(DUE, cuts(both, both)).cost == 20 + 8 * 2 + 1
    assert pl.check(DUE, cuts({"a": 1}, {"a": 1}, {"b": 2, "a": 0})).cost == 30 + 1
    assert pl.solve(DUE).totals["lateness_cost"] == 1
    assert "cuts 3 of 'b'" in repr(pl.check(DUE, cuts(both, both, {"b": 1})))


def test_many_items_are_ordered_by_windows_and_still_beat_the_baselines():
    problem = tardiness.generate(3, items=24, most=2)
    rule, flat = (pl.solve(problem, method=m) for m in ("earliest-due-date", "least-material"))
    assert flat.bound < flat.objective < rule.objective


def test_a_cycle_pays_for_its_strokes_once():
    verdict = pl.check(SAW, cuts({"a": 2}, stack=3))
    assert verdict.cost == 30 + 7 + 2 and verdict.totals["surplus_pieces"] == 1
    assert "the saw takes 1 to 3" in repr(pl.check(SAW, cuts({"a": 2}, stack=4)))
    assert "cuts 4 of 'a'" in repr(pl.check(SAW, cuts({"a": 2}, stack=2)))
    assert "needs 120" in repr(pl.check(SAW, cuts({"a": 3}, stack=2)))


def test_free_strokes_make_no_needless_surplus():
    problem = SAW.replace(items=[pl.Item(length=10, demand=4)], piece_cost=0)
    assert all(
        pl.solve(problem, method=method).totals["surplus_pieces"] == 0
        for method in ("branch-and-price", "root-mip")
    )


def test_the_saws_baselines_fill_every_stack(case):
    for method in "factory-rule", "full-cycles":
        plan = pl.solve(case("saw-cycles-1"), method=method).plan
        assert {cut.stack for cut in plan.cuts} == {7}


def test_an_order_may_mix_modes_and_the_baseline_may_not():
    problem = pole([60], [40, 40])
    best = pl.solve(problem)
    assert best.objective == 20 and len(best.plan.builds) == 2
    assert pl.solve(problem, method="cheapest-mode").objective == 30


@pytest.mark.parametrize(
    ("change", "text"),
    [
        (lambda plan: plan["builds"][0].update(count=9), "builds 10 of 'P1'"),
        (lambda plan: plan["builds"][0].update(mode="M7"), "in mode 'M7'"),
        (lambda plan: plan["cuts"][0].update(times=1), "cuts 1 of length 60 from 'bar'"),
        (lambda plan: plan["cuts"][0].update(times=3), "its products need 2"),
        (lambda plan: plan["cuts"][0].update(times=1, stack=2), "the saw takes 1 to 1"),
        (lambda plan: plan["cuts"][0].update(stock="rod"), "'rod', which is not in the stock"),
        (lambda plan: plan["cuts"][0]["pieces"].append({"length": 1}), "needs 101"),
    ],
)
def test_the_check_of_modes_finds_each_fault(change, text):
    problem = pole([60], [40, 40])
    plan = pl.solve(problem).plan.model_dump(mode="json")
    change(plan)
    assert text in repr(pl.check(problem, plan))


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (pole([101], [50, 120]), "'P1' cannot be built in any mode: 'M1' needs a piece of 101"),
        (pole([60], stock=[BAR[0].replace(available=2)]), "too little stock (2 × 'bar')"),
        (DUE.replace(stock=[pl.Stock(length=50)]), "'a' (60) is longer than every bar"),
        (SAW.replace(stock=[BAR[0].replace(available=2)]), "too little stock for 'a'"),
    ],
)
def test_what_cannot_be_done_is_explained(problem, text):
    result = pl.solve(problem)
    assert result.status == "infeasible" and text in result.message


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda: SAW.replace(max_stack=0), "max_stack: must be from 1 to 1000, not 0"),
        (lambda: DUE.replace(items=[{"length": 5, "weight": -1}]), "entry 1, weight: must be 0 or"),
        (lambda: DUE.replace(items=[{"length": 5, "deu": 1}]), "Did you mean 'due'"),
        (lambda: pole([60], stock=[pl.Stock(name="bars", length=9)]), "'M1' of product 'P1'"),
        (lambda: tardiness.generate(weights="hevy"), "Did you mean 'heavy'"),
        (lambda: modes.generate(sizes=0), "sizes: must be a whole number"),
    ],
)
def test_bad_input_is_named(make, text):
    with pytest.raises(pl.InputError, match=text):
        make()


def test_large_quantities_are_planned_without_listing_them():
    many = SAW.replace(items=[pl.Item(length=40, demand=6_000_000)])
    assert pl.solve(many).objective == 1_000_000 * 39
    items = [item.replace(demand=10**6, due=2 * 10**6) for item in DUE.items]
    result = pl.solve(DUE.replace(items=items))
    assert (result.status, result.objective) == ("optimal", 10**7)
    assert pl.solve(pole([60], [40, 40], demand=3 * 10**6)).objective == 2 * 10**7


def test_the_saw_changes_the_best_modes():
    flat, stacked = pole([60], [40, 40]), pole([60], [40, 40], max_stack=3, cycle_cost=1)
    assert pl.solve(stacked).objective == pl.solve(flat).objective + 1
    strokes = pl.solve(stacked.replace(piece_cost=20))
    assert strokes.objective == 30 + 1 + 20 and len(strokes.plan.builds) == 1


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_is_saved_tabled_and_drawn(kind, case, tmp_path):
    result = pl.solve(case(f"{kind.replace('_', '-')}-1"))
    pl.write(result, tmp_path / "plan.json")
    assert pl.read(tmp_path / "plan.json").plan == result.plan
    assert len(result.table()) >= len(result.plan.cuts)
    for chart in (
        result.chart(),
        charts.order_chart(result.problem),
        charts.cost_chart({"a": result}),
    ):
        assert "<path" in vl_convert.vegalite_to_svg(bundle(chart, still=False)[VEGA_LITE])


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_saved_in_format_1_opens_whole(kind, case):
    result = pl.read(Path(__file__).parents[1] / "saved" / f"{kind}-result-1.json")
    name = f"{kind.replace('_', '-')}-1"
    assert result.problem == case(name) and result.objective == EXPECTED[name]["objective"]


@pytest.mark.parametrize("package", [tardiness, saw_cycles, modes])
def test_a_generator_repeats_itself_and_follows_its_factors(package):
    assert package.generate(1) == package.generate(1) != package.generate(2)
    assert package.generate(1, lengths="short") != package.generate(1, lengths="long")


def test_costs_of_very_different_sizes_do_not_break_the_lp():
    rows = [(244, 1, 5.37, 7.91), (93, 3, 4.37, 4.52), (84, 3, 8.37, 1.13), (310, 1, 1.37, 1.13)]
    rows += [(305, 4, 7.37, 2.26), (184, 3, 3.37, 11.3)]
    items = [dict(zip(("length", "demand", "due", "weight"), row, strict=True)) for row in rows]
    assert pl.solve(pl.Tardiness(items=items, stock=[{"length": 1000}])).gap < 1e-9
    saw = saw_cycles.generate(0).replace(stock=[{"length": 1000}], cycle_cost=1 / 3)
    assert pl.solve(saw.replace(piece_cost=0.1 / 7)).gap < 1e-6


def test_an_order_that_floating_point_cannot_settle_does_not_end_the_search():
    problem = tardiness.generate(16, items=6)
    exact, floats = (
        pl.solve(problem.replace(items=[i.replace(weight=i.weight * rate) for i in problem.items]))
        for rate in (Fraction(7, 60), 7 / 60)
    )
    assert floats.objective == pytest.approx(exact.objective) and floats.gap < 1e-6


@pytest.mark.parametrize(("problem", "method"), [(DUE, "least-material"), (SAW, "full-cycles")])
def test_a_stop_during_the_material_dive_keeps_its_plan_and_bound(monkeypatch, problem, method):
    def stop(*_):
        raise Stopped

    monkeypatch.setattr(Search, "relax_and_dive", stop)
    result = pl.solve(
        problem.replace(items=[pl.Item(length=n, demand=2) for n in (51, 52)]), method=method
    )
    assert result.status == "feasible" and result.bound == 30


def test_the_factorys_rule_takes_the_cheapest_stock_that_will_last():
    stock = [BAR[0].replace(available=3), pl.Stock(length=40, cost=400)]
    assert pl.solve(SAW.replace(stock=stock), method="factory-rule").objective == 39
