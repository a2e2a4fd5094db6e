"""A family from outside the package, as docs/architecture.md writes one."""

import importlib
import re
import subprocess
import sys
from pathlib import Path

import pytest
import vl_convert

import papercut_lab as pl

ROOT = Path(__file__).parents[2]


@pytest.fixture
def coins(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (source,) = re.findall(r"```python\n(.*?)```", page, re.S)
    (tmp_path / "coins.py").write_text(source, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("coins")
    del sys.modules["coins"]


def test_it_is_solved_checked_and_drawn(coins):
    problem = coins.Change(values=[1, 3, 4], amount=6)
    result = pl.solve(problem)
    assert (result.status, result.objective, result.plan.counts) == ("optimal", 2, (0, 2, 0))
    assert repr(result) == "Proved optimal: 2 coins."
    assert pl.check(problem, {"counts": [2, 0, 1]}).cost == 3
    assert "make 5" in repr(pl.check(problem, {"counts": [1, 0, 1]}))
    assert list(result.table()["count"]) == [0, 2, 0]
    assert "Proved optimal" in vl_convert.vegalite_to_svg(result.chart().to_dict())
    assert "image/svg+xml" in result._repr_mimebundle_()


def test_it_gets_the_same_statuses_and_errors_as_ours(coins):
    assert pl.solve(coins.Change(values=[2], amount=3)).status == "infeasible"
    with pytest.raises(pl.InputError, match="unknown method"):
        pl.solve(coins.Change(values=[2], amount=4), method="guess")


def test_an_editor_knows_the_plan_of_a_result():
    code = "import papercut_lab as pl\ndef f(mill: pl.Mill): reveal_type(pl.solve(mill).plan)"
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--config-file=",
        "--follow-imports=silent",
        "-c",
        code,
    ]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert "mill.problem.MillPlan | None" in said
