"""The labs' handlers, called directly: ipywidgets hides their errors, and nbval cannot see them."""

import random
import re
import sys
import threading
import xml.etree.ElementTree as ElementTree
from collections import Counter
from pathlib import Path
from types import ModuleType

import ipywidgets
import pytest
import vl_convert

import papercut_lab as pl
from papercut_lab import sequencing
from papercut_lab.core.display import VEGA_LITE
from papercut_lab.files.spreadsheets import as_xlsx
from papercut_lab.files.tables import Upload
from papercut_lab.leftovers import generate_orders
from papercut_lab.sequencing import paper_table
from papercut_widgets import (
    BranchingGame,
    ColumnGenerationLab,
    CuttingLab,
    DueDatesLab,
    FormulationsLab,
    LeftoversLab,
    MillLab,
    ModesLab,
    PackingGame,
    PricingGame,
    RackLab,
    RollingLab,
    RoundingLab,
    SawLab,
    SearchTreeLab,
    SequencingGame,
    SubtourLab,
    TardinessLab,
    ToleranceLab,
    Workbench,
)
from papercut_widgets.lab import Lab

TRAP = pl.CuttingStock(
    items=[pl.Item(name="<b>$x$", length=40, demand=2), pl.Item(length=30, demand=4)],
    stock=[pl.Stock(length=100, cost=1)],
)


def says(lab):
    lab.wait()
    return lab._sentence.value


def picture(lab):
    """The specifications on show, which must be ones that Vega can draw."""
    lab.wait()
    specs = [output["data"][VEGA_LITE] for output in lab._picture.view.outputs]
    assert all(vl_convert.vegalite_to_svg(spec).startswith("<svg") for spec in specs)
    return specs


def test_the_cutting_lab_opens_solved_and_follows_its_sliders():
    lab = CuttingLab(TRAP)
    before = picture(lab)
    assert lab.result.objective == 2 and "First-fit decreasing costs 3" in says(lab)
    lab.kerf.value = 0.01
    assert picture(lab) != before and lab.result.objective == 3
    lab.copies.value = 10
    assert "Proved optimal" in says(lab) and lab.result.problem.items[0].demand == 20
    lab.length.value = lab.length.min
    assert "longer than every bar" in says(lab) and picture(lab) == []
    assert "<b>$x$" not in says(lab) and "&lt;b&gt;" in says(lab)


def test_the_game_refuses_what_does_not_fit_and_knows_a_win():
    game = PackingGame({"trap": TRAP})
    assert "3 bars" in says(game)
    game.move(5, 0)
    assert "is 30 long; bar 1 has 20 left" in says(game)
    game.move(1, -1)
    assert game.result is None and "1 on the table" in says(game)
    for piece, bar in [(5, 0), (4, 0), (1, 1)]:
        game.move(piece, bar)
    assert "You beat the greedy rule and match the solver" in says(game)
    assert pl.check(TRAP, game.result).cost == 2


def test_the_rounds_close_in_from_both_sides(case):
    lab = ColumnGenerationLab(case("cutting-above-the-bound"))
    steps = []
    for number in range(1, lab.round.max + 1):
        lab.round.value = number
        assert f"Round {number} of" in says(lab) and picture(lab)
        steps.append(lab.result)
    assert [s.bound for s in steps] == sorted(s.bound for s in steps)
    assert all(s.bound <= 3 <= s.value + 1e-9 for s in steps)
    assert (steps[-1].value, steps[-1].bound) == pytest.approx((3, 3))
    for step in steps[:-1]:
        worth = sum(step.prices[name] * n for name, n in step.pattern.items())
        assert worth == pytest.approx(step.worth) and worth > 1


def test_an_error_in_the_learners_function_is_a_sentence_in_the_lab():
    lab = ColumnGenerationLab(TRAP, pricing=lambda *_: [2, 1])
    assert "This pattern is 110 long; the bar is 100." in says(lab) and lab.result is None


def test_choosing_a_node_shows_its_decision_and_columns(case):
    orders = {"gap": case("cutting-above-the-bound"), "none": case("cutting-stock-runs-out")}
    lab = SearchTreeLab(orders)
    trace = lab.result.trace
    assert lab.node.max == len(trace.visits) > 1
    for visit, number in enumerate(trace.visits, 1):
        lab.node.value = visit
        node = trace.nodes[number]
        assert node.decision in says(lab) and f"New columns: {len(node.columns)}." in says(lab)
        assert ("solution at this node" in str(picture(lab))) == bool(node.uses)
    lab.order.value = "none"
    assert "infeasible" in says(lab).lower()


