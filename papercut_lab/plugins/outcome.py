"""What `branch_and_price` gives back."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pyscipopt import Model, Variable

from ..core.exact import shown
from ..core.result import Progress, Status
from ..core.trace import Trace
from ..engine.blocks import Block


class UsedColumn(NamedTuple):
    """A solution of a block, and how many of its copies use it."""

    block: Block
    counts: dict[Hashable, int]
    times: int


@dataclass(frozen=True, repr=False, kw_only=True)
class Outcome:
    """The best plan found, and how much is proved. No plan is better than `bound`."""

    status: Status
    objective: float | None
    bound: float | None
    message: str
    columns: list[UsedColumn]
    seconds: float
    trace: Trace | None
    _values: Mapping[int, float] = field(compare=False)  # by SCIP's pointer
    _model: Model = field(compare=False)  # or the blocks' variables would be freed with it

    @property
    def gap(self) -> float | None:
        return Progress(self.seconds, self.objective, self.bound).gap

    def value(self, variable: Variable) -> float:
        """Of any variable of the model, in a block or not."""
        if self.objective is None:
            raise ValueError(f"There is no plan to take a value from. {self!r}")
        if not isinstance(variable, Variable) or variable.ptr() not in self._values:
            raise ValueError(f"{variable!r} is not a variable of the model that was solved.")
        return self._values[variable.ptr()]

    def __repr__(self) -> str:
        numbers = {"objective": self.objective, "bound": self.bound}
        known = "".join(f", {name} {shown(x)}" for name, x in numbers.items() if x is not None)
        return f"{self.status.capitalize()}{known}. {self.message}".rstrip()
