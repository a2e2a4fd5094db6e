"""The lab of lesson 09: the sequential and the integrated plan as costs and capacity move."""

from fractions import Fraction
from typing import Any

import altair as alt
import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.charts import cost_chart
from papercut_lab.drawing.layers import stacked
from papercut_lab.mill.chart import flow_chart, slitting_chart, stock_chart

from .lab import Job, Lab, labelled

HALF = 250  # pixels
SLIDERS = {
    "Holding cost, %": (0, 500, 20),
    "Set-up cost, %": (0, 500, 20),
    "Capacity, %": (30, 150, 5),
}


class MillLab(Lab):
    """Scale every holding cost, set-up cost or capacity. `results` has both plans, by method."""

    def __init__(self, problem: pl.Mill) -> None:
        self._problem, self.results = problem, dict[str, pl.Result]()
        self.holding, self.setup, self.capacity = controls = [
            labelled(widgets.IntSlider, label, value=100, min=low, max=high, step=step)
            for label, (low, high, step) in SLIDERS.items()
        ]
        super().__init__(controls, controls)

    def _compute(self, job: Job, *settings: Any) -> dict[str, pl.Result]:
        shares = dict(zip(("holding_cost", "setup_cost", "capacity"), settings, strict=True))

        def scaled(record: Any) -> dict[str, Any]:
            pairs = ((field, series, kind) for field, series in record for kind in shares)
            return {
                f: [x * Fraction(shares[k], 100) for x in series]
                for f, series, k in pairs
                if f.endswith(k)
            }

        lists = {
            field: [record.replace(**scaled(record)) for record in getattr(self._problem, field)]
            for field in ("jumbos", "reels", "sheets", "operations")
        }
        problem = self._problem.replace(**lists, **scaled(self._problem))
        return {
            "sequential": job.solve(problem, method="sequential"),
            "integrated": job.solve(problem, patience=2),
        }

    def _show(self, answer: dict[str, pl.Result]) -> None:
        self.results, self.result = answer, answer["integrated"]
        apart, together = answer.values()
        if together.objective is None:
            self._say(together.message, "No plan.")
            self._draw(None)
            return
        news = apart.message
        if apart.objective is not None:
            saving = 1 - together.objective / apart.objective if apart.objective else 0
            news = f"It saves {saving:.1%} on the sequential plan."
        self._say(
            f"{news} No plan is more than {together.gap or 0:.1%} cheaper.",
            f"The integrated plan costs {together.objective:.2f}.",
        )
        pairs = []
        for chart in flow_chart, stock_chart, slitting_chart:
            pair = [chart(r.problem, r.plan, HALF) for r in answer.values() if r.plan]
            pairs.append(alt.HConcatChart(hconcat=pair, resolve={"scale": {"x": "shared"}}))
        for panel, name in zip(
            pairs[0].hconcat, (name for name, r in answer.items() if r.plan), strict=True
        ):
            panel.title = name.capitalize()
        self._draw(stacked(cost_chart(answer), *pairs))
