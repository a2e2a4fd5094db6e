"""Rows on a time axis, with their due dates and lateness."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import altair as alt

from ..exact import Exact
from .bars import MOST_ROWS, Drawing, bars_chart, from_layer
from .theme import INK, KEPT


class Deadline(NamedTuple):
    row: int
    due: Exact
    done: Exact


def with_deadlines(
    drawings: Sequence[Drawing], deadlines: Sequence[Deadline], measure: str
) -> alt.LayerChart:
    """A due date after the end of everything is left out."""
    end = max((block.end for drawing in drawings for block in drawing.blocks), default=0)
    marks = [
        {"row": row, "due": max(-end, float(due)), "done": float(max(due, done))}
        for row, due, done in deadlines
        if due <= end and row < MOST_ROWS
    ]
    measure += " (a triangle is a due date, and a dark line is lateness)" * bool(marks)
    chart = bars_chart(drawings, measure=measure, start=min([0, *(mark["due"] for mark in marks)]))
    y, x = {"field": "row", "type": "ordinal"}, {"field": "due", "type": "quantitative"}
    lateness: dict[str, Any] = {"type": "rule", "color": KEPT, "strokeWidth": 4, "yOffset": 10}
    due_date = {"type": "point", "shape": "triangle-up", "filled": True, "opacity": 1, "size": 130}
    chart.layer += [
        from_layer({"values": marks}, lateness, {"y": y, "x": x, "x2": {"field": "done"}}),
        from_layer({"values": marks}, due_date | {"color": INK, "yOffset": 8}, {"y": y, "x": x}),
    ]
    return chart
