"""The rules of leftovers, the thesis's examples, and the rack."""

import json
import threading
from collections import Counter
from pathlib import Path

import pytest

import papercut_lab as pl
from papercut_lab.core.shipped import DATA
from papercut_lab.leftovers import (
    front,
    generate,
    generate_orders,
    run_rack,
    thesis_example,
    thesis_results,
)

EXPECTED = json.loads((DATA / "cases" / "expected.json").read_text(encoding="utf-8"))


def order(demands, bar=100, **rules):
    items = [pl.Item(length=length, demand=n) for length, n in demands.items()]
    return pl.Leftovers(items=items, **{"stock": [pl.Stock(length=bar)]} | rules)


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("leftovers")])
def test_case(case, name):
    result = pl.solve(case(name))
    assert result.status == "optimal" and result.totals.items() >= EXPECTED[name]["goals"].items()


def test_a_pattern_stops_early_to_keep_its_offcut():
    result = pl.solve(order({35: 2}, min_leftover=40, max_loss=10))
    assert [(cut.times, cut.pieces) for cut in result.plan.cuts] == [(2, {"P1": 1})]


@pytest.mark.parametrize(("kerf", "loss", "kept"), [(0, 0, 1), (0.01, 39.99, 0), (45, 0, 0)])
def test_the_last_kerf_comes_out_of_the_offcut(kerf, loss, kept):
    totals = pl.solve(order({60: 1}, min_leftover=40, kerf=kerf)).totals
    assert (totals["loss"], totals["leftovers"]) == (loss, kept)


def test_surplus_is_cut_only_where_it_is_allowed_and_pays():
    problem = order({25: 3}, min_leftover=50, loss_cost=1, max_surplus=34)
    assert pl.solve(problem).totals["surplus"] == 25
    assert pl.solve(problem.replace(surplus_cost=1.5)).totals["surplus"] == 0
    assert pl.solve(problem.replace(max_surplus=33)).totals["surplus"] == 0


def test_the_check_lists_every_broken_rule():
    problem = order({30: 5}, min_leftover=50, max_leftover=60, max_loss=10, max_new_leftovers=0)
    cuts = [{"stock": "S1", "pieces": {"P1": n}} for n in (2, 1, 0, 3)]
    assert pl.check(problem, {"cuts": cuts}).faults == (
        "The plan cuts 6 of 'P1'; the order is for 5.",
        "Cut 1 leaves 40 of 'S1': too long for a loss (10), and too short for a leftover (50).",
        "Cut 2 leaves 70 of 'S1'; the longest leftover allowed is 60.",
        "Cut 3 has no pieces.",
        "The plan makes 1 leftovers; the limit is 0.",
    )


def test_rules_that_leave_no_plan_are_named():
    result = pl.solve(order({70: 1}, min_leftover=40, max_loss=10))
    assert result.status == "infeasible" and "max_loss = 10" in result.message


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ({"goals": ["waste"]}, "unknown goal 'waste'"),
        ({"goals": ["loss", "loss"]}, "each only once"),
        ({"goals": ["loss"], "loss_cost": 1}, "goals or costs, not both"),
        ({"max_loss": 30}, "must be less than min_leftover, which is 30"),
        ({"max_leftover": 20}, "less than min_leftover"),
        ({"min_leftovers": 3}, "Did you mean 'min_leftover'"),
    ],
)
def test_bad_rules(rules, text):
    with pytest.raises(pl.InputError, match=text):
        order({30: 1}, **rules)


def test_a_result_is_saved_with_its_goals(tmp_path):
    result = pl.solve(thesis_example(3))
    pl.write(result, tmp_path / "a.json")
    saved = json.loads((tmp_path / "a.json").read_text())
    assert list(saved["goals"].items()) == [("length", 2838), ("loss", 42), ("leftovers", 1)]
    assert pl.read(tmp_path / "a.json").plan == result.plan
    pl.write(generate(3), tmp_path / "a.json")
    assert pl.read(tmp_path / "a.json") == generate(3)


def test_a_proof_of_the_first_goal_alone_is_not_optimal():
    result = pl.solve(thesis_example(3), method="pinto-3")
    assert (result.status, result.gap) == ("feasible", 0)
    assert result.message == "It is proved for length, but not loss."


def test_the_published_rows_add_up_but_for_the_four_known_to_be_off():
    table = thesis_results().dropna(subset="length")
    ordered = {n: sum(i.length * i.demand for i in thesis_example(n).items) for n in range(8)}
    off = table[table.length - table.loss - table.leftover_length != table.example.map(ordered)]
    assert list(zip(off.example, off.method, strict=True)) == [
        (4, "M3"),
        *((6, f"Cherri RAG {n}") for n in (1, 2, 3)),
    ]


