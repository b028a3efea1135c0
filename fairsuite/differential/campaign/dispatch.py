"""A campaign's loop: hand out cases and shrinking, and write down what comes back."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from fairsuite.differential.campaign import steering
from fairsuite.differential.campaign.failures import Failure
from fairsuite.differential.campaign.pools import TaskPool
from fairsuite.differential.campaign.state import CampaignState
from fairsuite.differential.campaign.tasks import Batch, Job, run_cases, shrink_failure
from fairsuite.model.errors import FairsuiteError, SolverError

_LEAST_CASES_PER_TASK = 8
_MOST_CASES_PER_TASK = 200
_POLL_SECONDS = 0.25
# Tasks stop at the deadline by themselves, and get this long to hand in.
_GRACE_SECONDS = 0.4


class Dispatcher:
    def __init__(
        self,
        job: Job,
        state: CampaignState,
        pool: TaskPool,
        cases: int,
        max_findings: int | None,
        shrinks: bool,
    ) -> None:
        self._job = job
        self._state = state
        self._pool = pool
        self._max_findings = max_findings
        self._shrinks = shrinks
        self._open = state.gaps(cases)
        # Each running task, with the failure that it shrinks if that is its work.
        self._running: dict[Future[Any], Failure | None] = {}

    def run(self, on_change: Callable[[], None]) -> str | None:
        """Why the campaign stopped early, if it did."""
        while time.time() < self._job.deadline + _GRACE_SECONDS:
            if time.time() < self._job.deadline:
                self._hand_out()
            if not self._running:
                break
            for future in wait(self._running, _POLL_SECONDS, FIRST_COMPLETED).done:
                self._take_back(_result(future), self._running.pop(future))
            on_change()
            if self._has_enough() and not self._unshrunk():
                break
        if not (self._open or self._running or self._unshrunk()):
            return None
        return "findings" if self._has_enough() and not self._unshrunk() else "time limit"

    def _has_enough(self) -> bool:
        return self._max_findings is not None and len(self._state.failures) >= self._max_findings

    def _unshrunk(self) -> list[Failure]:
        return [each for each in self._state.failures.values() if self._shrinks and not each.shrinking.done]

    def _hand_out(self) -> None:
        job = self._job
        state = self._state
        width = self._pool.width()
        shrinking = {failure.name for failure in self._running.values() if failure is not None}
        for failure in self._unshrunk():
            if failure.name not in shrinking:
                self._running[self._pool.submit(shrink_failure, job, failure)] = failure
        known = {name: failure.case.instance.graph.n for name, failure in state.failures.items()}
        # A second task for each worker keeps it busy while its first result is written down. But shrinking
        # must not wait behind one, nor must a finding that ends the campaign.
        most_running = width if self._max_findings is not None or self._unshrunk() else 2 * width
        while self._open and len(self._running) < most_running and not self._has_enough():
            if not (indices := self._next_cases(2 * width)):
                break
            parents = state.corpus.parents(job.plan.seed, indices)
            task = self._pool.submit(run_cases, job, indices, parents, known, state.most_vertices)
            self._running[task] = None

    def _next_cases(self, tasks: int) -> range:
        """The lowest that are open, as far as the cases that they may be steered by are done."""
        indices = self._open[0]
        left = sum(map(len, self._open))
        size = max(_LEAST_CASES_PER_TASK, indices.start // (2 * tasks))
        taken = indices[: min(size, _MOST_CASES_PER_TASK, -(-left // tasks))]
        while taken and steering.horizon(taken[-1]) > self._state.first_gap:
            taken = taken[: len(taken) // 2]
        self._open[:1] = [indices[len(taken) :]] if len(taken) < len(indices) else []
        return taken

    def _take_back(self, result: Batch | Failure, sent: Failure | None) -> None:
        failures = self._state.failures
        if isinstance(result, Failure):
            if failures[result.name] is sent or _size(result) < _size(failures[result.name]):
                self._state.keep(result)
            return
        for failure in result.failures:
            if failure.name not in failures or _size(failure) < _size(failures[failure.name]):
                self._state.keep(failure)
        self._state.mark_done(result)
        if result.left:
            self._open = sorted([*self._open, result.left], key=lambda indices: indices.start)


def _size(failure: Failure) -> int:
    return failure.case.instance.graph.n


def _result(future: "Future[Any]") -> Any:
    try:
        return future.result()
    except FairsuiteError:
        raise
    except Exception as error:
        raise SolverError(f"the cluster lost a task ({error!r}); is the scheduler still running?") from error
