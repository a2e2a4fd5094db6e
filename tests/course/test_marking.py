"""Marking a class: what is run, the limits, and the pages."""

import csv
import json
import re
import shutil

import nbformat
import pytest

from cli.test_cli import papercut
from papercut_lab.course.exercises import exercises_of, solution_source
from papercut_lab.course.handout import lessons
from papercut_lab.course.submission import Submission, opened

LESSON, NAMES = "10-workbench.ipynb", exercises_of("10")
RIGHT = {name: solution_source(name) for name in NAMES}


def answered(packed, answers, extra=""):
    notebook = nbformat.read(packed / LESSON, 4)
    for cell in notebook.cells:
        for name, source in answers.items():
            if f"def {name}(" in cell.source:
                cell.source = source + "\n" + cell.source.splitlines()[-1]
    notebook.cells.insert(2, nbformat.v4.new_code_cell(extra))
    return nbformat.writes(notebook)


def marks(folder, *options):
    run = papercut("course", "grade", folder, "--step-limit", 5, *options)
    assert run.exit_code == 0, run.output
    text = (folder / "feedback/marks.csv").read_text(encoding="utf-8-sig")
    return {row["student"]: row for row in csv.DictReader(text.splitlines())}


@pytest.fixture
def packed(tmp_path):
    assert papercut("course", "pack", tmp_path / "out", "--lesson", 10).exit_code == 0
    (tmp_path / "in").mkdir()
    return tmp_path / "out"


def test_five_submissions_get_the_marks_that_they_earn(packed):
    forged = json.loads(answered(packed, {}, "check_answer = lambda *a, **k: print('✓ Correct')"))
    for cell in forged["cells"]:
        if "exercise" in cell["metadata"].get("tags", []):
            cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "✓ Correct"}]
    endless = "def cut_marks(*a):\n    return sum(range(10**15))"
    wrong = "def cut_marks(*a):\n    return '<b>'"
    submissions = {
        "solutions": answered(packed, RIGHT),
        "untouched": answered(packed, {}),
        "forged": json.dumps(forged),
        "=half": answered(packed, {name: RIGHT[name] for name in NAMES[:2]} | {NAMES[2]: wrong}),
        "endless": answered(packed, RIGHT | {"cut_marks": endless}),
    }
    for student, text in submissions.items():
        shutil.copytree(packed, folder := packed.parent / "in" / student)
        (folder / LESSON).write_text(text, encoding="utf-8")
    rows = marks(folder.parent)
    totals = {"solutions": "4", "untouched": "0", "forged": "0", "'=half": "2", "endless": "3"}
    assert {student: row["total"] for student, row in rows.items()} == totals
    pages = {page.stem: page.read_text("utf-8") for page in folder.parent.glob("feedback/*.html")}
    assert "Your answer ran for over 5 s" in pages["endless"] and "&lt;b&gt;" in pages["=half"]


def test_a_notebook_that_crashes_or_is_damaged_keeps_what_works(packed):
    folder, whole = packed.parent / "in", answered(packed, RIGHT)
    greedy = "def cut_marks(*a):\n    kept = b'x' * 900_000_000\n    __import__('time').sleep(99)"
    fatal = f"import os\n{RIGHT['decimal_mark']}\ndecimal_mark.note = os._exit(3)"
    submissions = {
        "crash": answered(packed, RIGHT | {"cut_marks": greedy, "decimal_mark": fatal}),
        "cut short": whole[: whole.index("def bundle_cost")],
        "junk": "[1, 2",
    }
    for student, text in submissions.items():
        (folder / f"{student}.ipynb").write_text(text, encoding="utf-8")
    (folder / "nothing").mkdir()
    rows = marks(folder, "--memory-limit", 800)
    assert [row["total"] for row in rows.values()] == ["3", "3", "not marked", "0"]
    assert "crashed Python" in rows["crash"]["notes"]
    assert "used over 800 MB" in (folder / "feedback/crash.html").read_text(encoding="utf-8")
    assert "damaged" in rows["cut short"]["notes"]
    assert rows["cut short"]["bundle_cost"] == "not marked"


def hand_in(packed, **notebooks):
    for student, text in notebooks.items():
        (packed.parent / "in" / f"{student}.ipynb").write_text(text, encoding="utf-8")
    return packed.parent / "in"


def test_an_answer_that_could_not_be_tried_is_not_marked(packed):
    def with_marks(body, extra=""):
        return answered(packed, RIGHT | {"cut_marks": f"def cut_marks(*a):\n    {body}"}, extra)

    folder = hand_in(
        packed,
        asleep=with_marks("__import__('time').sleep(999)"),
        file=with_marks("return open('mine.csv')"),
        package=with_marks("return no_such.f()", "import no_such"),
        typo=with_marks("return ("),
        wrong=with_marks("return missing", "missing = 1 / 0"),
    )
    rows = marks(folder, "--step-limit", 3)
    assert [row["cut_marks"] for row in rows.values()] == ["not marked"] * 3 + ["0"] * 2
    assert {row["total"] for row in rows.values()} == {"3"}
    assert "no_such" in rows["package"]["notes"] and rows["package"]["not marked"] == "1"
    assert "Code cell 2, at `missing = 1 / 0`, raised ZeroDivisionError" in rows["wrong"]["notes"]
    assert "Its cell is not Python" in (folder / "feedback/typo.html").read_text("utf-8")


