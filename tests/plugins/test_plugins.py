"""The plugins inside other people's models, and other people's functions inside ours."""

import itertools
import random
import re
from pathlib import Path

import pytest
from pyscipopt import Model, quicksum

import papercut_lab as pl
from papercut_lab.plugins import Diving, FlowBranching, PatternPricer, Piece, Source, TraceRecorder


def test_the_examples_in_the_docs(capsys):
    page = (Path(__file__).parents[2] / "docs" / "plugins.md").read_text(encoding="utf-8")
    blocks, patterns = re.findall(r"```python\n(.*?)```.*?```text\n(.*?)```", page, re.S)
    for code, printed in blocks, patterns:
        assert len(code.splitlines()) < 40
        exec(code, {})
        assert capsys.readouterr().out.startswith(printed)


def shop(seed, sense):
    """Pieces may be bought instead of cut, within a budget, and any cutting has a set-up cost."""
    rng = random.Random(seed)
    lengths = rng.sample(range(15, 60), 4)
    model = Model()
    model.hideOutput()
    bought = [model.addVar(vtype="I", obj=rng.randint(2, 6)) for _ in lengths]
    saw = model.addVar(vtype="B", obj=rng.randint(0, 9))
    model.addCons(quicksum(bought) <= rng.randint(0, 5))
    demands = [rng.randint(1, 5) for _ in lengths]
    wanted = [b >= d if sense == ">=" else b == d for b, d in zip(bought, demands, strict=True)]
    rows = [model.addCons(row) for row in (*wanted, -rng.randint(2, 7) * saw <= 0)]
    pieces = [Piece(str(n), n, demands[i], {i: 1}) for i, n in enumerate(lengths)]
    model.addObjoffset(rng.choice([0, 100]))
    return model, rows, Source("bar", 100, pieces, 10, {4: 1}, least=0 if sense == ">=" else 80)


def with_all_patterns(model, rows, source):
    for counts in itertools.product(*(range(piece.limit + 1) for piece in source.pieces)):
        filled = sum(n * piece.length for n, piece in zip(counts, source.pieces, strict=True))
        if max(1, source.least) <= filled <= source.length:
            x = model.addVar(vtype="I", obj=source.cost)
            for row, amount in zip(rows, (*counts, 1), strict=True):
                model.addCoefLinear(row, x, amount)
    model.optimize()
    return round(model.getObjVal()) if model.getNSols() else float("inf")


@pytest.mark.parametrize("sense", [">=", "=="])
@pytest.mark.parametrize("diving", [True, False])
def test_a_model_with_variables_and_rows_of_its_own(sense, diving):
    dives = 0
    for seed in range(60):
        best = with_all_patterns(*shop(seed, sense))
        model, rows, source = shop(seed, sense)
        pricer = PatternPricer(rows, [source], step=seed % 2).include(model)
        FlowBranching(pricer).include(model)
        trace = TraceRecorder(pricer).include(model).trace
        if diving:
            Diving(pricer).include(model)
        model.optimize()
        assert (model.getObjVal() if pricer.solution() else float("inf")) == pytest.approx(best)
        assert pricer.bound() == pytest.approx(best), seed
        root = trace.nodes[1]
        dives += root.plan_cost is not None and root.plan_cost > root.lp + 1e-6
        model.free()
    assert bool(dives) == diving


def test_the_trace_is_scips_own_tree(case):
    models = []
    result = pl.solve(
        case("cutting-above-the-bound"),
        heuristics=False,
        trace=True,
        on_model=lambda model, pricer: models.append(model),
    )
    nodes = result.trace.nodes
    assert len(result.trace.visits) == models[0].getNNodes() > 1
    assert (nodes[1].lp, nodes[1].bound, nodes[1].outcome) == (pytest.approx(3), 3, "branched")
    assert any(c.origin == "pricing" for n in nodes.values() if n.depth for c in n.columns)
    for node in nodes.values():
        children = [child.decision for child in nodes.values() if child.parent == node.number]
        assert len(children) == (2 if node.outcome == "branched" else 0)
        assert node.outcome == "branched" or node.bound in (4, None)


def best_by_trying_all(lengths, values, limits, capacity):
    def total(counts, of):
        return sum(n * x for n, x in zip(counts, of, strict=True))

    counts = itertools.product(*(range(limit + 1) for limit in limits))
    return max((c for c in counts if total(c, lengths) <= capacity), key=lambda c: total(c, values))


@pytest.mark.parametrize("heuristics", [True, False])
def test_a_learners_pricing_function_makes_the_columns(case, heuristics):
    offered = []

    def pricing(*knapsack):
        offered.append(best_by_trying_all(*knapsack))
        return offered[-1]

    problem = case("cutting-above-the-bound")
    result = pl.solve(problem, pricing=pricing, heuristics=heuristics, trace=True)
    assert (result.status, result.objective) == ("optimal", 4)
    theirs = [{f"P{i + 1}": n for i, n in enumerate(counts) if n} for counts in offered]
    at_root = [c.pieces for c in result.trace.nodes[1].columns if c.origin != "a plan"]
    assert theirs and all(pieces in theirs for pieces in at_root)


def test_a_pricing_function_that_finds_nothing_cannot_spoil_the_proof(case):
    result = pl.solve(case("cutting-three-prices"), pricing=lambda *_: None)
    assert (result.status, result.objective) == ("optimal", 10718528)


@pytest.mark.parametrize("heuristics", [True, False])
@pytest.mark.parametrize(
    ("option", "error", "text"),
    [
        ({"pricing": lambda *_: [1, 1] + [0] * 7}, ValueError, "102 long; the bar is 81"),
        ({"pricing": lambda *_: [1]}, ValueError, "one count for each of 9"),
        ({"pricing": lambda *_: 1 / 0}, ZeroDivisionError, "division"),
        ({"branching": lambda flows: "left"}, ValueError, "not one of the fractional flows"),
        ({"branching": lambda flows: 1 / 0}, ZeroDivisionError, "division"),
    ],
)
def test_a_faulty_function_raises_instead_of_being_swallowed(case, heuristics, option, error, text):
    with pytest.raises(error, match=text):
        pl.solve(case("cutting-above-the-bound"), heuristics=heuristics, **option)
