"""Time limits, progress and interruption."""

import random
import threading

import pytest

import papercut_lab as pl
from papercut_lab.cutting.cheapest import METHODS


def hard_problem():
    rng = random.Random(0)
    items = [pl.Item(length=rng.randint(20_000, 350_000) / 100, demand=7) for _ in range(1500)]
    return pl.CuttingStock(items=items, stock=[pl.Stock(length=6000, cost=1)], kerf=3)


def assert_stopped_with_a_plan(result, why):
    assert result.status == "feasible" and why in result.message
    assert pl.check(result.problem, result.plan).cost == result.objective > result.bound


def test_ctrl_c_keeps_the_best_plan():
    def progress(now):
        if now.objective:
            raise KeyboardInterrupt

    assert_stopped_with_a_plan(pl.solve(hard_problem(), progress=progress), "interrupted")


def test_a_stop_event_keeps_the_best_plan():
    stop = threading.Event()
    result = pl.solve(hard_problem(), stop=stop, progress=lambda now: now.objective and stop.set())
    assert_stopped_with_a_plan(result, "interrupted")


@pytest.mark.parametrize("method", METHODS)
def test_no_time_at_all_claims_nothing_false(case, method):
    result = pl.solve(case("cutting-three-prices"), method=method, time_limit=0)
    assert result.status in ("feasible", "unknown")
    assert result.bound is None or result.bound <= 10718528


@pytest.mark.parametrize("calls", range(1, 60, 3))
def test_a_stop_in_the_middle_of_pricing_proves_nothing_false(case, calls):
    """An LP whose pricing was cut short is no bound, and an infeasible one is no proof."""
    count = iter(range(calls, -(10**6), -1))
    pricers = []

    def pricing(*_):
        if next(count) == 1:
            pricers[0].pricing.clock.stop()

    result = pl.solve(
        case("cutting-three-prices"),
        heuristics=False,
        pricing=pricing,
        on_model=lambda model, pricer: pricers.append(pricer),
    )
    assert result.status != "infeasible" and result.bound <= 10718528


def test_progress_comes_in_the_callers_thread_and_ends_with_the_result(case):
    seen = []
    problem = case("cutting-three-prices")
    result = pl.solve(problem, progress=lambda now: seen.append((now, threading.current_thread())))
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert (seen[-1][0].objective, seen[-1][0].gap) == (result.objective, 0)


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"method": "arcflow"}, "Did you mean 'arc-flow'"),
        ({"timelimit": 3}, "Did you mean 'time_limit'"),
        ({"method": "arc-flow", "pricing": print}, "arc-flow: unknown option 'pricing'"),
        ({"time_limit": -1}, "0 or more seconds"),
        ({"time_limit": float("nan")}, "0 or more seconds"),
    ],
)
def test_bad_options(options, text):
    with pytest.raises(pl.InputError, match=text):
        pl.solve(pl.example("cutting"), **options)
