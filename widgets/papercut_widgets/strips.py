"""The labs of lesson 08: the rolling mill's price and widths, and the tolerance on weight."""

import math
from fractions import Fraction
from typing import Any

import ipywidgets as widgets

import papercut_lab as pl
from papercut_lab.core.exact import plain
from papercut_lab.strips.chart import plan_chart

from .lab import Job, Lab, labelled


class _StripsLab(Lab):
    def _show(self, result: pl.Result) -> None:
        self.result = result
        self._say(
            result.message if result.plan is None else "",
            repr(result) if result.plan else "No plan.",
        )
        self._draw(plan_chart(result.problem, result.plan) if result.plan else None)


class RollingLab(_StripsLab):
    """Change what a minute of rolling costs, and which widths the mill takes."""

    def __init__(self, problem: pl.Strips) -> None:
        self._problem, mill = problem, problem.rolling_mill
        price = float(mill.cost_per_minute)
        widest = math.ceil(max(mill.max_width, *(c.width for c in problem.coils)))
        top = 6 * price or 60
        self.price = labelled(
            widgets.FloatSlider,
            "Price of a rolling minute",
            460,
            value=price,
            max=top,
            step=top / 30,
            readout_format=".6",
        )
        self.narrowest, self.widest = (
            labelled(widgets.IntSlider, label, 370, value=round(width), max=widest, step=2)
            for label, width in [
                ("Mill's least width, mm", mill.min_width),
                ("Greatest width, mm", mill.max_width),
            ]
        )
        controls = [self.price, self.narrowest, self.widest]
        super().__init__(controls, controls)

    def _compute(self, job: Job, *settings: Any) -> pl.Result:
        price, narrowest, widest = settings
        if not narrowest <= widest > 0:
            raise pl.InputError(
                "The mill's greatest width must be above 0, and at least its least."
            )
        mill = self._problem.rolling_mill.replace(
            cost_per_minute=float(f"{price:.6g}"), min_width=narrowest, max_width=widest
        )
        return job.solve(self._problem.replace(rolling_mill=mill))


class ToleranceLab(_StripsLab):
    """Change how far a delivery may be from its order, and the weight of the smallest order."""

    def __init__(self, problem: pl.Strips) -> None:
        self._problem = problem
        self._small = small = min(problem.orders, key=lambda order: order.weight)
        share = 50 if problem.tolerance is None else plain(100 * problem.tolerance)
        self.tolerance = labelled(
            widgets.IntSlider, "Tolerance, ± %", 370, value=round(share), max=max(50, round(share))
        )
        most = math.ceil(3 * small.weight) or 1000
        self.weight = labelled(
            widgets.IntSlider, "Smallest order, kg", 400, value=round(small.weight), max=most
        )
        super().__init__([self.tolerance, self.weight], [self.tolerance, self.weight])

    def _compute(self, job: Job, *settings: Any) -> pl.Result:
        share, weight = settings
        orders = [o.replace(weight=weight) if o is self._small else o for o in self._problem.orders]
        return job.solve(self._problem.replace(orders=orders, tolerance=Fraction(share, 100)))
