"""Many calls of `solve` under one time limit."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any, cast

from fairsuite.model.costs import Costs
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.running.registry import SOLVERS, find_solver
from fairsuite.running.solve import new_run, solve, until_stopped


class Subsolver:
    """`instance` is the caller's, with numbers for names and weights for costs; ask about copies of it.

    `stopped` is "interrupt" or "memory" once that has ended a solve, and no further one is started then.
    """

    def __init__(
        self, instance: Instance, solver: str, time_limit: float | None, seed: int, threads: int | None
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
        self._solver = find_solver(solver)
        self._solver.check(instance, {})
        self._run = new_run(instance, time_limit, seed, threads)
        costs = None if instance.weights is None else Costs(instance.weights)
        self.instance = instance.replace(graph=instance.graph.anonymous(), costs=costs)
        self.name = solver
        self.stopped: str | None = None
        self.stats: dict[str, Any] = {"solves": 0}
        self.allot(1)

    def allot(self, part: float, solves: int = 1) -> None:
        """The next solves get this part of the time left, and each at most 1/`solves` of that."""
        seconds = part * self._run.seconds_left
        self._stage_ends, self._seconds_each = time.monotonic() + seconds, seconds / solves

    def reserve(self, seconds: float) -> None:
        """Keep so much of the time limit for what follows the solves."""
        self._run.deadline -= seconds
        self.allot(1)

    def has_time(self) -> bool:
        return not self.stopped and time.monotonic() < self._stage_ends

    def until_stopped(self, work: Callable[[], None]) -> None:
        """Call `work`, and take Ctrl-C between its solves as it is taken during one."""
        self.stopped = until_stopped(work) or self.stopped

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
        done = threading.Event()

        def hear(bound: int | None, best: int | None) -> None:
            if (best is not None and best <= enough) or (bound is not None and bound > cutoff):
                done.set()

        solver = self.name
        if self._solver.lacks(instance):
            solver = next((name for name, other in SOLVERS.items() if not other.lacks(instance)), solver)
            self.stats["solver for costs and pins"] = solver
        self.stats["solves"] += 1
        seconds = max(0.0, min(self._seconds_each, self._stage_ends - time.monotonic()))
        result = solve(
            instance,
            solver,
            time_limit=None if seconds == math.inf else seconds,
            seed=self._run.seed,
            threads=self._run.threads,
            on_progress=hear,
            stop=done,
            start=start,
        )
        if result.stats.get("stopped") in ("interrupt", "memory"):
            self.stopped = result.stats["stopped"]
        bound = math.inf if result.status == Status.INFEASIBLE else int(result.lower_bound or 0)
        return bound, cast("tuple[int, ...] | None", result.solution)
