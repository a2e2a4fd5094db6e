"""A rack over time: orders are cut in turn, and today's leftovers are tomorrow's stock."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..bars.problem import Item
from ..bars.report import layouts
from ..core.errors import InputError
from ..core.exact import Exact, plain, shown
from ..core.result import Result
from ..core.solving import INTERRUPTED, solve
from .problem import Leftovers, LeftoverStock
from .report import is_leftover

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class RackStep:
    """One order, in exact lengths: bought + taken = delivered + dust + loss + returned.

    `dust` is the kerfs and trims. `rack` counts the remnants by length, after the order.
    """

    result: Result
    bought: Exact
    taken: Exact
    delivered: Exact
    dust: Exact
    loss: Exact
    returned: Exact
    rack: Counter[Exact]


@dataclass(frozen=True, repr=False)
class RackHistory:
    """A step for each order that was cut. `message` tells of any not cut, or not proved."""

    steps: tuple[RackStep, ...]
    message: str = ""

    def table(self) -> "pd.DataFrame":
        """A row for each order. `remnants` and `on_rack` count and measure the rack after it."""
        import pandas as pd

        flows = ["bought", "taken", "delivered", "dust", "loss", "returned"]
        rows = [
            [plain(getattr(step, name)) for name in flows]
            + [step.rack.total(), plain(sum(length * n for length, n in step.rack.items()))]
            for step in self.steps
        ]
        index = pd.RangeIndex(1, len(rows) + 1, name="order")
        return pd.DataFrame(rows, index, [*flows, "remnants", "on_rack"])

    def __repr__(self) -> str:
        bought, loss = (sum(getattr(s, name) for s in self.steps) for name in ("bought", "loss"))
        left = self.steps[-1].rack.total() if self.steps else 0
        totals = f"bought {shown(bought)}, lost {shown(loss)}, {left} left on the rack"
        return f"{len(self.steps)} orders cut: {totals}. {self.message}".rstrip()


def run_rack(
    policy: Leftovers,
    orders: Iterable[Sequence[Item]],
    *,
    time_limit: float = 10,
    progress: Callable[[int], object] | None = None,
    stop: threading.Event | None = None,
) -> RackHistory:
    """Cut each order in place of the `policy`'s items, by its rules and its goals or costs.

    Its remnants are the rack to begin with, and limited stock runs down. Under costs, a leftover
    is charged when it is used what it was credited when it was made. The time limit is for each
    order, and `progress` is told how many have been cut.
    """
    if not isinstance(policy, Leftovers):
        raise InputError(f"Expected a Leftovers problem, but got a {type(policy).__name__}.")
    if endless := [bar.name for bar in policy.stock if bar.remnant and bar.available is None]:
        raise InputError(f"The remnant {endless[0]!r} needs 'available': a rack is counted.")
    # By default the shortest leftover follows the items, but the rack needs one rule throughout.
    policy = policy.replace(min_leftover=policy.shortest_leftover)
    stock, steps = {bar.name: bar for bar in policy.stock}, list[RackStep]()
    if not policy.ranked_goals:  # leftovers will have a cost, so every bar needs one
        stock = {name: bar.replace(cost=bar.price) for name, bar in stock.items()}
    for number, items in enumerate(orders, 1):
        if isinstance(items, Item):
            raise InputError("orders: must be a list of orders, each of them a list of items.")
        try:
            problem = policy.replace(items=items, stock=list(stock.values()))
        except InputError as error:
            raise InputError(f"order {number}: {error}") from None
        result = solve(problem, time_limit=time_limit, stop=stop)
        if result.plan is None or INTERRUPTED in result.message or (stop and stop.is_set()):
            return RackHistory(
                tuple(steps), f"Order {number} was not cut. {result.message or INTERRUPTED}"
            )
        steps.append(_cut(problem, result, stock))
        if progress:
            progress(number)
    hurried = sum(step.result.status != "optimal" for step in steps)
    warning = f"{hurried} of the plans were not proved optimal within the time limit."
    return RackHistory(tuple(steps), warning if hurried else "")


def _cut(problem: Leftovers, result: Result, stock: dict[str, LeftoverStock]) -> RackStep:
    """Take the plan's bars out of `stock`, and put its leftovers in."""
    flow: dict[str, Any] = dict.fromkeys(
        ["bought", "taken", "delivered", "dust", "loss", "returned"], 0
    )
    assert result.plan
    for layout in layouts(problem, result.plan):
        bar, times, offcut = stock[layout.cut.stock], layout.cut.times, layout.offcut
        pieces = sum(item.length * count for item, count in layout.pieces)
        flow["taken" if bar.remnant else "bought"] += times * bar.length
        flow["delivered"] += times * pieces
        flow["dust"] += times * (bar.length - pieces - offcut)
        flow["returned" if is_leftover(problem, layout) else "loss"] += times * offcut
        if bar.available is not None:
            stock[bar.name] = bar.replace(available=bar.available - times)
        if is_leftover(problem, layout):
            _shelve(problem, stock, bar, offcut, times)
    rack: Counter[Exact] = Counter()
    for bar in stock.values():
        if bar.remnant and bar.available:
            rack[bar.length] += bar.available
    return RackStep(result, rack=rack, **flow)


def _shelve(
    problem: Leftovers,
    stock: dict[str, LeftoverStock],
    parent: LeftoverStock,
    length: Exact,
    count: int,
) -> None:
    """A remnant keeps the windows of the bar that it came from."""
    cost = None if problem.ranked_goals else max(0, -(problem.leftover_cost or 0)) * length
    bar = parent.replace(
        name=f"leftover {shown(length)}",
        length=length,
        cost=cost,
        available=None,
        remnant=True,
        compartment=None,
    )
    while bar.name in stock and stock[bar.name].replace(available=None) != bar:
        bar = bar.replace(name=f"{bar.name}'")  # the name belongs to a bar of another sort
    there = (stock[bar.name].available or 0) if bar.name in stock else 0
    stock[bar.name] = bar.replace(available=there + count)
