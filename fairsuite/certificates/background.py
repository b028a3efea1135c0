"""The solver at work in a thread, so that the prover need not wait for it."""

import threading
import time
from types import TracebackType

from fairsuite.certificates.attempt import Win
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.running.registry import Solver
from fairsuite.running.solve import available_cores, run_solver


class BackgroundSolver:
    """It works during a `with` block, and leaves one core to the prover."""

    def __init__(self, instance: Instance, solver: Solver, like: Run) -> None:
        self._stop, self.seconds = threading.Event(), 0.0
        self._error: Exception | None = None
        self.win: Win | None = None
        threads = max(available_cores() - 1, 1)
        self.run = Run(like.seconds_left, like.seed, threads, weights=instance.weights, stop=self._stop)
        self._thread = threading.Thread(target=self._solve, args=(instance, solver), daemon=True)

    def _solve(self, instance: Instance, solver: Solver) -> None:
        start = time.monotonic()
        try:
            run_solver(instance, self.run, solver, {})
        except Exception as error:
            self._error = error
        self.seconds, stats = time.monotonic() - start, self.run.stats
        color = instance.graph.colors.index(stats["bound_color"]) if "bound_color" in stats else None
        self.win = Win(stats.get("bound_by", ""), color, self.seconds)

    def wait(self, seconds: float) -> None:
        """Until the solver ends, at most. Any error of the solver's is raised here."""
        self._thread.join(seconds)
        if self._error is not None:
            raise self._error

    def __enter__(self) -> "BackgroundSolver":
        self._thread.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._stop.set()
        self._thread.join()
