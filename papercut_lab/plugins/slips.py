"""The slips that would spoil a proof, each with a sentence that names it."""

import math
from collections import Counter
from collections.abc import Sequence

from pyscipopt import Constraint, Model, Variable

from ..engine.master import Master, Pattern, Piece, Source, pieces_of

USUAL_COSTS = (1e-3, 1e9)  # SCIP's tolerances are absolute below, and swallow whole units above


def vet_rows(model: Model, rows: Sequence[Constraint], sources: Sequence[Source]) -> None:
    if model.getObjectiveSense() != "minimize":
        raise ValueError("PatternPricer needs a model that minimises.")
    if model.getParam("reoptimization/enable"):
        raise ValueError("PatternPricer cannot reoptimise. Call freeTransform and solve again.")
    present = set(model.getConss(transformed=False))
    for position, row in enumerate(rows):
        if row not in present or row.getConshdlrName() != "linear":
            raise ValueError(f"rows[{position}] must be a linear constraint of this model.")
    if len(set(rows)) < len(rows):
        raise ValueError("A constraint is in `rows` twice.")
    for part in _with_pieces(sources):
        if strays := [row for row in part.feeds if row not in range(len(rows))]:
            raise ValueError(f"{part.name} feeds row {strays[0]!r}, which is not in `rows`.")


def vet_variable(model: Model, x: Variable, cost: float) -> None:
    """For the variable of a pattern that was made before the solve."""
    if not math.isclose(x.getObj(), cost):
        raise ValueError(
            f"The cost of {x.name} went from {cost:g} to {x.getObj():g}. setObjective clears "
            "the costs of the patterns so far, so call it before `submit` or `variable`."
        )
    if x.getLbOriginal() or not model.isInfinity(x.getUbOriginal()):
        raise ValueError(f"{x.name} has a bound, so pricing would make it again. Use a row.")


def as_pattern(sources: Sequence[Source], pattern: Pattern) -> Pattern:
    """With each piece once and in order, as pricing writes it. Raises if it cannot be cut."""
    if not isinstance(pattern, tuple) or len(pattern) != 2 or pattern[0] not in range(len(sources)):
        raise ValueError(f"{pattern!r} is not a Pattern of one of the {len(sources)} sources.")
    source, counts = sources[pattern[0]], Counter[int]()
    for i, count in pattern[1]:
        if i not in range(len(source.pieces)) or not is_count(count):
            raise ValueError(f"{pattern!r} must have whole counts of the pieces of {source.name}.")
        counts[i] += round(count)
    pairs = tuple(sorted((+counts).items()))
    if pairs and not source.holds(pairs):
        length = sum(source.pieces[i].length * count for i, count in pairs)
        rule = f"takes {source.least} to {source.length}"
        if source.least <= length <= source.length:
            rule = "does not allow so many pieces or kinds"
        raise ValueError(f"{pattern!r} is {length} long, and {source.name} {rule}.")
    return Pattern(pattern[0], pairs)


def is_count(number: float) -> bool:
    return math.isfinite(number) and number > -1e-6 and abs(number - round(number)) < 1e-6


def _with_pieces(sources: Sequence[Source]) -> list[Source | Piece]:
    return [*sources, *pieces_of(sources)]


def costs_of(master: Master) -> set[float]:
    costs = [part.cost for part in _with_pieces(master.sources)]
    return set(map(abs, costs + [variable.cost for variable in master.variables])) - {0}


def keeps_step(master: Master) -> bool:
    """Can it be seen that every whole solution costs a multiple of the step?"""
    if any(variable.cost and not variable.integer for variable in master.variables):
        return False
    steps = (cost / master.step for cost in costs_of(master))
    return all(math.isclose(count, round(count), rel_tol=1e-12) for count in steps)


def odd_costs(master: Master) -> str:
    costs = costs_of(master) or {1}
    if USUAL_COSTS[0] <= min(costs) and max(costs) <= USUAL_COSTS[1]:
        return ""
    return (
        f"The costs run from {min(costs):g} to {max(costs):g}, which SCIP's tolerances cannot "
        f"follow. Choose a unit that puts them between {USUAL_COSTS[0]:g} and {USUAL_COSTS[1]:g}."
    )


def no_way_on(model: Model) -> str:
    """Why SCIP asks for branching where nothing is fractional."""
    kinds = {row.getConshdlrName() for row in model.getConss(transformed=False)} - {"linear"}
    if kinds:
        return (
            f"SCIP cannot enforce the {' and '.join(sorted(kinds))} constraints beside a pricer. "
            "Write them as linear rows."
        )
    return "SCIP could not solve the LP of a node. Check its LP limits, or use rounder numbers."
