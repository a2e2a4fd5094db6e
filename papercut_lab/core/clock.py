"""The time limit and the stop signal of one solve."""

import copy
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np

TOO_FINE = "Floating point can take the proof no further. Rounder numbers may help."


class Stopped(Exception):
    """Unwinds a solve whose time is up. What it had found has already been reported."""


class Declined(Stopped):
    """Ends a method that does not apply, or cannot cope with the size. The message says why."""


class Clock:
    """Tells long loops when to give up. Any thread may call `stop`."""

    def __init__(self, seconds: float = math.inf) -> None:
        self._started = time.perf_counter()
        self._seconds = seconds
        self.flag = np.zeros(1, np.bool_)  # an array, so that compiled kernels can watch it
        self._lock = threading.Lock()
        self._interrupts: list[Callable[[], None]] = []

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        return 0.0 if self.flag[0] else max(0.0, self._seconds - self.elapsed)

    def part(self, share: float) -> "Clock":
        """A clock with a share of the time left, which also stops when this one does."""
        part = copy.copy(self)
        part._seconds = self.elapsed + share * self.left
        return part

    def stop(self) -> None:
        self.flag[0] = True
        with self._lock, suppress(Exception):  # SCIP refuses an interrupt between two stages
            for interrupt in self._interrupts:
                interrupt()

    @contextmanager
    def on_stop(self, interrupt: Callable[[], None]) -> Iterator[None]:
        """Have `stop` call `interrupt` while the block runs, and never afterwards."""
        self._interrupts.append(interrupt)
        try:
            yield
        finally:
            with self._lock:
                self._interrupts.remove(interrupt)

    def check(self) -> None:
        if self.left == 0:
            raise Stopped