@pytest.mark.parametrize("number", [1, 3, 6, 7])
@pytest.mark.parametrize("strategy", [2, 3, 5])
def test_pintos_strategies_give_the_published_results(number, strategy):
    row = thesis_results().set_index(["example", "method"]).dropna(subset="length")
    result = pl.solve(thesis_example(number), method=f"pinto-{strategy}", leftovers=1)
    if (key := (number, f"Pinto {strategy}")) in row.index:
        assert all(result.totals[name] == row.loc[key, name] for name in ("length", "loss"))
    else:
        assert result.status == "unknown" and "leftovers=1" in result.message


def test_scheithauers_model_cuts_more_to_make_the_leftovers_it_values():
    problem = order({60: 1}, stock=[pl.Stock(length=70), pl.Stock(length=100)], min_leftover=40)
    lengths = [
        pl.solve(problem, method="scheithauer", residuals={40: value}).totals["length"]
        for value in (20, 35)
    ]
    assert lengths == [70, 100]


@pytest.mark.parametrize(
    ("method", "why"),
    [("m1", "unlimited stock"), ("scheithauer", "unlimited stock"), ("pinto-2", "max_loss = 150")],
)
def test_a_method_that_does_not_apply_says_why(method, why):
    result = pl.solve(generate(), method=method)
    assert (
        result.status == "unknown" and "does not apply" in result.message and why in result.message
    )


def test_m4_is_close_to_the_bound_on_large_demands():
    for seed in range(3):
        assert pl.solve(generate(seed, items=10, most=1000), method="m4").gap < 0.002


def test_a_front_that_was_cut_short_is_not_called_proved():
    found = front(thesis_example(4), time_limit=0)
    assert not found.proved and "time limit" in found.message


@pytest.mark.parametrize("goals", [("loss", "length"), ("length",), ()])
def test_the_rack_conserves_material(goals):
    for seed in range(3):
        policy = generate(seed).replace(trim_start=2.5)
        policy = policy.with_goals(*goals) if goals else policy
        orders = generate_orders(seed, count=10)
        history = run_rack(policy, orders)
        rack = Counter(bar.length for bar in policy.stock if bar.remnant)
        assert len(history.steps) == len(orders)
        for step, items in zip(history.steps, orders, strict=True):
            problem = step.result.problem
            offered = Counter({})
            for bar in problem.stock:
                offered[bar.length] += bar.available if bar.remnant else 0
            assert +offered == rack
            totals = pl.check(problem, step.result.plan).totals
            assert step.delivered == sum(item.length * item.demand for item in items)
            assert (step.loss, step.returned) == (totals["loss"], totals["leftover_length"])
            assert step.dust <= 3 * sum(item.demand for item in items) + 2.5 * totals["bars"]
            gone = step.delivered + step.dust + step.loss
            assert sum(rack.elements()) + step.bought == gone + sum(step.rack.elements())
            rack = step.rack
        assert any(step.taken for step in history.steps[2:])


def test_the_rack_stops_where_the_stock_runs_out_or_when_told():
    policy = order({60: 1}, stock=[pl.Stock(length=100, available=2)], min_leftover=30)
    orders = [[pl.Item(length=length)] for length in (60, 35, 60, 60)]
    history = run_rack(policy, orders)
    assert history.table()["bought"].tolist() == [100, 0, 100]
    assert history.message.startswith("Order 4 was not cut.")
    stop = threading.Event()
    assert len(run_rack(policy, orders, stop=stop, progress=lambda _: stop.set()).steps) == 1


def test_a_result_saved_in_format_1_opens_whole():
    result = pl.read(Path(__file__).parents[1] / "saved" / "leftovers-result-1.json")
    assert result.problem.goals == ("loss", "length", "leftovers")
    assert result.totals.items() >= {"loss": 10, "length": 3306, "leftovers": 7}.items()


def test_a_remnant_keeps_the_windows_of_its_bar():
    policy = order({130: 1}, stock=[pl.LeftoverStock(length=300, max_loss=5, min_leftover=150)])
    history = run_rack(policy, [[pl.Item(length=130)], [pl.Item(length=100)]])
    assert history.steps[-1].rack == {170: 1, 200: 1} and history.table()["loss"].sum() == 0


def test_the_rack_owns_up_to_plans_that_were_not_proved(monkeypatch):
    solve = pl.solve
    monkeypatch.setattr(
        "papercut_lab.leftovers.rack.solve", lambda p, **_: solve(p, method="pinto-3")
    )
    example = thesis_example(3)
    assert "1 of the plans were not proved" in run_rack(example, [example.items]).message


@pytest.mark.parametrize("method", ["m4", "scheithauer", "pinto-5"])
def test_no_loss_and_no_leftover_need_no_further_proof(method):
    assert (
        pl.solve(order({25: 4}), method=method, **{"leftovers": 0} if "-" in method else {}).status
        == "optimal"
    )
