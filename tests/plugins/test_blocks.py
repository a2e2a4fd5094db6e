"""`branch_and_price`: its contract, its limits, and the sentences for a user's slips."""

import gc
import itertools
import math
import runpy
import threading
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import vl_convert
from pyscipopt import Conshdlr, Model, quicksum

import papercut_lab as pl
from papercut_lab.charts import tree_chart
from papercut_lab.plugins import Block, Pieces, branch_and_price

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def any_two(costs):
    return {key: 1 for key in sorted(costs, key=costs.get)[:2] if costs[key] < 0}


def any_two_obeying(costs, together, apart):
    sets = (set(keys) for k in range(3) for keys in itertools.combinations(costs, k))
    sets = (s for s in sets if all((a in s) == (b in s) for a, b in together))
    sets = (s for s in sets if not any({a, b} <= s for a, b in apart))
    return dict.fromkeys(min(sets, key=lambda s: sum(map(costs.get, s))), 1)


def boats(price=any_two, **more):
    """Three people cross in boats for two, each of which costs 10."""
    model = Model()
    x = {name: model.addVar(name, "B") for name in "abc"}
    for variable in x.values():
        model.addCons(variable == 1)
    return model, [Block(x, price, **{"copies": 3, "cost": 10} | more)]


def crews():
    """Three crews take two jobs each. A row on the side makes the LP fractional."""
    model, rng = Model(), np.random.default_rng(3)
    x = [{j: model.addVar(vtype="B", obj=rng.integers(1, 30)) for j in range(6)} for _ in range(3)]
    for j in range(6):
        model.addCons(quicksum(own[j] for own in x) == 1)
    model.addCons(quicksum(int(rng.integers(1, 30)) * v for own in x for v in own.values()) <= 65)
    return model, [Block(own, any_two) for own in x]


def test_the_model_is_left_as_it_was(tmp_path):
    model, blocks = crews()
    model.writeProblem(tmp_path / "before.cip", verbose=False)
    settings, first = model.getParams(), branch_and_price(model, blocks)
    model.writeProblem(tmp_path / "after.cip", verbose=False)
    assert (tmp_path / "before.cip").read_text() == (tmp_path / "after.cip").read_text()
    assert model.getParams() == settings and model.getStageName() == "PROBLEM"
    model.hideOutput()
    model.optimize()  # without the blocks' rules
    assert branch_and_price(model, iter(blocks)).objective == first.objective >= model.getObjVal()


def test_the_outcome_names_its_columns_and_values():
    model, blocks = boats()
    outcome = branch_and_price(model, blocks)
    assert repr(outcome) == "Optimal, objective 20, bound 20." and outcome.gap == 0
    assert sorted(len(counts) for _, counts, _ in outcome.columns) == [1, 2]
    assert {(column.block, column.times) for column in outcome.columns} == {(blocks[0], 1)}
    assert outcome.value(blocks[0].variables["a"]) == 1
    with pytest.raises(ValueError, match="not a variable of the model"):
        outcome.value("a")
    with pytest.raises(ValueError, match="no plan"):
        branch_and_price(*boats(copies=1)).value(blocks[0].variables["a"])


def test_continuous_variables_in_no_block_are_solved_for():
    model, blocks = boats()
    wait = model.addVar(obj=math.sqrt(2))
    model.addCons(3 * wait >= quicksum(blocks[0].variables.values()) - 1)
    outcome = branch_and_price(model, blocks)
    assert outcome.status == "optimal" and outcome.value(wait) == pytest.approx(2 / 3)
    assert outcome.bound <= outcome.objective == pytest.approx(20 + math.sqrt(2) * 2 / 3)


def test_doing_nothing_can_be_proved_best_at_costs_in_no_steps():
    model = Model()
    x = {key: model.addVar(vtype="B", obj=-math.sqrt(key)) for key in (2, 3)}
    model.setMaximize()
    outcome = branch_and_price(model, [Block(x, any_two)])
    assert (outcome.status, outcome.objective, outcome.columns) == ("optimal", 0, [])


@pytest.mark.parametrize("never", [1e7, 1e12, 1e15])
def test_a_huge_cost_for_never_hides_no_small_one(never):
    model, blocks = crews()
    best = branch_and_price(model, blocks)
    dear = [x for block in blocks for x in block.variables.values() if not best.value(x)][::2]
    model.setObjective(model.getObjective() + never * quicksum(dear))
    outcome = branch_and_price(model, blocks)
    assert (outcome.status, outcome.objective) == ("optimal", best.objective)


def test_an_objective_with_no_limit_is_named():
    model, blocks = boats()
    model.addVar(obj=-1)
    outcome = branch_and_price(model, blocks)
    assert (outcome.status, outcome.bound) == ("unknown", None) and "no limit" in outcome.message


