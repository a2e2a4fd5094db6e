"""A mill's plan: the flow between its phases, its stocks and loads, and its patterns."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ..exact import Exact
from ..mill import Mill, MillPlan
from ..mill.check import PHASES, Books, when
from ..mill.problem import Paper, Sheeting, at
from ..words import counted
from .bars import Block, Drawing, bars_chart, from_layers, stacked
from .theme import FAINT, INK, KEPT, SHADES, WIDTH, colours

MOST_LAYOUTS, MOST_SHEETS = 6, 400
Part = tuple[str, Exact | float, str | None]
"""A name, an amount and a colour."""


def _colours(problem: Mill) -> dict[str, str]:
    return colours([paper.name for paper in (*problem.reels, *problem.sheets, *problem.jumbos)])


def _row(label: str, parts: Sequence[Part], note: str = "", start: float = 0) -> Drawing:
    blocks = []
    for name, amount, colour in parts:
        if amount > 0:
            figure = f"{float(amount):.0f}" if amount >= 10 else f"{float(amount):.2g}"
            blocks.append(
                Block(start, start := start + float(amount), [f"{name}: {figure}", name], colour)
            )
    return Drawing(label, blocks, note)


def demand_chart(problem: Mill, unit: str = "") -> alt.VConcatChart:
    """The widths, and each period's demand by weight."""
    books, colour = Books(problem, MillPlan()), _colours(problem)
    widths = [
        _row(p.name, [(p.name, p.width, colour[p.name])], type(p).__name__.lower())
        for p in problem.papers
    ]
    rows = [
        _row(
            when(phase, t),
            [(p.name, at(p.demand, t) * books.weight(p) / 1000, colour[p.name]) for p in papers],
        )
        for phase, papers in [
            ("making", (*problem.jumbos, *problem.reels)),
            ("sheeting", problem.sheets),
        ]
        for t in range(books.span(phase) * bool(papers))
    ]
    return stacked(
        bars_chart(widths, measure="width, cm"), bars_chart(rows, measure="demand, tonnes")
    )


def mill_chart(problem: Mill, plan: MillPlan, unit: str = "") -> alt.VConcatChart:
    patterns = [slitting_chart(problem, plan)] * bool(plan.slitting) + layout_charts(problem, plan)
    return stacked(
        flow_chart(problem, plan), load_chart(problem, plan), stock_chart(problem, plan), *patterns
    )


def flow_chart(problem: Mill, plan: MillPlan, width: int = WIDTH) -> alt.LayerChart:
    """Each phase's row lies under the paper that it takes from the row above."""
    books, rows, taken = Books(problem, plan), [], 0.0

    def tonnes(papers: Sequence[Paper], counts: dict[tuple[str, int], int]) -> float:
        weights = {paper.name: float(books.weight(paper)) / 1000 for paper in papers}
        return sum(n * weights.get(name, 0) for (name, _), n in counts.items())

    for phase, papers in zip(PHASES, (problem.jumbos, problem.reels, problem.sheets), strict=True):
        span = books.span(phase)
        sold = tonnes(papers, {(p.name, t): at(p.demand, t) for p in papers for t in range(span)})
        left = tonnes(papers, {key: n for key, n in books.stocks.items() if key[1] == span - 1})
        cut, waste = tonnes(papers, books.cut), max(0, taken - tonnes(papers, books.made))
        parts: list[Part] = [
            ("slit" if phase == "making" else "sheeted", cut, SHADES[0]),
            ("sold", sold, SHADES[1]),
            ("left", left, KEPT),
            ("waste", waste, None),
        ]
        name = {"making": "jumbos", "slitting": "reels", "sheeting": "sheets"}[phase]
        rows.append(_row(name, parts, f"waste {float(waste / taken):.1%}" if taken else ""))
        taken = cut
    return bars_chart(rows, measure="paper over the whole plan, tonnes", width=width)


def load_chart(problem: Mill, plan: MillPlan) -> alt.LayerChart:
    books, rows = Books(problem, plan), []
    for phase in PHASES:
        for t in range(books.span(phase)):
            if capacity := books.capacity(phase, t):
                running, setting_up = books.running[phase, t], books.setting_up[phase, t]
                parts: list[Part] = [
                    ("running", running, SHADES[0]),
                    ("set-ups", setting_up, KEPT),
                    ("idle", capacity - running - setting_up, None),
                ]
                rows.append(
                    _row(
                        f"{phase} {t + 1}", parts, f"{float((running + setting_up) / capacity):.0%}"
                    )
                )
    return bars_chart(
        rows, measure="machine minutes in each period (sheeting: sub-period); dark is set-ups"
    )


