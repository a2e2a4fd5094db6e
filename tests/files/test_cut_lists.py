"""Workbooks of problems, and results as pages and spreadsheets."""

import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import papercut_lab as pl
from cli.test_cli import papercut
from papercut_lab import sequencing
from papercut_lab.catalogue import FAMILIES
from papercut_lab.core.shipped import DATA

SAVED = Path(__file__).parents[1] / "saved"
NAMES = ["=1+1", "<b>", "</script>_x0041_ {{7*7}}"]
JOB = pl.CuttingStock(
    items=[{"name": name, "length": "189/8", "demand": 2} for name in NAMES],
    stock=[{"name": "@bar", "length": 96, "cost": 5}, {"length": 50, "remnant": True}],
    kerf="1/8",
    trim_start=1,
    unit="in",
)
PROBLEMS = [JOB, *map(pl.example, FAMILIES), sequencing.generate(due_dates=True)]


def test_every_problem_comes_back_from_its_workbook(tmp_path):
    cases = [pl.read(path) for path in sorted((DATA / "cases").glob("*-*.json"))[::3]]
    for problem in *PROBLEMS, *cases, *(pl.read(p).problem for p in SAVED.glob("*.json")):
        pl.write(problem, tmp_path / "a.xlsx")
        assert pl.read(tmp_path / "a.xlsx") == problem


def edited(path, sheet, **cells):
    book = openpyxl.load_workbook(path)
    for place, value in cells.items():
        book[sheet][place] = value
    book.save(path)
    return path


def test_a_fault_in_a_workbook_has_its_sheet_row_and_column(tmp_path):
    pl.write(pl.example("strips"), path := tmp_path / "a.xlsx")
    with pytest.raises(pl.InputError) as caught:
        pl.read(edited(path, "coils", D3="wide", E4=-1))
    assert [line.split("a.xlsx: ")[1] for line in str(caught.value).splitlines()] == [
        "sheet 'coils': row 3, column 'width': must be a number, not 'wide'.",
        "sheet 'coils': row 4, column 'weight': must be more than 0, not -1.",
    ]


@settings(suppress_health_check=list(HealthCheck), max_examples=120)
@given(st.data(), st.sampled_from([None, "", "-", "x", ";", '"', "1,200", -1, 0.5, True, "total"]))
@pytest.mark.filterwarnings("ignore:.*(Not used|Left out)")
def test_any_cell_in_a_workbook_gives_a_problem_or_a_clear_error(tmp_path, data, value):
    pl.write(data.draw(st.sampled_from(PROBLEMS)), path := tmp_path / "a.xlsx")
    sheet = data.draw(st.sampled_from(openpyxl.load_workbook(path).sheetnames))
    place = data.draw(st.sampled_from("ABCDE")) + str(data.draw(st.integers(1, 6)))
    try:
        assert type(pl.read(edited(path, sheet, **{place: value}))) in map(type, PROBLEMS)
    except pl.InputError as error:
        assert "a.xlsx" in str(error)


@pytest.mark.parametrize("ending", [".xlsx", ".html"])
def test_a_saved_plan_of_any_kind_is_read_back_and_checked(tmp_path, ending):
    short = JOB.replace(stock=[{"length": 5}])
    results = [pl.solve(p) for p in (JOB, short, short.replace(partial=True))]
    for result in *results, *map(pl.read, SAVED.glob("*.json")):
        pl.write(result, tmp_path / "a.csv")
        pl.write(result, path := tmp_path / f"a{ending}")
        again = pl.read(path)
        assert (again.problem, again.plan, again.status) == (
            result.problem,
            result.plan,
            result.status,
        )


def test_an_edited_cut_list_is_not_taken_for_the_saved_one(tmp_path):
    pl.write(pl.solve(JOB), path := tmp_path / "a.xlsx")
    with pytest.warns(UserWarning, match="has been edited"):
        pl.read(edited(path, "Cuts", B2=7))


@pytest.mark.parametrize("name", ["cut-list-1.xlsx", "cut-list-1.html", "problem-1.xlsx"])
def test_files_saved_in_format_1_open_whole(name):
    thing = pl.read(SAVED / name)
    assert getattr(thing, "problem", thing) == JOB


def test_names_stay_text_and_cuts_are_in_the_users_unit(tmp_path):
    result = pl.solve(JOB)
    for ending in "csv", "xlsx", "html":
        pl.write(result, tmp_path / f"a.{ending}")
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert {row["piece"] for row in rows} == {"'=1+1", *NAMES[1:]}
    assert (rows[0]["first cut (in)"], rows[0]["last cut (in)"]) == ("24.625", "48.375")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert list(book["Purchase list"].values)[1] == ("@bar", 96, 1, 96, 5)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "2 × &lt;b&gt;" in page and "{{7*7}}" in page and page.count("</script>") == 1
    assert "24 5/8" in page and "From the rack" in page and not re.search("https?:", page)


def test_cut_goes_from_a_table_to_a_list_that_checks(tmp_path):
    (order := tmp_path / "order.csv").write_bytes(
        "Peça;Comprimento (m);Qtd\nrail;2,408;8\na;0,5;0\n".encode("cp1252")
    )
    options = ["--stock", "6950mm:7", "--remnant", "2.5:2", "--kerf", "4mm"]
    run = papercut("cut", order, *options, "--json", "--out", tmp_path / "a.html")
    assert (run.exit_code, json.loads(run.stdout)["objective"]) == (0, 21)
    assert "2,408 is 2.408" in run.stderr
    assert papercut("check", tmp_path / "a.html").stdout == (
        "The plan is valid and costs 21.\n"
        "Its prices prove, in exact arithmetic, that no plan costs under 21. So it is optimal.\n"
    )
    run = papercut("cut", order, *options, "--out", order)
    assert run.exit_code == 2 and "this is an input" in run.stderr
    assert papercut("cut", order, "--stock", "6::1").exit_code == 1
    assert "There is no stock" in papercut("cut", order).stderr


@pytest.mark.parametrize(
    ("kind", "command"), [("cutting", "cut"), ("sequencing", "sequence"), ("tardiness", "solve")]
)
def test_a_template_is_solved_as_it_is_written(tmp_path, kind, command):
    papercut("example", kind, "--out", tmp_path / "a.xlsx")
    run = papercut(command, tmp_path / "a.xlsx", "--json")
    assert json.loads(run.stdout)["objective"] == pl.solve(pl.example(kind)).objective
