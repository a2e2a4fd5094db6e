"""The lab of lesson 01: column generation, one round at a time."""

from typing import Any

import altair as alt

import papercut_lab as pl
from papercut_lab.bars.chart import drawing_of
from papercut_lab.core.clock import Clock, Stopped
from papercut_lab.cutting.steps import Step, steps_of
from papercut_lab.cutting.steps_chart import bounds_chart, prices_chart
from papercut_lab.drawing.blocks import bars_chart
from papercut_lab.engine.bar import PricingFunction

from .lab import TIME_LIMIT, Job, Lab, stepper


class ColumnGenerationLab(Lab):
    """Step forwards and back through the rounds. `result` is the round on show.

    `pricing` is a knapsack function of your own to make the patterns.
    """

    def __init__(
        self, problem: pl.CuttingStock, unit: str = "", *, pricing: PricingFunction | None = None
    ) -> None:
        self._problem, self._unit, self._pricing = problem, unit, pricing
        self._steps: list[Step] = []
        self.round, back, forward = stepper()
        super().__init__([self.round, back, forward], [self.round])

    def _compute(self, job: Job, *settings: Any) -> int:
        try:
            self._steps = self._steps or steps_of(self._problem, Clock(TIME_LIMIT), self._pricing)
        except Stopped:
            raise pl.InputError("This order takes too long at one pattern a round.") from None
        return int(settings[0]) - 1

    def _show(self, now: int) -> None:
        problem, stock, steps = self._problem, self._problem.stock[0], self._steps
        self.round.max = len(steps)
        self.result = step = steps[now]
        cost = float(stock.price)
        if step.pattern is None:
            news = f"No pattern is worth more than its bar, {cost:g}: this is the LP's optimum."
        else:
            news = f"The new pattern is worth {step.worth:.3f}, and its bar costs only {cost:g}."
        if step.missed > 0:
            news += f" The best pattern is worth {step.missed:.3f} more."
        bounds = f"LP {step.value:.3f}, best lower bound {step.bound:.3f}"
        self._say(news, f"Round {now + 1} of {len(steps)}: {bounds}.")

        drawings = [drawing_of(problem, stock.name, p, f"{use:.2f} ×") for p, use in step.mix]
        if step.pattern is not None:
            new = drawing_of(problem, stock.name, step.pattern, "NEW ►", f"worth {step.worth:.3f}")
            drawings.insert(0, new)
        mix = bars_chart(drawings, self._unit)
        mix.title = (
            "The new pattern, and the" if step.pattern else "The"
        ) + " patterns the LP cuts"
        pair = [prices_chart(problem, steps, now), bounds_chart(steps, now)]
        apart: Any = {"legend": dict.fromkeys(["color", "shape"], "independent")}
        top = alt.HConcatChart(hconcat=pair, resolve=apart)
        self._draw(alt.VConcatChart(vconcat=[top, mix], resolve=apart))
