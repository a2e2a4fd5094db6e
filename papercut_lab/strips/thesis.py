"""The thesis's models, as ordinary MIPs. A *group* is the orders of one steel and thickness."""

import math
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction

from pyscipopt import Expr, quicksum

from ..core.clock import Clock
from ..core.exact import Exact, exact
from ..engine.scip import new_model, solve_mip
from .problem import Coil, CoilUse, Share, StripOrder, Strips, StripsPlan
from .rolling import rolling_minutes


def estimated_room(problem: Strips, coil: Coil) -> Exact:
    """The coil's width less its own trims (1.4), and less the estimate of all later ones (2.18)."""
    edges = 2 * problem.trim(coil.thickness)
    useful = max(0, coil.width - edges)
    return max(0, useful - edges * math.ceil(Fraction(useful) / problem.rolling_mill.max_width))


class ThesisModel:
    """The model that the problem names. Weights are counted as shares of what is ordered."""

    def __init__(self, problem: Strips, clock: Clock) -> None:
        self.problem, self.clock, self.scip = problem, clock, new_model()
        self.scip.setParam("numerics/feastol", 1e-8)  # an order must not fall short by a gram
        self._groups = defaultdict[tuple[str, Exact], list[StripOrder]](list)
        for order in problem.orders:
            for steel in order.steels[: None if problem.model == "complete" else 1]:
                self._groups[steel, order.thickness].append(order)
        self._n: dict[tuple[Coil, StripOrder], Expr] = {}
        self._x: dict[tuple[Coil, Exact], Expr] = {}
        self._weights = defaultdict[object, list[tuple[str, Expr]]](list)  # with their steels
        for coil in problem.coils:
            clock.check()
            self._use(coil)
        if problem.model == "relaxed":
            for key, group in self._groups.items():
                self._deliver(group, self._weights[key])
        else:
            for order in problem.orders:
                clock.check()
                self._deliver([order], self._weights[order])

    def _use(self, coil: Coil) -> None:
        """(2.2), (2.12) or (2.22): the coil's width. And (3.5)."""
        problem, scip, room = self.problem, self.scip, estimated_room(self.problem, coil)
        y = scip.addVar(vtype="B", obj=float(coil.weight * coil.price_per_kg))
        widths = []
        rolled = []
        for steel, thickness in self._groups:
            share = Fraction(thickness) / coil.thickness
            if steel == coil.steel and problem.min_thickness_ratio <= share <= 1:
                widths.append(self._width(coil, thickness, room))
                if thickness < coil.thickness:
                    rolled.append(self._roll(coil, thickness, widths[-1], float(room)))
                    scip.addCons(rolled[-1] <= y)
        scip.addCons(quicksum(widths) <= float(room) * y)
        if problem.max_rolled_groups is not None:
            scip.addCons(quicksum(rolled) <= problem.max_rolled_groups)
        if problem.max_strips and problem.model != "relaxed":
            strips = (self._n.get((coil, order), 0) for order in problem.orders)
            scip.addCons(quicksum(strips) <= problem.max_strips * y)

    def _width(self, coil: Coil, thickness: Exact, room: Exact) -> Expr:
        """(2.20): the width that a coil gives to a group, in whole strips unless it is relaxed."""
        kilos, key = float(coil.weight) / float(coil.width), (coil.steel, thickness)
        if self.problem.model == "relaxed":
            x = self._x[coil, thickness] = self.scip.addVar()
            self._weights[key].append((coil.steel, kilos * x))
            return x
        widths = []
        for order in self._groups[key]:
            n = self._n[coil, order] = self.scip.addVar(vtype="I", ub=room // order.width)
            widths.append(float(order.width) * n)
            self._weights[order].append((coil.steel, kilos * widths[-1]))
        return quicksum(widths)

    def _roll(self, coil: Coil, thickness: Exact, width: Expr, room: float) -> Expr:
        """(2.7) and (2.8), or the linear estimate with (2.14). Gives w."""
        mill, scip = self.problem.rolling_mill, self.scip
        cost = float(mill.cost_per_minute) * rolling_minutes(mill, coil, thickness)
        whole = self.problem.model == "complete"
        u, w = scip.addVar(vtype="I" if whole else "C", obj=cost), scip.addVar(vtype="B")
        scip.addCons(width <= float(mill.max_width) * u)
        scip.addCons(float(mill.min_width) * w <= width)
        scip.addCons(width <= room * w)
        if whole:
            scip.addCons(w <= u)
        return w

    def _deliver(self, orders: list[StripOrder], weights: list[tuple[str, Expr]]) -> None:
        """(2.3) to (2.6), (2.13) or (2.23), with (3.3) and (3.4)."""
        scip = self.scip
        tolerance = self.problem.tolerance
        ordered = float(sum(o.weight for o in orders))
        unit = ordered / 100 or 1
        total = quicksum(weight for _, weight in weights) / unit
        scip.addCons(total >= ordered * float(1 - (tolerance or 0)) / unit)
        if (cost := float(min(order.surplus_cost for order in orders))) or tolerance is not None:
            most = None if tolerance is None else ordered * float(tolerance) / unit
            scip.addCons(total - scip.addVar(obj=cost * unit, ub=most) <= ordered / unit)
        if self.problem.model == "complete" and orders[0].one_steel:
            s = {steel: scip.addVar(vtype="B") for steel in orders[0].steels}
            scip.addCons(quicksum(s.values()) == 1)
            for coil in self.problem.coils:
                if (n := self._n.get((coil, orders[0]))) is not None:
                    scip.addCons(n <= n.getUbOriginal() * s[coil.steel])

    def solve(
        self, on_plan: Callable[[StripsPlan], object], on_bound: Callable[[float], None]
    ) -> int:
        """Returns the number of nodes in SCIP's tree."""

        def collect(value: Callable[[Expr], float]) -> None:
            if self.problem.model == "relaxed":
                used = [
                    Share(coil=coil.name, thickness=thickness, width=exact(width))
                    for (coil, thickness), x in self._x.items()
                    if (width := round(value(x), 9)) > 1e-5
                ]
                on_plan(StripsPlan(relaxation=tuple(used)))
                return
            strips = defaultdict[str, dict[str, int]](dict)
            for (coil, order), n in self._n.items():
                if count := round(value(n)):
                    strips[coil.name][order.name] = count
            uses = tuple(CoilUse(coil=c, strips=cut) for c, cut in strips.items())
            on_plan(StripsPlan(coils=uses))

        return solve_mip(self.scip, self.clock, collect, on_bound)
