"""Packing the course, and keeping a learner's copy."""

import shutil
from pathlib import Path

import nbformat

from cli.test_cli import papercut
from course.test_marking import marks
from papercut_lab.course import check_answer, handout, hint, progress

LESSON = "10-workbench.ipynb"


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
    assert [row["total"] for row in marks(handed_in, "--step-limit", 30).values()] == ["5", "5"]