def stock_chart(problem: Mill, plan: MillPlan, width: int = WIDTH) -> alt.LayerChart:
    books, colour = Books(problem, plan), _colours(problem)
    rows = [
        _row(
            when(phase, t),
            [
                (p.name, books.stocks[p.name, t] * books.weight(p) / 1000, colour[p.name])
                for p in papers
            ],
        )
        for phase, papers in [
            ("making", (*problem.jumbos, *problem.reels)),
            ("sheeting", problem.sheets),
        ]
        for t in range(books.span(phase) * bool(papers))
    ]
    return bars_chart(rows, measure="stock at the end, tonnes", width=width)


def slitting_chart(problem: Mill, plan: MillPlan, width: int = WIDTH) -> alt.LayerChart:
    papers, colour, rows = {paper.name: paper for paper in problem.papers}, _colours(problem), []
    for run in plan.slitting:
        reels: list[Part] = [
            (name, papers[name].width * each, colour[name])
            for name, n in run.reels.items()
            for each in ([1] * n if n <= 60 else [n])
        ]
        waste = papers[run.jumbo].width - sum(size for _, size, _ in reels)
        rows.append(
            _row(
                f"period {run.period}: {run.times} × {run.jumbo}", [*reels, ("waste", waste, None)]
            )
        )
    return bars_chart(rows, measure="slitting patterns: width, cm", width=width)


def layout_charts(problem: Mill, plan: MillPlan) -> list[alt.LayerChart]:
    """The start of the reels of the most used layouts, at one scale along and across."""
    runs = sorted(plan.sheeting, key=lambda run: -run.times)[:MOST_LAYOUTS]
    reach = 6 * float(max((paper.width for paper in problem.reels), default=1))
    return [_layout(problem, run, reach) for run in sorted(runs, key=lambda run: run.sub_period)]


def _layout(problem: Mill, run: Sheeting, reach: float) -> alt.LayerChart:
    """A strip's kinds of sheet take turns here, so that each is seen."""
    papers, colour = {paper.name: paper for paper in problem.papers}, _colours(problem)
    cells: list[dict[str, Any]] = []
    reel, sheets, edge = papers[run.reel], {s.name: s for s in problem.sheets}, 0.0
    end = min(
        reach, 100 * float(next(g.length for g in problem.grammages if g.name == reel.grammage))
    )
    for lane in (each for each in run.strips for _ in range(min(each.count, MOST_SHEETS))):
        along = 0.0
        for name in (name for k in range(MOST_SHEETS) for name, n in lane.sheets.items() if k < n):
            if along >= end or len(cells) >= MOST_SHEETS:
                break
            far, wide = along + float(sheets[name].length), edge + float(sheets[name].width)
            cells.append(
                {
                    "x": along,
                    "x2": min(far, end),
                    "y": edge,
                    "y2": wide,
                    "name": name,
                    "fill": colour[name],
                    "mx": (along + far) / 2,
                    "my": (edge + wide) / 2,
                    "whole": far <= end,
                }
            )
            along = far
        edge += float(lane.width)

    def scale(field: str, top: float, **axis: Any) -> dict[str, Any]:
        return {
            "field": field,
            "type": "quantitative",
            "scale": {"domain": [0, top], "nice": False},
            "axis": {"grid": False, **axis},
        }

    width = float(reel.width)
    x, y = (
        scale("x", reach, title="the start of the reel, cm"),
        scale("y", width, title="cm", values=[0, width]),
    )
    box = {"x": x, "y": y, "x2": {"field": "x2"}, "y2": {"field": "y2"}}
    fill = {"fill": {"field": "fill", "type": "nominal", "scale": None}}
    label = {"x": x | {"field": "mx"}, "y": y | {"field": "my"}, "text": {"field": "name"}}
    layers: list[dict[str, Any]] = [
        {
            "data": {"values": [{"x": 0, "x2": end, "y": 0, "y2": width}]},
            "mark": {"type": "rect", "fill": "white", "stroke": FAINT, "strokeDash": [3, 2]},
            "encoding": box,
        },
        {
            "data": {"values": cells},
            "mark": {"type": "rect", "stroke": INK, "strokeWidth": 0.7},
            "encoding": box | fill,
        },
        {
            "data": {"values": [c for c in cells if c["whole"]]},
            "mark": {"type": "text", "color": INK, "limit": 44, "fontSize": 10},
            "encoding": label,
        },
    ]
    text = f"Sub-period {run.sub_period}: {counted(run.times, 'reel')} of {run.reel}"
    return from_layers(
        layers, title={"text": text, "fontSize": 11}, width=WIDTH, height=WIDTH * width / reach
    )
