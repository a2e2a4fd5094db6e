"""Sequencing: its rules, its known cases, and its sentences."""

import json
from pathlib import Path

import pytest
import vl_convert
from pyscipopt import Model, quicksum

import papercut_lab as pl
from papercut_lab.core.display import VEGA_LITE, bundle
from papercut_lab.core.shipped import DATA
from papercut_lab.plugins import Subtours
from papercut_lab.sequencing import generate, paper_table

EXPECTED = json.loads((DATA / "cases" / "expected.json").read_text(encoding="utf-8"))
X = None
SMALL = pl.Sequencing(products=["a", "b", "c"], changeover=[[X, 1, 9], [2, X, 3], [7, 5, X]])


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("sequencing")])
def test_case(case, name):
    result = pl.solve(case(name))
    assert (result.status, result.objective) == ("optimal", EXPECTED[name]["objective"])
    assert case(name).changeover == paper_table().changeover


@pytest.mark.parametrize("method", ["mtz", "gavish-graves", "claus"])
def test_each_formulation_reaches_the_optimum_and_reports_its_work(method):
    result = pl.solve(paper_table(), method=method)
    assert (result.status, result.objective) == ("optimal", 425)
    assert result.details.keys() == {"variables", "rows", "lp_bound", "nodes"}
    assert (
        result.details["variables"]
        == 420 + {"mtz": 20, "gavish-graves": 400, "claus": 8400}[method]
    )


@pytest.mark.parametrize("each", [25, 5000])
def test_the_model_does_not_grow_with_the_lots(each):
    table = paper_table()
    result = pl.solve(table.replace(lots=dict.fromkeys(table.products, each)))
    assert result.status == "optimal" and len(result.plan.sequence) == 20 * each


def test_open_cyclic_and_begun_sequences():
    assert pl.solve(SMALL).plan.sequence == ("a", "b", "c")
    assert pl.solve(SMALL.replace(cyclic=True)).objective == 1 + 3 + 7
    assert pl.solve(SMALL.replace(current="a")).objective == 1 + 3 + 7
    assert pl.solve(SMALL.replace(lots={"b": 1}, cyclic=True)).objective == 0


def test_an_extra_lot_can_save_time_as_a_bridge():
    table = [[X, 1, 50, 50], [1, X, 1, 1], [50, 1, X, 50], [50, 1, 50, X]]
    problem = pl.Sequencing(products=list("abcd"), changeover=table, lots=dict.fromkeys("acd", 1))
    plan = pl.solve(problem.replace(tonnage={"b": {"tonnes": 25, "least": 5, "greatest": 30}})).plan
    assert plan.sequence[1::2] == ("b", "b") and plan.tonnes[1::2] == (13, 12)


def test_lateness_is_traded_against_changeovers():
    def best(weight):
        return pl.solve(
            SMALL.replace(timing={"a": {"minutes": 10}, "c": {"due": 0, "weight": weight}})
        )

    assert best(0.1).totals["changeover_cost"] == 4
    assert best(1).plan.sequence == ("c", "b", "a") and best(1).totals["lateness_cost"] == 0


@pytest.mark.parametrize(
    ("plan", "text"),
    [
        ({"sequence": ["a", "b"]}, "0 lots of 'c'; the list has 1"),
        ({"sequence": ["a", "a", "b", "c"]}, "Lot 2: 'a' may not follow 'a'"),
        ({"sequence": ["a", "b", "z"]}, "'z', which is not a product"),
        ({"sequence": ["a", "b", "c"], "tonnes": [1]}, "1 weights for 3 lots"),
    ],
)
def test_the_check_finds_each_fault(plan, text):
    assert text in repr(pl.check(SMALL, plan))


