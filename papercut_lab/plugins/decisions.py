"""The branching decisions and the cuts in force at a node.

Each is a row of the LP, with a dual of its own. Only a `Pair` is not, since pricing obeys it.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from pyscipopt import Constraint, Model, quicksum
from pyscipopt.scip import Node

from ..engine.duality import Term
from ..engine.flows import Arc, Bars, Flow, Pair, Sum, Triple
from ..engine.knapsack import Floats
from ..engine.pricing import Pricing
from ..engine.subproblem import Scope
from .columns import Columns

SENSES = {"<=": "most", ">=": "least"}
S = TypeVar("S", bound=Sum, covariant=True)


@dataclass
class _Decision(Generic[S]):
    flow: S
    sense: str
    value: float
    row: Constraint | None  # SCIP frees it with its node, so touch it only while it is in force
    filled: int = 0  # how many of the columns the row knows about


class Decisions:
    """Keeps the rows of the decisions in step with the patterns. `scope` sums them up."""

    def __init__(
        self, model: Model, pricing: Pricing, columns: Columns, sides: tuple[Floats, Floats]
    ) -> None:
        self.scope = Scope(sides)
        self._model, self._pricing, self._columns = model, pricing, columns
        self._made: dict[int, _Decision[Flow]] = {}  # by node number
        self._cuts: dict[int, list[_Decision[Triple]]] = defaultdict(list)  # by node number
        self._columns_at_entry: dict[int, int] = {}  # by node number
        self._in_force: list[_Decision[Sum]] = []

    def impose(self, child: Node, flow: Flow, sense: Literal["<=", ">="], value: int) -> None:
        if sense not in SENSES:
            raise ValueError(f"The sense of a decision is '<=' or '>=', not {sense!r}.")
        if isinstance(flow, Pair):
            if (sense, value) != ("<=", 0):
                raise ValueError("A pair can only be held to at most 0.")
            self._made[child.getNumber()] = _Decision(flow, sense, value, None)
            return
        row = self._row(child, sense, value)
        self._made[child.getNumber()] = _Decision(flow, sense, value, row)

    def cut(self, triple: Triple, most: int) -> None:
        """Add a cut to the present node, and so to all below it."""
        node = self._model.getCurrentNode()
        cut = _Decision(triple, "<=", most, self._row(node, "<=", most))
        self._cuts[node.getNumber()].append(cut)
        self._in_force.append(cut)
        self.catch_up()

    @property
    def cuts(self) -> int:
        """How many are in force."""
        return sum(isinstance(decision.flow, Triple) for decision in self._in_force)

    def _row(self, node: Node, sense: str, value: int) -> Constraint:
        model, empty = self._model, quicksum([])
        condition = empty <= value if sense == "<=" else empty >= value
        row = model.addConsNode(node, condition, check=False, propagate=False, removable=False)
        model.setModifiable(row, True)
        return row

    def text(self, node: Node) -> str:
        if not (decision := self._made.get(node.getNumber())):
            return ""
        name = self._pricing.describe(decision.flow)
        return f"{name}: at {SENSES[decision.sense]} {decision.value + 0:.15g}"

    def brief(self, node: Node) -> str:
        """Short enough for the edge of a tree. An arc is (length, start)."""
        if not (decision := self._made.get(node.getNumber())):
            return ""
        flow, sources = decision.flow, self._pricing.master.sources
        source = sources[flow.source or 0]
        words = [source.name] * (len(sources) > 1 and flow.source is not None)
        if isinstance(flow, Arc):
            ends = (float(n * source.unit) for n in (source.pieces[flow.piece].length, flow.start))
            words.append("({:g}, {:g})".format(*ends))
        elif not isinstance(flow, Bars):
            words.append(source.pieces[flow.piece].name)
        sign = "≤" if decision.sense == "<=" else "≥"
        return f"{' '.join(words) or 'all'} {sign} {decision.value + 0:g}"

    def enter(self) -> None:
        """Note which decisions lead to the node that SCIP has just chosen."""
        path, node = list[_Decision[Flow]](), self._model.getCurrentNode()
        self._in_force = []
        while node is not None:
            self._in_force += self._cuts.get(node.getNumber(), ())
            if decision := self._made.get(node.getNumber()):
                path.append(decision)
            node = node.getParent()
        from_root = path[::-1]  # so that the later and tighter of two stands
        self.scope = Scope(
            self.scope.sides,
            at_most={d.flow: d.value for d in from_root if d.sense == "<="},
            at_least={d.flow: d.value for d in from_root if d.sense == ">="},
        )
        self._in_force += [decision for decision in path if decision.row is not None]
        self._forbid([decision for decision in from_root if decision.row is None])
        self.catch_up()

    def _forbid(self, pairs: list[_Decision[Flow]]) -> None:
        """Fix at 0 the columns that break a pair, but for those that the parent saw to."""
        node = self._model.getCurrentNode()
        for decision in pairs:
            own = decision is self._made.get(node.getNumber())
            first = 0 if own else self._columns_at_entry[node.getParent().getNumber()]
            for pattern, x, _ in self._columns.near(decision.flow, first):
                if x.getUbLocal() and self._pricing.amount(pattern, decision.flow):
                    self._model.chgVarUb(x, 0)
        self._columns_at_entry[node.getNumber()] = len(self._columns.made)

    def catch_up(self) -> None:
        """Give the rows in force their coefficients for the patterns made since they last were."""
        count = len(self._columns.made)
        for decision in self._in_force:
            if decision.filled < count:
                for pattern, x, _ in self._columns.near(decision.flow, decision.filled):
                    if amount := self._pricing.amount(pattern, decision.flow):
                        self._model.addCoefLinear(decision.row, x, amount)
                decision.filled = count

    def duals(self, dual: Callable[[Constraint], float]) -> tuple[dict[Sum, float], list[Term]]:
        """The price of each flow, and each decision's term of the dual objective."""
        prices: dict[Sum, float] = defaultdict(float)
        terms = []
        for decision in self._in_force:
            price = (min if decision.sense == "<=" else max)(0.0, dual(decision.row))
            terms.append((price, decision.value, decision.value))
            if price:
                prices[decision.flow] += price
        return prices, terms
