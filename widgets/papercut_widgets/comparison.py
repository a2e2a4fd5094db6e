"""A lab that sets the best plan beside those of the factory's own methods."""

from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.charts import cost_chart
from papercut_lab.drawing.layers import stacked

from .lab import Job, Lab, labelled

BEST = "the best"


class ComparisonLab(Lab):
    """Defines `_changed` and `_plan_chart`. `results` has every method's result, by label."""

    def __init__(self, inputs: Sequence[widgets.Widget], baselines: Mapping[str, str]) -> None:
        self._methods = {BEST: None, **baselines}
        self.results: dict[str, pl.Result] = {}
        self.plan = labelled(widgets.Dropdown, "Plan to show", 320, options=list(self._methods))
        super().__init__([*inputs, self.plan], inputs)
        self.plan.observe(lambda _: self._show_plan(), "value")

    def _changed(self, *settings: Any) -> Any:
        """The problem at these settings."""
        raise NotImplementedError

    def _plan_chart(self, problem: Any, plan: Any) -> Any:
        raise NotImplementedError

    def _compute(self, job: Job, *settings: Any) -> dict[str, pl.Result]:
        self.results, problem = {}, self._changed(*settings)
        rivals = {k: job.solve(problem, method=m) for k, m in self._methods.items() if m}
        return {BEST: job.solve(problem), **rivals}

    def _show(self, answer: dict[str, pl.Result]) -> None:
        self.results = answer
        self._show_plan()

    def _show_plan(self) -> None:
        with self._showing:
            if not self.results:  # a newer answer is on its way, or the settings gave an error
                return
            self.result = result = self.results[self.plan.value]
            self._say("", repr(result))
            plans = [self._plan_chart(result.problem, result.plan)] if result.plan else []
            self._draw(stacked(cost_chart(self.results), *plans))