def test_the_leftovers_lab_follows_prices_and_picks_from_the_front():
    items = [pl.Item(length=35, demand=4)]
    lab = LeftoversLab(pl.Leftovers(items=items, stock=[pl.Stock(length=100)], min_leftover=40))
    assert (lab.result.totals["loss"], len(lab.front.points)) == (60, 3)
    lab.scrap.value = 500
    assert "4 leftovers" in says(lab) and lab.result.objective == 400
    before = picture(lab)
    lab.plan.value = 2
    assert "comes to 450, and the cheapest to 400" in says(lab) and picture(lab) != before
    lab.shortest.value = 30
    assert "loss 0, 2 leftovers" in says(lab) and len(lab.front.points) == 1


def test_the_rack_lab_runs_each_policy_by_its_own_rules():
    orders = generate_orders(count=8)
    shop = pl.Leftovers(items=orders[0], stock=[pl.Stock(length=6000)], min_leftover=500)
    nothing = shop.replace(stock=[pl.LeftoverStock(length=6000, min_leftover=6000)])
    lab = RackLab({"nothing": nothing, "loss": shop.with_goals("loss", "length")}, orders)
    held = {name: history.table()["remnants"].iloc[-1] for name, history in lab.result.items()}
    assert held["nothing"] == 0 < held["loss"]
    before = picture(lab)
    lab.shortest.value = 2000
    assert picture(lab) != before and min(lab.result["loss"].steps[-1].rack) >= 2000


class SlowLab(Lab):
    """Setting 1 works until it is stopped."""

    def __init__(self):
        self.setting, self.started, self.shown = ipywidgets.IntSlider(), threading.Event(), []
        super().__init__([self.setting], [self.setting])

    def _compute(self, job, setting):
        if setting == 1:
            job.report("Working")
            self.started.set()
            job.stop.wait()
        return setting

    def _show(self, answer):
        self.shown.append(answer)


def test_in_colab_a_lab_changes_nothing_from_another_thread(monkeypatch, case):
    monkeypatch.setitem(sys.modules, "google.colab", ModuleType("colab"))
    threads, send = set(), ipywidgets.Widget.notify_change

    def watched(widget, change):
        threads.add(threading.current_thread())
        send(widget, change)

    monkeypatch.setattr(ipywidgets.Widget, "notify_change", watched)
    lab, saw = CuttingLab(TRAP), SawLab(case("saw-cycles-1"))
    before = lab._picture.view.value
    lab.kerf.value = 0.01
    assert lab.result.objective == 3  # with no waiting
    assert before != lab._picture.view.value and before.startswith("<img")
    saw._inputs[0].value = 1
    assert saw.result.problem.max_stack == 1 and saw._curves.view.value.startswith("<img")
    assert threads == {threading.current_thread()}
    monkeypatch.setenv("PAPERCUT_LABS", "live")
    assert picture(CuttingLab(TRAP))


def test_a_stale_answer_never_replaces_a_newer_one():
    lab = SlowLab()
    lab.setting.value = 1
    lab.started.wait()
    lab.setting.value = 2
    lab.wait()
    assert lab.shown == [0, 2]


def test_long_work_shows_a_stop_button_that_keeps_the_answer_so_far():
    lab = SlowLab()
    lab.setting.value = 1
    lab.started.wait()
    assert lab._stop.layout.display != "none"
    lab._stop.click()
    lab.wait()
    assert lab.shown == [0, 1] and lab._stop.layout.display == "none"


def test_a_result_shows_itself_with_names_as_text():
    shown = pl.solve(TRAP)._repr_mimebundle_()
    assert shown["text/plain"] == "Proved optimal: 2 bars, cost 2, waste 0.0%."
    words = list(ElementTree.fromstring(shown["image/svg+xml"]).itertext())
    assert "<b>$x$: 40" in words and shown["text/plain"] in words


def test_a_huge_plan_still_makes_a_small_chart():
    items = [pl.Item(length=n, demand=10**6) for n in [0.01, *range(501, 601)]]
    result = pl.solve(pl.CuttingStock(items=items, stock=[pl.Stock(length=1000)]))
    shown = result._repr_mimebundle_()["image/svg+xml"]
    assert len(shown) < 200_000 and " more<" in shown


def test_the_tardiness_lab_trades_bars_for_time(case):
    lab = TardinessLab(case("tardiness-1"))
    before = picture(lab)
    assert lab.result.objective == 226 and lab.result.totals["bars"] == 14
    lab.price.value = 0
    assert picture(lab) != before and lab.result.objective == 100
    lab.price.value, lab.grace.value = 100, lab.grace.min
    lab.plan.value = "earliest due date"
    assert picture(lab) and lab.result.method == "earliest-due-date"
    assert lab.result.objective > lab.results["the best"].objective > 226


