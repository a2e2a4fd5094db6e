"""No unit of cost, and no one huge cost, makes any method claim what a checked plan refutes."""

import os
import random
from fractions import Fraction

import pytest

import papercut_lab as pl
from brute_force import cutting as brute_force
from brute_force import leftovers as leftovers_brute_force
from brute_force import operations as operations_brute_force
from brute_force import sequencing as sequencing_brute_force
from brute_force.mill import tiny_mill
from brute_force.strips import tiny_plant
from papercut_lab.core.family import family_of

SEEDS = range(int(os.environ.get("PAPERCUT_SEEDS", 5)))
TINY = {
    "cutting": brute_force.random_problem,
    "leftovers": leftovers_brute_force.random_problem,
    "tardiness": operations_brute_force.random_tardiness,
    "saw_cycles": operations_brute_force.random_saw,
    "modes": operations_brute_force.random_modes,
    "sequencing": sequencing_brute_force.random_problem,
    "due dates": lambda seed: sequencing_brute_force.random_problem(seed, dates=True),
    "strips": tiny_plant,
    "thesis": lambda seed: tiny_plant(seed, ["complete", "simplified", "relaxed"][seed % 3]),
    "mill": tiny_mill,
}
EXACT = {"assignment", "all-patterns", "arc-flow", "koch", "mtz", "gavish-graves", "claus"}


def changed(thing, change, priced=False):
    """Every cost goes through `change`. It finds them by name, not by the family's own list."""
    if hasattr(thing, "model_copy"):
        costs = ("changeover", "price_per_kg")
        costs += ("weight",) * isinstance(thing, pl.DueItem | pl.Timing)
        return thing.replace(**{f: changed(x, change, "cost" in f or f in costs) for f, x in thing})
    if isinstance(thing, dict):
        return {name: changed(part, change) for name, part in thing.items()}
    if isinstance(thing, tuple):
        return tuple(changed(part, change, priced) for part in thing)
    return change(thing) if priced and thing is not None else thing


def variants(problem, rng):
    costs = []
    changed(problem, lambda cost: costs.append(cost) or cost)
    for factor in Fraction(1, 10**9), 10**9:
        yield changed(problem, lambda cost, factor=factor: cost * factor)
    for odd in (10**15, 10 ** rng.randint(6, 13), Fraction(1, 10**11)) if costs else ():
        chosen = iter([rng.random() < 1.3 / len(costs) for _ in costs])
        yield changed(problem, lambda cost, odd=odd, chosen=chosen: odd if next(chosen) else cost)


def assert_true_claims(problem, methods, plans=()):
    results = [pl.solve(problem, method=method, time_limit=3) for method in methods]
    verdicts = [pl.check(problem, plan) for plan in (*plans, *(r.plan for r in results))]
    least = min((verdict.cost for verdict in verdicts if verdict), default=None)
    tolerance = 1e-6 * isinstance(problem, pl.Strips | pl.Mill)
    for result in results if least is not None else ():
        said = f"{result.method}: {result!r}, but a plan costs {least}"
        assert result.status != "infeasible", said
        assert result.bound is None or result.bound <= least, said
        if result.status == "optimal":
            assert result.objective - least <= tolerance * abs(result.objective), said
        elif result.method in EXACT or result is results[0]:
            assert result.message, said
    return results


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", TINY)
def test_every_method_at_every_size_of_cost(kind, seed):
    problem = TINY[kind](seed)
    methods, plain = family_of(problem).methods, pl.solve(problem)
    for number, variant in enumerate(variants(problem, random.Random(seed))):
        default, *_ = assert_true_claims(variant, methods, [plain.plan])
        if number < 2 and kind in ("strips", "thesis", "mill", "sequencing"):  # all is in one unit
            assert default.status == plain.status


@pytest.mark.parametrize("method", ["branch-and-cut", "mtz", "gavish-graves", "claus"])
@pytest.mark.parametrize("never", [10**7, 10**9, 10**12, 10**15])
def test_a_changeover_that_stands_for_never(method, never):
    table = [[None, 44, 36, 44], [11, None, 34, 49], [never, 43, None, 19], [18, 24, 47, None]]
    result = pl.solve(pl.Sequencing(products=list("ABCD"), changeover=table), method=method)
    assert (result.status, result.objective, result.bound) == ("optimal", 54, 54)


@pytest.mark.parametrize(
    "make",
    [
        lambda: pl.mill.generate(0, reels=2, sheets=1, periods=1, sub_periods=1, machines=1),
        lambda: pl.strips.generate(1, coils=8, orders=3, steels=1, thicknesses=3),
    ],
)
def test_the_answer_does_not_depend_on_the_unit(make, tmp_path):
    plain = pl.solve(make())
    for factor in Fraction(1, 10**9), 10**9:
        result = pl.solve(changed(make(), lambda cost, factor=factor: cost * factor))
        assert (result.status, result.plan) == (plain.status, plain.plan)
        assert result.bound == pytest.approx(plain.bound * factor, rel=1e-12, abs=0)
        assert result.bound < result.objective  # what was proved, and not the plan's own cost
        pl.write(result, tmp_path / "result.json")
        assert pl.read(tmp_path / "result.json").bound == result.bound
