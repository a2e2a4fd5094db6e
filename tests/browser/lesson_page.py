"""Driving one lesson in JupyterLab or Notebook as a learner would."""

import itertools
import re
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect

from papercut_lab.course.exercises import solution_source
from papercut_lab.course.handout import notebooks

expect.set_options(timeout=60_000)
KERNEL_IS_READY = (
    "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
)
COMMAND = """name => new Promise((done, fail) => {
  setTimeout(() => fail(new Error(`${name} never ended`)), 600_000);
  jupyterapp.commands.execute(name).then(() => done(), fail);
})"""
WRITE = """([k, source]) => {
  const cells = jupyterapp.shell.currentWidget.content.widgets.map(cell => cell.model);
  cells.filter(cell => cell.type == "code")[k].sharedModel.setSource(source);
}"""
CELLS = "jupyterapp.shell.currentWidget.content.model.toJSON().cells"
RUN = """async code => {
  const outputs = [], { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
  const running = kernel.requestExecute({ code });
  running.onIOPub = message => outputs.push(message.content);
  return [(await running.done).content, outputs];
}"""


def tags(cell):
    return cell["metadata"].get("tags", [])


def printed(outputs):
    texts = (out.get("text") or out.get("data", {}).get("text/plain", "") for out in outputs)
    return "".join("".join(text) for text in texts)


def with_solution(source):
    check = source.splitlines()[-1]
    return solution_source(re.search(r'"(\w+)"', check)[1]) + "\n" + check


class LessonPage:
    def __init__(self, page, link, number):
        """The `link` has {} for the name of the lesson's file."""
        (path,) = (lesson for lesson in notebooks() if lesson.name.startswith(number))
        self.page = page
        self.cells = [c for c in nbformat.read(path, 4).cells if c.cell_type == "code"]
        page.goto(link.format(path.name))
        expect(page.locator(".jp-Notebook .jp-CodeCell")).to_have_count(len(self.cells))
        page.wait_for_function(KERNEL_IS_READY)  # or running a cell would start a second one

    def command(self, name):
        self.page.evaluate(COMMAND, name)

    def run_all(self, saved_charts=True):
        if saved_charts:
            expect(self.page.locator("svg.marks").first).to_be_attached()  # it reads well unrun
        self.command("notebook:clear-all-cell-outputs")
        self.command("notebook:run-all-cells")
        page = self.page
        prompts = page.locator(".jp-CodeCell .jp-InputPrompt")
        expect(prompts.filter(has_text="*")).to_have_count(0)
        errors = page.locator(
            '[data-mime-type$="err"], [data-mime-type$="error"]'
        ).all_inner_texts()
        assert not errors, errors
        assert prompts.all_inner_texts() == [f"[{n + 1}]:" for n in range(len(self.cells))]
        for figure in page.locator(".jp-MarkdownOutput img").all():
            expect(figure).not_to_have_js_property("naturalWidth", 0)
        labs = sum("lab" in cell.metadata.get("tags", []) for cell in self.cells)
        expect(page.locator(".papercut-lab")).to_have_count(labs)
        for chart in page.locator('[data-mime-type="application/vnd.vegalite.v5+json"]').all():
            expect(chart.locator("svg.marks")).to_have_count(1)

    def run_answered(self):
        """As a learner ends it: every exercise answered, and cells run again out of turn."""
        for k, cell in enumerate(self.cells):
            if "exercise" in tags(cell):
                self.page.evaluate(WRITE, [k, with_solution(cell.source)])
        self.run_all()
        cells = self.page.evaluate(CELLS)
        body = itertools.takewhile(lambda cell: "## Appendix" not in cell["source"], cells)
        for cell in reversed([cell for cell in body if cell["cell_type"] == "code"]):
            first = printed(cell["outputs"])
            assert "Pass exercise" not in first
            if "exercise" in tags(cell):
                assert first.startswith("✓"), first
            elif "lab" not in tags(cell):
                reply, outputs = self.page.evaluate(RUN, cell["source"])
                assert reply["status"] == "ok", reply
                assert "nbval-check-output" not in tags(cell) or printed(outputs) == first

    def lab(self, position=0):
        lab = self.page.locator(".papercut-lab").nth(position)
        lab.scroll_into_view_if_needed()
        return lab


def slide(lab, label, value):
    """Type a value into the readout of the slider with this label."""
    readout = lab.locator(".widget-slider", has_text=label).locator(".widget-readout")
    readout.fill(str(value))
    readout.press("Enter")


def drag(lab, label, share):
    """Drag the handle of the slider with this label to a share of its track."""
    slider = lab.locator(".widget-slider", has_text=label)
    track = slider.locator(".noUi-base")
    target = {"x": share * track.bounding_box()["width"], "y": 1}
    slider.locator(".noUi-handle").drag_to(track, target_position=target, force=True)


def sentence(lab):
    return lab.locator(".papercut-sentence")


@contextmanager
def chart_changes(lab, which=-1):
    """The chart is drawn before the block, and drawn differently after it."""
    chart = lab.locator("svg.marks").nth(which)
    expect(chart).to_be_visible()
    before = chart.evaluate("chart => chart.innerHTML")
    yield
    expect(chart).not_to_have_js_property("innerHTML", before)
    expect(chart).to_be_visible()
