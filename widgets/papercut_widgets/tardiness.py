"""The lab of lesson 04: the price of lateness against the bars used."""

from fractions import Fraction
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.charts import plan_chart

from .comparison import ComparisonLab
from .lab import labelled

BASELINES = {"earliest due date": "earliest-due-date", "least material": "least-material"}


class TardinessLab(ComparisonLab):
    """Scale every item's weight, and move every due date."""

    def __init__(self, problem: pl.Tardiness, unit: str = "") -> None:
        self._problem, self._unit = problem, unit
        half = max(1, sum(item.demand for item in problem.items) // 2)
        self.price = labelled(
            widgets.IntSlider, "Price of lateness, %", 420, value=100, max=400, step=5
        )
        self.grace = labelled(widgets.IntSlider, "Extra time, in pieces", 380, min=-half, max=half)
        super().__init__([self.price, self.grace], BASELINES)

    def _changed(self, *settings: Any) -> pl.Tardiness:
        price, grace = settings
        items = [
            item.replace(weight=item.weight * Fraction(price, 100), due=item.due + grace)
            if item.due is not None
            else item
            for item in self._problem.items
        ]
        return self._problem.replace(items=items)

    def _plan_chart(self, problem: Any, plan: Any) -> Any:
        return plan_chart(problem, plan, self._unit)
