"""Rows on a time axis, with their due dates and lateness."""

from collections.abc import Sequence
from typing import NamedTuple

import altair as alt

from ..core.display import INK
from ..core.exact import Exact
from .blocks import MOST_ROWS, Drawing, bars_chart
from .layers import DOT, ROW, layer, number
from .theme import KEPT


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
    lateness = {"type": "rule", "color": KEPT, "strokeWidth": 4, "yOffset": 10}
    due_date = DOT | {"shape": "triangle-up", "size": 130, "color": INK, "yOffset": 8}
    chart.layer.append(layer(marks, lateness, y=ROW, x=number("due"), x2="done"))
    chart.layer.append(layer(marks, due_date, y=ROW, x=number("due")))
    return chart
