"""Each solution passes, an untouched exercise says so, and typical mistakes are explained."""

import math
import random
import runpy
from xml.etree import ElementTree

import nbformat
import numpy as np
import pyscipopt
import pytest
from pyscipopt import SCIP_RESULT

import papercut_lab as pl
from papercut_lab.course import borrow, check_answer, hint, record_tree
from papercut_lab.course.exercises import NO_SOLUTIONS, exercises, solution_source
from papercut_lab.course.handout import lessons


def solutions(name):
    return runpy.run_path(str(exercises()[name].file))


@pytest.mark.parametrize("name", exercises())
def test_the_solution_passes(name):
    for seed in 1, 2:  # seed 0 is tried in the notebooks
        feedback = check_answer(name, solutions(name)[name], seed=seed)
        assert feedback, feedback


def test_every_exercise_is_in_its_lesson_and_starts_untouched():
    asked = []

    def check(name, answer):
        asked.append((name, check_answer(name, answer).outcome))

    for lesson in lessons():
        before, names = len(asked), vars(pyscipopt) | {"check_answer": check, "__name__": "page"}
        for cell in nbformat.read(lesson, 4).cells:
            if "exercise" in cell.metadata.get("tags", []):
                exec(cell.source, names)
        assert len(asked) - before >= 4
    assert asked == [(name, "untouched") for name in exercises()]


