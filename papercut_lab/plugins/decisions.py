"""The branching decisions in force at a node. Each is a row of the LP, with a dual of its own."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from pyscipopt import Constraint, Model, Variable, quicksum
from pyscipopt.scip import Node

from ..engine.duality import Term
from ..engine.flows import Flow, describe, flows_of
from ..engine.master import Pattern, Source

SENSES = {"<=": "most", ">=": "least"}


class Column(NamedTuple):
    pattern: Pattern
    x: Variable
    origin: str


@dataclass
class _Decision:
    flow: Flow
    sense: str
    value: float
    row: Constraint  # SCIP frees it with its node, so it is touched only while it is in force
    text: str
    filled: int = 0  # how many of the pricer's variables the row knows about


class Decisions:
    """Keeps the rows of the decisions in step with the patterns."""

    def __init__(self, model: Model, sources: Sequence[Source], columns: Sequence[Column]) -> None:
        self._model, self._sources, self._columns = model, sources, columns
        self._made: dict[int, _Decision] = {}  # by node number
        self._in_force: list[_Decision] = []
        self._carriers: dict[Flow, list[tuple[int, int]]] = defaultdict(list)
        self._indexed = 0

    def impose(self, child: Node, flow: Flow, sense: Literal["<=", ">="], value: int) -> None:
        if sense not in SENSES:
            raise ValueError(f"The sense of a decision is '<=' or '>=', not {sense!r}.")
        model, empty = self._model, quicksum([])
        condition = empty <= value if sense == "<=" else empty >= value
        row = model.addConsNode(child, condition, check=False, propagate=False, removable=False)
        model.setModifiable(row, True)
        text = f"{describe(self._sources, flow)}: at {SENSES[sense]} {value + 0:.15g}"
        self._made[child.getNumber()] = _Decision(flow, sense, value, row, text)

    def text(self, node: Node) -> str:
        decision = self._made.get(node.getNumber())
        return decision.text if decision else ""

    def enter(self) -> None:
        """Note which decisions lead to the node that SCIP has just chosen."""
        self._in_force, node = [], self._model.getCurrentNode()
        while node is not None:
            if decision := self._made.get(node.getNumber()):
                self._in_force.append(decision)
            node = node.getParent()
        self.catch_up()

    def catch_up(self) -> None:
        """Give the rows in force their coefficients for the patterns made since they last were."""
        count = len(self._columns)
        if not self._in_force:
            return
        for j in range(self._indexed, count):
            for flow, amount in flows_of(self._sources, self._columns[j].pattern).items():
                self._carriers[flow].append((j, amount))
        self._indexed = count
        for decision in self._in_force:
            for j, amount in reversed(self._carriers.get(decision.flow, ())):
                if j < decision.filled:
                    break
                self._model.addCoefLinear(decision.row, self._columns[j].x, amount)
            decision.filled = count

    def duals(self, dual: Callable[[Constraint], float]) -> tuple[dict[Flow, float], list[Term]]:
        """The price of each flow, and each decision's term of the dual objective."""
        prices: dict[Flow, float] = defaultdict(float)
        terms = []
        for decision in self._in_force:
            price = (min if decision.sense == "<=" else max)(0.0, dual(decision.row))
            terms.append((price, decision.value, decision.value))
            if price:
                prices[decision.flow] += price
        return prices, terms
