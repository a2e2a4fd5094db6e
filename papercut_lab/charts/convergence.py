"""A round of column generation: its prices, and the two bounds so far."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ..cutting import CuttingStock
from ..cutting.steps import Step
from .bars import from_layers
from .theme import BLUE, INK, ORANGE, colours

SIZE = {"width": 270, "height": 170}


def prices_chart(problem: CuttingStock, steps: Sequence[Step], now: int) -> alt.LayerChart:
    colour, bar = colours([item.name for item in problem.items]), problem.stock[0]
    rows = [
        {
            "item": item.name,
            "price": round(steps[now].prices[item.name], 4),
            "share": float(bar.price * item.length / bar.length),
            "colour": colour[item.name],
        }
        for item in problem.items
        if item.demand
    ]
    top = max(price for step in steps for price in step.prices.values())
    x = {"type": "quantitative", "scale": {"domain": [0, top]}, "title": "price of one piece"}
    y = {"field": "item", "type": "nominal", "sort": None, "title": None}
    columns = {
        "mark": {"type": "bar", "stroke": INK, "strokeWidth": 0.7},
        "encoding": {
            "x": x | {"field": "price"},
            "y": y,
            "fill": {"field": "colour", "type": "nominal", "scale": None},
            "tooltip": {"field": "price"},
        },
    }
    ticks = {
        "mark": {"type": "point", "shape": "diamond", "filled": True, "color": INK, "opacity": 1},
        "encoding": {"x": x | {"field": "share"}, "y": y},
    }
    title = {"text": "Prices", "subtitle": "♦ marks the piece's share of the bar's length"}
    layers = [{"data": {"values": rows}, **layer} for layer in (columns, ticks)]
    return from_layers(layers, title=title, **SIZE)


def bounds_chart(steps: Sequence[Step], now: int) -> alt.LayerChart:
    names = ["LP over the patterns so far", "best lower bound so far"]
    rows = [
        {"round": number, "cost": round(cost, 4), "line": name}
        for number, step in enumerate(steps[: now + 1], 1)
        for name, cost in zip(names, (step.value, step.bound), strict=True)
    ]
    rounds = {"scale": {"domain": [1, max(2, len(steps))]}, "axis": {"tickMinStep": 1}}
    costs = {"scale": {"domain": [steps[0].bound, steps[0].value]}}
    encoding = {
        "x": {"field": "round", "type": "quantitative", **rounds},
        "y": {"field": "cost", "type": "quantitative", **costs},
        "color": {
            "field": "line",
            "type": "nominal",
            "scale": {"domain": names, "range": [BLUE, ORANGE]},
        },
    }
    shape = {"field": "line", "type": "nominal", "scale": {"domain": names}}
    layers: list[dict[str, Any]] = [
        {"data": {"values": rows}, "mark": "line", "encoding": encoding},
        {
            "data": {"values": rows},
            "mark": {"type": "point", "filled": True, "opacity": 1},
            "encoding": encoding | {"shape": shape, "tooltip": {"field": "cost"}},
        },
    ]
    title = {"text": "Bounds", "subtitle": "The LP over all patterns lies between them"}
    return from_layers(layers, title=title, **SIZE)
