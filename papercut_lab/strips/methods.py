"""The methods that `solve` offers for strips."""

import functools
import math

import numpy as np

from ..core.clock import Clock
from ..core.family import Methods
from ..core.records import MOST_FAULTS
from ..core.run import Run
from ..core.words import money
from .annealing import anneal
from .check import check
from .generator import generate
from .greedy import greedy
from .layout import laid_out
from .model import ShopModel
from .obstacles import obstacles
from .plant import Cuts, Plant
from .problem import CoilUse, Strips, StripsPlan
from .shop import ShopSearch
from .thesis import ThesisModel

TOGETHER = "No plan serves all the orders together, within the stock, the mill and any tolerance."


def exact(problem: Strips, run: Run, *, heuristics: bool = True) -> None:
    """The problem's own model: branch-and-price for the shop's, and SCIP alone for the thesis's."""
    if problem.model != "shop":
        _thesis(problem.model, problem, run)
    elif _begin(problem, run):
        _shop(problem, run, heuristics)


def _shop(problem: Strips, run: Run, heuristics: bool) -> None:
    def on_plan(cuts: Cuts) -> None:
        strips = {
            i: {problem.orders[j].name: n for j, n in sorted(cuts[i].items())} for i in sorted(cuts)
        }
        uses = [CoilUse(coil=problem.coils[i].name, strips=cut) for i, cut in strips.items()]
        run.offer(laid_out(problem, StripsPlan(coils=tuple(uses))))

    search = ShopSearch(Plant(problem), run.clock, on_plan, functools.partial(_prove, run))
    search.solve(heuristics=heuristics)


def _prove(run: Run, bound: float) -> None:
    if bound == math.inf:
        run.prove_infeasible(TOGETHER)
    else:
        run.prove(max(0, bound))


def _thesis(name: str, problem: Strips, run: Run) -> None:
    """Solve one of the thesis's models, and cost its plans by the problem's own rules."""
    if not _begin(problem, run):
        return
    asked = problem.replace(model=name)
    bounds = name == problem.model or (name, problem.model) == ("relaxed", "simplified")

    def on_plan(plan: StripsPlan) -> None:
        if (estimate := check(asked, plan).cost) is None:  # it rests on SCIP's tolerances
            return
        if name != problem.model:
            run.expect(estimate)
            run.details["model_objective"] = estimate = estimate * float(run.unit)
        if verdict := check(problem, plan):
            run.offer(laid_out(problem, plan) if problem.model == "shop" else plan)
            run.message = ""
        elif name == "relaxed":
            run.message = f"The relaxed model gives {money(estimate)}, and no plan to cut."
        elif not run.best:
            run.message = f"The {name} model's answer is no plan here. {verdict.faults[0]}"

    def on_bound(bound: float) -> None:
        if bounds:
            _prove(run, bound)
        elif bound == math.inf:
            run.message = f"The {name} model has no plan."
        elif math.isfinite(bound):
            run.details["model_bound"] = bound * float(run.unit)

    run.details["nodes"] = ThesisModel(asked, run.clock).solve(on_plan, on_bound)
    if name == problem.model:
        run.give_up()


def _begin(problem: Strips, run: Run) -> bool:
    if reasons := obstacles(problem):
        more = f" So it is with {len(reasons) - MOST_FAULTS} more." * (len(reasons) > MOST_FAULTS)
        run.prove_infeasible(" ".join(reasons[:MOST_FAULTS]) + more)
        return False
    run.prove(0)
    return True


def _warm_up() -> None:
    model = ShopModel(Plant(generate(orders=1)), range(20), {})
    model.promise(np.ones(len(model.master.rows)), Clock())
    anneal(model.plant, greedy(model.plant, Clock()), [], math.inf, 1, 0, Clock().flag)
    model.plant.sub_coils(model.plant.groups[model.coils[0][0]][0]._replace(rolled=True), {0: 1})


_warm_up()
METHODS: Methods = {
    "exact": exact,
    **{name: functools.partial(_thesis, name) for name in ("complete", "simplified", "relaxed")},
}
