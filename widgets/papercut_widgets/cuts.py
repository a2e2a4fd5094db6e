"""The lab of lesson 15: subset-row cuts, one at a time."""

import math
from typing import Any, NamedTuple

import altair as alt
import ipywidgets as widgets
import numpy as np
from scipy.optimize import linprog

import papercut_lab as pl
from papercut_lab.bars.model import ItemModel
from papercut_lab.charts import pattern_chart
from papercut_lab.core.clock import Clock
from papercut_lab.core.display import BLUE, FAINT, ORANGE
from papercut_lab.core.words import counted
from papercut_lab.drawing.layers import DOT, layer, layered, number, stacked
from papercut_lab.engine.master import Pattern
from papercut_lab.engine.triples import violated
from papercut_lab.search.listing import all_if_few

from .lab import TIME_LIMIT, Job, Lab, button, labelled

MOST_PATTERNS, MOST_CUTS, OFFERED = 20_000, 16, 12
Cut = tuple[int, int, int]


class Stage(NamedTuple):
    """The LP over all patterns with these cuts. `states` is the size of its knapsack's table."""

    cuts: tuple[Cut, ...]
    bound: float
    uses: dict[tuple[int, ...], float]
    tolls: list[float]
    states: int


class CutsLab(Lab):
    """For a small order from one kind of bar. `result` is the stage on show."""

    def __init__(self, problem: pl.CuttingStock, unit: str = "") -> None:
        self._model, self._unit = ItemModel(problem), unit
        self._problem = problem.replace(items=[item for (item,) in self._model.groups])
        self._counts: Any = None
        self._cuts: tuple[Cut, ...] = ()
        self._stages: dict[tuple[Cut, ...], Stage] = {}
        self.choice = labelled(widgets.Dropdown, "Broken cut", 400)
        self.add = button("Add this cut", self._add, 120)
        self.back = button("Take one back", lambda: self._keep(self._cuts[:-1]), 120)
        again = button("Start again", lambda: self._keep(()), 120)
        super().__init__([self.choice, self.add, self.back, again], [])

    def _add(self) -> None:
        if self.choice.value and self.choice.value not in self._cuts:
            self._keep((*self._cuts, self.choice.value))

    def _keep(self, cuts: tuple[Cut, ...]) -> None:
        self._cuts = cuts
        self._refresh()

    def _compute(self, job: Job, *settings: Any) -> list[Stage]:
        if self._counts is None:
            self._prepare(job)
        cuts = self._cuts
        for first in (cuts[:n] for n in range(len(cuts) + 1)):
            if first not in self._stages:
                self._stages[first] = self._solve(first)
        return [self._stages[cuts[:n]] for n in range(len(cuts) + 1)]

    def _prepare(self, job: Job) -> None:
        model, problem = self._model, self._problem
        if len(model.stock) != 1 or model.stock[0].available is not None or not model.demands:
            raise pl.InputError("The lab needs something to cut, and one kind of bar in plenty.")
        if (best := job.solve(problem)).plan is None:
            raise pl.InputError(repr(best))
        if not (listed := all_if_few(model.master(), MOST_PATTERNS, Clock(TIME_LIMIT))):
            raise pl.InputError(f"The lab lists patterns, and can take {MOST_PATTERNS:,}.")
        self._bars, places = best.totals["bars"], range(len(model.demands))
        self._counts = np.array([[dict(p.counts).get(i, 0) for i in places] for p in listed])

    def _solve(self, cuts: tuple[Cut, ...]) -> Stage:
        counts, demands = self._counts, np.array(self._model.demands)
        members = np.zeros((len(demands), len(cuts)), int)
        for c, cut in enumerate(cuts):
            members[list(cut), c] = 1
        pairs, limits = (counts @ members // 2).T, demands @ members // 2
        lp = linprog(np.ones(len(counts)), pairs, limits, counts.T, demands, method="highs-ds")
        uses = {tuple(counts[p].tolist()): lp.x.item(p) for p in np.flatnonzero(lp.x > 1e-7)}
        # A state is a length filled, and for each cut whether its next piece would make a pair.
        states = np.column_stack([counts @ self._model.lengths, counts @ members % 2])
        tolls = (-lp.ineqlin.marginals).tolist()
        return Stage(cuts, lp.fun, uses, tolls, 1 + len(np.unique(states, axis=0)))

    def _show(self, answer: list[Stage]) -> None:
        self.result = now = answer[-1]
        broken = violated({Pattern.of(0, p): x for p, x in now.uses.items()}, self._model.demands)
        offered = [cut.pieces for cut in broken[:OFFERED] if len(now.cuts) < MOST_CUTS]
        self.choice.options = [(self._label(cut, now), cut) for cut in offered]
        self.choice.value = offered[0] if offered else None
        self.add.disabled, self.back.disabled = not offered, not now.cuts

        least, paying = math.ceil(now.bound - 1e-6), sum(toll > 1e-9 for toll in now.tolls)
        news = f"That proves {counted(least, 'bar')}, and the best plan has {self._bars}."
        news += f" Cuts with a toll: {paying}. The knapsack has {now.states:,} states."
        news += " No cut on three pieces is broken by over 0.02." * (not broken)
        self._say(news, f"With {counted(len(now.cuts), 'cut')} the LP needs {now.bound:.3f} bars.")
        lines = alt.HConcatChart()
        lines.hconcat = [
            _line(
                "Bound in bars, and the best plan (dashed)",
                [s.bound for s in answer],
                BLUE,
                self._bars,
            ),
            _line("States of the knapsack", [s.states for s in answer], ORANGE, 0),
        ]
        self._draw(stacked(lines, pattern_chart(self._problem, now.uses, self._unit)))

    def _label(self, cut: Cut, stage: Stage) -> str:
        pairs = sum(sum(pattern[i] for i in cut) // 2 * x for pattern, x in stage.uses.items())
        names = ", ".join(self._problem.items[i].name for i in cut)
        return f"{names}: {pairs:.2f} pairs, limit {sum(self._model.demands[i] for i in cut) // 2}"


def _line(title: str, values: list[Any], colour: str, level: float) -> alt.LayerChart:
    """With a dashed rule at `level`."""
    rows = [{"cuts": n, "y": round(value, 4)} for n, value in enumerate(values)]
    most = max(6, len(values))
    x = number(
        "cuts", scale={"domain": [0, most]}, axis={"values": [*range(most + 1)], "format": "d"}
    )
    y = number("y", scale={"zero": False, "padding": 12}, axis={"title": None, "tickCount": 5})
    return layered(
        layer([{"y": level}], {"type": "rule", "color": FAINT, "strokeDash": [4, 3]}, y=y),
        layer(rows, {"type": "line", "color": colour}, x=x, y=y),
        layer(rows, DOT | {"color": colour, "size": 50}, x=x, y=y),
        title={"text": title, "fontSize": 12},
        width=290,
        height=150,
    )
