"""The check of a plan for strips: plain arithmetic, sharing nothing with the solvers.

Only a shop plan that lists no sub-coils borrows anything: `layout` proposes them, to be checked
here.
"""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from typing import Any

from ..core.exact import Exact, shown
from ..core.family import Verdict
from ..core.words import counted
from .layout import fewest_sub_coils
from .problem import Coil, CoilUse, Share, StripOrder, Strips, StripsPlan, SubCoil

SLACK = Fraction(1, 10**6)  # of a relaxation's widths and weights, which come from an LP


def check(problem: Strips, plan: StripsPlan) -> Verdict:
    if (problem.model == "relaxed") != (plan.relaxation is not None) or (
        plan.relaxation and plan.coils
    ):
        return Verdict(
            None, ("A relaxation belongs to the relaxed model, and coils to the others.",)
        )
    count = _Count(problem)
    if plan.relaxation is None:
        count.whole_strips(plan)
    else:
        count.relaxation(plan.relaxation)
    if count.faults:
        return Verdict(None, tuple(count.faults))
    totals = count.totals
    totals["rolling_cost"] = totals["rolling_minutes"] * problem.rolling_mill.cost_per_minute
    return Verdict(sum(x for name, x in totals.items() if name.endswith("_cost")), totals=totals)


class _Count:
    def __init__(self, problem: Strips) -> None:
        self.problem, self.mill, self.faults = problem, problem.rolling_mill, list[str]()
        self.fault = self.faults.append
        self.coils = {coil.name: coil for coil in problem.coils}
        self.orders = {order.name: order for order in problem.orders}
        names = ["coils", "coil_weight", "delivered_weight", "trim_weight", "offcut_weight"]
        names += ["rolling_minutes", "steel_cost", "rolling_cost", "surplus_cost"]
        self.totals: dict[str, Exact] = dict.fromkeys(names, 0)

    def whole_strips(self, plan: StripsPlan) -> None:
        weights: dict[str, Exact] = dict.fromkeys(self.orders, 0)
        steels = defaultdict(set)
        for name, times in Counter(use.coil for use in plan.coils).items():
            self.require(times == 1, f"Coil {name!r} is used {times} times.")
        for use in plan.coils:
            named = [*use.strips, *(name for part in use.sub_coils or () for name in part.strips)]
            if not self.known(use.coil, named):
                continue
            coil, widths = self.coils[use.coil], defaultdict[Exact, Exact](int)
            for order, n in ((self.orders[name], n) for name, n in use.strips.items() if n):
                accepted = order.steels[: 1 if self.problem.model == "simplified" else None]
                if coil.steel not in accepted:
                    self.fault(
                        f"Coil {coil.name!r} is of steel {coil.steel!r}, wrong for {order.name!r}."
                    )
                widths[order.thickness] += n * order.width
                weights[order.name] += Fraction(coil.weight) / coil.width * n * order.width
                steels[order.name].add(coil.steel)
            count, most = sum(use.strips.values()), self.problem.max_strips
            if most and count > most:
                self.fault(f"Coil {coil.name!r} gives {count} strips; the most is {most}.")
            if self.reachable(coil, widths):
                shop = self.problem.model == "shop"
                trims = self.real(coil, use) if shop else self.estimated(coil, widths)
                offcut = self.take(coil, sum(widths.values()), trims)
                self.stated(use.offcut if shop else None, offcut, f"the offcut of {coil.name!r}")
        for name, order in self.orders.items():
            self.deliver(repr(name), [order], weights[name])
            if order.one_steel and len(steels[name]) > 1:
                self.fault(f"{name!r} gets several steels, but wants one.")
        for name, weight in (plan.delivered or {}).items():
            self.stated(weight, weights.get(name, 0), f"the weight of {name!r}")

    def relaxation(self, shares: tuple[Share, ...]) -> None:
        """(2.21) to (2.24)."""
        given = defaultdict[str, dict[Exact, Exact]](lambda: defaultdict(int))
        for share in shares:
            if self.known(share.coil, []) and share.width:
                given[share.coil][share.thickness] += share.width
        weights = defaultdict[tuple[str, Exact], Exact](int)
        for name, widths in given.items():
            if self.reachable(coil := self.coils[name], widths):
                self.take(coil, sum(widths.values()), self.estimated(coil, widths, SLACK), SLACK)
            for thickness, width in widths.items():
                weights[coil.steel, thickness] += Fraction(coil.weight) / coil.width * width
        groups = defaultdict(list)
        for order in self.orders.values():
            groups[order.steels[0], order.thickness].append(order)
        for (steel, thickness), group in groups.items():
            self.deliver(
                f"Steel {steel!r} at {shown(thickness)}", group, weights[steel, thickness], SLACK
            )

    def known(self, coil: str, orders: list[str]) -> bool:
        strangers = [f"Coil {coil!r} is not in the stock."] * (coil not in self.coils)
        unordered = (name for name in dict.fromkeys(orders) if name not in self.orders)
        strangers += [f"{name!r} is not an order." for name in unordered]
        self.faults += strangers
        return not strangers

    def reachable(self, coil: Coil, widths: dict[Exact, Exact]) -> bool:
        before, most = len(self.faults), self.problem.max_rolled_groups
        for thickness in widths:
            said = f"Coil {coil.name!r} is {shown(coil.thickness)} thick, and"
            self.require(thickness <= coil.thickness, f"{said} cannot be made {shown(thickness)}.")
            least = self.problem.min_thickness_ratio * coil.thickness
            self.require(thickness >= least, f"{said} may not be rolled below {shown(least)}.")
        rolled = sum(thickness < coil.thickness for thickness in widths)
        if most is not None and rolled > most:
            self.fault(f"Coil {coil.name!r} is rolled to {rolled} thicknesses; {most} are allowed.")
        return len(self.faults) == before

    def real(self, coil: Coil, use: CoilUse) -> Exact:
        """Roll the sub-coils. Gives the width of their trims."""
        parts, trims, strips = use.sub_coils, list[Exact](), Counter[str]()
        if parts is None:
            parts = tuple(
                SubCoil(strips=part) for part in fewest_sub_coils(self.problem, coil, use.strips)
            )
        for number, part in enumerate(parts, 1):
            strips.update(part.strips)
            said = f"sub-coil {number} of {coil.name!r}"
            thicknesses = {self.orders[name].thickness for name, n in part.strips.items() if n}
            if len(thicknesses) != 1 or max(thicknesses) > coil.thickness:
                self.fault(f"The strips of {said} must be of one thickness, within the coil's.")
                continue
            trims.append(2 * self.problem.trim(thickness := thicknesses.pop()))
            width = trims[-1] + sum(n * self.orders[name].width for name, n in part.strips.items())
            passes, minutes = self.rolling(coil, thickness)
            self.totals["rolling_minutes"] += minutes
            if passes and not self.mill.min_width <= width <= self.mill.max_width:
                held = " and ".join(
                    f"{counted(n, 'strip')} of {name!r}" for name, n in part.strips.items()
                )
                unsplit = ", and no split into sub-coils suits it" * (use.sub_coils is None)
                self.fault(
                    f"Coil {coil.name!r} would roll {held}, {shown(width)} wide with trims. "
                    f"The mill takes {shown(self.mill.min_width)} to "
                    f"{shown(self.mill.max_width)}{unsplit}."
                )
            facts = {"thickness": thickness, "width": width, "passes": passes, "minutes": minutes}
            for field, truth in facts.items():
                self.stated(getattr(part, field), truth, f"the {field} of {said}")
        if +strips != +Counter(use.strips):
            self.fault(f"The sub-coils of {coil.name!r} do not add up to its strips.")
        return sum(trims)

    def estimated(self, coil: Coil, widths: dict[Exact, Exact], slack: Exact = 0) -> Exact:
        """Roll as the thesis's models reckon. Gives their estimate of the trims, (2.18)."""
        for thickness, width in widths.items():
            if thickness < coil.thickness:
                self.require(
                    width >= self.mill.min_width * (1 - slack),
                    f"Coil {coil.name!r} rolls only {shown(width)} to {shown(thickness)}; "
                    f"the mill needs {shown(self.mill.min_width)}.",
                )
                loads = Fraction(width) / self.mill.max_width
                whole = self.problem.model == "complete"
                self.totals["rolling_minutes"] += self.rolling(coil, thickness)[1] * (
                    math.ceil(loads) if whole else loads
                )
        edges = 2 * self.problem.trim(coil.thickness)
        return edges * max(0, math.ceil(Fraction(coil.width - edges) / self.mill.max_width))

    def rolling(self, coil: Coil, thickness: Exact) -> tuple[int, Exact]:
        """The passes and the minutes, to a millionth, following the sub-coil pass by pass."""
        mill, passes = self.mill, -((thickness - coil.thickness) // self.mill.max_reduction)
        if not passes:
            return 0, 0
        metres = float(coil.weight / (coil.width * coil.thickness * Fraction(785, 100_000)))
        gained = (coil.thickness - thickness) / Fraction(
            coil.thickness if mill.elongation == "thesis" else thickness
        )
        minutes = float(mill.start_minutes + mill.end_minutes - mill.adjust_minutes)
        for number in range(1, passes + 1):
            metres *= float(1 + gained) ** (1 / passes)
            speeds = [mill.first_speed] * (number == 1) + [mill.last_speed] * (number == passes)
            minutes += float(mill.adjust_minutes) + metres / float(
                min(speeds, default=mill.middle_speed)
            )
        return passes, round(Fraction(minutes), 6)

    def take(self, coil: Coil, strips: Exact, trims: Exact, slack: Exact = 0) -> Exact:
        """Pay for a coil, and account for its whole weight. Gives the width of its offcut."""
        trims += 2 * self.problem.trim(coil.thickness)
        offcut, kg = coil.width - strips - trims, Fraction(coil.weight) / coil.width
        self.require(
            offcut >= -slack * coil.width,
            f"Coil {coil.name!r} is {shown(coil.width)} wide, "
            f"but its strips and trims need {shown(strips + trims)}.",
        )
        amounts = {
            "coils": 1,
            "coil_weight": coil.weight,
            "steel_cost": coil.weight * coil.price_per_kg,
            "delivered_weight": kg * strips,
            "trim_weight": kg * trims,
            "offcut_weight": kg * offcut,
        }
        for name, amount in amounts.items():
            self.totals[name] += amount
        return offcut

    def deliver(
        self, label: str, orders: list[StripOrder], weight: Exact, slack: Exact = 0
    ) -> None:
        """(3.3) and (3.4)."""
        ordered, tolerance = sum(order.weight for order in orders), self.problem.tolerance
        said = f"{label} gets {float(weight):.10g} kg, but"
        least = ordered * (1 - (tolerance or 0))
        self.require(weight >= least * (1 - slack), f"{said} needs {shown(least)}.")
        if tolerance is not None:
            most = ordered * (1 + tolerance)
            self.require(weight <= most * (1 + slack), f"{said} takes at most {shown(most)}.")
        self.totals["surplus_cost"] += max(0, weight - ordered) * min(
            o.surplus_cost for o in orders
        )

    def stated(self, figure: Exact | None, truth: Exact, what: str) -> None:
        if figure is not None and abs(Fraction(figure - truth)) > max(1e-3, 1e-9 * float(truth)):
            self.fault(f"The plan gives {shown(figure)} for {what}, which is {float(truth):.10g}.")

    def require(self, condition: Any, fault: str) -> None:
        if not condition:
            self.fault(fault)
