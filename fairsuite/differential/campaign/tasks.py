"""The pieces of work that a campaign hands out. Each takes about a second, so that a kill loses little."""

import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from fairsuite.differential.campaign import steering
from fairsuite.differential.campaign.counters import Counters, count_trial
from fairsuite.differential.campaign.failures import Failure
from fairsuite.differential.campaign.plan import EASY_VERTICES, Plan, Trial
from fairsuite.differential.solvers.adapter import OURS
from fairsuite.differential.solvers.harness import Harness
from fairsuite.workers.serving import IDLE_SECONDS

_SLICE_SECONDS = 1.0

# A harness outlives its task, since starting its workers takes as long as many cases.
_idle: list[tuple[str, Harness, float]] = []
_idle_lock = threading.Lock()


@dataclass(frozen=True)
class Job:
    """`token` tells campaigns on one cluster apart. `deadline` is on `time.time`, which machines share."""

    token: str
    plan: Plan
    deadline: float

    def slice_end(self) -> float:
        return min(self.deadline, time.time() + _SLICE_SECONDS)


@dataclass
class Batch:
    """What a task did. `most_vertices` falls when a user's solver runs out of time on a large graph."""

    done: range
    left: range
    most_vertices: int
    counters: Counters = field(default_factory=Counter)
    failures: list[Failure] = field(default_factory=list)
    behaviors: dict[str, steering.Lineage] = field(default_factory=dict)

    def add(self, index: int, trial: Trial, known: Mapping[str, int]) -> None:
        self.done = range(self.done.start, index + 1)
        self.left = self.left[1:]
        count_trial(self.counters, trial)
        for case, comparison in trial.examined:
            n = case.instance.graph.n
            if any(answer.timed_out for answer in comparison.answers):
                self.most_vertices = min(self.most_vertices, max(EASY_VERTICES, n // 2))
            for fault in comparison.faults:
                failure = Failure.of(index, trial, case, comparison, fault)
                self.counters["findings", failure.name] += 1
                if n < known.get(failure.name, n + 1):
                    self.failures.append(failure)
        case, comparison = trial.examined[0]
        for answer in comparison.answers[: len(case.solvers)] if trial.lineage else ():
            for behavior in steering.behaviors(answer, f"{case.instance.problem} {trial.rule}"):
                self.behaviors.setdefault(behavior, trial.lineage)


def run_cases(
    job: Job,
    indices: range,
    parents: Mapping[int, steering.Lineage],
    known: Mapping[str, int],
    most_vertices: int,
) -> Batch:
    """Run at least one case. A fault ends the batch if it is news: not `known`, or on fewer vertices."""
    work = partial(_run_cases, job, indices, parents, known, most_vertices)
    selection = job.plan.selection
    with _harness(job.token) as harness:
        are_ours = all(each.process == OURS for each in (*selection.subjects, *selection.references))
        seconds = 2 * _SLICE_SECONDS + job.plan.case_seconds
        # A timed case may end its process, and may take longer than a batch has.
        batch = harness.within_worker(work, seconds) if are_ours and not job.plan.scope.limits else None
        return batch or work(harness)


def _run_cases(
    job: Job,
    indices: range,
    parents: Mapping[int, steering.Lineage],
    known: Mapping[str, int],
    most_vertices: int,
    harness: Harness,
) -> Batch:
    batch = Batch(indices[:0], indices, most_vertices)
    end = job.slice_end()
    for index in indices:
        batch.add(index, job.plan.run(index, harness, parents.get(index, ()), most_vertices), known)
        is_due = batch.failures or batch.most_vertices < most_vertices or time.time() >= end
        if is_due and not harness.deaths:
            break
    harness.deaths.clear()
    return batch


def shrink_failure(job: Job, failure: Failure) -> Failure:
    with _harness(job.token) as harness:
        return failure.shrunk_further(job.plan, harness, job.slice_end())


def close_harnesses(token: str) -> None:
    """Close this campaign's idle harnesses, and any that have been idle for long."""
    with _idle_lock:
        for entry in [*_idle]:
            if entry[0] == token or time.monotonic() - entry[2] > IDLE_SECONDS:
                _idle.remove(entry)
                entry[1].close()


@contextmanager
def _harness(token: str) -> Iterator[Harness]:
    with _idle_lock:
        position = next((position for position, entry in enumerate(_idle) if entry[0] == token), None)
        harness = Harness() if position is None else _idle.pop(position)[1]
    try:
        yield harness
    except BaseException:
        harness.close()
        raise
    with _idle_lock:
        _idle.append((token, harness, time.monotonic()))
