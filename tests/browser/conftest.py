"""A real JupyterLab, started by `papercut lab`, in a Chromium that can reach nothing else."""

import os
import re
import secrets
import shutil
import sys

import pytest
from lesson_page import LessonPage
from playwright.sync_api import sync_playwright
from servers import free_port, serving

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
    home, token, port = tmp_path_factory.mktemp("jupyter"), secrets.token_hex(), free_port()
    command = [sys.executable, "-m", "papercut_lab", "lab", home / "course", "--no-browser"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"]
    command += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    with serving(command, port, home, JUPYTER_TOKEN=token) as address:
        yield address, token


@pytest.fixture
def new_page(browser):
    """Opens a window. Afterwards, it must not have asked the internet."""
    contexts, asked = [], []

    def new_page(scheme="light"):
        size = {"width": 1280, "height": 900}
        contexts.append(browser.new_context(viewport=size, color_scheme=scheme))
        contexts[-1].on("request", asked.append)
        contexts[-1].set_default_timeout(60_000)
        return contexts[-1].new_page()

    yield new_page
    for context in contexts:
        context.close()
    sent = [request.url for request in asked if request.failure != "csp"]
    assert [url for url in sent if re.match(r"https?://(?!127\.0\.0\.1:)", url)] == []


@pytest.fixture
def open_lesson(new_page, server, request):
    """Opens a lesson and runs all its cells: with the solutions, in a test marked `answered`."""
    lessons, answered = [], request.node.get_closest_marker("answered")

    def open_lesson(number, scheme="light"):
        address, token = server
        link = f"{address}/lab/workspaces/{number}/tree/{{}}?reset&token={token}"
        lessons.append(LessonPage(new_page(scheme), link, number))
        lessons[-1].run_answered() if answered else lessons[-1].run_all()
        return lessons[-1]

    yield open_lesson
    for lesson in lessons:
        lesson.command("kernelmenu:shutdown")
