"""A teacher's own exercises, from their file to the marks."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import papercut_lab as pl
from cli.test_cli import papercut
from course.test_marking import marks
from papercut_lab.course import borrow, hint, progress
from papercut_lab.course.exercises import exercises

EXAMPLE = (Path(__file__).parents[2] / "docs/examples/offcuts.py").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def private(tmp_path):
    (folder := tmp_path / "private").mkdir()
    yield folder
    exercises.cache_clear()


def test_from_the_file_to_the_marks_with_nothing_secret_handed_out(private, tmp_path, monkeypatch):
    secrets = "# a secret remark\nSECRET = [987654]\nSECRET.append(876543)\n"
    (private / "offcuts.py").write_text(EXAMPLE + secrets, encoding="utf-8")
    out, answers = tmp_path / "out", {"a": "max(0, {})", "b": "{}", "c": "bar"}
    students = [word for name in [*answers, "d"] for word in ("--student", name)]
    run = papercut("course", "pack", out, "--exercises", private, *students)
    assert run.exit_code == 0, run.output
    assert sorted(p.name for p in out.glob("a/*.ipynb")) == [
        "offcuts.ipynb",
        "primer-duality.ipynb",
    ]
    handed = b"".join(file.read_bytes() for file in out.rglob("*") if file.is_file()).decode(
        errors="ignore"
    )
    for secret in "max(0, bar", "def hidden", "Nothing is left", "secret", "987654", "876543":
        assert secret not in handed
    assert str(private) not in handed

    seen = {}
    for name, answer in answers.items():
        notebook = nbformat.read(file := out / name / "offcuts.ipynb", 4)
        line = "return " + answer.format("bar - sum(pieces) - kerf * len(pieces)")
        notebook.cells[-1].source = notebook.cells[-1].source.replace(
            "raise NotImplementedError", line
        )
        NotebookClient(notebook, resources={"metadata": {"path": file.parent}}).execute()
        nbformat.write(notebook, file)
        seen[name] = notebook.cells[-1].outputs[0].data
    assert [data["text/plain"][0] for data in seen.values()] == ["✓", "✓", "✗"]
    assert "Hint 1 of 1" in seen["c"]["text/html"] and "solution" not in seen["c"]["text/html"]

    rows = marks(out, "--exercises", private)
    assert {name: row["offcut"] for name, row in rows.items()} == {"a": "1"} | dict.fromkeys(
        "bcd", "0"
    )
    assert "Nothing is left" in (out / "feedback/b.html").read_text("utf-8")

    exercises.cache_clear()
    monkeypatch.chdir(out / "a")
    assert progress().lessons == {"offcuts.ipynb": {"offcut": True}}
    hint("offcut")
    with pytest.raises(pl.InputError, match="no answer to borrow"):
        borrow("offcut")


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (
            "is_about(left)",
            "is_about(offcut(9, [], 1))",
            "line 17: students get visible, which needs offcut",
        ),
        ("max(0, bar", "max(-99, 0 + bar + 1", "the solution offcut fails visible"),
        ("(1, 2, 5):", "(1, 2, 5)", "line 18: expected ':'"),
        ("rng.randint(1, 50)", "rng.randint()", "line 19: TypeError"),
        ("call.require(call.is_about(left), ", "return (True, ", "visible must not return"),
        (
            "call.require(call.is_about(left), ",
            "print(",
            "visible passes an answer that is nonsense",
        ),
        ("hidden(answer, rng)", "hidden(answer)", "each check of offcut must be a function of"),
        ("EXERCISES", "TASKS", "it needs a list EXERCISES"),
        ("offcut", "reduced_cost", "there is another exercise called reduced_cost"),
        ("def offcut", "def rest", "the solution offcut must be a function"),
        ('", visible,', '", lambda a, b: visible(a, b),', "the visible check of offcut must be"),
        ("kerf):", "kerf):\n    pass", "line 9: offcut needs a docstring"),
    ],
)
def test_a_faulty_file_is_named_and_nothing_is_packed(private, tmp_path, old, new, error):
    (private / "mine.py").write_text(EXAMPLE.replace(old, new), encoding="utf-8")
    run = papercut("course", "pack", tmp_path / "out", "--exercises", private)
    assert run.exit_code == 2 and f"mine.py: {error}" in run.output
    assert not (tmp_path / "out").exists()


def test_the_private_file_may_not_lie_in_the_hand_out(private, tmp_path):
    (private / "mine.py").write_text(EXAMPLE, encoding="utf-8")
    run = papercut("course", "pack", tmp_path, "--exercises", private)
    assert run.exit_code == 2 and "keep it outside" in run.output
