"""A changeover table as a heat map, and a sequence on a time axis."""

import itertools
from collections import Counter
from functools import partial
from typing import Any

import altair as alt

from ..core.display import INK
from ..core.exact import shown
from ..drawing.blocks import MOST_ROWS, Block, Drawing
from ..drawing.deadlines import Deadline, with_deadlines
from ..drawing.layers import ROW, TEXT, layer, layered, number, painted, stacked
from ..drawing.theme import WIDTH, colours
from .check import lots_of
from .problem import SequencePlan, Sequencing

MOST_LOTS = 600
HEAT = ["#ffffff", "#fde3b8", "#f2a766"]  # light enough for dark numbers


def plan_chart(problem: Sequencing, plan: SequencePlan, unit: str = "") -> alt.VConcatChart:
    small = len(problem.products) <= MOST_ROWS
    return stacked(timeline(problem, plan), *([order_chart(problem, plan=plan)] if small else []))


def order_chart(
    problem: Sequencing, unit: str = "", plan: SequencePlan | None = None
) -> alt.LayerChart:
    """The first 40 products. The changes that the plan makes are framed, and × is forbidden."""
    names = problem.products[:MOST_ROWS]
    used = Counter((lot.previous, lot.product) for lot in (lots_of(problem, plan) if plan else ()))
    cells = [
        {"from": a, "to": b, "minutes": x and float(x), "text": "×" if x is None else shown(x)}
        | {"times": used[a, b]}
        for a, row in zip(names, problem.changeover, strict=False)
        for b, x in zip(names, row, strict=False)
    ]
    side = min(34, WIDTH // len(names))
    place: dict[str, Any] = {"type": "ordinal", "scale": {"domain": list(names)}}
    top = {"field": "to", "title": "to (minutes)", "axis": {"orient": "top", "labelAngle": -50}}
    at = partial(layer, x=place | top, y=place | {"field": "from", "title": "from"})
    heat = number("minutes", scale={"range": HEAT}, legend=None)
    tip = [{"field": name} for name in ("from", "to", "minutes", "times")]
    frame = {"type": "rect", "filled": False, "stroke": INK, "strokeWidth": 2.5}
    allowed = [cell for cell in cells if cell["minutes"] is not None]
    layers = [
        at(allowed, {"type": "rect"}, color=heat, tooltip=tip),
        at([c for c in cells if c["times"]], frame),
        at(cells, TEXT | {"fontSize": min(11, side // 2), "limit": side}, text="text"),
    ]
    return layered(*layers, width=side * len(names), height=min(side, 24) * len(names))


def timeline(problem: Sequencing, plan: SequencePlan) -> alt.LayerChart:
    """A row for each product. A dashed block is a changeover; a lot that takes no time is a dot."""
    colour, rows = colours(list(problem.products)), dict[str, list[Block]]()
    deadlines, dots, late = [], [], Counter[str]()
    lots = list(itertools.islice(lots_of(problem, plan), MOST_LOTS))
    for turn, lot in enumerate(lots, 1):
        blocks, row = rows.setdefault(lot.product, []), list(rows).index(lot.product)
        if lot.changeover:
            minutes, begun = shown(lot.changeover), float(lot.start - lot.changeover)
            blocks.append(Block(begun, float(lot.start), [f"change: {minutes}", minutes]))
        if lot.end > lot.start:
            size = f"{shown(lot.tonnes)} t" if lot.tonnes else f"lot {turn}"
            blocks.append(Block(float(lot.start), float(lot.end), [size], colour[lot.product]))
        elif row < MOST_ROWS:
            dots.append({"row": row, "at": float(lot.end), "fill": colour[lot.product]})
        if lot.due is not None:
            deadlines.append(Deadline(row, lot.due, lot.end))
            late[lot.product] += lot.late  # type: ignore[assignment]
    notes = {name: f"late by {shown(x)}" if x else "in time" for name, x in late.items()}
    drawings = [Drawing(name, blocks, notes.get(name, "")) for name, blocks in rows.items()]
    measure = "minutes" + " so far; a box is a changeover, and a dot a lot" * (not problem.timing)
    measure += f", for the first {MOST_LOTS} lots" * (len(plan.sequence) > MOST_LOTS)
    chart = with_deadlines(drawings, deadlines, measure)
    dot = {"type": "circle", "size": 55, "opacity": 1, "stroke": INK, "strokeWidth": 0.8}
    chart.layer.append(layer(dots, dot, y=ROW, x=number("at"), fill=painted("fill")))
    return chart
