"""The project's own files agree with each other."""

import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from papercut_lab.course.handout import notebooks

ROOT = Path(__file__).parents[1]


def test_the_conda_environment_lists_what_pyproject_does():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    conda = re.findall(r"^  - (\S+>=\S+)$", (ROOT / "environment.yml").read_text(), re.M)
    assert conda == [f"python{project['requires-python']}", *project["dependencies"]]


def test_the_library_stands_without_the_widgets_and_loads_solvers_late():
    code = "import sys, papercut_lab; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"ipywidgets", "papercut_widgets", "numba", "pyscipopt", "altair"} & set(loaded)
    for file in (ROOT / "papercut_lab").rglob("*.py"):
        source = file.read_text(encoding="utf-8")
        assert not re.search(r"(import|from) (ipywidgets|papercut_widgets)", source), file


def test_the_engine_and_the_plugins_know_no_family():
    for folder in ("engine", "plugins"):
        for file in (ROOT / "papercut_lab" / folder).glob("*.py"):
            outside = re.findall(r"^from \.\.(\w+)", file.read_text(encoding="utf-8"), re.M)
            assert set(outside) <= {"engine", "plugins", "trace"}, file


@pytest.mark.parametrize("lesson", notebooks(), ids=lambda path: path.name)
def test_a_lesson_is_committed_with_outputs_and_without_widget_state(lesson):
    text = lesson.read_text(encoding="utf-8")
    code = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert "vnd.jupyter.widget" not in text and '"stderr"' not in text and '"traceback"' not in text
    assert any("nbval-check-output" in cell["metadata"].get("tags", []) for cell in code)


def test_links_between_our_own_files_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *notebooks()]:
        for link in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), (page, link)
