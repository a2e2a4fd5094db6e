"""The little presolving that is safe beside a pricer. `plain` are the variables in no block."""

import math
from dataclasses import replace

from ..engine.flows import WHOLE
from ..engine.master import Master, Row, Variable

LARGE = 1e4


def tidied(original: Master, plain: set[int]) -> tuple[list[Row], list[Variable]]:
    """A row on one variable of a block joins its bounds, and one of odd sizes is scaled."""
    terms: list[dict[int, float]] = [{} for _ in original.rows]
    for j, variable in enumerate(original.variables):
        for r, amount in variable.feeds.items():
            terms[r] |= {j: amount} if amount else {}
    ranges = [(v.lower, v.upper) for v in original.variables]
    rows, feeds = list[Row](), [dict[int, float]() for _ in ranges]
    for row, amounts in zip(original.rows, terms, strict=True):
        if len(amounts) == 1 and plain.isdisjoint(amounts):
            ((j, amount),) = amounts.items()
            lower, upper = sorted([row.lower / amount, row.upper / amount])
            ranges[j] = max(ranges[j][0], lower), min(ranges[j][1], upper)
            continue
        sizes = sorted(map(abs, amounts.values())) or [1]
        size = sizes[-1] if sizes[-1] < 1 else sizes[0] if sizes[0] > LARGE else 1
        scale = 2.0 ** -math.floor(math.log2(size))
        for j, amount in amounts.items():
            feeds[j][len(rows)] = amount * scale
        rows.append(Row(row.name, row.lower * scale, row.upper * scale))
    variables = []
    for j, (v, (lower, upper)) in enumerate(zip(original.variables, ranges, strict=True)):
        if j not in plain:
            lower, upper = math.ceil(max(0, lower) - WHOLE), _floor(upper)
        variables.append(replace(v, feeds=feeds[j], lower=lower, upper=upper))
    return rows, variables


def implied_uppers(rows: list[Row], variables: list[Variable], plain: set[int]) -> list[float]:
    """The most that each variable of a block can be, by any one row."""
    least, most = [0.0] * len(rows), [0.0] * len(rows)
    for j, v in enumerate(variables):
        for r, amount in v.feeds.items():
            ends = [amount * end for end in ((v.lower, v.upper) if j in plain else (0, math.inf))]
            least[r], most[r] = least[r] + min(ends), most[r] + max(ends)

    def room(r: int, amount: float) -> float:
        return (rows[r].upper - least[r] if amount > 0 else most[r] - rows[r].lower) / abs(amount)

    rooms = ([room(r, amount) for r, amount in v.feeds.items()] for v in variables)
    return [_floor(min(own, default=math.inf)) for own in rooms]


def _floor(number: float) -> float:
    return math.floor(number + WHOLE) if math.isfinite(number) else number


def with_small_ms(
    rows: list[Row], variables: list[Variable], implied: list[float], plain: set[int]
) -> list[Variable]:
    """In `rest <= b + M * y` with y binary, M need be no more than the rest can exceed b by.

    With a larger one, a y that SCIP takes for 0 would open the row.
    """
    reach = [0.0] * len(rows)  # of the terms towards the row's one side
    signs = [(row.upper < math.inf) - (row.lower > -math.inf) for row in rows]
    for j, v in enumerate(variables):
        ends = v.lower, v.upper if j in plain else min(v.upper, implied[j])
        for r, amount in v.feeds.items():
            reach[r] += max(signs[r] * amount * end for end in ends) if signs[r] else 0

    def smaller(r: int, amount: float) -> float:
        needed = reach[r] - (rows[r].upper if signs[r] > 0 else -rows[r].lower)
        opens = signs[r] * amount < -LARGE and needed > 0
        return math.copysign(min(abs(amount), needed), amount) if opens else amount

    return [
        replace(v, feeds={r: smaller(r, amount) for r, amount in v.feeds.items()})
        if j in plain and v.integer and (v.lower, v.upper) == (0, 1)
        else v
        for j, v in enumerate(variables)
    ]