# Each mistake is an edit to the solution: (exercise, right, wrong, what the learner is told).
MISTAKES = [
    (
        "subset_row",
        "pattern[i] for i in three) // 2",
        "pattern[i] // 2 for i in three)",
        "Pairs: 1",
    ),
    ("tolled_worth", "// 2)", ">= 2)", "pays 0.5"),
    ("best_tolled", "odd & own", "own", "After tolls it is worth"),
    ("most_broken", "1 + 1e-6", "0", "No three pieces make more"),
    ("cut_marks", "(at + length)", "(at + length + kerf)", "A kerf comes after each mark"),
    ("decimal_mark", ' or before == "0"', "", "a lone 0"),
    ("limited_value", "range(most)", "range(bar)", "within the rule is [2]"),
    ("bundle_cost", '"I", obj=price', '"C", obj=price', "costs 6. Its bundles: 1"),
    ("bars_used", "cut.times", "1", "This plan takes"),
    ("fits", "(len(pieces) - 1)", "len(pieces)", "Kerfs between the pieces: 0"),
    ("fits", "return", "_ =", "Is a `return` missing?"),
    ("better_bound", "> bar", ">= bar", "no lower bound: 2 bars are enough"),
    ("better_bound", "max(material, loners)", "material", "3 pieces of which no two share"),
    ("better_bound", "2 * length > bar", "length > 50", "3 pieces of which no two share"),
    ("cheapest_plan", ">= demand", "== demand", "cheapest_plan([(2,)], [10], [3])"),
    ("bars_at_least", "/ best_worth", "/ max(1, best_worth)", "no bar carries more"),
    ("RoundUp", "if kept", "if True", "that is no FOUNDSOL"),
    ("greedy_trap", "40, 40", "70, 70", "and so does the best"),
    ("cheapest_plan", "obj=cost", "obj=1", "it can be done for 8"),
    ("reduced_cost", "1 - sum", "sum", "The bar costs 1"),
    ("bars_at_least", "/ best_worth", "* best_worth", "no bar carries more"),
    ("best_pattern", "min(limits[i], capacity // length)", "9", "the limit is 2"),
    ("best_pattern", "end <= capacity", "end <= capacity + 2", "is 11 long; the bar is 10"),
    ("best_pattern", "end <= capacity", "end < capacity", "but [2] is worth 2"),
    ("best_pattern", "best.items()", "best", "raised TypeError"),
    ("best_short_pattern", "<= most", "<= 99", "the shear allows 2"),
    ("can_prune", " - 1e-6", "", "rounding noise"),
    ("can_prune", "math.ceil(lp_value - 1e-6)", "lp_value", "is 4 bars"),
    ("arc_flows", "+= use", "= use", "The flow on the arc (40, 0) is 0.75"),
    (
        "most_fractional",
        "abs(flows[flow] - round(flows[flow]))",
        "flows[flow] % 1",
        "0.6 is further",
    ),
    ("offcut_kind", "<= max_loss", "< max_loss", "It is 'loss'"),
    ("non_dominated", "loss < kept", "loss <= kept", "(2, 50) is dominated by (1, 50)"),
    ("best_in_window", "max(low, 1)", "1", "ends at 4, outside 9 to 10"),
    ("best_in_window", "max(low, 1)", "low", "at least one piece"),
    ("least_loss", "== demand", ">= demand", "the order is exactly"),
    ("least_loss", "n >= min_leftover", "n > min_leftover", "leftovers."),
    ("least_loss", "n < min_leftover", "n <= min_leftover", "is possible"),
    ("best_in_window", "end <= high", "end < high", "ends in the window"),
    ("least_loss", "<= most", "<= 99", "That makes 3 leftovers"),
    ("lateness_cost", "max(0, end - due)", "(end - due)", "finish at [2]: that costs 0"),
    ("lateness_cost", "+= sum(bar)", "+= 1", "finish at [3]"),
    ("timed_reduced_cost", "sum(mu[k:])", "mu[k]", "in this batch cost 3 each"),
    ("best_sequence", "itertools.permutations(range(len(dues)))", "[np.argsort(dues)]", "costs 3"),
    ("fewest_bars_on_time", "times in so_far) <= due", "times in so_far) <= 99", "answer is -1"),
    ("saw_cost", "stroke * sum(p)", "stroke * k * sum(p)", "strokes: 2"),
    ("one_item_cost", "range(1, fit + 1)", "[fit]", "The least cost is 150"),
    ("rounding_row", "min(k, r) / r", "k / tallest", "meet the demand, but count 1.5"),
    ("rounding_row", "min(k, r) / r", "1", "height 1 need count only 0.5"),
    ("cost_with_little_surplus", "+ spare", "+ 99", "With at most 0 over"),
    ("pieces_needed", "total + count * n", "total + n", "The products take [6]"),
    ("mode_reduced_cost", "min(", "max(", "the product's dual is 3"),
    ("mixing_pays", "[40, 40]", "[45, 45]", "No mix takes fewer"),
    ("bars_with_one_mode", 'vtype="B"', 'vtype="C"', "which takes 3 bars"),
    ("changeover_minutes", "minutes[a][b]", "minutes[b][a]", "from the row to the column"),
    ("loops", "while lot not in loop", "while len(loop) < 2", "The loops are"),
    ("separate", "< 1 - 1e-6", "< 1e-6", "connected, but"),
    ("separate", "len(lots) // 2 + 1", "min(4, len(lots))", "only 0.95 leaves"),
    ("separate", "< 1 - 1e-6", "<= 1", "which is enough"),
    ("least_with_rule", "place[first] + 1 <= place[then]", "place[first] >= 0", "with the rule"),
    ("strips_needed", "math.ceil", "round", "so it takes 2"),
    ("sub_coils_needed", "+ 2 * trim", "", "the fewest is 2"),
    ("best_coil_value", "value - rolling", "value", "after their rolling"),
    ("cost_within_minutes", "<= limit", "<= 99", "the least cost is 20"),
    ("lot_cost", "setup * (x > 0)", "setup", "The stocks at the periods' ends"),
    ("sheeting_reduced_cost", "+ reel_price", "- reel_price", "It pays for its waste"),
    ("two_stage_value", "trimming and w < strip", "w < strip", "Strips of widths"),
    ("shared_machine_cost", "x + setup_time * z", "x", "With the set-ups' time"),
    ("RoundUp", "math.ceil", "math.floor", "SCIP was given no valid plan"),
    ("RoundUp", "SCIP_RESULT.FOUNDSOL", "SCIP_RESULT.DIDNOTFIND", "should be FOUNDSOL"),
    ("RoundUp", "uses()", "used()", "raised AttributeError"),
    ("MyBranching", "math.ceil(value)", "math.floor(value)", "rounded down in one"),
    ("MyBranching", '{"result": SCIP_RESULT.BRANCHED}', "True", "SCIP expects"),
    ("cheapest_lp", "> cost + 1e-6", "> cost + 99", "all patterns costs 5"),
    (
        "cheapest_lp",
        "for bar, cost in stock",
        "for bar, cost in stock[:1]",
        "all patterns costs 125",
    ),
    ("front_pattern", "-mu if", "0 if", "that of [2] is 8"),
    ("front_pattern", "price + length for", "price for", "that of [0, 1, 2] is -1"),
    ("best_in_time", "sum(mu[k:])", "mu[k]", "in batch 1 is worth 14"),
    ("best_in_time", "[0] * k + demands[k:]", "demands", "no item before item 1"),
    ("best_cycle", "range(1, tallest + 1)", "[tallest]", "at height 1 has -30"),
    ("modes_lp", "<= 1 + 1e-6", "<= 99", "takes 1.5 bars"),
    ("thin_set", "sent < 1 - 1e-6", "sent < 1e-6", "only 0.5 leaves {0, 1}"),
    ("thin_set", "for sink in sinks", "for sink in sinks[:1]", "But 0 leaves {0, 1}"),
    ("thin_set", "room[j][i] = room[j].get(i, 0) + amount", "pass", "the reverse arcs"),
    ("best_cycle", "[bar // length for length in lengths]", "demands", "(5,) at height 1"),
    ("cheapest_lp", "> cost + 1e-6", "> 1 + 1e-6", "it has priced 200 times"),
    ("NoSubtours", "self.flows(solution)", "self.flows(None)", "should be FEASIBLE"),
    ("NoSubtours", "(leaving) >= 1", "(leaving) >= 2", "Does every tour keep"),
    (
        "NoSubtours",
        "self.cut() else SCIP_RESULT.FEASIBLE",
        "0 else SCIP_RESULT.FEASIBLE",
        "be CONSADDED",
    ),
    ("cheapest_reel", "price + waste_cost * w * n", "price", "are {7: 7}"),
    ("mixture", "weight * point[k]", "point[k]", "counts by its weight"),
    ("hull_bound", "own) == 1", "own) <= 1", "exactly 1, the LP costs 4.75"),
    ("lagrangian_bound", "worth(needs) + ", "", "The needs are worth 4"),
    ("gains_nothing", "all(", "any(", "[2.0, 3.33]"),
    ("decompose", " - model.getDualsolLinear(one)", "", "it has priced 200 times"),
    ("deepest_cut", "1 + 1e-6", "1", "The patterns are worth"),
    ("smoothed_pattern", "in weights:", "in weights[:1]:", "The answer is"),
    (
        "smoothed_pattern",
        "n * price for n, price in zip(pattern, prices)",
        "n * (weight * c + (1 - weight) * p) for n, c, p in zip(pattern, centre, prices)",
        "It priced at",
    ),
    ("boxed_prices", "max(0, c - width)", "c - width", "π ≥ 0 allow"),
    ("split_columns", "<= lengths[i]", "< lengths[i]", "(-1, 1, 1), once"),
    ("calm_lp", "in 0.8, 0:", "in [0.8]:", "The LP"),
    ("calm_lp", "[(i, -1), (i + 1, 1)]", "[(i, 1), (i + 1, -1)]", "The LP over all patterns"),
    ("find_blocks", "row not in linking", "row in linking", "The blocks are"),
    ("price_saw", "state[1] <= most", "True", "That is 3 jobs"),
    ("delivery_cost", "or len(routes) > vans", "", "four vans"),
    ("fire_furnace", "-hours[b]", "hours[b]", "The best takes 7 hours"),
    # The classic slips of a branch-and-price, by stage.
    ("new_master", ", modifiable=True", "", "Are they modifiable?"),
    ("new_master", "model.setObjIntegral()", "", "call setObjIntegral"),
    ("new_master", "model.disablePropagation()", "", "Propagation is still on"),
    ("new_master", "== 1", ">= 1", "exactly one bar"),
    ("BinPricer", "self.model.getTransformedCons(row)", "row", "the original's rows"),
    ("BinPricer", 'vtype="I"', 'vtype="B"', "an upper bound of 1"),
    ("BinPricer", 'vtype="I"', 'vtype="I", ub=1', "an upper bound of 1"),
    ("BinPricer", 'vtype="I"', 'vtype="C"', "never ask you to branch"),
    ("BinPricer", "> cost + 1e-6", ">= cost - 1e-6", "SCIP asks for ever"),
    ("BinPricer", "> cost + 1e-6", "> 1 + 1e-6", "given a cost of 0"),
    ("BinPricer", "obj=1", "obj=cost", "obj is 1"),
    ("BinPricer", "self.columns[pattern] = x", "", "not in self.columns"),
    ("FarkasPricer", "def pricerfarkas", "def unused", "it has no pricerfarkas"),
    (
        "FarkasPricer",
        "return self",
        'return {"result": SCIP_RESULT.SUCCESS} or self',
        "no plan exists",
    ),
    ("FarkasPricer", "cost=0", "cost=1", "a bar costs 0"),
    ("FarkasPricer", "getDualfarkasLinear", "getDualsolLinear", "Farkas prices"),
    ("fractional_pair", "+= use", "= use", "Add up all the patterns"),
    ("fractional_pair", "1e-6 < share < 1 - 1e-6", "0 < share < 1", "but for noise"),
    ("PairBranching", "[*above, ", "[", "all of its parent's"),
    ("PairBranching", "True, False", "[True]", "made 1 children"),
    ("KeepDecisions", "self.model.chgVarUb(x, 0)", "pass", "is still alive, against"),
    ("KeepDecisions", "self.model.catchEvent(", "(", "is still alive, against"),
    ("KeepDecisions", "(1 if together else 2)", "(9 if together else 2)", "together'"),
    ("KeepDecisions", "held == (1", "held <= (1", "though it keeps them all"),
    ("KeepDecisions", "chgVarUb(", "chgVarUbGlobal(", "for its own node only"),
    ("PairPricer", "if not decisions", "if True", "would have achieved nothing"),
    ("PairPricer", "in decisions:", "in decisions[-1:]:", "breaks '"),
    ("PairPricer", "a[i] == a[j]", "a[i] <= a[j]", "together'"),
    ("PairPricer", "a[i] == a[j]", "a[i] + a[j] == 2", "is worth"),
    ("pack", "priority=1_000_000", "priority=0", "SCIP branched on a column"),
    ("pack", "model.includeEventhdlr(KeepDecisions", "(KeepDecisions", "is still alive"),
    ("pack", "= PairPricer(", "= FarkasPricer(", "would have achieved nothing"),
]