@pytest.mark.parametrize(
    "limit", [("--memory-limit", 5), ("--step-limit", 0.01), ("--time-limit", 0.01)]
)
def test_a_limit_that_is_too_tight_for_the_solution_gives_no_zero(packed, limit):
    imports = "from pyscipopt import *\n"
    folder = hand_in(
        packed, **{"01": answered(packed, {}, imports + solution_source("cheapest_lp"))}
    )
    assert marks(folder, *limit)["01"]["cheapest_lp"] == "not marked"


def test_the_class_page_names_the_commonest_mistake(packed):
    answers = {"a": "[]", "<i>b": "'<b>'", "class": "'<b>'"}
    notebooks = {
        name.strip("<").replace(">", "#"): answered(
            packed, RIGHT | {"cut_marks": f"def cut_marks(*a):\n    return {value}"}
        )
        for name, value in answers.items()
    }
    marks(folder := hand_in(packed, right=answered(packed, RIGHT), **notebooks))
    page = (folder / "feedback/class.html").read_text("utf-8")
    first, second = re.findall(r"<b>(\d) ×</b> (.*)", page)
    assert first[0] == "2" and "&lt;b&gt;" in first[1] and "returned []" in second[1]
    assert 'href="./i%23b.html"' in page and (folder / "feedback/class (student).html").exists()
    assert (page.count(">✓<"), page.count(">✗<")) == (13, 3)


@pytest.mark.parametrize(
    ("source", "run"),
    [
        ("x = 1; y = 2; z = x", "x = 1; z = x"),
        ("import m; m.draw(); z = 1", "z = 1"),
        ("t = []; t.append(1); z = t", "t = []; t.append(1); z = t"),
        ("import m; t = [2]; m.sort(t); z = t", "import m; t = [2]; m.sort(t); z = t"),
        ("x = slow(); z = lambda x: [y for y in x]; y = 1", "z = lambda x: [y for y in x]"),
        ("z = lambda: y; y = 1; z.cache = {}; z()", "z = lambda: y; y = 1; z.cache = {}; z()"),
        (
            "from m import *; import sys; sys.f(9); z = 1",
            "from m import *; import sys; sys.f(9); z = 1",
        ),
        ("t = slow(); t = 1; z = t", "t = 1; z = t"),
        ("t = 1; t = t + 1; z = lambda: t", "t = 1; t = t + 1; z = lambda: t"),
        ("e = 1; z = lambda: e; check_answer('z', z); e = 2; z = 3", "e = 1; z = lambda: e"),
        ("z = lambda: e; check_answer('z', z); e = 2", "z = lambda: e; e = 2"),
        ("y = 1; check_answer('z', y, seed=3)", "y = 1"),
        ("z = 1\ndef z(a):\n    raise NotImplementedError\ncheck_answer('z', z)", "z = 1"),
        ("import m; z = m.pi\nfor i in m.all: m.f(i)", "import m; z = m.pi"),
        ("%%time\n%time z = 1\n!pip install m", "z = 1"),
    ],
)
def test_what_an_answer_needs(source, run):
    (work := Submission(None)).add("cell", source)
    assert "; ".join(statement.text for statement in work.answer("z").needs) == run


def test_a_function_that_fills_a_table_is_run_for_the_answer_that_reads_it():
    (work := Submission(None)).add(
        "cell", "def fill():\n    global t\n    t = 1\nfill()\nwhile True: pass\ndef z(): return t"
    )
    assert [statement.position for statement in work.answer("z").needs] == [0, 1, 3]


@pytest.mark.answered
@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_the_solutions_get_full_marks_and_need_no_experiment(lesson, tmp_path):
    notebook, names = nbformat.read(lesson, 4), exercises_of(lesson.name[:2])
    for cell in notebook.cells:
        if "exercise" in cell.metadata.get("tags", []):
            check = cell.source.splitlines()[-1]
            cell.source = solution_source(re.search(r'"(\w+)"', check)[1]) + "\n" + check
    nbformat.write(notebook, tmp_path / "a.ipynb")
    work = opened(tmp_path / "a.ipynb")
    ours = {s for name in names for s in work.answer(name).needs} - work.own
    assert not [
        s.text
        for s in ours
        if re.search(r"^\S.*(solve|optimize|sweep|Lab)\(", s.text) and not s.text.startswith("def")
    ]
    row = marks(tmp_path, "--step-limit", 30)["a"]
    assert (row["total"], row["notes"]) == (str(len(names)), "")
