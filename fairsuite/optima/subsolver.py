"""Many calls of `solve` under one time limit."""

import math
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from fairsuite.model.costs import Costs
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import StopEvent, Stopped
from fairsuite.running.keywords import SolverName
from fairsuite.running.registry import SOLVERS, find_solver
from fairsuite.running.settings import new_run
from fairsuite.running.solve import solve, until_stopped

T = TypeVar("T")


class _Enough:
    """Stops one solve: once its question is answered, or at the caller's own event."""

    def __init__(self, stop: StopEvent | None) -> None:
        self._stop = stop
        self.answered = False

    def is_set(self) -> bool:
        return self.answered or (self._stop is not None and self._stop.is_set())


class Subsolver:
    """`instance` is the caller's, with numbers for names and weights for costs; ask about copies of it.

    `stopped` is "interrupt", "stop" or "memory" once that has ended the work, and no solve is started then.
    """

    def __init__(
        self,
        instance: Instance,
        solver: str,
        time_limit: float | None,
        seed: int,
        threads: int | None,
        stop: StopEvent | None = None,
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
        self._solver = find_solver(solver)
        self._solver.check(instance, {})
        self._run = new_run(instance, time_limit, seed, threads, stop=stop)
        costs = None if instance.weights is None else Costs(instance.weights)
        self.instance = instance.replace(graph=instance.graph.anonymous(), costs=costs)
        self.name = solver
        self.stopped: str | None = None
        self.stats: dict[str, Any] = {"solves": 0}
        self.allot(1)

    @property
    def seconds_left(self) -> float:
        """The seconds left for all the work; infinite without a limit."""
        return self._run.seconds_left

    def allot(self, part: float, solves: int = 1) -> None:
        """The next solves get this part of the time left, and each at most 1/`solves` of that."""
        seconds = part * self.seconds_left
        self._stage_ends = time.monotonic() + seconds
        self._seconds_each = seconds / solves

    def reserve(self, seconds: float) -> None:
        """Keep so much of the time limit for what follows the solves."""
        self._run.deadline -= seconds
        self.allot(1)

    def has_time(self) -> bool:
        """Whether the present stage may go on."""
        return not self._is_stopped() and time.monotonic() < self._stage_ends

    def check(self) -> None:
        """Raise `Stopped` once all the work must end, and not only the present stage."""
        if self._is_stopped() or not self.seconds_left:
            raise Stopped

    def _is_stopped(self) -> bool:
        if not self.stopped and self._run.stop is not None and self._run.stop.is_set():
            self.stopped = "stop"
        return self.stopped is not None

    def until_stopped(self, work: Callable[[], None]) -> None:
        """Call `work`, and take Ctrl-C between its solves as it is taken during one."""
        reason = until_stopped(work)
        self.stopped = reason if reason == "interrupt" else self.stopped or reason

    def finish(self, work: Callable[[], T]) -> T:
        """Call `work`, which sums up what is known. A first Ctrl-C loses none of that; a second one does."""
        try:
            return work()
        except KeyboardInterrupt:
            if self.stopped == "interrupt":
                raise
            self.stopped = "interrupt"
            return work()

    def report(self, final: bool) -> dict[str, Any]:
        """The counters, and why the work ended if that was early."""
        early = not final or self.stopped == "interrupt"
        return self.stats | ({"stopped": self.stopped or "time limit"} if early else {})

    def minimize(
        self,
        instance: Instance,
        start: Iterable[int] | None = None,
        enough: float = -1,
        cutoff: float = math.inf,
    ) -> tuple[float, tuple[int, ...] | None]:
        """A lower bound on the value, which is infinite if there is no solution, and the best one found.

        The search ends at a value of at most `enough`, and at a bound above `cutoff`.
        """
        if not self.has_time():
            return 0, None
        done = _Enough(self._run.stop)

        def hear(bound: int | None, best: int | None) -> None:
            if (best is not None and best <= enough) or (bound is not None and bound > cutoff):
                done.answered = True

        solver = self.name
        if self._solver.lacks(instance):
            solver = next((name for name, other in SOLVERS.items() if not other.lacks(instance)), solver)
            self.stats["solver for costs and pins"] = solver
        self.stats["solves"] += 1
        seconds = max(0.0, min(self._seconds_each, self._stage_ends - time.monotonic()))
        result = solve(
            instance,
            cast("SolverName", solver),
            time_limit=None if seconds == math.inf else seconds,
            seed=self._run.seed,
            threads=self._run.threads,
            on_progress=hear,
            stop=done,
            start=start,
        )
        if result.stats.get("stopped") in ("interrupt", "memory"):
            self.stopped = result.stats["stopped"]
        self._is_stopped()
        bound = math.inf if result.status == Status.INFEASIBLE else int(result.lower_bound or 0)
        return bound, cast("tuple[int, ...] | None", result.solution)
