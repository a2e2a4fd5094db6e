"""Keeping errors from getting lost inside SCIP, which prints them and carries on."""

from collections.abc import Callable
from typing import Any

from pyscipopt import SCIP_RESULT, Model

from ..core.clock import Stopped
from ..engine.scip import interrupt

Answer = dict[str, Any]


class Guard:
    """Runs the callbacks of one solve. The first error stops SCIP and is kept for afterwards."""

    def __init__(self) -> None:
        self.tripped, self.reason = False, ""
        self._failure: BaseException | None = None

    def run(self, model: Model, callback: Callable[[], Answer | None]) -> Answer:
        try:
            return callback() or {}
        except Stopped as stop:
            self.reason = self.reason or str(stop)
        except BaseException as failure:
            self._failure = self._failure or failure
        self.tripped = True
        interrupt(model)
        return {"result": SCIP_RESULT.DIDNOTRUN}  # success would claim that the work was done

    def reraise(self) -> None:
        if self._failure:
            raise self._failure