@pytest.mark.parametrize(("name", "right", "wrong", "told"), MISTAKES)
def test_a_typical_mistake_is_explained(name, right, wrong, told):
    source, names = solution_source(name), solutions(name) | {"np": np}
    assert right in source
    exec(source.replace(right, wrong), names)
    feedback = check_answer(name, names[name])
    assert feedback.outcome == "wrong" and told in feedback.text


@pytest.mark.parametrize(
    ("name", "ours", "theirs"),
    [("MyBranching", "math.", "np."), ("greedy_trap", "= [", "= np.ones(6) * [")],
)
def test_answers_may_use_numpy(name, ours, theirs):
    names = solutions(name) | {"np": np}
    exec(solution_source(name).replace(ours, theirs), names)
    assert check_answer(name, names[name])


def test_every_exercise_has_a_mistake_on_file():
    assert {name for name, *_ in MISTAKES} == set(exercises())


def test_hints_come_one_at_a_time_and_then_the_solution(capsys):
    shown = []
    for _ in range(3):
        hint("can_prune")
        shown.append(capsys.readouterr().out)
    assert shown[0].startswith("Hint 1 of 2") and shown[1].startswith("Hint 2 of 2")
    assert "def can_prune" in shown[2] and "def " not in shown[0] + shown[1]


