"""Each shop rule against a list of every plan, which shares nothing with the solvers."""

import itertools
import random
from collections import Counter

import pytest

import papercut_lab as pl
from brute_force.cutting import optimum
from papercut_lab.cutting import generate
from papercut_lab.files.cut_list import sections


def random_shop(seed, **rules):
    rng = random.Random(seed)
    materials = rng.choice([[None], [None], ["steel", "alu"]])
    items = [
        pl.Item(length=rng.randint(3, 14), demand=rng.randint(1, 3), material=rng.choice(materials))
        for _ in range(rng.randint(2, 3))
    ]
    scarce = [1, 2] if rules.get("partial") else [None, None, None, 2]
    stock = [
        pl.Stock(
            length=rng.randint(14, 30),
            cost=rng.randint(5, 9),
            available=rng.choice(scarce),
            material=material,
        )
        for material in materials * rng.randint(1, 2)
    ]
    stock += [pl.Stock(length=rng.randint(5, 15), remnant=True, material=materials[0])] * (seed % 2)
    return pl.CuttingStock(
        items=items, stock=stock, kerf=rng.randint(0, 1), trim_end=rng.randint(0, 1), **rules
    )


def best_rank(problem):
    items = problem.items
    most = [item.demand * (100 + (problem.max_surplus or 0)) // 100 for item in items]
    options = []
    for bar in problem.stock:
        for counts in filter(any, itertools.product(*(range(n + 1) for n in most))):
            cut = [(item, n) for item, n in zip(items, counts, strict=True) if n]
            offcut = (
                bar.length - problem.trim_end - sum((i.length + problem.kerf) * n for i, n in cut)
            )
            if (
                offcut >= -problem.kerf
                and sum(counts) <= (problem.max_pieces or 99)
                and len({item.length for item, _ in cut}) <= (problem.max_lengths or 99)
                and all(item.material == bar.material for item, _ in cut)
            ):
                options.append((bar, counts, max(0, offcut)))

    def ranks(plan, first, made):
        uncut = sum(i.length * max(0, i.demand - n) for i, n in zip(items, made, strict=True))
        if problem.partial or not uncut:
            longest = Counter()
            for bar, _, offcut in plan:
                longest[bar.material] = max(longest[bar.material], offcut)
            setups = (problem.setup_cost or 0) * len(set(plan))
            totals = {
                "uncut": uncut,
                "cost": sum(bar.cost or 0 for bar, _, _ in plan) + setups,
                "patterns": len(set(plan)),
                "spent": sum(bar.length for bar, _, _ in plan) - longest.total(),
            }
            yield tuple(totals[goal] for goal in problem.goals)
        for k in range(first, len(options) if uncut else 0):
            bar, counts, _ = options[k]
            more = [a + b for a, b in zip(made, counts, strict=True)]
            left = bar.available is None or sum(o[0] is bar for o in plan) < bar.available
            if left and all(a <= b for a, b in zip(more, most, strict=True)):
                yield from ranks([*plan, options[k]], k, more)

    return min(ranks([], 0, [0] * len(items)), default=None)


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"max_pieces": 2},
        {"max_lengths": 1},
        {"max_pieces": 3, "max_lengths": 2, "prefer": "patterns"},
        {"prefer": "patterns"},
        {"prefer": "patterns", "max_surplus": 50},
        {"max_surplus": 50},
        {"setup_cost": 6},
        {"setup_cost": 11, "max_surplus": 50, "max_lengths": 2},
        {"prefer": "offcut"},
        {"prefer": "offcut", "max_pieces": 3},
        {"partial": True},
        {"partial": True, "prefer": "offcut", "max_lengths": 1},
    ],
    ids=str,
)
def test_each_rule_agrees_with_brute_force(rules):
    for seed in range(30):
        problem = random_shop(seed, **rules)
        best, result = best_rank(problem), pl.solve(problem)
        assert result.status == ("optimal" if best else "infeasible"), seed
        assert not best or pl.check(problem, result.plan).rank == best, seed


