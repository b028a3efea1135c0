"""The pieces of work that a campaign hands out. Each takes about a second, so that a kill loses little."""

import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from fairsuite.differential.lab import Lab
from fairsuite.differential.plan import Plan
from fairsuite.differential.suspects import Suspect
from fairsuite.differential.tally import Tally, count_trial

_SLICE_SECONDS = 1.0
_IDLE_SECONDS = 60.0

# Labs outlive a task, since starting one takes as long as many cases. They go if their campaign falls silent.
_idle: list[tuple[str, Lab, threading.Timer]] = []
_idle_lock = threading.Lock()


@dataclass(frozen=True)
class Job:
    """`token` tells campaigns on one cluster apart. `deadline` is on `time.time`, which machines share."""

    token: str
    plan: Plan
    deadline: float

    def slice_end(self) -> float:
        return min(self.deadline, time.time() + _SLICE_SECONDS)


@dataclass(frozen=True)
class Batch:
    done: range
    left: range
    tally: Tally
    suspects: list[Suspect]


def run_cases(job: Job, indices: range, known: Mapping[str, int]) -> Batch:
    """Run at least one case. A fault ends the batch if it is news: not `known`, or on fewer vertices."""
    tally: Tally = Counter()
    suspects: list[Suspect] = []
    end, done = job.slice_end(), 0
    with _lab(job.token) as lab:
        for index in indices:
            trial = job.plan.run(index, lab)
            count_trial(tally, trial)
            for case, comparison in trial.examined:
                for fault in comparison.faults:
                    suspect, n = Suspect.of(index, case, comparison, fault), case.instance.graph.n
                    tally["findings", suspect.name] += 1
                    if n < known.get(suspect.name, n + 1):
                        suspects.append(suspect)
            done += 1
            if suspects or time.time() >= end:
                break
    return Batch(indices[:done], indices[done:], tally, suspects)


def shrink_suspect(job: Job, suspect: Suspect) -> Suspect:
    with _lab(job.token) as lab:
        return suspect.shrunk_further(job.plan, lab, job.slice_end())


def close_labs(token: str) -> None:
    while lab := _take_idle(token):
        lab.close()


def _take_idle(token: str) -> Lab | None:
    with _idle_lock:
        entry = next((entry for entry in _idle if entry[0] == token), None)
        if entry is None:
            return None
        _idle.remove(entry)
    entry[2].cancel()
    return entry[1]


@contextmanager
def _lab(token: str) -> Iterator[Lab]:
    lab = _take_idle(token) or Lab()
    try:
        yield lab
    except BaseException:
        lab.close()
        raise
    timer = threading.Timer(_IDLE_SECONDS, close_labs, [token])
    timer.daemon = True
    with _idle_lock:
        _idle.append((token, lab, timer))
        timer.start()
