"""The lab of lesson 09: the sequential and the integrated plan as costs and capacity move."""

import dataclasses
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import altair as alt
import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.drawing.layers import stacked
from papercut_lab.mill.chart import load_chart, slitting_chart, stock_chart

from .curves import levels_of
from .lab import Job, labelled
from .trade_off import Results, TradeOffLab, cost, total

HALF = 230  # pixels
APART, TOGETHER = "sequential", "integrated"
SLIDERS = {
    "Holding cost, %": (0, 500, 20),
    "Set-up cost, %": (0, 500, 20),
    "Capacity, %": (30, 150, 5),
}


class MillLab(TradeOffLab):
    """Scale every holding cost, set-up cost or capacity. `results` has both plans, by method.

    The search may end unproved, and might do better by luck where the mill has less. So every
    plan that it finds is tried at every setting, which also gives an answer at once.
    """

    points = 6

    def __init__(self, problem: pl.Mill) -> None:
        self._problem = problem
        self._plans: list[Any] = []
        self._drawn: object = None
        self._tried: dict[tuple[Any, ...], int] = {}  # how many of them, at each setting
        self._searched: set[tuple[Any, ...]] = set()
        self.holding, self.setup, self.capacity = sliders = [
            labelled(widgets.IntSlider, label, value=100, min=low, max=high, step=step)
            for label, (low, high, step) in SLIDERS.items()
        ]
        measures = {"Cost": cost, "Set-ups": total("setups"), "Jumbos made": total("jumbos")}
        super().__init__(sliders, measures, {})

    def _changed(self, *settings: Any) -> pl.Mill:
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
        return self._problem.replace(**lists, **scaled(self._problem))

    def _solve(self, job: Job, problem: Any) -> Results:
        apart = job.solve(problem, method="sequential")
        self._keep(apart)
        together = _best_of(dataclasses.replace(apart, method=TOGETHER), self._plans)
        return {TOGETHER: together, APART: apart}

    def _go_on(self, job: Job, *settings: Any) -> Iterator[None]:
        k = self._along
        levels = [settings[k], *levels_of(self._inputs[k], self.points)]
        for other in ((*settings[:k], level, *settings[k + 1 :]) for level in levels):
            if other not in self._searched:
                results = self._compute(job, *other)
                found = job.solve(results[APART].problem, patience=2)
                if not job.stop.is_set():
                    self._keep(found)
                    results[TOGETHER], self._tried[other] = found, 0
                    self._searched.add(other)
                    self._share_plans()
                yield

    def _keep(self, result: pl.Result) -> None:
        if result.plan and result.plan not in self._plans:
            self._plans.append(result.plan)

    def _share_plans(self) -> None:
        for settings, results in self._solved.items():
            new = self._plans[self._tried.get(settings, 0) :]
            results[TOGETHER] = _best_of(results[TOGETHER], new)
            self._tried[settings] = len(self._plans)

    def _show_more(self) -> None:
        now = tuple(slider.value for slider in self._inputs)
        if (state := (now, now in self._searched, self.results[TOGETHER].plan)) != self._drawn:
            self._drawn = state
            self._show_plan()
        super()._show_more()

    def _show(self, answer: Results) -> None:
        self.results, self._drawn = answer, None
        self._show_more()

    def _show_plan(self) -> None:
        together, apart = self.results.values()
        self.result = together
        if together.objective is None:
            self._say(together.message, "No plan.")
            self._draw(None)
            return
        news = apart.message
        if apart.objective is not None:
            saving = 1 - together.objective / apart.objective if apart.objective else 0
            news = f"It saves {saving:.1%} on the sequential plan."
        if tuple(slider.value for slider in self._inputs) not in self._searched:
            news += " The search at these settings has not ended."
        proof = f"No plan is more than {together.gap or 0:.1%} cheaper."
        self._say(
            f"{news} {'It is proved optimal.' if together.status == 'optimal' else proof}",
            f"The best integrated plan so far costs {together.objective:.2f}.",
        )
        planned: dict[str, Any] = {
            name: result for name, result in self.results.items() if result.plan
        }
        rows = []
        for chart in load_chart, stock_chart, slitting_chart:
            rows.append(row := alt.HConcatChart(resolve={"scale": {"x": "shared"}}))
            row.hconcat = [chart(r.problem, r.plan, HALF) for r in planned.values()]
        for panel, name in zip(rows[0].hconcat, planned, strict=True):
            panel.title = name.capitalize()
        self._draw(stacked(*rows))


def _best_of(result: pl.Result, plans: list[Any]) -> pl.Result:
    """The result, with the cheapest of these plans that is valid there and beats its own."""
    for plan in plans:
        price = pl.check(result.problem, plan).cost
        if price is not None and (result.objective is None or price < result.objective):
            result = dataclasses.replace(
                result, plan=plan, objective=price, status="feasible", message=""
            )
    return result
