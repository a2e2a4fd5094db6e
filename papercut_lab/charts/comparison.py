"""Several plans, or several experiments, side by side."""

import statistics
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from ..exact import Exact, shown
from ..result import Result
from .bars import Block, Drawing, bars_chart, from_layers
from .theme import BLUE, FAINT, SHADES, WIDTH


def cost_chart(results: Mapping[str, Result]) -> alt.LayerChart:
    """Each result's cost, split into its parts."""
    drawings = [
        cost_drawing(name, result.totals if result.plan else {}, result.objective)
        for name, result in results.items()
    ]
    parts = {
        n[:-5]: None
        for r in results.values()
        if r.plan
        for n, x in r.totals.items()
        if n.endswith("_cost") and x
    }
    return bars_chart(drawings, measure=f"cost: {', '.join(parts)}" if len(parts) > 2 else "cost")


def cost_drawing(label: str, totals: Mapping[str, Exact | float], cost: float | None) -> Drawing:
    if cost is None:
        return Drawing(label, [], "no plan")
    parts = {name[:-5]: float(x) for name, x in totals.items() if name.endswith("_cost")}
    blocks, at = [], 0.0
    for n, (name, amount) in enumerate((parts or {"cost": cost}).items()):
        if amount:
            labels = [f"{name}: {_money(amount)}", _money(amount)]
            blocks.append(Block(at, at := at + amount, labels, SHADES[n % len(SHADES)]))
    return Drawing(label, blocks, _money(cost))


def _money(amount: float) -> str:
    return shown(round(amount, 2) if abs(amount) >= 10 else float(f"{amount:.4g}"))


def factor_chart(table: Any, factors: Sequence[str], response: str) -> alt.HConcatChart:
    """For a DataFrame of runs: a panel for each factor, with the runs and each level's mean."""
    y: dict[str, Any] = {"field": "value", "type": "quantitative"}
    panels = []
    for n, factor in enumerate(factors):
        pairs = zip(table[factor].tolist(), table[response].tolist(), strict=True)
        runs = [{"level": str(level), "value": value} for level, value in pairs]
        means = table.groupby(factor, sort=False)[response].mean().items()
        middles = [{"level": str(level), "value": float(value)} for level, value in means]
        x = {"field": "level", "type": "ordinal", "sort": None, "title": factor}
        at = {"x": x | {"axis": {"labelAngle": 0}}, "y": y | {"title": None if n else response}}
        dots = {"type": "circle", "color": FAINT, "opacity": 0.45}
        line = {"type": "line", "color": BLUE, "point": {"color": BLUE, "size": 80}}
        layers = [
            {"data": {"values": runs}, "mark": dots, "encoding": at},
            {"data": {"values": middles}, "mark": line, "encoding": at},
        ]
        panels.append(from_layers(layers, width=WIDTH // len(factors) - 30, height=170))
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
    number, series = {"type": "quantitative", "scale": {"zero": False}}, {"field": "method"}
    at = {"x": number | {"field": "x", "title": x}, "y": number | {"field": "y", "title": y}}
    marks: list[tuple[Any, dict[str, Any]]] = [
        ({"type": "point", "filled": True, "size": 70}, {"color": series, "shape": series}),
        ("line", {"color": series | {"legend": None}, "order": {"field": "order"}}),
        ({"type": "text", "align": "left", "dx": 7, "dy": -7}, {"text": {"field": "level"}}),
    ]
    layers = [
        {"data": {"values": rows}, "mark": mark, "encoding": at | more}
        for mark, more in marks[: 3 if along else 1]
    ]
    return from_layers(layers, width=WIDTH - 80, height=240)
