"""Running a sweep's jobs on an executor, or in processes of our own."""

import multiprocessing
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, as_completed
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from ..core.cores import usable_cores

Row = dict[str, Any]


class Job(NamedTuple):
    key: str
    work: Callable[[], Row]


Outcomes = Generator[tuple[Job, Row | BaseException], None, None]


def on_executor(executor: Executor, jobs: list[Job]) -> Outcomes:
    futures = {}
    try:
        for job in jobs:
            try:
                futures[executor.submit(job.work)] = job
            except BrokenExecutor as error:
                yield job, error
        for future in as_completed(futures):
            yield futures[future], future.exception() or future.result()
    finally:
        for future in futures:
            future.cancel()


def locally(jobs: list[Job]) -> Outcomes:
    """A process that dies breaks its whole pool. The runs it may have held are then tried alone."""
    cores = usable_cores()
    batches = [jobs] if jobs else []
    while batches:
        batch, broken = batches.pop(0), set()
        with _pool(min(cores, len(batch))) as pool, closing(on_executor(pool, batch)) as outcomes:
            for job, outcome in outcomes:
                if isinstance(outcome, BrokenExecutor) and len(batch) > 1:
                    broken.add(job.key)
                else:
                    yield job, outcome
        again = [job for job in batch if job.key in broken]
        batches += filter(None, [*([job] for job in again[:cores]), again[cores:]])


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    """If the sweep is cut short, its processes are ended, and not waited for."""
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        try:
            yield pool
        except BaseException:
            for process in list(pool._processes.values()):  # public only from Python 3.14
                process.terminate()
            raise