def test_the_saw_lab_shows_a_baseline_that_runs_out_of_stock():
    stock = [pl.Stock(length=100, cost=4, available=3)]
    lab = SawLab(pl.SawCycles(items=TRAP.items, stock=stock, max_stack=1, cycle_cost=6))
    assert "cost 20" in says(lab)
    lab.stack.value = 5
    assert "cost 14" in says(lab) and "no plan" in str(picture(lab))
    lab.plan.value = "full cycles"
    assert "Full stacks need more bars" in says(lab) and picture(lab)


def test_the_modes_lab_follows_the_price_of_steel(case):
    lab = ModesLab(case("modes-1"))
    before = lab.result.plan.builds
    lab.prices[1].value = 200
    assert picture(lab) and lab.result.plan.builds != before
    assert lab.result.problem.stock[1].cost == 54


def test_the_sequencing_game_keeps_the_clock_and_knows_a_win():
    table = [[None, 1, 2], [9, None, 9], [9, 1, None]]
    game = SequencingGame(pl.Sequencing(products=["a", "<b>", "c"], changeover=table))
    assert "10 minutes lost" in says(game) and picture(game)
    game.move(2, 1)
    assert "3 minutes lost" in says(game) and "You match the solver" in says(game)
    twice = SequencingGame(game._problem.replace(lots={"a": 1, "<b>": 2}))
    twice.move(0, 1)
    assert "&lt;b&gt;&#x27; may not follow" in says(twice)


def test_the_subtour_lab_ends_at_the_bound_of_all_cuts():
    asked = []
    lab = SubtourLab(paper_table(), separation=lambda flows: asked.append(flows))
    assert "finds nothing more" in says(lab) and asked == [lab.result]
    lab.search.value = "any thin set"
    assert "Round 1 of" in says(lab) and picture(lab)
    lab.round.value = lab.round.max
    assert "bound is 425." in says(lab) and picture(lab)


def test_the_formulations_lab_grows():
    lab = FormulationsLab(paper_table())
    lab.products.value = 10
    assert "With 10 products" in says(lab) and picture(lab) and len(lab.result) == 3 * 8


def test_the_due_dates_lab_trades_changeovers_for_time():
    lab = DueDatesLab(sequencing.generate(products=5, due_dates=True))
    dear = lab.result.totals["changeover_cost"]
    lab.price.value = 0
    assert picture(lab) and lab.result.totals["changeover_cost"] < dear


def few_coils(case):
    plant = case("strips-b20p5-shop")
    return plant.replace(coils=[plant.coils[i] for i in (3, 5, 7, 11, 16)], orders=plant.orders[:3])


def test_the_rolling_lab_trades_steel_for_minutes_and_explains_a_bad_mill(case):
    lab = RollingLab(few_coils(case))
    lab.price.value = 0
    assert picture(lab)
    cheap = lab.result.totals
    lab.price.value = 60
    assert picture(lab) and lab.result.totals["rolling_minutes"] < cheap["rolling_minutes"]
    lab.narrowest.value = 600
    assert "at least its least" in says(lab) and lab.result is None


def test_the_tolerance_lab_names_the_order_that_is_impossible(case):
    lab = ToleranceLab(few_coils(case))
    assert picture(lab) and lab.result.status == "optimal"
    lab.tolerance.value = 1
    assert "no whole strips add up" in says(lab) and lab.result.status == "infeasible"


def test_the_mill_lab_shows_both_plans_or_the_minutes_that_lack():
    small = pl.read(Path(__file__).parents[1] / "saved" / "mill-result-1.json").problem
    lab = MillLab(small.replace(making_capacity=50))
    lab.setup.value = 0
    assert picture(lab) and lab.result.objective == 27 and "sequential plan" in says(lab)
    lab.capacity.value = 30
    assert "making lacks" in says(lab)


def test_the_workbench_reads_solves_keeps_and_recalls():
    lab = Workbench("name,length,qty\n<b>$x$,40,5\n", "length\n100\n", kerf=1)
    assert "Proved optimal: 3 bars" in says(lab) and picture(lab)
    lab.keep.click()
    lab.rules["max_pieces"].value = "1"
    assert "5 bars" in says(lab)
    lab.name.value = "<i>"
    lab.keep.click()
    assert lab.comparison().loc["bars"].to_dict() == {"Scenario 1": "3", "<i>": "5"}
    assert "&lt;i&gt;" in lab._comparison.value
    lab.order.text.value = "length;qty\n1,200;x\n"
    assert "two ways" in says(lab) and "row 2" in says(lab) and lab.file(".csv") is None
    lab.recall.value = "Scenario 1"
    assert "3 bars" in says(lab) and lab.rules["max_pieces"].value == ""
    assert b"<b>$x$" in lab.file(".csv").data

    lab.order.load(Upload("a.xlsx", as_xlsx({"a": [["length"], [1.125]], "b": [["length"], [9]]})))
    assert "1 bar" in says(lab) and lab.result.problem.items[0].length == 1.125
    lab.order.sheet.value = "b"
    assert says(lab) and lab.result.problem.items[0].length == 9


