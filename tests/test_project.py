"""The project's own files agree with each other."""

import graphlib
import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import grimp
import pytest

from papercut_lab.course.handout import notebooks
from released.surface import losses

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "released"


def test_the_conda_environment_lists_what_pyproject_does():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    conda = re.findall(r"^  - (\S+>=\S+)$", (ROOT / "environment.yml").read_text(), re.M)
    assert conda == [f"python{project['requires-python']}", *project["dependencies"]]


def test_the_library_stands_without_the_widgets_and_loads_solvers_late():
    code = "import sys, papercut_lab; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"ipywidgets", "papercut_widgets", "numba", "pyscipopt", "altair"} & set(loaded)


def test_no_files_import_each_other_in_a_circle():
    """Imports inside functions count, and so do those for type checkers."""
    graph = grimp.build_graph("papercut_lab", "papercut_widgets", cache_dir=None)
    needs = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = list(graphlib.TopologicalSorter(needs).static_order())  # raises, naming a circle
    assert order.index("papercut_lab.core.result") < order.index("papercut_lab.core.solving")


def test_few_modules_lie_loose():
    assert len(list((ROOT / "papercut_lab").glob("*.py"))) <= 3


@pytest.mark.parametrize("record", sorted(RELEASED.glob("*.json")), ids=lambda path: path.stem)
def test_every_released_name_is_still_there(record):
    assert not list(losses(json.loads(record.read_text(encoding="utf-8"))))


@pytest.mark.parametrize("lesson", notebooks(), ids=lambda path: path.name)
def test_a_lesson_is_committed_with_outputs_and_without_widget_state(lesson):
    text = lesson.read_text(encoding="utf-8")
    code = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert "vnd.jupyter.widget" not in text and '"stderr"' not in text and '"traceback"' not in text
    assert any("nbval-check-output" in cell["metadata"].get("tags", []) for cell in code)


def test_the_manual_shows_the_teachers_example_as_it_is():
    example = (ROOT / "docs/examples/offcuts.py").read_text(encoding="utf-8")
    assert example in (ROOT / "docs/teaching.md").read_text(encoding="utf-8")


def test_links_between_our_own_files_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *notebooks()]:
        for link in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), (page, link)