def test_a_solution_between_two_that_were_given_is_pointed_out():
    model = Model()
    x = model.addVar(vtype="I")
    model.addCons(x == 1)
    outcome = branch_and_price(model, [Block({"k": x}, lambda costs: {"k": 2 * (costs["k"] < 0)})])
    assert outcome.columns[0].counts == {"k": 1} and "lies between" in outcome.message


def two_triangles(price):
    """The LP takes each side half a time: the totals and the number of copies are whole."""
    model = Model()
    x = {v: model.addVar(vtype="B") for v in range(6)}
    for variable in x.values():
        model.addCons(variable == 1)
    return model, [Block(x, price, copies=6, cost=1)]


def within_triangles(costs, together=(), apart=()):
    halves = ({v: cost for v, cost in costs.items() if v // 3 == half} for half in (0, 1))
    return [any_two_obeying(half, together, apart) for half in halves]


def test_pairs_finish_the_proof_and_their_lack_is_named():
    assert repr(branch_and_price(*two_triangles(within_triangles))).startswith(
        "Optimal, objective 4"
    )
    outcome = branch_and_price(*two_triangles(lambda costs: within_triangles(costs)))
    assert (outcome.status, outcome.objective, outcome.bound) == ("feasible", 4, 3)
    assert "`together` and `apart`" in outcome.message


def test_a_function_that_ignores_a_pair_is_told_which():
    ignoring = two_triangles(lambda costs, together, apart: within_triangles(costs))
    with pytest.raises(pl.InputError, match=r"(?s)had to keep \d and \d (together|apart).*with"):
        branch_and_price(*ignoring)


@pytest.mark.parametrize(
    ("answer", "text"),
    [
        (None, "returned None"),
        ({"a", "b"}, "must return {key: count}"),
        (["a"], "must return {key: count}"),
        (({"a": 1}, -3.0), "must return {key: count}"),
        ({"z": 1}, "the key 'z', which is not among"),
        *(({"a": n}, "a count is a whole number") for n in (0.5, -1, math.nan, math.inf, "1")),
    ],
)
def test_nonsense_is_named_with_the_costs(answer, text):
    with pytest.raises(pl.InputError, match="pricing function of block 0") as caught:
        branch_and_price(*boats(lambda costs: answer))
    assert text in str(caught.value) and "given the costs {'a': " in str(caught.value)
    assert list(caught.value.costs) == list("abc")


@pytest.mark.parametrize("one", [True, 1.0, 0.9999999, np.int64(1), np.True_])
def test_a_count_may_come_from_numpy_or_a_solver(one):
    outcome = branch_and_price(*boats(lambda costs: dict.fromkeys(any_two(costs), one)))
    assert outcome.objective == 20 and {
        type(n) for c in outcome.columns for n in c[1].values()
    } == {int}


@pytest.mark.parametrize("in_the_tree", [False, True])
def test_an_error_keeps_its_cause(in_the_tree):
    model, blocks = crews()
    trees = []

    def price(costs):
        return any_two(costs) if in_the_tree and not trees else 1 / 0

    blocks[1] = Block(blocks[1].variables, price)
    with pytest.raises(pl.InputError, match="of block 1 raised ZeroDivisionError") as caught:
        branch_and_price(model, blocks, on_model=lambda *_: trees.append(1))
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize("nothing", [{}, []])
def test_a_function_that_misses_an_earlier_solution_is_caught(nothing):
    calls = itertools.count()
    with pytest.raises(pl.InputError, match=r"missed \{.*which it gave earlier"):
        branch_and_price(*boats(lambda costs: any_two(costs) if next(calls) < 4 else nothing))


def test_a_quick_function_is_asked_first_and_proves_nothing():
    calls = []

    def noted(name, function, costs):
        calls.append(name)
        assert all(map(math.isfinite, costs.values()))
        return function(costs)

    one = partial(noted, "quick", lambda costs: {min(costs, key=costs.get): 1})
    outcome = branch_and_price(*boats(partial(noted, "exact", any_two), quick=one))
    assert (outcome.status, outcome.objective) == ("optimal", 20)
    assert calls[:3] == ["quick"] * 3 and "exact" in calls


def own_handler(model, blocks):
    model.includeConshdlr(Conshdlr(), "lazy", "", needscons=False)


@pytest.mark.parametrize(
    ("spoil", "text"),
    [
        (lambda m, b: m.addCons(b[0].variables["a"] ** 2 <= 1, "square"), "square.*'nonlinear'"),
        (lambda m, b: m.addConsSOS1(list(b[0].variables.values())), "'SOS1'"),
        (own_handler, "the plugin 'lazy'"),
        (lambda m, b: b.append(b[0]), "The variable a is both 'a' of block 0 and 'a' of block 1"),
        (lambda m, b: b.append(Block({1: 2 * m.addVar()}, any_two)), "1 of block 1 must stand"),
        (lambda m, b: b.append(Block([m.addVar()], any_two)), "must be a dictionary"),
        (lambda m, b: b.append(Block({}, any_two, copies=2.5)), "whole number of copies"),
        (lambda m, b: b.append(Block({}, any_two, cost=math.nan)), "must be a number"),
        (lambda m, b: b.append(Block({}, {"a": 1})), "must be a function"),
        (lambda m, b: b.append(Block({}, lambda costs, apart: {})), "needs both"),
        (lambda m, b: b.clear(), "one Block or more"),
    ],
)
def test_what_cannot_be_handled_is_refused_by_name(spoil, text):
    model, blocks = boats()
    spoil(model, blocks)
    with pytest.raises(pl.InputError, match=text):
        branch_and_price(model, blocks)


def test_blocks_with_no_copies_or_no_keys_do_no_harm():
    model, blocks = boats()
    blocks += [Block({1: model.addVar(vtype="B", obj=-5)}, any_two, copies=0), Block({}, any_two)]
    assert branch_and_price(model, blocks).objective == 20


def test_each_technique_can_be_a_learners_own():
    model, blocks = crews()
    chosen, weights = [], []

    def first(fractional):
        chosen.append(next(iter(fractional)))
        return chosen[-1]

    def steady(weight, rising):
        weights.append(weight)
        return 1  # too heavy ever to reach the duals

    outcome = branch_and_price(model, blocks, branching=first, smoothing=steady, ascent=False)
    assert outcome.objective == branch_and_price(model, blocks).objective
    assert any(isinstance(flow, Pieces) for flow in chosen) and 1 in weights


def test_the_trace_is_in_the_users_costs_and_can_be_drawn():
    model, blocks = crews()
    model.setObjective(100 - model.getObjective() / 4, "maximize")
    outcome = branch_and_price(model, blocks, trace=True, diving=False)
    nodes = list(outcome.trace.nodes.values())
    assert max(node.plan_cost or 0 for node in nodes) == outcome.objective < nodes[0].lp
    assert "in block" in nodes[1].decision
    assert "<path" in vl_convert.vegalite_to_svg(tree_chart(outcome.trace).to_dict())


@pytest.mark.parametrize("way", ["stop", "ctrl-c", "limit"])
def test_a_long_solve_ends_with_its_best_plan_and_a_true_bound(way):
    near = [{1}, {0}]
    for _ in range(4):  # Mycielski's graph that needs 6 colours, and is far too hard to prove
        n = len(near)
        old = [own | {u + n for u in own} for own in near]
        near = [*old, *(own | {2 * n} for own in near), set(range(n, 2 * n))]
    stop, seen = threading.Event(), []

    def progress(state):
        seen.append(state)
        if state.objective and way == "ctrl-c":
            raise KeyboardInterrupt
        if state.objective and way == "stop":
            stop.set()

    colour = runpy.run_path(str(EXAMPLES / "colouring.py"))["colour"]
    outcome = colour(near, time_limit=3 if way == "limit" else 600, progress=progress, stop=stop)
    assert ("time limit" if way == "limit" else "interrupted") in outcome.message and seen
    assert outcome.status != "optimal" and (outcome.bound or 0) <= 6 <= (outcome.objective or 6)


@pytest.mark.parametrize("exact", [True, False])
def test_a_function_that_keeps_to_limits_lets_dives_cut_stock(exact):
    def bar(costs, limits):
        every = itertools.product(*(range(min(limits[n], 100 // n) + 1) for n in costs))
        fitting = (dict(zip(costs, counts, strict=True)) for counts in every)
        fitting = (cut for cut in fitting if sum(n * k for n, k in cut.items()) <= 100)
        return min(fitting, key=lambda cut: sum(costs[n] * k for n, k in cut.items()))

    for seed in range(10):
        rng, model = np.random.default_rng(seed), Model()
        order = {int(n): int(rng.integers(1, 9)) for n in rng.choice(range(15, 60), 4, False)}
        x = {n: model.addVar(vtype="I") for n in order}
        for n, demand in order.items():
            model.addCons(x[n] == demand if exact else x[n] >= demand)
        items = [pl.Item(length=n, demand=demand) for n, demand in order.items()]
        best = pl.solve(pl.CuttingStock(items=items, stock=[pl.Stock(length=100, cost=1)]))
        outcome = branch_and_price(model, [Block(x, bar, copies=40, cost=1)])
        assert (outcome.status, outcome.objective) == ("optimal", best.objective), seed


@pytest.mark.parametrize("big", [1e6, 1e9, -1e9])
def test_a_big_m_and_a_row_of_large_numbers_are_cut_down_to_size(big):
    model, blocks = boats()
    people, pier = quicksum(blocks[0].variables.values()), model.addVar(vtype="B", obj=7)
    model.addCons(people <= big * pier if big > 0 else -people - big * pier >= 0)
    model.addCons(2e9 * people + 3e9 * pier <= 9e9)
    assert repr(branch_and_price(model, blocks)) == "Optimal, objective 27, bound 27."


def test_the_outcome_keeps_its_variables_alive():
    outcome = branch_and_price(*boats())
    gc.collect()
    assert [x.name for x in outcome.columns[0].block.variables.values()] == list("abc")