@pytest.mark.parametrize(
    "rules", [{"max_pieces": 3}, {"max_lengths": 2}, {"max_pieces": 4, "max_lengths": 2}]
)
def test_limits_survive_branching_on_arcs(rules):
    nodes = 0
    for seed in range(25):
        rng = random.Random(seed)
        items = [pl.Item(length=n, demand=rng.randint(1, 3)) for n in rng.sample(range(3, 15), 5)]
        problem = pl.CuttingStock(items=items, stock=[pl.Stock(length=30, cost=1)], **rules)
        result = pl.solve(problem, heuristics=False, trace=True)
        assert (result.status, result.objective) == ("optimal", optimum(problem)), seed
        nodes += sum("position" in node.decision for node in result.trace.nodes.values())
    assert nodes > 10


def test_the_check_knows_the_rules():
    problem = pl.CuttingStock(
        items=[{"length": 3, "demand": 2, "material": "a"}, {"length": 4, "material": "b"}],
        stock=[{"length": 10}],
        max_pieces=2,
        max_lengths=1,
    )
    assert pl.check(
        problem, {"cuts": [{"stock": "S1 a", "pieces": {"P1": 2, "P2": 1}}]}
    ).faults == (
        "Cut 1 has 3 pieces; the most is 2.",
        "Cut 1 has 2 lengths; the most is 1.",
        "Cut 1 takes 'P2', which is b, from 'S1 a', which is a.",
    )


def test_short_stock_is_told_what_to_buy_or_cuts_what_it_can():
    problem = pl.CuttingStock(
        items=[{"length": 40, "demand": 7}, {"length": 15}], stock=[{"length": 100, "available": 2}]
    )
    assert "enough to buy 2 × 'S1' (100)." in pl.solve(problem).message
    assert repr(pl.solve(problem.replace(partial=True))).endswith("3 pieces not cut.")


def test_a_material_without_stock_is_named():
    items = [{"length": 3, "material": "a"}, {"length": 4, "material": "b"}]
    problem = pl.CuttingStock(items=items, stock=[{"length": 10, "material": "a"}])
    assert "no stock of the material 'b'" in pl.solve(problem).message
    assert pl.solve(problem.replace(partial=True)).objective == 4
    with pytest.raises(pl.InputError, match="must say which material"):
        problem.replace(stock=[{"length": 10, "available": 1}])
    with pytest.raises(pl.InputError, match="cuts one material"):
        pl.Tardiness(items=items, stock=[{"length": 10}])


def test_a_surplus_saves_a_pattern():
    problem = pl.CuttingStock(items=[{"length": 30, "demand": 11}], stock=[{"length": 100}])
    assert [cut.times for cut in pl.solve(problem).plan.cuts] == [3, 1]
    assert [cut.times for cut in pl.solve(problem.replace(max_surplus=10)).plan.cuts] == [4]


def test_preferences_help_a_larger_order_at_no_cost():
    problem = generate(2, items=14).replace(stock=[{"length": 6000}])
    plain = pl.solve(problem)
    for prefer in "patterns", "offcut":
        wish = problem.replace(prefer=prefer)
        before, after = (pl.check(wish, r.plan).rank for r in (plain, pl.solve(wish)))
        assert after[0] == before[0] and after[1] < before[1]


@pytest.mark.parametrize(("setup", "bars", "patterns"), [(29, 2, 2), (31, 5, 1)])
def test_a_dear_setup_buys_a_pattern_with_bars(setup, bars, patterns):
    items, stock = [{"length": 30, "demand": 5}], [{"length": 100, "cost": 10}]
    result = pl.solve(pl.CuttingStock(items=items, stock=stock, setup_cost=setup))
    cost = 10 * bars + setup * patterns
    assert (result.status, result.objective, result.message) == ("optimal", cost, "")
    assert (result.totals["bars"], result.totals["patterns"]) == (bars, patterns)
    summary = {row["what"]: row["value"] for row in sections(result)["Summary"]}
    assert summary["cost"] == cost and f"cost {cost}" in repr(result)
    with pytest.raises(pl.InputError, match="setup_cost or prefer, but not both"):
        result.problem.replace(prefer="offcut")


def test_a_partial_plan_with_setups_claims_no_more_than_is_true():
    for seed in range(20):
        problem = random_shop(seed, partial=True, setup_cost=6)
        best, result = best_rank(problem), pl.solve(problem)
        rank = pl.check(problem, result.plan).rank
        assert rank == best if result.status == "optimal" else best[0] == rank[0] > 0, seed
