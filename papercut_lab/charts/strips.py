"""Each coil through its stages to scale, what each order gets, and the split of the cost."""

from collections import defaultdict

import altair as alt

from ..exact import Exact, shown
from ..strips import Coil, CoilUse, Strips, StripsPlan
from ..strips.check import check
from ..strips.layout import laid_out
from .bars import Block, Drawing, bars_chart, stacked
from .comparison import cost_drawing
from .theme import SHADES, colours

ROLLED, UNROLLED = SHADES[1], SHADES[0]  # as rolling and steel are in the cost


def stock_chart(problem: Strips, unit: str = "") -> alt.VConcatChart:
    """The orders and the coils, by weight."""
    colour = colours([order.name for order in problem.orders])

    def bar(label: str, weight: Exact, shade: str, note: str) -> Drawing:
        return Drawing(label, [Block(0, float(weight), [f"{shown(weight)} kg"], shade)], note)

    orders = [
        bar(
            f"order {o.name}",
            o.weight,
            colour[o.name],
            f"{shown(o.thickness)} × {shown(o.width)} mm",
        )
        for o in problem.orders
    ]
    coils = [
        bar(f"coil {c.name}", c.weight, UNROLLED, f"{shown(c.thickness)} × {shown(c.width)} mm")
        for c in sorted(problem.coils, key=lambda coil: coil.thickness)
    ]
    reach = float(max([o.weight for o in problem.orders] + [c.weight for c in problem.coils]))
    return stacked(
        *(bars_chart(rows, reach=reach, measure="weight, kg") for rows in (orders, coils))
    )


def coils_chart(problem: Strips, plan: StripsPlan, unit: str = "") -> alt.VConcatChart:
    """A relaxation shows only its cost, since there is nothing to cut."""
    verdict = check(problem, plan)
    cost = bars_chart([cost_drawing("", verdict.totals, verdict.cost)], measure="cost")
    if plan.relaxation is not None:
        return stacked(cost)
    return stacked(stages_chart(problem, plan), delivery_chart(problem, plan), cost)


def stages_chart(problem: Strips, plan: StripsPlan) -> alt.LayerChart:
    """The thesis's models have no real sub-coils, so only their strips are drawn."""
    coils, shop = {coil.name: coil for coil in problem.coils}, problem.model == "shop"
    rows = _stages if shop else _strips_alone
    uses = (laid_out(problem, plan) if shop else plan).coils
    drawings = [row for use in uses for row in rows(problem, coils[use.coil], use)]
    return bars_chart(drawings, measure="width across the coil, mm; the narrow gaps are trims")


def _stages(problem: Strips, coil: Coil, use: CoilUse) -> list[Drawing]:
    first, second, at = [], list[Block](), problem.trim(coil.thickness)
    for part in use.sub_coils or ():
        width, thickness = part.width or 0, shown(part.thickness or 0)
        minutes, passes = (
            f"{float(part.minutes or 0):.0f} min",
            f"{part.passes} pass{'es' * (part.passes != 1)}",
        )
        labels = [
            f"to {thickness} mm in {passes}, {minutes}",
            f"to {thickness}, {minutes}",
            minutes,
        ]
        labels = labels if part.passes else [f"not rolled: {thickness} mm", "not rolled"]
        first.append(
            Block(float(at), float(at + width), labels, ROLLED if part.passes else UNROLLED)
        )
        second += _strips(problem, part.strips, at + problem.trim(part.thickness or 0))
        at += width
    if offcut := use.offcut:
        first.append(
            Block(float(at), float(at + offcut), [f"offcut: {shown(offcut)}", shown(offcut)])
        )
    label = f"{coil.name}, {shown(coil.thickness)} mm"
    return [Drawing(label, first, f"{shown(coil.weight)} kg"), Drawing("slit again", second)]


def _strips_alone(problem: Strips, coil: Coil, use: CoilUse) -> list[Drawing]:
    blocks = _strips(problem, use.strips, problem.trim(coil.thickness))
    rest = Block(blocks[-1].end if blocks else 0, float(coil.width), ["trims and offcut", ""])
    return [
        Drawing(
            f"{coil.name}, {shown(coil.thickness)} mm", [*blocks, rest], f"{shown(coil.weight)} kg"
        )
    ]


def _strips(problem: Strips, strips: dict[str, int], at: Exact) -> list[Block]:
    colour, blocks = colours([order.name for order in problem.orders]), []
    for order in problem.orders:
        count, labels = (
            strips.get(order.name, 0),
            [f"{order.name}: {shown(order.width)}", order.name],
        )
        for n in [1] * count if count <= 60 else [count]:
            blocks.append(
                Block(float(at), float(at := at + n * order.width), labels, colour[order.name])
            )
    return blocks


def delivery_chart(problem: Strips, plan: StripsPlan) -> alt.LayerChart:
    coils, colour = (
        {coil.name: coil for coil in problem.coils},
        colours([o.name for o in problem.orders]),
    )
    kilos = defaultdict[str, float](float)  # for a millimetre of strip
    for use in plan.coils:
        for name, n in use.strips.items():
            kilos[name] += n * float(coils[use.coil].weight / coils[use.coil].width)
    drawings = []
    for order in problem.orders:
        got, ordered = kilos[order.name] * float(order.width), float(order.weight)
        blocks = [
            Block(
                0,
                min(got, ordered),
                [f"{got:.0f} for {ordered:.0f} ordered", f"{got:.0f}"],
                colour[order.name],
            )
        ]
        blocks += [Block(ordered, got, [f"{got - ordered:.0f} over"])] * (got > ordered)
        share = f"{got / ordered - 1:+.1%}" if ordered else ""
        drawings.append(Drawing(order.name, blocks, share))
    return bars_chart(drawings, measure="weight delivered, kg")
