"""A user's model and blocks as a master: a block is a source, and its keys are the pieces."""

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import pyscipopt as scip

from ..core.errors import InputError
from ..core.exact import Exact, common_measure, plain
from ..core.family import Verdict
from ..engine.blocks import NO_LIMIT, Block, BlockPricing
from ..engine.flows import WHOLE
from ..engine.master import Master, Piece, Row, Solution, Source, Variable
from .reading import read_master
from .tidying import implied_uppers, tidied, with_small_ms

DIGITS = 31  # binary. Costs with more, unless they are whole, are taken to come in no steps.
DEAREST = 1e9  # in the master. Lowering a cost keeps every bound true.


class Decomposition:
    """`original` has every variable and row, to minimise. `numbers` are each block's variables.

    One of the master's costs is `unit` of the user's. Unless it is 0, every plan costs a multiple
    of `measure`.
    """

    def __init__(self, model: scip.Model, blocks: Iterable[Block]) -> None:
        _vet_model(model)
        blocks = list(blocks) if isinstance(blocks, Iterable) else [blocks]
        variables = model.getVars(transformed=False)
        self.place = {x.ptr(): j for j, x in enumerate(variables)}
        self.blocks, self.numbers = blocks, _numbers(blocks, self.place)
        self.original = read_master(model, [], variables, [], 0)
        self.sign = 1 if model.getObjectiveSense() == "minimize" else -1
        self.offset = _decimal(model.getObjoffset(original=True))
        inside = {j for own in self.numbers for j in own}
        self.plain = [j for j in range(len(variables)) if j not in inside]
        self.costs = [self.sign * _decimal(v.cost) for v in self.original.variables]
        self.fixed = [self.sign * _decimal(block.cost) for block in blocks]
        self._choose_unit()

    def _choose_unit(self) -> None:
        """The cheaper costs should be about a thousand, but a step must stay well above zero."""
        sizes = sorted(abs(cost) for cost in [*self.costs, *self.fixed] if cost) or [Fraction(1)]
        self.smallest, self._typical = sizes[0], sizes[len(sizes) // 10]
        self.measure = common_measure(sizes)
        digits = int(self._typical / self.measure).bit_length()
        self.unit = self.measure * 2 ** min(17, max(0, digits - 14))
        others = (self.original.variables[j] for j in self.plain)
        fine = digits > DIGITS and self.measure.denominator > 1
        if fine or any(v.cost and not v.integer for v in others):
            self.measure, self.unit = Fraction(0), self._typical / 2**10

    def master(self, *, every_bound: bool) -> Master:
        """A bound on a block's variable must be a row. Most are implied, or never come near."""
        outside = set(self.plain)
        rows, variables = tidied(self.original, outside)
        implied = implied_uppers(rows, variables, outside)
        variables = with_small_ms(rows, variables, implied, outside)
        dearest, sources = max(DEAREST, 100 * self._typical / self.unit), []

        def cost(j: int) -> float:
            inside = self.costs[j] / self.unit
            return float(min(inside, dearest) if variables[j].lower >= 0 else inside)

        for s, (block, own) in enumerate(zip(self.blocks, self.numbers, strict=True)):
            pieces, expected = [], []
            for key, j in zip(block.variables, own, strict=True):
                v, feeds = variables[j], dict(variables[j].feeds)
                binding = v.upper < implied[j]
                if rowed := v.lower > 0 or (binding and (every_bound or v.upper < block.copies)):
                    feeds[len(rows)] = 1
                    rows.append(Row(v.name, v.lower or -math.inf, v.upper))
                limit = int(max(0, min(v.upper, implied[j], NO_LIMIT)))
                pieces.append(Piece(repr(key), 0, limit, feeds, cost(j)))
                expected.append(
                    v.upper / max(1, block.copies) if binding and not rowed else math.inf
                )
            name, fixed = f"block {s}", float(self.fixed[s] / self.unit)
            nest = BlockPricing(name, block, len(rows), float(self.unit), expected, fixed < 0)
            copies = max(1, block.copies)
            sources.append(Source(name, 1, pieces, fixed, {len(rows): 1}, bars=copies, nest=nest))
            rows.append(Row(name, upper=block.copies))
        others = [replace(variables[j], cost=cost(j)) for j in self.plain]
        return Master(rows, sources, others, float(self.measure / self.unit))

    def objective(self, cost: Exact | None) -> float | None:
        return None if cost is None else plain(self.sign * cost + self.offset)

    def values(self, solution: Solution) -> list[float]:
        """Of every variable of the model."""
        values: list[float] = [0] * len(self.place)
        for j, value in zip(self.plain, solution.values, strict=True):
            values[j] = round(value) if self.original.variables[j].integer else value
        for (s, counts), times in solution.patterns.items():
            for i, count in counts:
                values[self.numbers[s][i]] += times * count
        return values

    def check(self, solution: Solution) -> Verdict:
        """Recount a plan on the model as the user wrote it."""
        values, used = self.values(solution), [0] * len(self.blocks)
        for pattern, times in solution.patterns.items():
            used[pattern.source] += times
        terms: list[list[float]] = [[] for _ in self.original.rows]
        sums: list[tuple[Row | Variable, list[float]]] = []
        for variable, value in zip(self.original.variables, values, strict=True):
            sums.append((variable, [value]))
            for row, amount in variable.feeds.items() if value else ():
                terms[row].append(amount * value)
        sums += zip(self.original.rows, terms, strict=True)
        sums += [(Row("copies", 0, b.copies), [n]) for b, n in zip(self.blocks, used, strict=True)]
        faults = tuple(f"{rule.name} is broken." for rule, parts in sums if _broken(rule, parts))
        amounts = zip([*self.costs, *self.fixed], [*values, *used], strict=True)
        return Verdict(None if faults else sum(c * _decimal(x) for c, x in amounts if x), faults)


def _broken(rule: Row | Variable, parts: list[float]) -> bool:
    whole = all(part % 1 == 0 for part in parts)  # then the sum is exact, however large
    slack = WHOLE * (1 if whole else max([1, *map(abs, parts)]))
    return not rule.lower - slack <= math.fsum(parts) <= rule.upper + slack


def _decimal(number: float) -> Fraction:
    """A whole number as it is, and any other as it shows to 15 digits."""
    return Fraction(int(number) if number == int(number) else f"{float(number):.15g}")


def _vet_model(model: scip.Model) -> None:
    if not isinstance(model, scip.Model):
        raise InputError(f"Expected a PySCIPOpt Model, but got a {type(model).__name__}.")
    for row in model.getConss(transformed=False):
        if (kind := row.getConshdlrName()) != "linear":
            raise InputError(
                f"The constraint {row.name} is of SCIP's kind {kind!r}, but linking rows must be "
                "linear. Write it with linear rows, or move it into a block's function."
            )
    for name in sorted(set(model.getParams()) - set(scip.Model().getParams())):
        kind, plugin, *_ = f"{name}/".split("/")
        if kind in ("constraints", "pricers", "benders") and plugin != "default":
            raise InputError(f"The model has the plugin {plugin!r}, whose rules cannot be read.")


def _numbers(blocks: Sequence[Block], place: Mapping[int, int]) -> list[list[int]]:
    if not blocks or not all(isinstance(block, Block) for block in blocks):
        raise InputError("`blocks` must be a list of one Block or more.")
    owner: dict[int, str] = {}
    for s, block in enumerate(blocks):
        if not isinstance(block.variables, Mapping):
            raise InputError(f"The variables of block {s} must be a dictionary, by any keys.")
        if not isinstance(block.copies, numbers.Integral) or block.copies < 0:
            raise InputError(f"Block {s} must have a whole number of copies, not {block.copies!r}.")
        if not isinstance(block.cost, numbers.Real) or not math.isfinite(block.cost):
            raise InputError(f"The cost of block {s} must be a number, not {block.cost!r}.")
        for key, x in block.variables.items():
            here = f"{key!r} of block {s}"
            if not isinstance(x, scip.Variable) or x.ptr() not in place:
                raise InputError(f"The key {here} must stand for a variable of the model.")
            if owner.setdefault(x.ptr(), here) is not here:
                raise InputError(
                    f"The variable {x.name} is both {owner[x.ptr()]} and {here}. "
                    "Give each its own variable, and link them by a row."
                )
    return [[place[x.ptr()] for x in block.variables.values()] for block in blocks]