def test_a_curve_covers_its_slider_and_holds_the_true_values():
    lab = CuttingLab(TRAP)
    lab.copies.value = 3
    lab.wait()
    line = lab._curves.chart.hconcat[0].layer[1].data["values"]
    best = {row["x"]: row["y"] for row in line if row["line"] == "the best"}
    assert {lab.copies.min, 3, lab.copies.max} <= set(best)
    assert all(cost == 2 * copies for copies, cost in best.items())


def test_the_pricing_game_takes_only_what_pays_and_ends_at_the_lp():
    game = PricingGame(TRAP)
    assert game.result.value == pytest.approx(1 + 4 / 3) and picture(game)
    game.move(0, 0)
    game.give()
    assert "with 0 of your patterns" in says(game) and "no use for it" in says(game)
    for _ in range(3):
        game.move(1, 0)
    assert "The 30 does not fit" in says(game)
    game.give()
    assert game.result.value == pytest.approx(2) and "you have solved the LP" in says(game)


@pytest.mark.parametrize("seed", range(6))
def test_any_way_of_playing_the_branching_game_proves_the_optimum(case, seed):
    rng, order = random.Random(seed), case("cutting-above-the-bound")
    if seed:
        lengths = rng.sample(range(12, 50), 4)
        items = [pl.Item(length=length, demand=rng.randint(1, 5)) for length in lengths]
        order = TRAP.replace(items=items)
    game = BranchingGame({"order": order})
    while waiting := re.findall(r"Click|Peel", says(game)):
        arcs = re.findall(r'aria-label="(arc [^"]+)"', game._view.svg)
        if waiting == ["Peel"]:
            game.peel()
        elif node := re.search(r"open node of the tree: (\d+)", says(game)):
            game.click(f"node {node[1]}")
        else:
            game.click(rng.choice(arcs))
    assert "you have proved" in says(game) and len(game.result) == pl.solve(order).objective
    cut = Counter(length for bar in game.result for length in bar)
    assert cut >= Counter(item.length for item in order.items for _ in range(item.demand))
    assert max(map(sum, game.result)) <= order.stock[0].length


def test_the_rounding_lab_cuts_nothing_off_when_stacks_come_out_even():
    lab = RoundingLab(demand=18, tallest=7)
    assert lab.result == [0.25, 0.5, 0.75, 1, 1, 1, 1] and picture(lab)
    lab.demand.value = 21
    assert "cuts nothing off" in says(lab) and picture(lab)


def test_the_workbench_marks_faults_takes_answers_and_hands_on_its_rack():
    lab = Workbench("Length,Qty,Sets\n40,two,2\n30,1,3\n", "length,available\n100,2\n")
    grid = lab.order.grid
    assert 'role="alert"' in says(lab) and [None, 2] in grid.view["marks"]
    assert lab.keep.disabled and all(each.disabled for each in lab._downloads.values())
    grid.set_role(2, "times")
    assert "not &#x27;two&#x27;" in says(lab) and grid.view["marks"] == [[1, 1]]
    grid.edit(1, 1, "2")
    assert "enough to buy 1 ×" in says(lab) and grid.view["roles"][:3] == [
        "length",
        "quantity",
        "times",
    ]
    lab.rules["partial"].value = True
    assert "Not cut: " in says(lab)
    lab.keep.click()
    lab.stock.grid.paste(1, 0, "200\t2")
    lab.rules["min_leftover"].value = "20"
    assert "kept" in says(lab) and "leftover: " in str(picture(lab))
    lab.keep.click()
    assert lab.comparison().loc["pieces not cut"].tolist() == ["2", "0"]
    lab.restock.click()
    lab.wait()
    assert sum(bar.length * bar.available for bar in lab.result.problem.stock if bar.remnant) >= 140

    lab = Workbench("length\n40\n", "length,remnant\n100,no\n70,yes\n", min_leftover=20)
    lab.restock.click()
    lab.wait()
    assert [bar.length for bar in lab.result.problem.stock] == [100, 30]