def test_in_a_notebook_each_hint_folds_round_the_next(monkeypatch):
    def folds():
        page = ElementTree.fromstring(check_answer("can_prune", None)._repr_html_())
        assert not any("open" in fold.attrib for fold in page.iter("details"))
        return [page.findtext("details/" * depth + "summary") for depth in (1, 2, 3)]

    assert folds() == folds() == ["Hint 1 of 2", "Hint 2 of 2", "One solution"]
    monkeypatch.setenv(NO_SOLUTIONS, "1")
    assert folds() == ["Hint 1 of 2", "Hint 2 of 2", None]


def test_no_saved_lesson_holds_a_solution():
    assert not any("One solution" in lesson.read_text("utf-8") for lesson in lessons())


def test_an_error_shows_the_learners_own_line():
    def fits(pieces, bar, kerf):
        return math.fsum(pieces) + pieces[99] <= bar

    assert check_answer("fits", fits).text.endswith("return math.fsum(pieces) + pieces[99] <= bar")


def test_a_borrowed_stage_earns_no_mark_and_builds_on_what_has_passed():
    own = solutions("BinPricer")["BinPricer"]
    assert check_answer("BinPricer", own)
    ours = borrow("FarkasPricer")
    assert ours.__base__ is own and check_answer("FarkasPricer", ours).outcome == "untouched"
    check_answer("BinPricer", None)
    assert borrow("FarkasPricer").__base__ is not own


