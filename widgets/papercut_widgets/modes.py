"""The lab of lesson 06: steel prices against the choice of mode."""

from fractions import Fraction
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.charts import plan_chart

from .comparison import ComparisonLab
from .lab import labelled


class ModesLab(ComparisonLab):
    """Change the price of each thickness. `prices` has a slider for each."""

    def __init__(self, problem: pl.Modes, unit: str = "") -> None:
        self._problem, self._unit = problem, unit
        span: dict[str, Any] = {"value": 100, "min": 50, "max": 200, "step": 5}
        self.prices = [
            labelled(widgets.IntSlider, f"Price of {bar.name}, %", 380, **span)
            for bar in problem.stock
        ]
        super().__init__(self.prices, {"cheapest mode first": "cheapest-mode"})

    def _changed(self, *settings: Any) -> pl.Modes:
        pairs = zip(self._problem.stock, settings, strict=True)
        stock = [bar.replace(cost=bar.price * Fraction(percent, 100)) for bar, percent in pairs]
        return self._problem.replace(stock=stock)

    def _plan_chart(self, problem: Any, plan: Any) -> Any:
        return plan_chart(problem, plan, self._unit)
