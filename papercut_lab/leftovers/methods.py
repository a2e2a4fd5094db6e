"""The methods that `solve` offers for leftovers."""

from functools import partial

from ..core.family import Methods
from ..core.run import Run
from ..engine.master import Pattern
from ..search.closing import dive_and_close
from . import farias, pinto, precursors
from .problem import Leftovers
from .stages import begin, greedy, stages


def branch_and_price(problem: Leftovers, run: Run, *, heuristics: bool = True) -> None:
    """The exact method, once for each goal. Without `heuristics`, SCIP does all the work.

    Listing is for costs. Under a goal too many patterns tie, so their reduced costs rule out few.
    """
    if (model := begin(problem, run)) is None:
        return
    best = greedy(model) if heuristics else None
    pool: list[Pattern] = []
    for stage in stages(model, run):
        search = stage.search(best, pool)
        if heuristics and not search.closed:
            if problem.ranked_goals:
                search.relax_and_dive()
            else:
                dive_and_close(search)
        if not search.closed:
            search.branch_and_price(diving=heuristics)
        best, pool = search.best and model.solution(search.best.patterns), search.pool


METHODS: Methods = {
    "branch-and-price": branch_and_price,
    "m1": farias.m1,
    "m2": farias.m2,
    "m3": farias.m3,
    "m4": farias.m4,
    "scheithauer": precursors.scheithauer,
    "koch": precursors.koch,
    **{f"pinto-{n}": partial(pinto.solve, strategy) for n, strategy in pinto.STRATEGIES.items()},
}
