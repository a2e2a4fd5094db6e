"""Plans with leftovers, their front, and a rack over time."""

from collections.abc import Mapping, Sequence
from functools import partial

import altair as alt

from ..bars.chart import blocks_of, order_chart
from ..bars.problem import CuttingPlan
from ..bars.report import layouts
from ..core.display import BLUE, FAINT, ORANGE
from ..core.exact import shown
from ..core.result import Result
from ..drawing.blocks import Drawing, bars_chart
from ..drawing.layers import DOT, TEXT, between, category, layer, layered, number
from ..drawing.theme import KEPT, WIDTH, with_unit
from .problem import Leftovers
from .rack import RackHistory, RackStep
from .report import is_leftover

__all__ = ["order_chart", "plan_chart"]

DASHES = [[10, 3], [5, 3], [2, 2], [1, 0]]


def plan_chart(problem: Leftovers, plan: CuttingPlan, unit: str = "") -> alt.LayerChart:
    """A leftover is solid and dark, and a loss hollow and dashed. Each is named in the margin."""
    drawings = []
    for layout in layouts(problem, plan):
        cut, bar, pieces, offcut = layout
        kind = "leftover" if is_leftover(problem, layout) else "loss"
        blocks = blocks_of(problem, pieces, bar.length, offcut, kind)
        note = f"{kind} {shown(offcut)}" if offcut else "used in full"
        drawings.append(Drawing(f"{cut.times} × {bar.name}", blocks, note))
    return bars_chart(drawings, unit)


def front_chart(
    points: Sequence[Result], proved: bool, unit: str = "", cheapest: Result | None = None
) -> alt.LayerChart:
    """Loss against the number of leftovers. The `cheapest` plan under some costs may be marked."""
    rows = [{"point": n, **point.totals} for n, point in enumerate(points, 1)]
    marked = [cheapest.totals] if cheapest and cheapest.plan else []
    most = max([1, *(row["leftovers"] for row in (*rows, *marked))])
    axis = {"tickMinStep": 1, "format": "d", "title": "leftovers made"}
    x = number("leftovers", scale=between(-0.5, most + 0.5), axis=axis)
    at = partial(layer, x=x, y=number("loss", title=with_unit("loss", unit), scale={"padding": 18}))
    tip = [{"field": name} for name in ("leftovers", "loss", "length")]
    cross = {"shape": "diamond", "filled": False, "color": ORANGE, "size": 420, "strokeWidth": 2.5}
    layers = [
        at(rows, {"type": "line", "interpolate": "step-after", "color": FAINT, "strokeWidth": 1}),
        at(rows, DOT | {"color": BLUE, "size": 110}, tooltip=tip),
        at(marked, DOT | cross),
        at(marked, TEXT | {"text": "cheapest", "dx": 42, "dy": -10}),
    ]
    title = f"The {'proved' if proved else 'unproved'} front of loss and leftovers"
    return layered(*layers, title=title, width=WIDTH, height=190)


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
            totals = {"loss": loss, "spent": spent, "remnants": step.rack.total()}
            rows.append({"policy": policy, "order": order} | totals)
    colour = category("policy", scale={"domain": list(histories)}, legend={"symbolSize": 600})
    dashes = category("policy", scale={"domain": list(histories), "range": DASHES})
    x, panels = number("order", axis={"tickMinStep": 1}), []
    for field, title, axis in [
        ("loss", "Loss so far", with_unit("length", unit)),
        ("remnants", "On the rack", "remnants"),
        ("spent", "Cost beyond the pieces", with_unit("as new bar", unit)),
    ]:
        y = number(field, title=axis, axis={"format": "~s"})
        line = layer(rows, "line", x=x, y=y, color=colour, strokeDash=dashes)
        panels.append(layered(line, title=title, width=175, height=170))
    return alt.HConcatChart(hconcat=panels)


def shelf_chart(step: RackStep, reach: float, unit: str = "") -> alt.LayerChart:
    """The remnants on the rack, stood on end from the longest to the shortest."""
    lengths = sorted(step.rack.elements(), reverse=True)[:200]
    rows = [{"place": n, "length": float(length)} for n, length in enumerate(lengths)]
    places = {"domain": list(range(max(60, len(rows))))}
    x = {"field": "place", "type": "ordinal", "axis": None, "scale": places}
    y = number("length", scale={"domain": [0, reach]}, title=with_unit("length", unit))
    bars = layer(rows, {"type": "bar", "color": KEPT}, x=x, y=y, tooltip="length")
    return layered(bars, width=WIDTH + 40, height=100)
