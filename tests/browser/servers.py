"""Starting a server on a free port of this machine, and waiting for it."""

import os
import socket
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import contextmanager

import pytest

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
SETTINGS = {
    "notebook-extension/tracker": '{"windowingMode": "none"}',  # keep every cell in the page
    "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
    "apputils-extension/themes": '{"adaptive-theme": true}',
}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def write_settings(folder):
    for name, text in SETTINGS.items():
        file = folder / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)


@contextmanager
def serving(command, port, home, **environment):
    """Gives its address. It runs in `home`, where its settings and its log are."""
    write_settings(home / "settings")
    places = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    environment = os.environ | {name: str(home / x) for name, x in places.items()} | environment
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=home, env=environment, stdout=log, stderr=log)
    try:
        _wait_for(address := f"http://127.0.0.1:{port}", process, home / "log")
        yield address
    finally:
        process.terminate()
        process.wait()


def _wait_for(address, process, log):
    for _ in range(1500):
        try:
            return DIRECT.open(address).close()
        except OSError as error:
            if isinstance(error, urllib.error.HTTPError) and error.code == 403:
                return
            if process.poll() is not None:
                break
            time.sleep(0.2)
    pytest.fail(f"The server did not start:\n{log.read_text(errors='replace')}")