def test_an_answer_that_needs_an_earlier_one_says_so():
    names = solutions("cheapest_reel")
    exec("def two_stage_value(*given): raise NotImplementedError", names)
    exec(solution_source("cheapest_reel"), names)
    assert "It needs two_stage_value" in check_answer("cheapest_reel", names["cheapest_reel"]).text


def test_the_solver_of_lesson_13_agrees_with_the_library_and_its_tree_is_recorded():
    for seed in range(25):
        rng, traces = random.Random(seed), []
        sizes = [rng.randint(15, 60) for _ in range(rng.randint(1, 14))]

        def watch(model, _, traces=traces):
            traces.append((record_tree(model, str), model))

        plan = solutions("pack")["pack"](sizes, 100, watch)
        items = [pl.Item(length=size, demand=1) for size in sizes]
        best = pl.solve(pl.CuttingStock(items=items, stock=[pl.Stock(length=100, cost=1)]))
        ((trace, model),) = traces
        whole = [node.lp for node in trace.nodes.values() if node.outcome == "whole"]
        assert len(plan) == best.objective == pytest.approx(min(whole))
        assert len(trace.visits) == model.getNNodes()


def test_the_learners_code_runs_inside_the_real_solver(case):
    plugins, calls = solutions("MyBranching"), []

    class Counted(plugins["MyBranching"]):
        def branchexeclp(self, allowaddcons):
            calls.append(super().branchexeclp(allowaddcons)["result"])
            return {"result": calls[-1]}

    result = pl.solve(
        case("cutting-above-the-bound"),
        heuristics=False,
        pricing=solutions("best_pattern")["best_pattern"],
        on_model=lambda model, p: model.includeBranchrule(Counted(p), "mine", "", 2**21, -1, 1),
    )
    assert result.status == "optimal" and math.isclose(result.objective, 4)
    assert SCIP_RESULT.BRANCHED in calls
