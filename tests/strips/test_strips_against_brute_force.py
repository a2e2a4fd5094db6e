import pytest

import papercut_lab as pl
from brute_force.strips import least_cost, tiny_plant, tiny_slitter


def agrees(result, best):
    if best is None:
        assert result.status == "infeasible" and result.message
        return
    assert result.status == "optimal" and result.objective == pytest.approx(best, rel=1e-6)
    totals = pl.check(result.problem, result.plan).totals
    parts = (totals[f"{part}_weight"] for part in ("delivered", "trim", "offcut"))
    assert sum(parts) == totals["coil_weight"] and totals["offcut_weight"] >= 0


@pytest.mark.parametrize("seed", range(60))
def test_the_shop_agrees_with_and_without_its_heuristics(seed):
    problem = tiny_plant(seed)
    best = least_cost(problem)
    for heuristics in True, False:
        agrees(pl.solve(problem, heuristics=heuristics), best)
    rival = pl.solve(problem, method="complete")
    assert rival.plan is None or rival.objective >= best - 1e-4
    assert rival.status != "infeasible" or best is None


@pytest.mark.parametrize("seed", range(15))
def test_a_slitter_with_coils_that_are_alike_agrees(seed):
    problem = tiny_slitter(seed)
    best = least_cost(problem)
    for heuristics in True, False:
        agrees(pl.solve(problem, heuristics=heuristics), best)


@pytest.mark.parametrize("seed", range(100, 125))
def test_the_thesis_models_agree_and_the_relaxed_one_is_below(seed):
    for model in "complete", "simplified":
        problem = tiny_plant(seed, model)
        agrees(pl.solve(problem), best := least_cost(problem))
    if best is not None:
        relaxed = pl.solve(problem.replace(model="relaxed"))
        assert relaxed.status == "optimal" and relaxed.objective <= best + 1e-4
