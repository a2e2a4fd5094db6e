"""One kind of bar, and one bar between the best plan and the bound: can it be saved, or not?"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from pyscipopt import Model

from ..core.clock import Declined
from ..engine.relaxation import Relaxation
from ..engine.subproblem import Prices
from ..plugins import PatternPricer
from ..plugins.subset_rows import obstacle
from .listing import can_list, nearly_best
from .route import Search

MOST_PIECES = 10_000  # with more, SCIP cannot keep to the `FINE` tolerances
MOST_LISTED, NODES = 1500, 300
SCALE, SHARE = 1024, 1e-12  # a bar's cost, and the share of it that counts as no reduced cost
FINE = {"numerics/lpfeastolfactor": 1e-3, "numerics/dualfeastol": 1e-9}


def is_close_call(search: Search) -> bool:
    (source, *others), step = search.master.sources, search.master.step
    few = sum(piece.limit for piece in source.pieces) <= MOST_PIECES
    return few and not others and search.cost - search.bound == source.cost == step


def settle_by_listing(search: Search, relaxation: Relaxation) -> None:
    """A plan costs the LP's value and its patterns' reduced costs.

    So a better one has no pattern whose reduced cost is over what is `left`. If the others are few,
    a MIP over them decides.
    """
    relaxation.restrict({}, [])
    if not can_list(search.master) or not (rounds := list(relaxation.rounds())):
        return
    last = rounds[-1]
    if not last.patterns and last.value - last.bound < 1e-4:
        left = search.bound - last.bound + 1e-7 * search.cost  # reduced costs may be just below 0
        patterns, slack = nearly_best(search.pricing, Prices(last.prices), left, MOST_LISTED)
        if slack == left:
            with suppress(Declined):
                search.solve_over(patterns, complete=True, nodes=NODES)


def branch_and_cut_finely(search: Search, demands: Sequence[int]) -> None:
    """With subset-row cuts. They may lift the LP by a billionth of a bar, which proves a whole one.

    SCIP's tolerances would hide that, so it gets finer ones, and costs that are `SCALE` times ours.
    If those or the cuts prove too much for it, the gap is left open, for the ordinary tree.
    """
    if obstacle(search.master.sources):
        return
    sources = [replace(source, cost=SCALE * source.cost) for source in search.master.sources]
    master = replace(search.master, sources=sources, step=SCALE * search.master.step)
    fine = Search(master, search.clock, search.offer, lambda bound: search.prove(bound / SCALE))
    fine.best, fine.cost, fine.bound = search.best, SCALE * search.cost, SCALE * search.bound
    fine.pool, fine.smoothing.tuning = search.pool, search.smoothing.tuning
    models = []

    def sharpen(model: Model, pricer: PatternPricer) -> None:
        models.append(model)
        model.setParams(FINE)
        pricer.share = SHARE

    try:
        with suppress(Declined):
            fine.branch_and_price(demands=demands, on_model=sharpen)
    finally:
        for model in models:
            model.free()
