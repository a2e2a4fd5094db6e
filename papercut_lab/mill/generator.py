"""Made-up mills from the paper's tables 1 and 2. Our added assumptions are in docs/mill.md."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..core.errors import InputError
from ..core.exact import Exact, exact
from ..core.generating import require_counts, seeded
from .check import check
from .problem import Mill

DAYS, METRES, DRAWS = 7, 2000, 500


def generate(
    seed: int = 0,
    *,
    category: int = 2,
    grammages: int = 1,
    reels: int = 3,
    sheets: int = 2,
    periods: int = 4,
    sub_periods: int = 5,
    machines: int = 2,
    length: float = METRES,
) -> Mill:
    """`category` is the paper's class, from 1 to 8. The default sizes are the paper's.

    It is the first of `draws` whose simple plan keeps to the capacities, so it always has a plan.
    """
    from .plant import Plant
    from .simple import simple_plan

    sizes = {"grammages": grammages, "reels": reels, "sheets": sheets, "machines": machines}
    require_counts(**sizes, periods=periods, sub_periods=sub_periods)
    if category not in range(1, 9):
        raise InputError(f"category: must be from 1 to 8, not {category!r}.")
    if reels < 2 * grammages:
        raise InputError(f"reels: must be at least 2 for each grammage, not {reels} in all.")
    draw = _Draw(seeded(seed), periods, sub_periods, exact(length))
    for problem in itertools.islice(_draws(draw, category, **sizes), DRAWS):
        plant = Plant(problem)
        if check(problem, plant.plan(simple_plan(plant))):
            return problem
    raise InputError(f"None of {DRAWS} draws of that size had a simple plan.")


def draws(seed: int = 0, category: int = 2) -> Iterator[Mill]:
    """Of the paper's size, without end, and feasible or not."""
    draw = _Draw(seeded(seed), periods=4, sub_periods=5, length=METRES)
    return _draws(draw, category, grammages=1, reels=3, sheets=2, machines=2)


def _draws(
    draw: "_Draw", category: int, grammages: int, reels: int, sheets: int, machines: int
) -> Iterator[Mill]:
    periods, sub_periods = draw.periods, draw.sub_periods
    names = [f"{70 + 20 * k} g" for k in range(grammages)]
    while True:
        widths = [draw.between(800, 2000) for _ in range(machines)]
        jumbos = [draw.jumbo(name, width) for name in names for width in widths]
        # Each grammage's first reel is the intermediate one, in the classes that have it.
        spare = grammages * (category in (1, 2, 5, 6))
        rolls = [draw.reel(names[k % grammages], ordered=k >= spare) for k in range(reels)]
        cutters: list[Any] = [
            ("rewinder", f"J{k + 1}", periods, (30, 83.3), (3, 5)) for k in range(len(jumbos))
        ]
        cutters += [
            ("sheeter", f"R{k + 1}", sub_periods, (50, 200), (0.075, 0.125)) for k in range(reels)
        ]
        yield Mill(
            periods=periods,
            sub_periods=sub_periods,
            grammages=tuple(draw.grammage(name, jumbos) for name in names),
            jumbos=tuple(jumbos),
            reels=tuple(rolls),
            sheets=tuple(draw.sheet(names[k % grammages]) for k in range(sheets)),
            operations=tuple(
                draw.operation(f"{kind} {m + 1}", *rest)
                for kind, *rest in cutters
                for m in range(machines)
            ),
            making_capacity=draw.capacity(periods, machines * max(3 * grammages, reels), 3),
            slitting_capacity=draw.capacity(periods, machines * reels, 3),
            sheeting_capacity=draw.capacity(sub_periods, machines * sheets, 2 * sub_periods),
            trimming=category <= 4,
            intermediate_reels=bool(spare),
            exact_demand=category % 2 == 1,
        )


@dataclass
class _Draw:
    """The ranges of table 2."""

    between: Callable[[int, int], int]
    periods: int
    sub_periods: int
    length: Exact

    def real(self, low: float, high: float, count: int = 1, per: int = 1) -> tuple[Exact, ...]:
        """To three or four digits."""
        steps = 10 if high > 20 else 100 if high > 1 else 1000
        return tuple(
            Fraction(self.between(round(low * steps), round(high * steps)), steps * per)
            for _ in range(count)
        )

    def counts(self, most: int, count: int) -> list[int]:
        return [self.between(0, most) for _ in range(count)]

    def capacity(self, count: int, weeks: int, per: int) -> tuple[int, ...]:
        days = Fraction(DAYS * weeks, per)
        return tuple(round(self.between(8 * 60, 24 * 60) * days) for _ in range(count))

    def jumbo(self, grammage: str, width: int) -> Any:
        return {
            "grammage": grammage,
            "width": width,
            "demand": self.counts(30, self.periods),
            "cost": self.real(7.5, 12.5, self.periods),
            "setup_cost": self.real(15, 25, self.periods),
            "minutes": self.real(110.8, 166.7)[0],
            "setup_minutes": self.real(1, 2)[0],
            "holding_cost": self.real(3.75, 6.25, self.periods, per=1000),
        }

    def reel(self, grammage: str, *, ordered: bool) -> Any:
        width, demand = self.between(50, 150), self.counts(300 * ordered, self.periods)
        holding = self.real(0.75, 1.25, self.periods, per=1000)
        return {"grammage": grammage, "width": width, "demand": demand, "holding_cost": holding}

    def sheet(self, grammage: str) -> Any:
        return {
            "grammage": grammage,
            "width": self.between(30, 100),
            "length": self.between(30, 100),
            "demand": self.counts(30_000 * self.length // METRES, self.sub_periods),
            "holding_cost": self.real(0.05, 0.08, self.sub_periods, per=1000),
        }

    def operation(self, machine: str, *job: Any) -> Any:
        roll, span, minutes, setup_cost = job
        times = {"minutes": self.real(*minutes)[0], "setup_minutes": self.real(25, 50)[0]}
        cost = self.real(setup_cost[0], setup_cost[1], span)
        return {"machine": machine, "cuts": roll, "setup_cost": cost} | times

    def grammage(self, name: str, jumbos: list[Any]) -> Any:
        costs = [jumbo["cost"] for jumbo in jumbos if jumbo["grammage"] == name]
        means = [sum(period) / len(costs) for period in zip(*costs, strict=True)]
        return {
            "name": name,
            "gsm": int(name.split()[0]),
            "length": self.length,
            "slitting_waste_cost": [round(mean / 100, 5) for mean in means],
            "sheeting_waste_cost": round(sum(means) / len(means) / 2500, 6),
        }
