"""The lab of lesson 05: stack height and set-up cost against surplus."""

from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.drawing.layers import stacked
from papercut_lab.saw_cycles.chart import stacks_chart, surplus_chart

from .comparison import ComparisonLab
from .lab import labelled

BASELINES = {"factory's rule": "factory-rule", "full cycles": "full-cycles"}


class SawLab(ComparisonLab):
    """Change how many bars the saw takes, and what a cycle costs to set up."""

    def __init__(self, problem: pl.SawCycles, unit: str = "") -> None:
        self._problem, self._unit = problem, unit
        tallest, setup = problem.max_stack, float(problem.cycle_cost)
        top = 5 * max(setup, float(problem.stock[0].price)) or 1
        self.stack = labelled(
            widgets.IntSlider, "Tallest stack, bars", value=tallest, min=1, max=max(10, tallest)
        )
        self.setup = labelled(
            widgets.FloatSlider,
            "Set-up cost of a cycle",
            420,
            value=setup,
            max=top,
            step=top / 30,
            readout_format=".6",
        )
        super().__init__([self.stack, self.setup], BASELINES)

    def _changed(self, *settings: Any) -> pl.SawCycles:
        stack, setup = settings
        return self._problem.replace(max_stack=stack, cycle_cost=float(f"{setup:.6g}"))

    def _plan_chart(self, problem: Any, plan: Any) -> Any:
        return stacked(stacks_chart(problem, plan, self._unit), surplus_chart(problem, plan))
