"""A changeover table as a heat map, and a sequence on a time axis."""

import itertools
from collections import Counter
from typing import Any

import altair as alt

from ..exact import shown
from ..sequencing import SequencePlan, Sequencing
from ..sequencing.check import lots_of
from .bars import MOST_ROWS, Block, Drawing, from_layer, from_layers, stacked
from .deadlines import Deadline, with_deadlines
from .theme import INK, WIDTH, colours

MOST_LOTS = 600
HEAT = ["#ffffff", "#fde3b8", "#f2a766"]  # light enough for dark numbers


def sequence_chart(problem: Sequencing, plan: SequencePlan, unit: str = "") -> alt.VConcatChart:
    small = len(problem.products) <= MOST_ROWS
    return stacked(timeline(problem, plan), *([heat_map(problem, plan=plan)] if small else []))


def heat_map(
    problem: Sequencing, unit: str = "", plan: SequencePlan | None = None
) -> alt.LayerChart:
    """The first 40 products. The changes that the plan makes are framed, and × is forbidden."""
    names = problem.products[:MOST_ROWS]
    used = (
        Counter((lot.previous, lot.product) for lot in lots_of(problem, plan))
        if plan
        else Counter()
    )
    cells = [
        {"from": a, "to": b, "minutes": x and float(x), "text": "×" if x is None else shown(x)}
        | {"times": used[a, b]}
        for a, row in zip(names, problem.changeover, strict=False)
        for b, x in zip(names, row, strict=False)
    ]
    side = min(34, WIDTH // len(names))
    place: dict[str, Any] = {"type": "ordinal", "scale": {"domain": list(names)}}
    at = {
        "x": place
        | {"field": "to", "title": "to (minutes)", "axis": {"orient": "top", "labelAngle": -50}},
        "y": place | {"field": "from", "title": "from"},
    }
    heat = {"field": "minutes", "type": "quantitative", "scale": {"range": HEAT}, "legend": None}
    tip = [{"field": name} for name in ("from", "to", "minutes", "times")]

    def layer(values: list[Any], mark: dict[str, Any], **encoding: Any) -> dict[str, Any]:
        return {"data": {"values": values}, "mark": mark, "encoding": at | encoding}

    frame = {"type": "rect", "filled": False, "stroke": INK, "strokeWidth": 2.5}
    words = {"type": "text", "color": INK, "fontSize": min(11, side // 2), "limit": side}
    layers = [
        layer(
            [c for c in cells if c["minutes"] is not None],
            {"type": "rect"},
            color=heat,
            tooltip=tip,
        ),
        layer([c for c in cells if c["times"]], frame),
        layer(cells, words, text={"field": "text"}),
    ]
    return from_layers(layers, width=side * len(names), height=min(side, 24) * len(names))


def timeline(problem: Sequencing, plan: SequencePlan) -> alt.LayerChart:
    """A row for each product. A dashed block is a changeover; a lot that takes no time is a dot."""
    colour, rows = colours(list(problem.products)), dict[str, list[Block]]()
    deadlines, dots, late = [], [], Counter[str]()
    lots = list(itertools.islice(lots_of(problem, plan), MOST_LOTS))
    for number, lot in enumerate(lots, 1):
        blocks, row = rows.setdefault(lot.product, []), list(rows).index(lot.product)
        if lot.changeover:
            minutes = shown(lot.changeover)
            blocks.append(
                Block(
                    float(lot.start - lot.changeover),
                    float(lot.start),
                    [f"change: {minutes}", minutes],
                )
            )
        if lot.end > lot.start:
            size = f"{shown(lot.tonnes)} t" if lot.tonnes else f"lot {number}"
            blocks.append(Block(float(lot.start), float(lot.end), [size], colour[lot.product]))
        elif row < MOST_ROWS:
            dots.append({"row": row, "at": float(lot.end), "fill": colour[lot.product]})
        if lot.due is not None:
            deadlines.append(Deadline(row, lot.due, lot.end))
            late[lot.product] += lot.late  # type: ignore[assignment]
    notes = {
        name: f"late by {shown(minutes)}" if minutes else "in time"
        for name, minutes in late.items()
    }
    drawings = [Drawing(name, blocks, notes.get(name, "")) for name, blocks in rows.items()]
    measure = (
        "minutes" if problem.timing else "minutes so far; a box is a changeover, and a dot a lot"
    )
    measure += f", for the first {MOST_LOTS} lots" * (len(plan.sequence) > MOST_LOTS)
    chart = with_deadlines(drawings, deadlines, measure)
    encoding: dict[str, Any] = {
        "y": {"field": "row", "type": "ordinal"},
        "x": {"field": "at", "type": "quantitative"},
        "fill": {"field": "fill", "type": "nominal", "scale": None},
    }
    dot = {"type": "circle", "size": 55, "opacity": 1, "stroke": INK, "strokeWidth": 0.8}
    chart.layer.append(from_layer({"values": dots}, dot, encoding))
    return chart
