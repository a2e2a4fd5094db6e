"""Bars drawn to scale, each as a row of labelled blocks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import altair as alt

from .theme import FAINT, INK, KEPT, WIDTH

MOST_ROWS = 40
LETTER = 6.2  # pixels


class Block(NamedTuple):
    """A stretch of a bar. The first label that fits is shown. Without a colour, it is waste."""

    start: float
    end: float
    labels: Sequence[str]
    colour: str | None = None


class Drawing(NamedTuple):
    """One bar, with a label on its left and a note on its right."""

    label: str
    blocks: Sequence[Block]
    note: str = ""


def bars_chart(
    drawings: Sequence[Drawing],
    unit: str = "",
    *,
    start: float = 0,
    reach: float = 0,
    measure: str = "",
    width: int = WIDTH,
) -> alt.LayerChart:
    """The axis runs to the longest bar, or to `reach` if that is further.

    `measure` is what the axis counts, if that is not length.
    """
    if len(drawings) > MOST_ROWS:
        rest = Drawing(f"and {len(drawings) - MOST_ROWS} more", [])
        drawings = [*drawings[:MOST_ROWS], rest]
    reach = max([reach, *(block.end for drawing in drawings for block in drawing.blocks)]) or 1
    blocks: list[dict[str, Any]] = []
    for row, drawing in enumerate(drawings):
        for left, end, labels, colour in drawing.blocks:
            room = (end - left) / (reach - start) * width - 2
            text = next((label for label in labels if len(label) * LETTER <= room), "")
            blocks.append(
                {"row": row, "start": left, "end": end, "middle": (left + end) / 2}
                | {"text": text, "part": labels[0], "colour": colour}
                | {"ink": "white" if colour == KEPT else INK}
            )
    margins = [
        {"row": row, "label": drawing.label, "note": drawing.note}
        for row, drawing in enumerate(drawings)
    ]

    # Plain dictionaries: Altair's classes check themselves, which is too slow behind a slider.
    y = {"field": "row", "type": "ordinal", "axis": None, "scale": {"paddingInner": 0.18}}
    axis: dict[str, Any] = {
        "title": f"length, {unit}" if unit else "length, in the order's unit",
        "grid": False,
    }
    axis["tickCount"] = 8 * width // WIDTH
    if measure:
        axis |= {"title": measure, "tickMinStep": 1}
    x = {"type": "quantitative", "scale": {"domain": [start, reach], "nice": False}, "axis": axis}
    spans = {"x": x | {"field": "start"}, "x2": {"field": "end"}, "tooltip": {"field": "part"}}

    def layer(rows: list[dict[str, Any]], mark: dict[str, Any], **encoding: Any) -> dict[str, Any]:
        return {"data": {"values": rows}, "mark": mark, "encoding": {"y": y, **encoding}}

    def words(field: str, **style: Any) -> dict[str, Any]:
        return {"mark": {"type": "text", "color": INK, **style}, "text": {"field": field}}

    solid = {"type": "bar", "stroke": INK, "strokeWidth": 0.7}
    hollow = {"type": "bar", "fill": "white", "stroke": FAINT, "strokeDash": [3, 2]}
    fill = {"field": "colour", "type": "nominal", "scale": None}
    layers = [
        layer([b for b in blocks if not b["colour"]], hollow, **spans),
        layer([b for b in blocks if b["colour"]], solid, **spans, fill=fill),
        layer(
            [b for b in blocks if b["text"]],
            **words("text"),
            x=x | {"field": "middle"},
            fill=fill | {"field": "ink"},
        ),
        layer(margins, **words("label", align="right", limit=220), x={"value": -8}),
        layer(margins, **words("note", align="left"), x={"value": width + 8}),
    ]
    return from_layers(layers, width=width, height=28 * max(1, len(drawings)))


def stacked(*charts: Any) -> alt.VConcatChart:
    """One chart above another."""
    chart = alt.VConcatChart(spacing=14)
    chart.vconcat = list(charts)
    return chart


def from_layers(layers: list[dict[str, Any]], **properties: Any) -> alt.LayerChart:
    """A chart from Vega-Lite layers as they are written in its own manual."""
    chart = alt.LayerChart(**properties)
    chart.layer = [from_layer(**layer) for layer in layers]
    return chart


def from_layer(data: Any, mark: Any, encoding: dict[str, Any]) -> alt.Chart:
    channels = alt.FacetedEncoding()
    for channel, definition in encoding.items():
        channels[channel] = definition
    return alt.Chart(data, channels, mark)