def test_the_check_weighs_the_lots():
    problem = SMALL.replace(lots={"b": 1}, tonnage={"a": {"tonnes": 9, "least": 4, "greatest": 5}})
    assert pl.check(problem, {"sequence": list("aba"), "tonnes": [4, X, 5]}).cost == 3
    faults = repr(pl.check(problem, {"sequence": list("aba"), "tonnes": [4, X, 6]}))
    assert "Lot 3 weighs 6" in faults and "makes 10 tonnes of 'a'" in faults


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        (
            {"lots": {"a": 4, "b": 1, "c": 1}},
            "'a' has 4 lots, each of which needs a lot just after",
        ),
        ({"changeover": [[X, X, X], [1, X, 1], [1, 1, X]], "cyclic": True}, "'a' has 1 lot, each"),
        (
            {"changeover": [[X, X, X], [1, X, 1], [1, 1, X]], "current": "a"},
            "No lot may follow 'a'",
        ),
        ({"tonnage": {"a": {"tonnes": 7, "least": 4, "greatest": 5}}}, "7 tonnes of 'a' cannot be"),
        (
            {"changeover": [[0, X, X], [X, X, 1], [X, 1, X]], "lots": dict.fromkeys("abc", 2)},
            "leave no order",
        ),
        (
            {
                "changeover": [[0, X, X], [X, X, 1], [X, 1, X]],
                "lots": dict.fromkeys("abc", 2),
                "cyclic": True,
            },
            "leads to 'b', 'c'",
        ),
    ],
)
def test_a_list_that_cannot_be_sequenced_is_explained(changes, text):
    result = pl.solve(SMALL.replace(**changes))
    assert result.status == "infeasible" and text in result.message


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"changeover": [[X, 1, 1], [1, X], [1, 1, X]]}, r"row 2 \('b'\): has 2 entries"),
        ({"changeover": [[X, 1, 1], [1, X, -2], [1, 1, X]]}, "row 2, column 3: must be 0 or more"),
        ({"lots": {"B": 1}}, "lots: unknown product 'B'. Did you mean 'b'"),
        ({"products": ["a", "a", "c"]}, "'a' is used 2 times"),
        ({"cyclic": True, "current": "a"}, "a cycle has no start"),
        ({"timing": {"a": {"lots_due": [1, 2]}}}, "2 dates for 1 lot"),
        ({"lots": {"a": 10**9}}, "at most 1,000,000 lots"),
    ],
)
def test_bad_input_is_named(changes, text):
    with pytest.raises(pl.InputError, match=text):
        SMALL.replace(**changes)


def test_the_papers_models_say_when_they_do_not_apply():
    result = pl.solve(generate(due_dates=True), method="claus")
    assert result.status == "unknown" and "no due dates" in result.message


def test_a_result_is_saved_tabled_and_drawn(tmp_path):
    problem = generate(products=4, due_dates=True)
    first, *others = problem.products
    split = {first: {"tonnes": 10, "least": 3, "greatest": 6}}
    for each in problem, problem.replace(lots=dict.fromkeys(others, 1), tonnage=split), SMALL:
        pl.write(result := pl.solve(each), tmp_path / "plan.json")
        saved = pl.read(tmp_path / "plan.json")
        assert (saved.problem, saved.plan, saved.details) == (each, result.plan, result.details)
        assert len(result.table()) == len(result.plan.sequence)
        assert "<path" in vl_convert.vegalite_to_svg(bundle(result.chart(), still=False)[VEGA_LITE])


def test_a_result_saved_in_format_1_opens_whole():
    result = pl.read(Path(__file__).parents[1] / "saved" / "sequencing-result-1.json")
    assert result.plan.tonnes and result.problem.timing["b"].lots_due == (20, 60)


def handled(table, separation=None):
    """The table as a cycle, with all that SCIP does by default left on."""
    model = Model()
    model.hideOutput()
    cells = ((i, j, c) for i, row in enumerate(table.changeover) for j, c in enumerate(row) if c)
    x = {(i, j): model.addVar(vtype="B", obj=c) for i, j, c in cells}
    for k in range(len(table.products)):
        for end in 0, 1:
            model.addCons(quicksum(x[arc] for arc in x if arc[end] == k) == 1)
    subtours = Subtours(x, separation).include(model)
    model.optimize()
    subtours.reraise()
    return round(model.getObjVal())


def test_the_handler_cuts_at_fractional_points_and_survives_a_useless_function():
    seen = []
    assert handled(paper_table(), lambda flows: [{0}, set()]) == 466
    for seed in range(4):
        table = generate(seed, products=14, most=1).replace(cyclic=True)
        assert handled(table, seen.append) == pl.solve(table).objective
    assert any(0.01 < flow < 0.99 for flows in seen for flow in flows.values())


def test_an_error_in_a_separation_function_is_raised():
    with pytest.raises(ValueError, match="not nodes"):
        handled(paper_table(), lambda flows: [{"stranger"}])


def test_a_tonnage_is_split_into_no_more_lots_than_can_be_kept_apart():
    problem = paper_table().replace(
        lots={"KKL205": 1, "CKQ300": 1},
        tonnage={"KKC274": pl.Tonnage(tonnes=900, least=9, greatest=900)},
        timing={"KKC274": pl.Timing(minutes=60, due=60)},
    )
    result = pl.solve(problem)
    assert (result.status, result.objective) == ("optimal", 65)


def test_a_long_list_with_due_dates_has_a_plan_before_the_programme_runs(monkeypatch):
    def stop(*_, **__):
        raise KeyError

    offered = []
    monkeypatch.setattr("papercut_lab.sequencing.methods.against_due_dates", stop)
    monkeypatch.setattr("papercut_lab.core.run.Run.offer", lambda _, plan: offered.append(plan))
    with pytest.raises(KeyError):
        pl.solve(generate(products=30, due_dates=True))
    assert offered
