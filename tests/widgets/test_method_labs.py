"""The labs of lessons 11 to 15, against the mathematics that they show."""

import itertools
import random
import re

import pytest
from pyscipopt import Model, quicksum
from test_labs import says

import papercut_lab as pl
from papercut_widgets import BlocksLab, CutsLab, DualSpaceLab, HullLab, PairsGame


def covering(rng):
    model = Model()
    x, y = (model.addVar(name, vtype="I", ub=5, obj=rng.randint(1, 9)) for name in "xy")
    for name in "p", "q", "r":
        row = rng.randint(2, 7) * x + rng.randint(2, 7) * y
        model.addCons(row >= rng.randint(0, 20), name=name)
    return model


@pytest.mark.parametrize("seed", range(3))
def test_the_hull_lies_between_the_lp_and_the_optimum_and_reaches_both(seed):
    lab, model = HullLab(covering(random.Random(seed))), covering(random.Random(seed))
    model.hideOutput()
    model.optimize()
    bounds = []
    for box in [None, *lab.blocked]:
        for each in lab.blocked if box is None else [box]:
            each.value = box is not None
        assert "the master" in says(lab)
        bounds.append(lab.result["the master"])
    assert bounds == sorted(bounds) and bounds[0] == pytest.approx(lab.result["the plain LP"])
    assert bounds[-1] == lab.result["the best plan"] == round(model.getObjVal())


def test_only_a_block_with_a_knapsack_gains():
    model = Model()
    x = {
        key: model.addVar(vtype="B", obj=1 + 9 * key[0]) for key in itertools.product((0, 1), "ab")
    }
    for job in "ab":
        model.addCons(x[0, job] + x[1, job] == 1, name=f"job: {job}")
    for saw in 0, 1:
        model.addCons(quicksum(2 * x[saw, job] for job in "ab") <= 3, name=f"hours: {saw}")
    lab = BlocksLab(model)
    assert "1 block, of up to 4" in says(lab) and lab.result == pytest.approx(11)
    lab.linking["job"].value = True
    assert "2 blocks" in says(lab) and lab.result == pytest.approx(11)
    lab.linking["hours"].value = True
    assert "4 blocks" in says(lab) and lab.result == pytest.approx(6.5)
    model.setMaximize()
    with pytest.raises(pl.InputError, match="minimises"):
        BlocksLab(model)


def test_cutting_off_the_lps_prices_ends_at_its_optimum():
    lab = DualSpaceLab([29, 21], [20, 20], 100)
    lab.drag("plane 0.2 -3")
    assert "break no pattern, and prove 4.2 bars" in says(lab)
    for _ in range(3):
        lab._to_lp()
        assert "These prices break (" in says(lab)
        lab.add_cut()
        lab.wait()
    assert "the LP costs 10, and is solved" in says(lab) and len(lab.result) == 5
    lab.paths.value = True
    plain, smoothed = map(float, re.findall(r"travel ([\d.]+)", says(lab)))
    assert smoothed < plain


@pytest.mark.parametrize("seed", range(5))
def test_any_way_of_playing_the_pairs_game_proves_the_optimum(seed):
    rng = random.Random(seed)
    sizes = [rng.randint(16, 41) for _ in range(7)]
    game = PairsGame({"order": sizes}, 81)
    while "Click" in says(game):
        node = re.search(r"open node of the tree: (\d+)", says(game))
        pairs = re.findall(r'aria-label="(pair [^"]+)"', game._view.svg)
        game.click(f"node {node[1]}" if node else rng.choice(pairs))
    assert "you have proved" in says(game)
    assert len(game.result) == pl.solve(game._orders["order"]).objective
    assert sorted(i for bar in game.result for i in bar) == list(range(7))


def test_the_cuts_lab_raises_the_bound_and_the_work_and_takes_a_cut_back(case):
    lab = CutsLab(case("cutting-above-the-bound"))
    stages = [lab.result]
    while not lab.add.disabled:
        lab.add.click()
        lab.wait()
        stages.append(lab.result)
    bounds, states = [round(s.bound, 6) for s in stages], [s.states for s in stages]
    assert bounds == sorted(bounds) and bounds[0] == 3 < bounds[-1] <= 4
    assert states == sorted(states) and states[0] < states[1]
    assert "That proves 4 bars" in lab._sentence.value
    lab.back.click()
    lab.wait()
    assert lab.result == stages[-2]
    assert "one kind of bar" in CutsLab(case("cutting-limited-stock"))._sentence.value
