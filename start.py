"""Set up Papercut Lab in a private environment, and open the course.

    python start.py              open JupyterLab on your own copy of the course
    python start.py workbench    open the cutting workbench, as a page with no code
    python start.py test         run the tests, the notebooks and the browser test

Further arguments go to `papercut` or to pytest. This file needs only the standard library.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "papercut-installed"


def succeeds(*command: object, quietly: bool = False) -> bool:
    output = subprocess.DEVNULL if quietly else None
    try:
        words = [str(word) for word in command]
        return subprocess.call(words, cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def install(extra: str) -> None:
    """Install the project with this extra, unless that has been done since it last changed."""
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    done = STAMP.read_text().split() if STAMP.exists() else []
    enough = extra in ("", *done) or "test" in done  # which includes the others
    if done[:1] == [recipe] and enough and succeeds(PYTHON, "-c", "", quietly=True):
        return
    if not succeeds(PYTHON, "-m", "pip", "--version", quietly=True):
        print(f"Making a private environment in {ENVIRONMENT}", flush=True)
        if not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
            sys.exit("Could not make the environment. On Debian or Ubuntu, install python3-venv.")
    print("Installing Papercut Lab. This takes a few minutes, once.", flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Where the newest release has no wheel, as numba's has none for Intel Macs, take an older one.
    pip += ["--prefer-binary", "--only-binary=numba,llvmlite,pyscipopt"]
    if not succeeds(*pip, "--editable", f".[{extra}]" if extra else "."):
        sys.exit("The installation failed: see pip's message above. It needs the internet, once.")
    if not succeeds(PYTHON, "-m", "papercut_lab", "compile"):
        sys.exit(f"The solver does not load: see above. To start afresh, delete {ENVIRONMENT}.")
    STAMP.write_text(f"{recipe} {extra}")


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Papercut Lab needs Python 3.11 or later. This is " + sys.version.split()[0])
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        install("test")
        # One file's tests stay together, as a notebook's cells must. The slow browser starts first.
        sharing = ["-n", "auto", "--maxprocesses=4", "--dist=loadscope", "--no-loadscope-reorder"]
        command = ["pytest", *sharing, *arguments[1:]]
    elif arguments[:1] == ["workbench"]:
        install("workbench")
        command = ["papercut_lab", *arguments]
    else:
        install("")
        command = ["papercut_lab", "lab", *arguments]
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    environment = {**os.environ, "PATH": path}
    with subprocess.Popen([str(PYTHON), "-m", *command], cwd=ROOT, env=environment) as child:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the child, which decides
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    return child.returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run the same command to carry on.")
