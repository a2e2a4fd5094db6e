"""The methods that `solve` offers for alternative modes."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial

from ..core.exact import common_measure
from ..core.family import Methods
from ..core.run import Run
from ..engine.master import Master, Pattern, Row, Solution
from ..search.neighbourhood import improve_and_branch
from ..search.reshaping import remainder, with_rounding
from ..search.route import Search
from .model import ModesModel
from .problem import Modes

MOST_NODES = 1000


def branch_and_price(problem: Modes, run: Run, *, heuristics: bool = True) -> None:
    """The exact method. Without `heuristics`, SCIP starts from nothing and never dives."""
    model, search = _begin(problem, run)
    if search is None:
        return
    if not heuristics:
        search.branch_and_price(diving=False, totals=model.stacks.totals())
        return
    _one_length_a_bar(model, search, _cheapest(model))
    _cut_for(model, search, _cheapest(model))
    search.relax_and_dive(steps=0)
    if search.best and not search.closed:
        _cut_for(model, search, search.best.values)
    totals = model.stacks.totals()

    def choose_modes_again(effort: int) -> None:
        """Look for modes that fill the last bar of every thickness."""
        nodes = effort * min(MOST_NODES, len(model.choices) ** 2 // 4)
        if built := search.whole_values(totals, nodes):
            _cut_for(model, search, built)

    improve_and_branch(search, model.stacks.master, totals, choose_modes_again)


def root_mip(problem: Modes, run: Run) -> None:
    """The paper's method: column generation on (11) to (15), then a MIP over those patterns."""
    _, search = _begin(problem, run)
    if search:
        search.relax(fully=True)
        if not search.closed:
            search.solve_over(search.pool, complete=False)


def cheapest_mode(problem: Modes, run: Run) -> None:
    """The factory's way: choose each mode by the cost of its steel, and cut afterwards."""
    model, search = _begin(problem, run)
    if search:
        _one_length_a_bar(model, search, _cheapest(model))
        _cut_for(model, search, _cheapest(model))
        search.relax()
        if not run.best and not run.infeasible:
            run.message = "The cheapest modes ran out of stock. Another method may find a plan."


def _cheapest(model: ModesModel) -> list[int]:
    built = [0] * len(model.choices)
    for product in model.products:
        built[min(model.numbers(product), key=model.steel_cost)] = product.demand
    return built


def _one_length_a_bar(model: ModesModel, search: Search, built: Sequence[float]) -> None:
    """A poor plan at once, in case time runs out. It is refused if it takes too much stock."""
    rest, patterns = remainder(model.stacks.full_only(), {}, built), Counter[Pattern]()
    for s, source in enumerate(rest.sources):
        tallest = [stock for stock, _ in model.stacks.kinds].index(s)
        for i, piece in enumerate(source.pieces):
            ((row, height),) = piece.feeds.items()
            fit = min(piece.limit, source.length // piece.length)
            bars = math.ceil(rest.rows[row].lower / (height * fit))
            patterns[Pattern(tallest, ((i, fit),))] = bars
    search.offer(Solution(+patterns, built))


def _cut_for(model: ModesModel, search: Search, built: Sequence[float]) -> None:
    """With the modes chosen, each stock is a cutting problem of its own. Dive on each."""
    whole, patterns = remainder(model.stacks.master, {}, built), Counter[Pattern]()
    for s in range(len(model.stock)):
        numbers = [n for n, (stock, _) in enumerate(model.stacks.kinds) if stock == s]
        sources = [whole.sources[n] for n in numbers]
        own = {*sources[0].feeds, *(row for piece in sources[0].pieces for row in piece.feeds)}
        rows = [row if r in own else Row(row.name, 0) for r, row in enumerate(whole.rows)]
        prices = model.stock[s].price, model.problem.cycle_cost, model.problem.piece_cost
        step = model.costs.inside(common_measure(prices))
        part = Search(with_rounding(Master(rows, sources, step=step)), search.clock)
        part.relax_and_dive(steps=20)
        if part.best is None:
            return
        patterns.update({Pattern(numbers[n], c): x for (n, c), x in part.best.patterns.items()})
    search.offer(Solution(patterns, built))


def _begin(problem: Modes, run: Run) -> tuple[ModesModel, Search | None]:
    """Join a search to the run. There is none if plain arithmetic settles the problem."""
    model = ModesModel(problem)

    def why_none() -> str:
        limited = [f"{b.available} × {b.name!r}" for b in model.stock if b.available is not None]
        short = f"There is too little stock ({', '.join(limited)}) for any mix of the modes."
        return f"{short} Raise 'available' or add modes."

    for product in model.products:
        if not model.numbers(product):
            reasons = "; ".join(model.flaw(mode) for mode in product.modes[:5])
            run.prove_infeasible(f"{product.name!r} cannot be built in any mode: {reasons}.")
            return model, None
    cheapest = zip(_cheapest(model), range(len(model.choices)), strict=True)
    run.prove(model.costs.round_up(sum(count * model.steel_cost(n) for count, n in cheapest)))
    if not model.sizes:
        run.offer(model.plan(Solution({}, _cheapest(model))))
        return model, None
    on_bound = partial(run.prove_scaled, model.costs, why_none=why_none)
    search = Search(model.stacks.master, run.clock, lambda s: run.offer(model.plan(s)), on_bound)
    return model, search


METHODS: Methods = {
    "branch-and-price": branch_and_price,
    "root-mip": root_mip,
    "cheapest-mode": cheapest_mode,
}
