import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pandas as pd
import psutil
import pytest
from distributed import Client

import papercut_lab as pl
from papercut_lab import charts
from papercut_lab.catalogue import FAMILIES
from papercut_lab.core.display import bundle

STUDY = {"seeds": [1, 2], "methods": [None, "first-fit-decreasing"], "progress": False}


def sweep(*arguments, **options):
    with ThreadPoolExecutor(1) as executor:
        return pl.sweep(*arguments, executor=executor, **options)


def test_a_row_for_each_run_and_a_failure_stops_nothing():
    runs = sweep("cutting", {"items": [0, 3]}, **STUDY)
    assert runs.status.tolist()[:5] == ["error"] * 4 + ["optimal"]
    assert "items: must be a whole number" in runs.error[0]
    assert runs.objective[6] == pl.solve(pl.cutting.generate(2, items=3)).objective
    assert (
        "svg" in bundle(charts.tradeoff_chart(runs, "bars", "objective", "items"))["image/svg+xml"]
    )
    assert "unknown method" in sweep("cutting", methods=["best"]).error[0]


def test_any_family_and_any_source():
    for kind in FAMILIES:
        assert sweep(kind, time_limit=0.2).error.tolist() == [""]
    runs = sweep(pl.example("cutting"), [{"kerf": 0}, {"kerf": 500}])
    assert runs.bars[0] < runs.bars[1]
    runs = sweep(lambda seed, bars: pl.leftovers.generate(seed, bars=bars, items=2), {"bars": [1]})
    assert {"bars", "plan_bars"} <= set(runs)


def test_an_interrupted_study_carries_on(tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    study, seen = STUDY | {"journal": tmp_path / "runs.jsonl"}, []
    with pytest.raises(KeyboardInterrupt):
        sweep("cutting", **study | {"progress": interrupt})
    with study["journal"].open("a") as file:
        file.write('\n["half a li')
    first = sweep("cutting", **study | {"progress": lambda *now: seen.append(now)})
    assert seen == [(1, 1)]
    pd.testing.assert_frame_equal(first, sweep("cutting", **study))
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(pl.InputError, match="not a journal"):
        sweep("cutting", journal=tmp_path / "notes")


def die_on_two_items(result):
    return os._exit(1) if len(result.problem.items) == 2 else {"worker": os.getpid()}


def test_local_processes_outlive_one_that_dies():
    runs = pl.sweep("cutting", {"items": [2, 3, 4]}, measure=die_on_two_items)
    assert runs.status.tolist() == ["error", "optimal", "optimal"]
    assert os.getpid() not in runs.worker.tolist()


def test_a_dask_cluster_finishes_the_study_though_a_worker_is_killed(tmp_path):
    def hold_one_run(result):
        """The first run to get here says in which process it is, and stays there."""
        with suppress(FileExistsError):
            (tmp_path / "held").mkdir()
            (tmp_path / "held" / str(os.getpid())).touch()
            threading.Event().wait()
        return {}

    def kill_it(done, total):
        if done == 1:
            (held,) = (tmp_path / "held").iterdir()
            psutil.Process(int(held.name)).kill()

    study = STUDY | {"measure": hold_one_run, "progress": kill_it}
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        runs = pl.sweep("cutting", {"items": [3, 5]}, executor=client.get_executor(), **study)
    local = sweep("cutting", {"items": [3, 5]}, **STUDY)
    pd.testing.assert_frame_equal(runs.drop(columns="seconds"), local.drop(columns="seconds"))


def never_ends(result):
    return {} if len(result.problem.items) == 2 else threading.Event().wait()


def interrupt(*_):
    raise KeyboardInterrupt


def test_ctrl_c_waits_for_no_run():
    with pytest.raises(KeyboardInterrupt):
        pl.sweep("cutting", {"items": [2, 3, 4, 5]}, measure=never_ends, progress=interrupt)
    hard = [{"items": 1, "most": 1}, {"items": 60}, {"items": 61}]
    with pytest.raises(KeyboardInterrupt):
        sweep("tardiness", hard, time_limit=10**6, progress=interrupt)
