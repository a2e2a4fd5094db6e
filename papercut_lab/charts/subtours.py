"""An LP solution as arrows between products, and how bounds and sizes compare."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from .bars import from_layers
from .theme import BLUE, FAINT, INK, ORANGE, PIECES

SIDE = 400


def loops_chart(
    names: Sequence[str], flows: Mapping[tuple[int, int], float], marks: Mapping[int, int]
) -> alt.LayerChart:
    """Nodes stand round a circle in their order. `marks` gives the number of a node's set."""

    def spot(node: int, radius: float = 1) -> tuple[float, float]:
        turn = 2 * math.pi * node / len(names)
        return radius * math.sin(turn), radius * math.cos(turn)

    arcs: list[dict[str, Any]] = []
    for (i, j), flow in flows.items():
        (x, y), (x2, y2) = spot(i), spot(j)
        back = 0.11 / max(0.11, math.hypot(x2 - x, y2 - y))  # the head stops short of the node
        arcs.append(
            {"x": x, "y": y, "x2": x2, "y2": y2, "whole": abs(flow - round(flow)) < 1e-6}
            | {"hx": x2 + back * (x - x2), "hy": y2 + back * (y - y2)}
            | {"angle": math.degrees(math.atan2(x2 - x, y2 - y)) % 360}
            | {"arc": f"{names[i]} to {names[j]}: {flow:.3g}"}
        )
    nodes = [
        dict(zip(("x", "y", "tx", "ty"), (*spot(i), *spot(i, 1.23)), strict=True))
        | {"name": name, "set": str(marks[i] + 1) if i in marks else ""}
        | {"fill": PIECES[marks[i] % len(PIECES)] if i in marks else "white"}
        for i, name in enumerate(names)
    ]
    axis = {"type": "quantitative", "axis": None, "scale": {"domain": [-1.35, 1.35], "nice": False}}

    def layer(rows: Any, mark: Any, x: str = "x", y: str = "y", **more: Any) -> dict[str, Any]:
        at = {"x": axis | {"field": x}, "y": axis | {"field": y}}
        return {"data": {"values": rows}, "mark": mark, "encoding": at | more}

    ends: dict[str, Any] = {
        "x2": {"field": "x2"},
        "y2": {"field": "y2"},
        "tooltip": {"field": "arc"},
    }
    angle = {
        "field": "angle",
        "type": "quantitative",
        "scale": {"domain": [0, 360], "range": [0, 360]},
    }
    head = {"type": "point", "shape": "triangle", "filled": True, "opacity": 1, "size": 70}
    layers = []
    for whole, colour, dash in (True, INK, [1, 0]), (False, ORANGE, [4, 3]):
        own = [arc for arc in arcs if arc["whole"] == whole]
        line = {"type": "rule", "color": colour, "strokeDash": dash, "strokeWidth": 1.5}
        layers += [
            layer(own, line, **ends),
            layer(own, head | {"color": colour}, "hx", "hy", angle=angle),
        ]
    disc = {"type": "circle", "size": 380, "opacity": 1, "stroke": INK, "strokeWidth": 1}
    layers += [
        layer(nodes, disc, fill={"field": "fill", "type": "nominal", "scale": None}),
        layer(nodes, {"type": "text", "color": INK}, text={"field": "set"}),
        layer(
            nodes,
            {"type": "text", "color": INK, "fontSize": 10, "limit": 70},
            "tx",
            "ty",
            text={"field": "name"},
        ),
    ]
    return from_layers(layers, width=SIDE, height=SIDE)


def rising_chart(bounds: Sequence[float], now: int, optimum: float) -> alt.LayerChart:
    """The bound of each round up to `now`, under the optimum."""
    rows = [{"round": n, "minutes": bound} for n, bound in enumerate(bounds[: now + 1], 1)]
    rounds = {"domain": [0.5, len(bounds) + 0.5], "nice": False}
    x = {
        "field": "round",
        "type": "quantitative",
        "scale": rounds,
        "axis": {"tickMinStep": 1, "format": "d"},
    }
    y = {"field": "minutes", "type": "quantitative", "scale": {"zero": False, "padding": 20}}
    best = {"values": [{"minutes": optimum}]}
    label = {"type": "text", "text": "best sequence", "dy": -8, "color": INK}
    layers = [
        {
            "data": {"values": rows},
            "mark": {"type": "line", "color": BLUE, "point": True},
            "encoding": {"x": x, "y": y},
        },
        {
            "data": best,
            "mark": {"type": "rule", "color": FAINT, "strokeDash": [5, 3]},
            "encoding": {"y": y},
        },
        {"data": best, "mark": label, "encoding": {"y": y}},
    ]
    return from_layers(layers, title="The LP's bound", width=200, height=220)


def formulations_chart(rows: Sequence[Mapping[str, Any]]) -> alt.HConcatChart:
    """Each row has a `model`, its `products` and `variables`, and its LP's `gap` in percent."""
    models = list(dict.fromkeys(row["model"] for row in rows))
    by_model = {"field": "model", "type": "nominal", "scale": {"domain": models}}
    x = {
        "field": "products",
        "type": "quantitative",
        "scale": {"zero": False, "nice": False, "padding": 10},
    }
    panels = []
    for field, title, y in [
        ("variables", "Size", {"title": "variables", "scale": {"type": "log"}}),
        ("gap", "The LP's gap to the optimum", {"title": "percent"}),
    ]:
        encoding = {
            "x": x | {"axis": {"tickMinStep": 1, "format": "d"}},
            "y": {"field": field, "type": "quantitative"} | y,  # type: ignore[operator]
            "color": by_model,
        }
        dot = {"type": "point", "filled": True, "opacity": 1, "size": 60}
        layers: list[dict[str, Any]] = [
            {"data": {"values": rows}, "mark": "line", "encoding": encoding},
            {"data": {"values": rows}, "mark": dot, "encoding": encoding | {"shape": by_model}},
        ]
        panels.append(from_layers(layers, title=title, width=290, height=210))
    return alt.HConcatChart(hconcat=panels)
