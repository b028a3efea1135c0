"""The solver at work in a thread, so that the prover need not wait for it."""

import threading
import time
from types import TracebackType

from fairsuite.certificates.attempt import Win
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.running.conclusion import is_final
from fairsuite.running.registry import Solver
from fairsuite.running.settings import available_cores, new_run
from fairsuite.running.solve import run_solver


class BackgroundSolver:
    """The solver works during a `with` block, and leaves one core to the prover.

    Its own `run` has the seed, the limits and the first witness of the run `like`.
    """

    def __init__(self, instance: Instance, solver: Solver, like: Run) -> None:
        self.seconds = 0.0
        self.win: Win | None = None
        self._like = like
        self._is_over = False
        self._error: BaseException | None = None
        self.run = new_run(instance, None, like.seed, max(available_cores() - 1, 1), stop=self)
        self.run.deadline = like.deadline
        if like.witness is not None:
            self.run.offer(like.witness)
        self._thread = threading.Thread(target=self._solve, args=(instance, solver), daemon=True)

    def is_set(self) -> bool:
        """Whether the solver should stop. This makes the object the stop event of its own run."""
        return self._is_over or self._like.stop_reason == "stop"

    def _solve(self, instance: Instance, solver: Solver) -> None:
        start = time.monotonic()
        try:
            if run_solver(instance, self.run, solver, {}) == "interrupt":
                self._error = KeyboardInterrupt()
        except Exception as error:
            self._error = error
        self.seconds = time.monotonic() - start
        stats = self.run.stats
        color = instance.graph.colors.index(stats["bound_color"]) if "bound_color" in stats else None
        technique = stats.get("bound_by", "") if is_final(instance, self.run) else ""
        self.win = Win(technique, color, self.seconds)

    def wait(self, seconds: float) -> None:
        """Wait until the solver ends, at most. Any error of the solver's is raised here."""
        if self._thread.is_alive():
            self._thread.join(seconds)
        if self._error is not None:
            error = self._error
            self._error = None
            raise error

    def __enter__(self) -> "BackgroundSolver":
        try:
            self._thread.start()
        except RuntimeError:  # the system allows no more threads, so the prover waits after all
            self._thread.run()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._is_over = True
        if self._thread.is_alive():
            self._thread.join()
