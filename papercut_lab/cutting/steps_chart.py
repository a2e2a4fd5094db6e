"""A round of column generation: its prices, and the two bounds so far."""

from collections.abc import Sequence
from functools import partial

import altair as alt

from ..core.display import BLUE, INK, ORANGE
from ..drawing.layers import DOT, OUTLINE, category, layer, layered, number, painted
from ..drawing.theme import colours
from .problem import CuttingStock
from .steps import Step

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
    x = number("price", scale={"domain": [0, top]}, title="price of one piece")
    at = partial(layer, rows, y=category("item", sort=None, title=None))
    columns = at({"type": "bar"} | OUTLINE, x=x, fill=painted("colour"), tooltip="price")
    ticks = at(DOT | {"shape": "diamond", "color": INK}, x=x | {"field": "share"})
    title = {"text": "Prices", "subtitle": "♦ marks the piece's share of the bar's length"}
    return layered(columns, ticks, title=title, **SIZE)


def bounds_chart(steps: Sequence[Step], now: int) -> alt.LayerChart:
    names = ["LP over the patterns so far", "best lower bound so far"]
    rows = [
        {"round": k, "cost": round(cost, 4), "line": name}
        for k, step in enumerate(steps[: now + 1], 1)
        for name, cost in zip(names, (step.value, step.bound), strict=True)
    ]
    x = number("round", scale={"domain": [1, max(2, len(steps))]}, axis={"tickMinStep": 1})
    y = number("cost", scale={"domain": [steps[0].bound, steps[0].value]})
    colour = category("line", scale={"domain": names, "range": [BLUE, ORANGE]})
    at = partial(layer, rows, x=x, y=y, color=colour)
    dots = at(DOT, shape=category("line", scale={"domain": names}), tooltip="cost")
    title = {"text": "Bounds", "subtitle": "The LP over all patterns lies between them"}
    return layered(at("line"), dots, title=title, **SIZE)
