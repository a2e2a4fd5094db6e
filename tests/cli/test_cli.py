import json
import os
import signal
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import papercut_lab as pl
from core.test_solving import hard_problem
from papercut_lab.cli import app
from papercut_lab.core.shipped import DATA
from papercut_lab.cutting.report import summary


def papercut(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


def test_json_is_one_object_and_progress_goes_elsewhere(tmp_path):
    file, out = DATA / "cases/cutting-limited-stock.json", tmp_path / "plan.json"
    run = papercut("solve", file, "--json", "--out", out)
    answer = json.loads(run.stdout)
    head = {"format": 1, "kind": "cutting", "status": "optimal", "objective": 20900, "bound": 20900}
    assert run.exit_code == 0 and answer.items() >= head.items()
    assert {"stock": "S2", "times": 2, "pieces": {"P1": 2}} in answer["plan"]["cuts"]
    assert "best 20900, bound 20900" in run.stderr
    assert json.loads(out.read_text()) == answer
    assert "Proved optimal" in papercut("solve", out).stdout


def test_an_example_can_be_solved_as_printed(tmp_path):
    (tmp_path / "a.json").write_text(papercut("example", "cutting", "--seed", 4).stdout)
    assert pl.read(tmp_path / "a.json") == pl.example("cutting", seed=4)
    assert "Proved optimal" in papercut("solve", tmp_path / "a.json").stdout


def test_names_are_printed_as_they_are(tmp_path):
    item = pl.Item(name="[/bold]:smile:", length=1)
    pl.write(pl.CuttingStock(items=[item], stock=[pl.Stock(length=2)]), tmp_path / "a.json")
    assert "[/bold]:smile:" in papercut("solve", tmp_path / "a.json").stdout


def test_a_set_up_is_paid_once_for_each_pattern(tmp_path):
    (order := tmp_path / "a.csv").write_text("Length,Qty\n40,4\n")
    assert "cost 207" in papercut("cut", order, "--stock", 100, "--setup-cost", 7).stdout
    problem = pl.CuttingStock(
        items=[pl.Item(name="a", length=40, demand=4)],
        stock=[pl.Stock(name="bar", length=100)],
        setup_cost=7,
    )
    twice = pl.CuttingPlan(cuts=[pl.Cut(stock="bar", times=1, pieces={"a": 2})] * 2)
    assert pl.check(problem, twice).cost == 207
    assert "cost 207, waste 20.0%, 1 pattern" in summary(problem, twice)


def test_no_plan_is_status_1():
    run = papercut("solve", DATA / "cases/cutting-stock-runs-out.json")
    assert run.exit_code == 1 and "too little stock for 'P1'" in run.stdout


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["solve", "nowhere.json"], "nowhere.json: there is no such file."),
        (["solve", DATA], "cannot be read"),
        (["solve", DATA / "cases/cutting-no-surplus.json", "--method", "best"], "unknown method"),
        (["solve", DATA / "cases/cutting-no-surplus.json", "--out", "no/a.json"], "does not exist"),
        (["example", "cut"], "Did you mean 'cutting'?"),
    ],
)
def test_bad_input_is_status_2(arguments, text):
    run = papercut(*arguments)
    assert (run.exit_code, run.stdout) == (2, "") and text in run.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_prints_the_best_plan(tmp_path):
    problem = hard_problem()
    pl.write(problem, tmp_path / "hard.json")
    command = [sys.executable, "-m", "papercut_lab", "solve", tmp_path / "hard.json", "--json"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # in case it is ignored
    ) as process:
        assert any(b"best" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate()[0])
    assert (process.returncode, answer["status"]) == (0, "feasible")
    assert "interrupted" in answer["message"]
    assert pl.check(problem, answer["plan"]).cost == answer["objective"]


def test_lab_never_copies_over_a_learners_work(tmp_path):
    assert papercut("lab", tmp_path, "--copy-only").exit_code == 0
    first, second, *_ = sorted(tmp_path.glob("*.ipynb"))
    first.write_text("my answers")
    second.unlink()
    assert "1 files copied" in papercut("lab", tmp_path, "--copy-only").stderr
    assert first.read_text() == "my answers" and second.exists()


def test_the_folder_may_follow_jupyterlabs_options(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    papercut("lab", "--no-browser", "mine", "--copy-only")
    papercut("lab", "--port", "8890", "--copy-only")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mine", "papercut-course"]
