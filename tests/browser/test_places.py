"""The course outside JupyterLab: in Notebook 7, as Colab would run it, and the workbench's page."""

import re
import secrets
import sys
import urllib.error

import psutil
import pytest
from lesson_page import LessonPage, chart_changes, sentence, slide
from playwright.sync_api import expect
from servers import DIRECT, free_port, serving

import papercut_lab as pl
from papercut_lab.course.handout import copy_course


@pytest.mark.parametrize("labs", ["live", "plain"])
def test_notebook_7(new_page, tmp_path, labs):
    copy_course(tmp_path / "course")
    token, port = secrets.token_hex(), free_port()
    command = [sys.executable, "-m", "notebook", "course", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", f"--port={port}"]
    command += ["--JupyterNotebookApp.expose_app_in_browser=True"]
    with serving(command, port, tmp_path, JUPYTER_TOKEN=token, PAPERCUT_LABS=labs) as address:
        lesson = LessonPage(new_page(), f"{address}/notebooks/{{}}?token={token}", "00")
        lesson.run_all(saved_charts=False)
        expect(lesson.lab(0).locator(".piece").first).to_be_visible()
        lab = lesson.lab(1)
        chart = lab.locator("svg.marks" if labs == "live" else "img").last
        before = chart.evaluate("chart => chart.outerHTML")
        slide(lab, "Bar length", 800)
        expect(sentence(lab)).to_contain_text("Proved optimal: 3 bars")
        expect(chart).not_to_have_js_property("outerHTML", before)
        assert chart.bounding_box()["width"] > 400


def test_the_workbench_is_a_private_page_with_no_code(new_page, tmp_path):
    port, page = free_port(), new_page()
    command = [sys.executable, "-m", "papercut_lab", "workbench", "--no-browser", f"--port={port}"]
    with serving(command, port, tmp_path) as address:
        (server,) = (p for p in psutil.Process().children() if f"--port={port}" in p.cmdline())
        listening = [c.laddr.ip for c in server.net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"]
        for guess in "", "?token=wrong":
            try:
                assert "/login" in DIRECT.open(f"{address}/{guess}").url
            except urllib.error.HTTPError as refusal:
                assert refusal.code == 403
        assert not server.children()  # no kernel was started for a stranger

        page.goto(re.search(r"http\S+token=\w+", (tmp_path / "log").read_text("utf-8"))[0])
        lab = page.locator(".papercut-lab")
        expect(sentence(lab)).to_contain_text("Proved optimal")
        assert "import Workbench" not in page.content()
        file = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"Length,Qty\n2900,4\n"}
        with chart_changes(lab):
            lab.locator(".papercut-order input[type=file]").set_input_files(file)
        expect(sentence(lab)).to_contain_text("Proved optimal: 2 bars, cost 96")
        with page.expect_download() as download:
            lab.get_by_role("button", name="JSON").click()
        download.value.save_as(tmp_path / "plan.json")
        assert pl.read(tmp_path / "plan.json").objective == 96
