"""Opening the course in JupyterLab, and the workbench in Voilà."""

import os
import re
import secrets
import tempfile
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from ..catalogue import compile_kernels
from ..core.errors import InputError
from .handout import lessons, notebook_of, notebooks, seeded

NO_VOILA = (
    "The workbench needs Voilà. In the clone, run `python start.py workbench`, "
    'or `pip install ".[workbench]"`.'
)
# Voilà's page would fetch its icons from the web.
OFFLINE = "default-src 'self' 'unsafe-inline' 'unsafe-eval' blob: data: ws://127.0.0.1:*"
INTRODUCTION = """# Cutting workbench

Replace the made-up order and stock with your own: type, paste from a spreadsheet, or upload a file.
Nothing leaves this computer, and nothing is kept when the page closes, so download your plan."""
WORKBENCH = r"""from papercut_widgets import Workbench

order = "Name\tLength\tQuantity\nupright\t2100\t8\nrail\t1450\t12\nbrace\t720\t10"
Workbench(order, "Length\tCost\n6000\t48\n4500\t38", kerf=3)"""


def trust_untouched(folder: Path) -> None:
    """Sign the copies that are still exactly ours, or JupyterLab would hide their saved charts."""
    import nbformat
    from nbformat.sign import NotebookNotary

    with suppress(OSError):  # the charts then appear when their cells are run
        notary = NotebookNotary()
        for lesson in (lesson for lesson in notebooks() if (folder / lesson.name).exists()):
            copy, ours = (folder / lesson.name).read_bytes(), lesson.read_bytes()
            seed = re.search(rb"check_answer\(.*, seed=(-?\d+)\)", copy)
            if copy == (seeded(ours, int(seed[1])) if seed else ours):
                notary.sign(nbformat.reads(copy.decode(), as_version=4))


def open_jupyterlab(folder: Path, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    _prepare()
    os.chdir(folder)
    first = next((path.name for path in lessons() if Path(path.name).exists()), "")
    settings = [f"--LabApp.default_url=/lab/tree/{first}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        settings.append("--allow-root")
    LabApp.launch_instance([*settings, *options])


def open_workbench(port: int, *, browser: bool) -> None:
    """Its notebook is alone in a folder, so that no file of the user's is served."""
    try:
        from voila.app import Voila
    except ImportError:
        raise InputError(NO_VOILA) from None

    class Server(Voila):
        """Voilà would leave the token out of both the link that it prints and the one it opens."""

        @property
        def display_url(self) -> str:
            return f"{self.connection_url}?token={self.token}"

        def launch_browser(self) -> None:
            """By way of a private file, since other users can read a command line."""
            door = Path(self.root_dir, "open.html")
            door.write_text(f'<meta http-equiv="refresh" content="0; url={self.display_url}">')
            threading.Thread(target=webbrowser.open, args=[door.as_uri()], daemon=True).start()

    _prepare()
    page = notebook_of([("markdown", INTRODUCTION), ("code", WORKBENCH)])
    settings = ["--Voila.ip=127.0.0.1", f"--port={port}", f"--token={secrets.token_hex(24)}"]
    headers = {"Content-Security-Policy": f"{OFFLINE}; frame-ancestors 'none'"}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (file := Path(folder, "Cutting workbench.ipynb")).write_bytes(page)
        Server.launch_instance(
            [str(file), *settings, f"--Voila.open_browser={browser}"],
            tornado_settings={"headers": headers},
        )


def _prepare() -> None:
    compile_kernels()
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this Python's kernel, not another "python3"
