"""A slip in a model of one's own gets the right answer, or a sentence that names it."""

import itertools
import math
import random
from dataclasses import replace

import pytest
from pyscipopt import (
    SCIP_HEURTIMING,
    SCIP_PARAMEMPHASIS,
    SCIP_PARAMSETTING,
    SCIP_RESULT,
    Heur,
    Model,
    quicksum,
)

from papercut_lab.plugins import (
    Diving,
    FlowBranching,
    Pattern,
    PatternPricer,
    Piece,
    Source,
    Subtours,
    TraceRecorder,
)
from plugins.test_plugins import shop, with_all_patterns

EMPHASES = [name for name in dir(SCIP_PARAMEMPHASIS) if name.isupper()]
SETTINGS = {
    **{e: lambda model, e=e: model.setEmphasis(getattr(SCIP_PARAMEMPHASIS, e)) for e in EMPHASES},
    "presolve": lambda model: model.setPresolve(SCIP_PARAMSETTING.AGGRESSIVE),
    "cuts": lambda model: model.setSeparating(SCIP_PARAMSETTING.AGGRESSIVE),
    "heuristics": lambda model: model.setHeuristics(SCIP_PARAMSETTING.AGGRESSIVE),
    "reset": lambda model: model.resetParams(),
    "tolerance": lambda model: model.setParams({"numerics/feastol": 1e-3, "lp/solvefreq": 0}),
    "branching": lambda model: model.setParam("branching/mostinf/priority", 10**8),
    "deleting": lambda model: model.setParams({"pricing/delvars": True, "lp/colagelimit": 0}),
    "restarts": lambda model: model.setParam("limits/autorestartnodes", 1),
}
SINGLES = {Pattern(0, ((i, 1),)): demand for i, demand in enumerate([4, 3, 5, 6])}


def plugged(model, rows, source, step=1):
    pricer = PatternPricer(rows, [source], step=step).include(model)
    FlowBranching(pricer).include(model)
    Diving(pricer).include(model)
    return pricer


def solved(model, pricer):
    model.optimize()
    cost = model.getObjVal() if pricer.solution() else math.inf
    assert model.getStatus() == ("optimal" if cost < math.inf else "infeasible")
    return pytest.approx(cost, rel=1e-6, abs=0)


def boards(unit=1):
    """The manual's example. Its optimum is 56."""
    lengths, demands, model = [39, 31, 23, 13], [4, 3, 5, 6], Model()
    model.hideOutput()
    bought = [model.addVar(vtype="I", obj=price * unit) for price in (6, 4, 3, 3)]
    model.addCons(quicksum(bought) <= 2)
    rows = [model.addCons(b >= demand) for b, demand in zip(bought, demands, strict=True)]
    pieces = [Piece(str(n), n, demands[i], {i: 1}) for i, n in enumerate(lengths)]
    return model, rows, Source("board", 81, pieces, cost=10 * unit)


@pytest.mark.parametrize("setting", SETTINGS)
def test_settings_made_after_include(setting):
    for seed, sense in itertools.product(range(12), [">=", "=="]):
        model, rows, source = shop(seed, sense)
        pricer = plugged(model, rows, source)
        SETTINGS[setting](model)
        model.hideOutput()
        assert solved(model, pricer) == with_all_patterns(*shop(seed, sense)), seed


