"""What every lab does: compute off the kernel's thread, and show only the newest answer."""

import base64
import html
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.core.display import bundle

PATIENCE = 0.2  # seconds before progress and the Stop button appear
TIME_LIMIT = 30
PLAIN_EXTRA = 2  # seconds that a plain lab goes on after its answer, while it can take no clicks
REDRAW = 0.7  # seconds between drawings of work that goes on after the answer


class Job:
    """One computation of a lab, which a newer one or the Stop button can end."""

    def __init__(self, report: Callable[["Job", str], None]) -> None:
        self.stop, self.done = threading.Event(), threading.Event()
        self._report, self._started = report, time.monotonic()
        self.reported = self.shown = False

    def report(self, text: str) -> None:
        self.reported = True
        self._report(self, text)

    def nudge(self) -> None:
        """For work that has said nothing of itself by now."""
        if not self.reported:
            self.report("Working.")

    def progress(self, now: pl.Progress) -> None:
        if time.monotonic() > self._started + PATIENCE:
            self.report(f"Solving. {now}.")

    def solve(self, problem: Any, **options: Any) -> pl.Result:
        return pl.solve(
            problem, time_limit=TIME_LIMIT, progress=self.progress, stop=self.stop, **options
        )


def is_plain() -> bool:
    """Plain labs show nothing from another thread, and draw still charts, as Colab needs."""
    chosen = os.environ.get("PAPERCUT_LABS")
    return chosen == "plain" if chosen else "google.colab" in sys.modules


class Picture(widgets.Box):
    """One chart, which any thread may replace."""

    chart: Any = None

    def __init__(self) -> None:
        self.view = widgets.HTML() if is_plain() else widgets.Output()
        super().__init__([self.view])

    def draw(self, chart: Any) -> None:
        self.chart, plain = chart, isinstance(self.view, widgets.HTML)
        data = None if chart is None else bundle(chart, still=plain)
        if plain:
            svg = base64.b64encode(data["image/svg+xml"].encode()).decode() if data else ""
            self.view.value = svg and f'<img alt="Chart" src="data:image/svg+xml;base64,{svg}">'
        else:
            output = {"output_type": "display_data", "data": data, "metadata": {}}
            self.view.outputs = (output,) if data else ()


