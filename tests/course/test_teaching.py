"""Packing the course, marking it, and keeping a learner's copy."""

import csv
import json
import shutil
from pathlib import Path

import nbformat
import pytest

from cli.test_cli import papercut
from papercut_lab.course import check_answer, handout, hint, progress
from papercut_lab.course.exercises import exercises_of, solution_source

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
    run = papercut("course", "grade", folder, "--step-limit", 20, *options)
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
    endless = "def cut_marks(*a):\n    import time\n    time.sleep(999)"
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
    assert "Your answer ran for over 20 s" in pages["endless"] and "&lt;b&gt;" in pages["=half"]


def test_a_notebook_that_crashes_or_is_damaged_keeps_what_works(packed):
    folder, whole = packed.parent / "in", answered(packed, RIGHT)
    greedy = "def cut_marks(*a):\n    kept = b'x' * 900_000_000\n    __import__('time').sleep(99)"
    fatal = f"import no_such_module\nimport os\nos._exit(3)\n{RIGHT['decimal_mark']}"
    submissions = {
        "crash": answered(packed, RIGHT | {"cut_marks": greedy, "decimal_mark": fatal}),
        "cut short": whole[: whole.index("def bundle_cost")],
        "junk": "[1, 2",
    }
    for student, text in submissions.items():
        (folder / f"{student}.ipynb").write_text(text, encoding="utf-8")
    (folder / "nothing").mkdir()
    rows = marks(folder, "--memory-limit", 800)
    assert [row["total"] for row in rows.values()] == ["3", "3", "0", "0"]
    assert "crashed Python" in rows["crash"]["notes"]
    assert "used over 800 MB" in (folder / "feedback/crash.html").read_text(encoding="utf-8")
    assert "damaged" in rows["cut short"]["notes"]


def test_each_student_has_a_seed_and_no_solutions(tmp_path, monkeypatch, capsys):
    (names := tmp_path / "names.txt").write_bytes("Ana Lúcia\r\n\r\nBo\r\n".encode("utf-16"))
    papercut("course", "pack", tmp_path, "--lesson", 0, "--lesson", "10", "--students", names)
    ana, bo = ((tmp_path / name / LESSON).read_text("utf-8") for name in ("Ana Lúcia", "Bo"))
    assert ana != bo and "cut_marks, seed=" in ana and nbformat.reads(ana, 4).cells
    papercut("lab", tmp_path / "Bo", "--copy-only")
    assert [path.name[:2] for path in sorted((tmp_path / "Bo").glob("*.ipynb"))] == [
        "00",
        "10",
        "pr",
    ]
    assert not list(tmp_path.rglob("*.py"))
    monkeypatch.chdir(tmp_path / "Bo")
    for _ in range(4):
        hint("cut_marks")
    assert "def " not in capsys.readouterr().out
    for bad in ["--student", "../x"], ["--lesson", 99]:
        assert papercut("course", "pack", tmp_path, *bad).exit_code == 2


def test_the_folder_remembers_what_was_passed(tmp_path, monkeypatch):
    papercut("lab", tmp_path, "--copy-only")
    monkeypatch.chdir(tmp_path)
    assert repr(progress()).endswith("Next: bars_used, in 00-cutting-by-hand.ipynb.")
    check_answer("bars_used", lambda plan: sum(cut.times for cut in plan.cuts))
    check_answer("fits", lambda *_: True)
    papercut("lab", tmp_path, "--copy-only")
    assert "✓ ○ ○ ○ ○" in repr(progress()) and "Next: greedy_trap" in progress()._repr_html_()


def test_a_newer_course_replaces_only_what_was_never_edited(tmp_path, monkeypatch):
    shutil.copytree(handout.NOTEBOOKS, new := tmp_path / "release")
    handout.copy_course(mine := tmp_path / "mine")
    first, second = sorted(mine.glob("*.ipynb"))[:2]
    first.write_text("my answers")
    monkeypatch.setattr(handout, "NOTEBOOKS", new)
    for release in "second", "third":
        for lesson in first, second:
            (new / lesson.name).write_text(release)
        handout.copy_course(mine)
        assert (first.read_text(), second.read_text()) == ("my answers", release)
        beside = sorted(mine.glob("00*new*"), key=lambda path: len(path.name))[-1]
        assert beside.read_text() == release
        beside.write_text("more answers")
    assert len(list(mine.glob("00*"))) == 3 and handout.copy_course(mine)[0] == []


def test_a_folder_of_the_first_release_updates_with_its_answers_and_progress(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[1] / "saved/course-1", mine := tmp_path / "mine")
    before = (mine / "00-cutting-by-hand.ipynb").read_bytes()
    papercut("lab", mine, "--copy-only")
    assert (mine / "00-cutting-by-hand.ipynb").read_bytes() == before
    monkeypatch.chdir(mine)
    assert "✓ ○ ○ ✓ ○" in repr(progress()) and (mine / "figures/window-shop.svg").exists()

    newer = nbformat.read(mine / "00-cutting-by-hand.new.ipynb", 4)
    text = "".join(cell.source for cell in newer.cells)
    assert "window-shop.svg" in text and "My note: count the gaps" in text
    (handed_in := tmp_path / "in").mkdir()
    shutil.copy(mine / "00-cutting-by-hand.ipynb", handed_in / "old.ipynb")
    nbformat.write(newer, handed_in / "new.ipynb")
    assert [row["total"] for row in marks(handed_in, "--step-limit", 60).values()] == ["5", "5"]
