"""Whole-number prices as a proof of the bound."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

import papercut_lab as pl
from cli.test_cli import papercut
from cutting.test_cutting_against_brute_force import SEEDS, trial
from papercut_lab.cutting.certificate import least_cost

PAIRS = pl.CuttingStock(
    items=[pl.Item(name="a", length="45.5", demand=3), pl.Item(name="b", length=35, demand=4)],
    stock=[pl.Stock(length=100, cost="2.5")],
    kerf=1,
)


def test_no_prices_prove_too_much_and_the_solvers_often_prove_all():
    proved = 0
    for seed in SEEDS:
        (problem, best), rng = trial(seed), random.Random(seed)
        if best is not None:
            prices = {item.name: rng.randint(0, 9) for item in problem.items}
            assert least_cost(problem, prices) <= best, seed
            if prices := pl.solve(problem).prices:
                assert least_cost(problem, prices) == best, seed
                proved += 1
    assert proved > 50


def test_several_materials_are_proved_together():
    items = [i.replace(name=m + i.name, material=m) for m in "xy" for i in PAIRS.items]
    result = pl.solve(PAIRS.replace(items=items))
    assert least_cost(result.problem, result.prices) == result.objective == 20


@pytest.mark.parametrize("ending", ["json", "html", "xlsx"])
def test_check_verifies_a_saved_optimum(tmp_path, ending):
    pl.write(pl.solve(PAIRS), file := tmp_path / f"plan.{ending}")
    assert "no plan costs under 10. So it is optimal." in papercut("check", file).stdout


def test_it_loads_no_solver(tmp_path):
    pl.write(pl.solve(PAIRS), file := tmp_path / "plan.json")
    code = "import sys, papercut_lab as pl; assert pl.read(sys.argv[1]).prices; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, file], text=True).split()
    assert not {"pyscipopt", "numba"} & set(loaded)


@pytest.mark.parametrize(
    ("fields", "certificate", "error"),
    [
        ({}, {"prices": {"a": 1, "b": 2}}, "certificate: it says that the order is worth"),
        ({}, {"prices": {"a": 1, "b": 0}, "worth": 3}, "prove a bound of 5, and not 10"),
        ({}, {"prices": {"a": 1, "b": -1}}, "prices, b: must be an item's"),
        ({}, {"prices": {"a": 1, "c": 1}}, "prices, c: must be an item's"),
        ({}, {"prices": {"a": 0.5}}, "certificate: prices"),
        ({}, {"prices": {"a": 10**30}}, "no bound can be worked out"),
        ({"bound": 12.5}, {}, "does not agree"),
        ({"bound": 7.5, "status": "feasible"}, {}, "prove a bound of 10, and not 7.5"),
    ],
)
def test_an_altered_price_or_bound_fails(tmp_path, fields, certificate, error):
    pl.write(pl.solve(PAIRS), file := tmp_path / "plan.json")
    saved = json.loads(file.read_text("utf-8")) | fields
    saved["certificate"] |= certificate
    file.write_text(json.dumps(saved))
    run = papercut("check", file)
    assert run.exit_code == 2 and error in run.output


def test_it_says_what_it_has_not_checked(tmp_path, case):
    pl.write(pl.solve(case("cutting-above-the-bound")), tree := tmp_path / "tree.json")
    for file in tree, Path(__file__).parents[1] / "saved/cutting-result-1.json":
        assert "Its bound was not checked" in papercut("check", file).stdout
    pl.write(pl.solve(PAIRS.replace(prefer="offcut")), tree)
    assert "The bound on spent was not checked" in papercut("check", tree).stdout
