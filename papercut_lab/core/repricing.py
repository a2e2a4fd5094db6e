"""Keeping a method's costs at a size that floating point can follow, whatever the user's unit.

The cost of the best plan so far sets the scale. A price far above it stands for "never", and is
lowered: that can only lower the optimum, so every bound still holds, and each plan is checked at
the true prices. Costs that come in no steps are also counted in a power of ten.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from .exact import Exact, simplest
from .records import Record
from .run import Run

NEVER, LOWERED = 10_000, 100  # a price of so many best plans is lowered to so many
COMFORTABLE = (100, 10**8)  # for the cost of a plan, in the method's unit
TOO_FAR_APART = "The costs are too far apart in size for floating point to finish the proof."


class _OutOfScale(Exception):
    """Unwinds a method, so that it can begin again at the scale of this cost."""


def in_scale(method: Callable[[Any, Run], None], run: Run, paths: Sequence[str]) -> None:
    """Run the method on a repriced problem. `paths` names its prices, such as "stock.cost"."""
    ways = [path.split(".") for path in paths]
    dearest = max((x for way in ways for x in _dearest(run.problem, way)), default=0)
    size: Exact | None = None
    while not run.closed:
        if size is None:
            unit, ceiling = _power_of_ten(Fraction(dearest) / 10), dearest
        else:
            unit, ceiling = _power_of_ten(Fraction(size) / 1000), min(dearest, LOWERED * size)
        unit, problem = unit if run.tolerance else 1, run.problem
        for way in ways if (unit, ceiling) != (1, dearest) else ():
            problem = _repriced(problem, way, ceiling, unit)
        try:
            return _attempt(method, run, problem, ceiling, unit)
        except _OutOfScale as news:
            (size,) = news.args


def _attempt(
    method: Callable[[Any, Run], None], run: Run, problem: Any, ceiling: Exact, unit: Exact
) -> None:
    def watch(part: Run) -> None:
        run.adopt(part)
        size = abs(Fraction(run.size))
        awkward = run.tolerance and not COMFORTABLE[0] <= size / unit <= COMFORTABLE[1]
        if size and not run.closed and run.clock.left and (awkward or ceiling > NEVER * size):
            raise _OutOfScale(size)

    part = run.part(problem, watch)
    part.unit, part.details = unit, run.details
    try:
        method(problem, part)
    finally:
        run.message, run.trace = part.message, part.trace
    if part.closed and not run.closed:
        run.message = TOO_FAR_APART


def _power_of_ten(number: Fraction) -> Exact:
    """The largest that is not above the number, or 1 for 0."""
    power = Fraction(10) ** (len(str(number.numerator)) - len(str(number.denominator)))
    return simplest(power / 10 if power > number > 0 else power)


def _dearest(thing: Any, way: Sequence[str]) -> Iterator[Exact]:
    if isinstance(thing, Record):
        yield from _dearest(getattr(thing, way[0]), way[1:])
    elif isinstance(thing, dict):
        yield from _dearest(tuple(thing.values()), way)
    elif not isinstance(thing, tuple):
        yield thing or 0
    elif thing and isinstance(thing[0], Record | tuple):
        yield from (x for part in thing for x in _dearest(part, way))
    else:
        yield max(filter(None, thing), default=0)


def _repriced(thing: Any, way: Sequence[str], ceiling: Exact, unit: Exact) -> Any:
    if isinstance(thing, Record):
        changed = _repriced(getattr(thing, way[0]), way[1:], ceiling, unit)
        return thing.model_copy(update={way[0]: changed})
    if isinstance(thing, dict):
        return {name: _repriced(part, way, ceiling, unit) for name, part in thing.items()}
    if isinstance(thing, tuple):
        return tuple(_repriced(part, way, ceiling, unit) for part in thing)
    return thing and simplest(min(thing, ceiling) * Fraction(1, unit))
