"""A campaign's loop: hand out cases and shrinking, and write down what comes back."""

import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from fairsuite.differential.ledger import Ledger
from fairsuite.differential.pools import Pool
from fairsuite.differential.suspects import Suspect
from fairsuite.differential.tasks import Batch, Job, run_cases, shrink_suspect
from fairsuite.model.errors import FairsuiteError, SolverError

_MOST_CASES_PER_TASK = 100
_POLL_SECONDS = 0.25
# Tasks stop at the deadline by themselves, and get this long to hand in.
_GRACE_SECONDS = 0.4


class Dispatcher:
    def __init__(self, job: Job, ledger: Ledger, pool: Pool, cases: int, max_findings: int | None) -> None:
        self._job, self._ledger, self._pool, self._max_findings = job, ledger, pool, max_findings
        self._open = deque(ledger.gaps(cases))
        # Each running task, with the suspect that it shrinks if that is its work.
        self._running: dict[Future[Any], Suspect | None] = {}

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
                return "findings" if self._open or self._running else None
        return "time limit" if self._open or self._running or self._unshrunk() else None

    def _has_enough(self) -> bool:
        return self._max_findings is not None and len(self._ledger.suspects) >= self._max_findings

    def _unshrunk(self) -> list[Suspect]:
        return [suspect for suspect in self._ledger.suspects.values() if not suspect.sweep.done]

    def _hand_out(self) -> None:
        width = self._pool.width()
        shrinking = {suspect.name for suspect in self._running.values() if suspect is not None}
        for suspect in self._unshrunk():
            if suspect.name not in shrinking:
                self._running[self._pool.submit(shrink_suspect, self._job, suspect)] = suspect
        known = {name: suspect.case.instance.graph.n for name, suspect in self._ledger.suspects.items()}
        # A second task for each worker keeps it busy while its first result is written down.
        while self._open and len(self._running) < 2 * width and not self._has_enough():
            share = -(-sum(map(len, self._open)) // (2 * width))
            indices, size = self._open.popleft(), min(_MOST_CASES_PER_TASK, share)
            self._reopen(indices[size:])
            self._running[self._pool.submit(run_cases, self._job, indices[:size], known)] = None

    def _reopen(self, indices: range) -> None:
        if indices:
            self._open.appendleft(indices)

    def _take_back(self, result: Batch | Suspect, sent: Suspect | None) -> None:
        suspects = self._ledger.suspects
        if isinstance(result, Suspect):
            if suspects[result.name] is sent or _size(result) < _size(suspects[result.name]):
                self._ledger.keep(result)
            return
        for suspect in result.suspects:
            if suspect.name not in suspects or _size(suspect) < _size(suspects[suspect.name]):
                self._ledger.keep(suspect)
        self._ledger.mark_done(result.done, result.tally)
        self._reopen(result.left)


def _size(suspect: Suspect) -> int:
    return suspect.case.instance.graph.n


def _result(future: "Future[Any]") -> Any:
    try:
        return future.result()
    except FairsuiteError:
        raise
    except Exception as error:
        raise SolverError(f"the cluster lost a task ({error!r}); is the scheduler still running?") from error
