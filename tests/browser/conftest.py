"""A real JupyterLab, started by `papercut lab`, in a Chromium that can reach nothing else."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest
from lesson_page import LessonPage
from playwright.sync_api import sync_playwright

NO_CHROMIUM = (
    "The browser test needs Chromium or Chrome: install one (on Debian, `apt install chromium`), "
    "run `.venv/bin/python -m playwright install chromium`, or set PAPERCUT_CHROMIUM to its path."
)
USUAL_PLACES = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
]


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chosen = os.environ.get("PAPERCUT_CHROMIUM")
        places = [chosen] if chosen else [*USUAL_PLACES, playwright.chromium.executable_path]
        path = next(filter(None, map(shutil.which, places)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_CHROMIUM)
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(executable_path=path, args=[offline])
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """The server's address and token."""
    home, token = tmp_path_factory.mktemp("jupyter"), secrets.token_hex()
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    settings = home / "settings" / "@jupyterlab"
    for name, text in {
        "notebook-extension/tracker": '{"windowingMode": "none"}',  # keep every cell in the page
        "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
        "apputils-extension/themes": '{"adaptive-theme": true}',
    }.items():
        (settings / name).parent.mkdir(parents=True, exist_ok=True)
        (settings / f"{name}.jupyterlab-settings").write_text(text)
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
    }
    command = [sys.executable, "-m", "papercut_lab", "lab", home / "course", "--no-browser"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"]
    command += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    address = f"http://127.0.0.1:{port}"
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        _wait_for(address, process, home / "log")
        yield address, token
    finally:
        process.terminate()
        process.wait()


def _wait_for(address, process, log: Path):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        try:
            return direct.open(f"{address}/api").close()
        except OSError:
            if process.poll() is not None:
                break
            time.sleep(0.2)
    pytest.fail(f"JupyterLab did not start:\n{log.read_text()}")


@pytest.fixture
def open_lesson(browser, server):
    """Opens a lesson and runs all its cells. Afterwards, it must not have asked the internet."""
    pages = []

    def open_lesson(number, scheme="light"):
        context = browser.new_context(viewport={"width": 1280, "height": 900}, color_scheme=scheme)
        pages.append(LessonPage(context.new_page(), *server, number))
        pages[-1].run_all()
        return pages[-1]

    yield open_lesson
    for lesson in pages:
        lesson.close()
    assert [url for lesson in pages for url in lesson.outside_requests] == []
