"""Build the course as a static site, which needs no internet to build or to read.

    python tools/build_site.py [FOLDER] [--execute]

The lessons are shown with their saved outputs, unless --execute runs them again. A broken link
is an error. It needs the extra `site`.
"""

import argparse
import importlib
import re
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from refresh_notebooks import refresh
from sphinx.cmd.build import build_main

from papercut_lab.catalogue import FAMILIES
from papercut_lab.core.display import VEGA_LITE
from papercut_lab.course.handout import notebooks

ROOT = Path(__file__).resolve().parents[1]
CONFIGURATION = """
project, html_title, html_theme, html_show_copyright = "Papercut Lab", "Papercut Lab", "furo", False
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"]
myst_enable_extensions, myst_heading_anchors, myst_dmath_double_inline = ["dollarmath"], 3, True
nb_execution_mode, default_role, autodoc_typehints = "off", "code", "none"
html_static_path, html_css_files, html_show_sourcelink = ["static"], ["course.css"], False
"""
STYLE = """
.cell_output img { background: white }
.cell_output .output.text_html { overflow-x: auto }
.cell.tag_lab .cell_output::before {
  content: "A still picture. The lab is live in JupyterLab."; font-style: italic
}
"""


def reference() -> str:
    """Each public name once, under the first module that exports it."""
    lines, seen = ["API reference", "=" * 13], set()
    packages = ["", *(f".{name}" for name in (*FAMILIES, "charts", "plugins", "course"))]
    for module in [f"papercut_lab{name}" for name in packages] + ["papercut_widgets"]:
        lines += ["", module, "-" * len(module)]
        for name in (loaded := importlib.import_module(module)).__all__:
            if (thing := getattr(loaded, name)) not in seen:
                seen.add(thing)
                kind = "class" if isinstance(thing, type) else "function"
                fields = ", ".join(getattr(thing, "model_fields", ()))
                signature = f"(*, {fields})" if fields else ""
                lines += ["", f".. auto{kind}:: {module}.{name}{signature}"]
    return "\n".join(lines) + "\n"


def stage(folder: Path, execute: bool) -> None:
    """The pages keep their places, so that the links between them hold."""
    for name in "docs", "notebooks", "data", "papercut_lab":
        skipped = shutil.ignore_patterns("__pycache__", ".*", "solutions")
        shutil.copytree(ROOT / name, folder / name, ignore=skipped)
    shutil.copy(ROOT / "LICENSE", folder)
    for path in (folder / "notebooks" / notebook.name for notebook in notebooks()):
        if execute:
            refresh(path)
        notebook = nbformat.read(path, as_version=4)
        for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
            output.get("data", {}).pop(VEGA_LITE, None)  # its still picture stays
        nbformat.write(notebook, path)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    contents = {
        "The course": [f"notebooks/{path.stem}" for path in notebooks()] + ["notebooks/glossary"],
        "The manual": [
            *dict.fromkeys(re.findall(r"\((docs/[\w-]+)\.md\)", readme.split("## Manual")[1])),
            "data/README",
            "api",
        ],
    }
    for caption, pages in contents.items():
        readme += "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```\n"])
    (folder / "static").mkdir()
    texts = {"index.md": readme, "api.rst": reference(), "conf.py": CONFIGURATION}
    for name, text in (texts | {"static/course.css": STYLE}).items():
        (folder / name).write_text(text, encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description="Build the static site.")
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "site")
    parser.add_argument("--execute", action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        stage(source := Path(scratch, "source"), args.execute)
        places = ["-d", str(Path(scratch, "trees")), str(source), str(args.folder)]
        return build_main(["-q", "-W", "--keep-going", *places])


if __name__ == "__main__":
    sys.exit(main())
