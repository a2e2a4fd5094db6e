"""Several plans, or several experiments, side by side."""

import statistics
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import altair as alt

from ..core.display import BLUE, FAINT
from ..core.result import Result
from ..drawing.blocks import bars_chart
from ..drawing.costs import cost_drawing
from ..drawing.layers import layer, layered, number
from ..drawing.theme import WIDTH


def cost_chart(results: Mapping[str, Result]) -> alt.LayerChart:
    """Each result's cost, split into its parts."""
    totals = {name: result.totals for name, result in results.items()}
    drawings = [cost_drawing(name, totals[name], r.objective) for name, r in results.items()]
    paid = (name for each in totals.values() for name, amount in each.items() if amount)
    parts = dict.fromkeys(name[:-5] for name in paid if name.endswith("_cost"))
    return bars_chart(drawings, measure=f"cost: {', '.join(parts)}" if len(parts) > 2 else "cost")


def factor_chart(table: Any, factors: Sequence[str], response: str) -> alt.HConcatChart:
    """For a DataFrame of runs: a panel for each factor, with the runs and each level's mean."""
    panels = []
    for n, factor in enumerate(factors):
        pairs = zip(table[factor].tolist(), table[response].tolist(), strict=True)
        runs = [{"level": str(level), "value": value} for level, value in pairs]
        means = table.groupby(factor, sort=False)[response].mean().items()
        middles = [{"level": str(level), "value": float(value)} for level, value in means]
        x = {"field": "level", "type": "ordinal", "sort": None, "title": factor}
        y = number("value", title=None if n else response)
        at = partial(layer, x=x | {"axis": {"labelAngle": 0}}, y=y)
        dots = at(runs, {"type": "circle", "color": FAINT, "opacity": 0.45})
        line = at(middles, {"type": "line", "color": BLUE, "point": {"color": BLUE, "size": 80}})
        panels.append(layered(dots, line, width=WIDTH // len(factors) - 30, height=170))
    return alt.HConcatChart(hconcat=panels, resolve={"scale": {"y": "shared"}})


def tradeoff_chart(table: Any, x: str, y: str, along: str | None = None) -> alt.LayerChart:
    """For a DataFrame of runs: a series for each method, through the means at each `along`."""
    runs = table.dropna(subset=[x, y])
    columns = [runs[name].tolist() for name in ("method", along or x, x, y)]
    points: dict[Any, list[tuple[float, float]]] = {}
    for k, (method, level, *point) in enumerate(zip(*columns, strict=True)):
        points.setdefault((method, str(level) if along else k), []).append((point[0], point[1]))
    rows = [
        {"method": method, "level": f"{along} {level}" if along else "", "order": k}
        | dict(zip("xy", map(statistics.fmean, zip(*each, strict=True)), strict=True))
        for k, ((method, level), each) in enumerate(points.items())
    ]
    across, up = (number(f, scale={"zero": False}, title=t) for f, t in [("x", x), ("y", y)])
    at = partial(layer, rows, x=across, y=up)
    layers = [
        at({"type": "point", "filled": True, "size": 70}, color="method", shape="method"),
        at("line", color={"field": "method", "legend": None}, order="order"),
        at({"type": "text", "align": "left", "dx": 7, "dy": -7}, text="level"),
    ]
    return layered(*layers[: 3 if along else 1], width=WIDTH - 80, height=240)
