"""The two models that Farias's approaches grew out of, as her chapter 3 restates them."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..bars.greedy import first_fit_decreasing
from ..core.errors import InputError
from ..core.exact import Exact, exact
from ..core.run import Run
from ..engine.master import Pattern, Piece, Solution
from ..engine.scip import MOST_VARIABLES, too_many
from ..search.listing import all_if_few
from ..search.route import Search
from .problem import Leftovers
from .stages import begin, greedy, refuse_forbidden_offcuts, refuse_limited_stock, stages

NODES = 2000


def scheithauer(
    problem: Leftovers, run: Run, *, residuals: Mapping[float, float] | None = None
) -> None:
    """(3.1) to (3.9): leftovers of set lengths are pieces that nobody ordered, with a value.

    `residuals` maps each such length to its value. By default they are the multiples of the
    shortest leftover, each worth half its length of the cheapest bar.
    """
    name = "Scheithauer's model"
    refuse_limited_stock(problem, name)
    refuse_forbidden_offcuts(problem, name)
    if (model := begin(problem, run)) is None:
        return
    next(stages(model, run)).search(None).relax()
    order = model.order
    free = not all(bar.price for bar in model.stock)  # then bars are valued by their length
    values = [bar.length if free else bar.price for bar in model.stock]
    rate = min(Fraction(value) / bar.length for value, bar in zip(values, model.stock, strict=True))
    if residuals is None:
        step = max(problem.windows(bar).min_leftover for bar in model.stock)
        count = min(100, max(bar.length for bar in model.stock) // step)
        worth: dict[Exact, Exact] = {k * step: k * step * rate / 2 for k in range(1, count + 1)}
    else:
        worth = _read_residuals(residuals, rate)

    master, ordered = order.master(), len(order.lengths)
    pieces = list(master.sources[0].pieces)
    for length, value in worth.items():
        positions = -(-(length + problem.kerf) // order.position)
        pieces.append(Piece("residual", positions, 2**31, {}, -float(value / max(values))))
    rooms = [(model.usable(bar) + problem.kerf) // order.position for bar in model.stock]
    sources = [
        replace(source, length=room, pieces=pieces, cost=float(value / max(values)))
        for source, room, value in zip(master.sources, rooms, values, strict=True)
    ]

    def keep(solution: Solution) -> None:
        bare: dict[Pattern, int] = {}
        for (source, counts), times in solution.patterns.items():
            pattern = Pattern(source, tuple((i, n) for i, n in counts if i < ordered))
            bare[pattern] = bare.get(pattern, 0) + times
        run.offer(order.plan(Solution(bare)), regardless=True)

    search = Search(replace(master, sources=sources, step=0), run.clock, keep)
    if start := first_fit_decreasing(order):
        search.offer(start)
    search.relax(fully=True)
    search.solve_over(search.pool, complete=False, nodes=NODES)


def _read_residuals(residuals: Mapping[float, float], rate: Fraction) -> dict[Exact, Exact]:
    try:
        worth = {exact(length): exact(value) for length, value in residuals.items()}
    except (AttributeError, ValueError):
        raise InputError("residuals: must map lengths to values, all of them numbers.") from None
    for length, value in worth.items():
        if length <= 0 or not 0 <= value <= length * rate:
            raise InputError(
                f"residuals: {float(length):g} must be a length above 0, and worth from 0 up to "
                "what that length costs on the cheapest bar."
            )
    return worth


def koch(problem: Leftovers, run: Run) -> None:
    """(3.15) to (3.20): list every allowed pattern, and choose patterns and compartments by MIP."""
    if (model := begin(problem, run)) is None:
        return
    patterns = all_if_few(model.master(model.nothing(), []), MOST_VARIABLES, run.clock)
    if patterns is None:
        raise too_many("patterns")
    best = greedy(model)  # to fall back on
    for stage in stages(model, run):
        search = stage.search(best)
        search.solve_over(patterns, complete=True)
        best = search.best and model.solution(search.best.patterns)
    run.give_up()
