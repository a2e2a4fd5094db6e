"""The lab of lesson 00: a proved plan behind sliders."""

import math
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.charts import plan_chart
from papercut_lab.core.exact import shown
from papercut_lab.drawing.theme import with_unit

from .lab import Job, Lab, labelled


class CuttingLab(Lab):
    """Change the first stock's length, the kerf and the order's size, and see the best plan."""

    def __init__(self, problem: pl.CuttingStock, unit: str = "") -> None:
        self._problem, self._unit = problem, unit
        length, kerf = float(problem.stock[0].length), float(problem.kerf)
        step = 10.0 ** math.floor(math.log10(length / 30))
        longest = float(max(item.length for item in problem.items))
        below = max(0, (length - 0.9 * longest) // step)  # far enough to be infeasible
        number: dict[str, Any] = {"readout_format": ".6"}
        self.length = labelled(
            widgets.FloatSlider,
            with_unit("Bar length", unit),
            width=420,
            value=length,
            min=length - below * step,
            max=length + length / 2 // step * step,
            step=step,
            **number,
        )
        self.kerf = labelled(
            widgets.FloatSlider,
            with_unit("Kerf", unit),
            value=kerf,
            max=max(2 * kerf, step / 5),
            step=step / 100,
            **number,
        )
        self.copies = labelled(
            widgets.IntSlider, "Copies of the order", 420, value=1, min=1, max=50
        )
        controls = [self.length, self.kerf, self.copies]
        super().__init__(controls, controls)

    def _compute(self, job: Job, *settings: Any) -> tuple[pl.Result, pl.Result]:
        length, kerf, copies = settings
        first, *others = self._problem.stock
        problem = self._problem.replace(
            items=[item.replace(demand=item.demand * copies) for item in self._problem.items],
            stock=[first.replace(length=round(length, 9)), *others],
            kerf=round(kerf, 9),
        )
        return job.solve(problem), pl.solve(problem, method="first-fit-decreasing")

    def _show(self, answer: tuple[pl.Result, pl.Result]) -> None:
        self.result, greedy = answer
        if self.result.plan is None:
            self._say(repr(self.result))
            self._draw(None)
            return
        rule = (
            "runs out of stock" if greedy.objective is None else f"costs {shown(greedy.objective)}"
        )
        floor = f"The material bound is {shown(greedy.bound or 0)}."
        self._say(f"First-fit decreasing {rule}. {floor}", repr(self.result))
        self._draw(plan_chart(self.result.problem, self.result.plan, self._unit))
