"""Plans with leftovers, their front, and a rack over time."""

from collections.abc import Mapping
from typing import Any

import altair as alt

from ..cutting import CuttingPlan
from ..cutting.report import layouts
from ..exact import shown
from ..leftovers import Front, Leftovers, RackHistory
from ..leftovers.rack import RackStep
from ..leftovers.report import is_leftover
from ..result import Result
from .bars import Drawing, bars_chart, from_layers
from .cutting import blocks_of
from .theme import BLUE, FAINT, INK, KEPT, ORANGE, WIDTH, with_unit

DASHES = [[10, 3], [5, 3], [2, 2], [1, 0]]


def leftovers_chart(problem: Leftovers, plan: CuttingPlan, unit: str = "") -> alt.LayerChart:
    """A leftover is solid and dark, and a loss hollow and dashed. Each is named in the margin."""
    drawings = []
    for layout in layouts(problem, plan):
        cut, bar, pieces, offcut = layout
        kind = "leftover" if is_leftover(problem, layout) else "loss"
        blocks = blocks_of(problem, pieces, bar.length, offcut, kind)
        note = f"{kind} {shown(offcut)}" if offcut else "used in full"
        drawings.append(Drawing(f"{cut.times} × {bar.name}", blocks, note))
    return bars_chart(drawings, unit)


def front_chart(front: Front, unit: str = "", cheapest: Result | None = None) -> alt.LayerChart:
    """Loss against the number of leftovers. The `cheapest` plan under some costs may be marked."""
    rows = [{"point": n, **point.totals} for n, point in enumerate(front.points, 1)]
    marked = [cheapest.totals] if cheapest and cheapest.plan else []
    most = max([1, *(row["leftovers"] for row in (*rows, *marked))])
    scale = {"domain": [-0.5, most + 0.5], "nice": False}
    axis = {"tickMinStep": 1, "format": "d", "title": "leftovers made"}
    at: dict[str, Any] = {
        "x": {"field": "leftovers", "type": "quantitative", "scale": scale, "axis": axis},
        "y": {"field": "loss", "type": "quantitative", "title": with_unit("loss", unit)},
    }
    at["y"]["scale"] = {"padding": 18}
    tip = [{"field": name} for name in ("leftovers", "loss", "length")]

    def layer(values: list[Any], mark: dict[str, Any], **encoding: Any) -> dict[str, Any]:
        return {"data": {"values": values}, "mark": mark, "encoding": at | encoding}

    dot = {"type": "point", "filled": True, "opacity": 1}
    cross = {"shape": "diamond", "filled": False, "color": ORANGE, "size": 420, "strokeWidth": 2.5}
    layers = [
        layer(
            rows, {"type": "line", "interpolate": "step-after", "color": FAINT, "strokeWidth": 1}
        ),
        layer(rows, dot | {"color": BLUE, "size": 110}, tooltip=tip),
        layer(marked, dot | cross),
        layer(marked, {"type": "text", "text": "cheapest", "dx": 42, "dy": -10, "color": INK}),
    ]
    title = f"The {'proved' if front.proved else 'unproved'} front of loss and leftovers"
    return from_layers(layers, title=title, width=WIDTH, height=190)


def rack_chart(
    histories: Mapping[str, RackHistory], unit: str = "", *, storage: float = 0
) -> alt.HConcatChart:
    """Policies side by side, order by order.

    `storage` is what it costs, as a length of new bar, to hold one remnant for one order.
    """
    rows = []
    for policy, history in histories.items():
        loss = spent = 0.0
        for order, step in enumerate(history.steps, 1):
            loss += float(step.loss)
            spent += float(step.bought - step.delivered) + storage * step.rack.total()
            rows.append(
                {"policy": policy, "order": order, "loss": loss, "spent": spent}
                | {"remnants": step.rack.total()}
            )
    by_policy = {"field": "policy", "type": "nominal", "scale": {"domain": list(histories)}}
    panels = []
    for field, title, axis in [
        ("loss", "Loss so far", with_unit("length", unit)),
        ("remnants", "On the rack", "remnants"),
        ("spent", "Cost beyond the pieces", with_unit("as new bar", unit)),
    ]:
        encoding = {
            "x": {"field": "order", "type": "quantitative", "axis": {"tickMinStep": 1}},
            "y": {"field": field, "type": "quantitative", "title": axis, "axis": {"format": "~s"}},
            "color": by_policy | {"legend": {"symbolSize": 600}},
            "strokeDash": by_policy | {"scale": {"domain": list(histories), "range": DASHES}},
        }
        line = {"data": {"values": rows}, "mark": "line", "encoding": encoding}
        panels.append(from_layers([line], title=title, width=175, height=170))
    return alt.HConcatChart(hconcat=panels)


def shelf_chart(step: RackStep, reach: float, unit: str = "") -> alt.LayerChart:
    """The remnants on the rack, stood on end from the longest to the shortest."""
    lengths = sorted(step.rack.elements(), reverse=True)[:200]
    rows = [{"place": n, "length": float(length)} for n, length in enumerate(lengths)]
    places = {"domain": list(range(max(60, len(rows))))}
    encoding = {
        "x": {"field": "place", "type": "ordinal", "axis": None, "scale": places},
        "y": {"field": "length", "type": "quantitative", "scale": {"domain": [0, reach]}}
        | {"title": with_unit("length", unit)},
        "tooltip": {"field": "length"},
    }
    bars = {"data": {"values": rows}, "mark": {"type": "bar", "color": KEPT}, "encoding": encoding}
    return from_layers([bars], width=WIDTH + 40, height=100)
