"""Whether a solver keeps its time limit, and gives a witness where choosing everyone would do.

Both faults are judged by the CPU time of the solver's process. A busy machine stretches the time on the
clock, but it does not add to the work that a solver does.
"""

import math
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from fairsuite.checking.witness import verify_vertices
from fairsuite.differential.answers import Answer, Kind
from fairsuite.model.instance import Instance
from fairsuite.workers.errors import describe_exit

# The two ways to commit the fault "limits", as an answer's `site`.
OVERRUN = "overrun"
NO_WITNESS = "no-witness"
# A solver that may take everyone has this much CPU time to come up with any witness.
WITNESS_SECONDS = 3.0
# How a process ends whose solver goes on for `_KILL_FACTOR` times as long as it may.
KILLED = describe_exit(-signal.SIGPROF) if hasattr(signal, "SIGPROF") else None

# Neighbors on a busy machine share a core's caches and units, which adds some CPU time.
_MARGIN = 1.5
_KILL_FACTOR = 3
_REST_SECONDS = 0.05
_LONGEST_WAIT = 30.0


def allowance(time_limit: float) -> float:
    """fairsuite's solvers promise to keep a time limit to within a second plus 10%."""
    return time_limit * 1.1 + 1


def timed_answer(
    solve: Callable[..., Answer],
    instance: Instance,
    time_limit: float,
    *,
    owes_witness: bool = False,
    by_stop: bool = False,
) -> Answer:
    """The answer of `solve`, which takes the keywords of `fairsuite.solve`, or the limit that it broke.

    With `by_stop`, a stop event ends the run after that much CPU time. On a busy machine the solver then
    still gets to its later phases, which it would not under a limit on the clock.
    """
    allowed = _MARGIN * allowance(time_limit)
    with _killed_after(_KILL_FACTOR * allowed):
        start = time.process_time()
        if by_stop:
            answer = solve(time_limit=_LONGEST_WAIT, stop=_CpuWatch(start + time_limit))
        else:
            answer = solve(time_limit=time_limit)
        _wait_for_rest(start + allowed)
        used = time.process_time() - start
    if used > allowed:
        note = f"it worked for {used:.1f} s of CPU time under a time limit of {time_limit:g} s"
        return replace(answer, status=Kind.LIMITS, note=note, site=OVERRUN)
    if owes_witness and answer.status == "unknown" and _everyone_will_do(instance):
        return _with_time_for_a_witness(solve)
    return answer


def _everyone_will_do(instance: Instance) -> bool:
    return bool(verify_vertices(instance, {*range(instance.graph.n)}.difference(instance.forbidden)))


@dataclass
class _CpuWatch:
    """A stop event that is set once the process has had its CPU time, or `hear` is told of a witness."""

    cpu_deadline: float
    has_witness: bool = False

    def hear(self, lower_bound: object, best: object) -> None:
        self.has_witness = best is not None

    def is_set(self) -> bool:
        return self.has_witness or time.process_time() > self.cpu_deadline


def _with_time_for_a_witness(solve: Callable[..., Answer]) -> Answer:
    watch = _CpuWatch(time.process_time() + WITNESS_SECONDS)
    start = time.monotonic()
    with _killed_after(_KILL_FACTOR * allowance(WITNESS_SECONDS)):
        answer = solve(time_limit=_LONGEST_WAIT, stop=watch, on_progress=watch.hear)
    was_starved = not watch.is_set() and time.monotonic() - start > _LONGEST_WAIT / 2
    if answer.status != "unknown" or was_starved:
        return answer
    note = f"it found no witness, given {WITNESS_SECONDS:g} s of CPU time, though choosing everyone is fair"
    return replace(answer, status=Kind.LIMITS, note=note, site=NO_WITNESS)


def _wait_for_rest(cpu_deadline: float) -> None:
    """Work that a solver leaves running in a thread holds up its caller too, and so counts."""
    before = -math.inf
    while before + _REST_SECONDS / 20 < (now := time.process_time()) <= cpu_deadline:
        before = now
        time.sleep(_REST_SECONDS)


@contextmanager
def _killed_after(cpu_seconds: float) -> Iterator[None]:
    """The operating system ends the process, which works even while compiled code holds the interpreter."""
    if KILLED is None:
        yield
        return
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
