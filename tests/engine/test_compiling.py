"""Kernels run with nowhere to keep them, and never run stale."""

import os
import subprocess
import sys

HEAD = "from papercut_lab.engine.compiling import kernel\n"


def run(folder, helper, constant=0, **environment):
    (folder / "helper.py").write_text(f"{HEAD}MORE = {constant}\n@kernel\ndef f(): return {helper}")
    if not (user := folder / "user.py").exists():
        user.write_text(f"{HEAD}from helper import MORE, f\n@kernel\ndef g(): return f() + MORE")
    code = "from user import g; print(g(), len(g.stats.cache_hits))"
    kept = {k: v for k, v in os.environ.items() if "CACHE" not in k}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.run(
        command, cwd=folder, env=kept | environment, text=True, capture_output=True
    )


def test_a_change_in_another_file_is_noticed(tmp_path):
    changes = [(1, 0), (1, 0), (2, 0), (2, 10)]
    outputs = [run(tmp_path, *change).stdout.strip() for change in changes]
    assert outputs == ["1 0", "1 1", "2 0", "12 0"]


def test_a_cache_elsewhere_starts_from_what_the_installation_has_compiled(tmp_path):
    run(tmp_path, 7)
    assert run(tmp_path, 7, NUMBA_CACHE_DIR=str(tmp_path / "mine")).stdout.strip() == "7 1"
    assert run(tmp_path, 8, NUMBA_CACHE_DIR=str(tmp_path / "mine")).stdout.strip() == "8 0"


def test_with_nowhere_to_write(tmp_path):
    (blocked := tmp_path / "__pycache__").touch()
    done = run(tmp_path, 7, HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert done.stdout.strip() == "7 0"
    assert done.stderr.count("nowhere to keep") == 1 or os.name == "nt"