class Lab(widgets.VBox):
    """Controls, a sentence and a picture. A lab defines `_compute` and `_show`.

    Work that the answer need not wait for, such as a curve, goes in `_go_on` and `_show_more`.

    `result` is what is on show, or None if the settings gave an error.
    """

    def __init__(
        self,
        controls: Sequence[widgets.Widget],
        inputs: Sequence[widgets.Widget],
        view: widgets.Widget | None = None,
    ) -> None:
        """A change to one of the `inputs` computes anew. The first answer is waited for.

        A lab's own `view` goes above the picture.
        """
        self.result: Any = None
        self._inputs, self._plain = inputs, is_plain()
        self._chart: Any = None
        self._newest: Job | None = None
        self._working, self._showing = threading.Lock(), threading.RLock()
        self._sentence = widgets.HTML(layout={"min_height": "3.2em", "max_width": "760px"})
        self._sentence.add_class("papercut-sentence")
        self._stop = widgets.Button(description="Stop", icon="stop", layout={"display": "none"})
        self._stop.on_click(lambda _: self._newest and self._newest.stop.set())
        self._picture = Picture()
        panel = widgets.HBox(list(controls), layout={"flex_flow": "row wrap"})
        status = widgets.HBox([self._sentence, self._stop])
        super().__init__([panel, status, *([view] if view else []), self._picture])
        self.add_class("papercut-lab")
        self._newest = Job(self._report)
        self._run(self._newest, [control.value for control in inputs])
        for control in inputs:
            control.observe(self._refresh, "value")

    def wait(self) -> None:
        """Return once the newest change to the controls has been answered."""
        while self._newest and not self._newest.done.is_set():
            self._newest.done.wait(0.05)

    def _compute(self, job: Job, *settings: Any) -> Any:
        """The slow part. It is given the values of the inputs, and touches no widget."""
        raise NotImplementedError

    def _show(self, answer: Any) -> None:
        raise NotImplementedError

    def _go_on(self, job: Job, *settings: Any) -> Iterator[None]:
        """Yields after each step, and is left there once the job is stopped or its time is up."""
        return iter(())

    def _show_more(self) -> None:
        """Show what `_go_on` has found so far."""

    def _refresh(self, _: object = None) -> None:
        if self._newest:
            self._newest.stop.set()  # at once, though it may still be drawing
        with self._showing:
            self._newest = job = Job(self._report)
        settings = [control.value for control in self._inputs]
        if self._plain:
            self._run(job, settings)
        else:
            threading.Thread(target=self._run, args=(job, settings), daemon=True).start()
            threading.Timer(PATIENCE, job.nudge).start()

    def _run(self, job: Job, settings: list[Any]) -> None:
        try:
            with self._working:
                answer = self._compute(job, *settings) if job is self._newest else None
            with self._showing:
                job.shown = True
                if job is self._newest:
                    self._show(answer)
            self._follow(job, settings)
        except Exception as error:  # ipywidgets would hide it in the log
            with self._showing:
                job.shown = True
                if job is self._newest:
                    self._fail(error)
        finally:
            with self._showing:
                if job is self._newest:
                    self._stop.layout.display = "none"
                job.done.set()

    def _follow(self, job: Job, settings: list[Any]) -> None:
        started = drawn = time.monotonic()
        end = started + (PLAIN_EXTRA if self._plain else TIME_LIMIT)
        with self._working:
            steps, unseen = self._go_on(job, *settings), False
            while not job.stop.is_set() and time.monotonic() < end:
                if next(steps, True):
                    break
                unseen = True
                if time.monotonic() > drawn + REDRAW and not job.stop.is_set():
                    self._if_newest(job, self._show_more)
                    drawn, unseen = time.monotonic(), False
        if unseen:
            self._if_newest(job, self._show_more)

    def _if_newest(self, job: Job, show: Callable[[], None]) -> None:
        with self._showing:
            if job is self._newest:
                show()

    def _fail(self, error: Exception) -> None:
        self.result = None
        kind = "" if isinstance(error, pl.InputError) else f"{type(error).__name__}: "
        self._complain(f"{kind}{error}")
        self._draw(None)

    def _report(self, job: Job, text: str) -> None:
        with self._showing:
            if job is self._newest and not job.done.is_set():
                self._stop.layout.display = "none" if self._plain else None
                if not job.shown:
                    self._say(text)

    def _say(self, text: str, headline: str = "") -> None:
        bold, plain = as_html(headline), as_html(text)
        self._sentence.value = f'<div style="line-height: 1.5"><b>{bold}</b> {plain}</div>'

    def _complain(self, text: str) -> None:
        style = "line-height: 1.5; padding: 2px 8px; border-left: 4px solid #d55e00"
        style += "; background: #d55e0022"
        self._sentence.value = f'<div role="alert" style="{style}">⚠ {as_html(text)}</div>'

    def _draw(self, chart: Any) -> None:
        self._chart = chart
        self._picture.draw(chart)

    def _still(self) -> Any:
        """The chart that stands in for the lab where widgets cannot run."""
        return self._chart

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = {} if (chart := self._still()) is None else bundle(chart)
        text = {"text/plain": "Run this cell to open the lab."}
        return still | super()._repr_mimebundle_(**options) | text


def as_html(text: str) -> str:
    return no_mathematics(html.escape(text)).replace("\n", "<br>")


def no_mathematics(markup: str) -> str:
    """A dollar sign or a backslash in a name would otherwise be typeset."""
    return markup.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def labelled(kind: Callable[..., Any], label: str, width: int = 340, **options: Any) -> Any:
    """A control whose label is never cut short."""
    layout = {"width": f"{width}px", "margin": "2px 16px 2px 0"}
    return kind(description=label, style={"description_width": "initial"}, layout=layout, **options)


def button(label: str, action: Callable[[], object], width: int = 150) -> widgets.Button:
    made = widgets.Button(description=label, layout={"width": f"{width}px"})
    made.on_click(lambda _: action())
    return made


def stepper() -> tuple[Any, Any, Any]:
    """A slider of rounds, and its Back and Next buttons."""
    slider = labelled(widgets.IntSlider, "Round", 420, value=1, min=1, max=1)
    back = widgets.Button(description="Back", icon="step-backward", layout={"width": "90px"})
    forward = widgets.Button(description="Next", icon="step-forward", layout={"width": "90px"})
    back.on_click(lambda _: slider.set_trait("value", slider.value - 1))
    forward.on_click(lambda _: slider.set_trait("value", slider.value + 1))
    return slider, back, forward