@pytest.mark.parametrize("setting", SETTINGS)
def test_subtours_under_any_setting_and_twice(setting):
    for seed in range(4):
        rng, model, nodes = random.Random(seed), Model(), range(6)
        cost = {(i, j): 1 + 9 * (i // 3 != j // 3) for i, j in itertools.permutations(nodes, 2)}
        cost[rng.choice(list(cost))] += seed
        x = {arc: model.addVar(vtype="B", obj=minutes) for arc, minutes in cost.items()}
        for k, end in itertools.product(nodes, (0, 1)):
            model.addCons(quicksum(x[arc] for arc in x if arc[end] == k) == 1)
        subtours = Subtours(x).include(model)
        SETTINGS[setting](model)
        model.hideOutput()
        for _ in range(2):
            model.optimize()
            subtours.reraise()
            assert round(model.getObjVal()) == 24
            model.freeTransform()


@pytest.mark.parametrize("seed", range(25))
def test_solving_again_after_changes(seed):
    def change(model, turn):
        own = [x for x in model.getVars() if not x.name.startswith("pattern")]
        first = min(own, key=lambda x: x.getIndex())
        model.addCons(first <= 0) if turn == 1 else model.setObjective(3 * quicksum(own))

    model, rows, source = shop(seed, ">=")
    pricer = plugged(model, rows, source)
    trace = TraceRecorder(pricer).include(model).trace
    for turn in range(3):
        whole = shop(seed, ">=")
        for earlier in range(1, turn + 1):
            change(whole[0], earlier)
        if turn:
            model.freeTransform()
            change(model, turn)
        assert solved(model, pricer) == with_all_patterns(*whole)
        assert len(trace.visits) == model.getNNodes()


def test_a_warm_start_serves_every_solve():
    model, rows, source = boards()
    pricer = plugged(model, rows, source)
    for _ in range(3):
        pricer.submit(SINGLES)
        assert solved(model, pricer) == 56
        plan = pricer.solution()
        with pytest.raises(ValueError, match="Call freeTransform"):
            pricer.submit(*plan)
        model.freeTransform()
        pricer.submit(*plan)


@pytest.mark.parametrize(
    ("plan", "values", "text"),
    [
        ({Pattern(0, ((0, 4), (1, 3))): 1}, (), "249 long, and board takes 0 to 81"),
        ({Pattern(0, ((0, 2), (0, 2))): 1}, (), "156 long"),
        ({Pattern(0, ((0, 4), (1, -3))): 1}, (), "whole counts"),
        ({Pattern(0, ((0, 1.5),)): 1}, (), "whole counts"),
        ({Pattern(0, ((-1, 1),)): 1}, (), "pieces of board"),
        ({Pattern(1, ((0, 1),)): 1}, (), "one of the 1 sources"),
        ({Pattern(0, ((0, 1),)): -1}, (), "not a count"),
        ({Pattern(0, ((0, 1),)): 0.5}, (), "not a count"),
        (SINGLES, [0] * 5, "5 values for 4 variables"),
    ],
)
def test_submit_refuses_what_is_no_plan(plan, values, text):
    model, rows, source = boards()
    pricer = plugged(model, rows, source)
    with pytest.raises(ValueError, match=text):
        pricer.submit(plan, values)
    assert solved(model, pricer) == 56


@pytest.mark.parametrize("rebates", [30, -1, 0.5, math.nan])
def test_submit_keeps_no_value_that_its_variable_cannot_take(rebates):
    model, rows, source = boards()
    pricer, kept = plugged(model, rows, source), []
    model.addVar(vtype="I", ub=1, obj=-5)

    class Mine(Heur):
        def heurexec(self, *_):
            kept.append(pricer.submit(SINGLES, [0, 0, 0, 0, rebates], self))
            return {"result": SCIP_RESULT.DIDNOTFIND}

    model.includeHeur(Mine(), "mine", "", "M", timingmask=SCIP_HEURTIMING.BEFORENODE)
    assert solved(model, pricer) == 51
    assert kept and not any(kept)


@pytest.mark.parametrize(
    ("slip", "text"),
    [
        (lambda model, x: model.setObjective(quicksum([])), "setObjective clears"),
        (lambda model, x: model.chgVarUb(x, 1), "has a bound"),
        (lambda model, x: model.setMaximize(), "minimises"),
        (lambda model, x: model.delCons(model.getConss()[1]), r"rows\[0\] must be"),
    ],
)
def test_a_change_that_would_spoil_the_patterns_is_named(slip, text):
    model, rows, source = boards()
    pricer = plugged(model, rows, source)
    slip(model, pricer.variable(Pattern(0, ((0, 2),))))
    model.optimize()
    with pytest.raises(ValueError, match=text):
        pricer.solution()


def test_rows_that_cannot_be_fed_are_named():
    model, rows, source = boards()
    with pytest.raises(ValueError, match="twice"):
        plugged(model, [*rows, rows[0]], source)
    with pytest.raises(ValueError, match="board feeds row -1"):
        plugged(model, rows, replace(source, feeds={-1: 1}))


@pytest.mark.parametrize("step", [7, 20, 0.3])
def test_a_wrong_step_is_not_used(step):
    for seed in range(20):
        model, rows, source = shop(seed, ">=")
        best = with_all_patterns(*shop(seed, ">="))
        assert solved(model, plugged(model, rows, source, step)) == best


@pytest.mark.parametrize("unit", [1e-12, 1e-9, 1e-7, 1e-5, 1e-2, 1e9, 1e13])
@pytest.mark.parametrize("stepped", [True, False])
def test_costs_in_any_unit(unit, stepped):
    model, rows, source = boards(unit)
    try:
        assert solved(model, plugged(model, rows, source, unit * stepped)) == 56 * unit
    except RuntimeError as refusal:
        assert "Choose a unit" in str(refusal) and unit != 1e-2


def test_without_a_branching_rule():
    refused = 0
    for seed, sense in itertools.product(range(40), [">=", "=="]):
        model, rows, source = shop(seed, sense)
        pricer = PatternPricer(rows, [source]).include(model)
        try:
            assert solved(model, pricer) == with_all_patterns(*shop(seed, sense))
        except RuntimeError as refusal:
            refused += "Include FlowBranching" in str(refusal) or pytest.fail(str(refusal))
    assert refused


@pytest.mark.parametrize("kind", ["indicator", "SOS1", "nonlinear", "disjunction", "cardinality"])
def test_constraints_that_are_not_linear(kind):
    def built(seed):
        model, rows, source = shop(seed, ">=")
        a, b, c = sorted(model.getVars(), key=lambda x: x.getIndex())[:3]
        {
            "indicator": lambda: model.addConsIndicator(
                a + b <= 0, model.addVar(vtype="B", obj=1), activeone=False
            ),
            "SOS1": lambda: model.addConsSOS1([a, b, c]),
            "nonlinear": lambda: model.addCons(a * b + c * c <= 1),
            "disjunction": lambda: model.addConsDisjunction([a <= 0, b + c <= 0]),
            "cardinality": lambda: model.addConsCardinality([a, b, c], 1),
        }[kind]()
        return model, rows, source

    for seed in range(30):
        model, rows, source = built(seed)
        try:
            assert solved(model, plugged(model, rows, source)) == with_all_patterns(*built(seed))
        except RuntimeError as refusal:
            assert kind in str(refusal), seed
