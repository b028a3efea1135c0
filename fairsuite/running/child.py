"""Running a solver in a worker, which can be killed: the only sure deadline for native code."""

import math
import threading
from array import array
from collections.abc import Callable, Mapping
from typing import Any

from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.workers.calls import Channel, WorkerUnavailableError, call

# A solver that does watch the clock gets this long to hand in its last report.
_GRACE_SECONDS = 0.2

_Report = tuple["array[int] | None", float, dict[str, Any]]


def run_in_child(
    function: Callable[..., Any],
    instance: Instance,
    run: Run,
    options: Mapping[str, Any],
    is_enough: Callable[[], bool] = lambda: False,
) -> Any:
    """Return `function(instance, run, **options)`, with its reports passed on to `run` as they come.

    The function sees vertices named by their numbers, and a run with the witness and the bound that this one
    has. Once `is_enough()`, it is not waited for.
    """

    def take(report: _Report) -> None:
        witness, lower_bound, stats = report
        run.stats.update(stats)
        if witness is not None:
            run.offer(witness)
        run.prove(lower_bound)

    def is_over() -> bool:
        return is_enough() or run.seconds_over > _GRACE_SECONDS or run.stop_reason in ("stop", "gap")

    anonymous = instance.replace(graph=instance.graph.anonymous())
    # The monotonic clock is the same for all processes.
    known = {key: getattr(run, key) for key in ("deadline", "seed", "threads", "weights", "gap")}
    known.update(witness=run.witness, value=run.value, lower_bound=run.lower_bound)
    try:
        return call(_report_from, function, anonymous, dict(options), known, on_message=take, is_over=is_over)
    except WorkerUnavailableError:
        if run.deadline < math.inf or run.stop is not None:
            raise
    return function(anonymous, run, **options)


def _report_from(
    channel: Channel,
    function: Callable[..., Any],
    instance: Instance,
    options: Mapping[str, Any],
    known: Mapping[str, Any],
) -> Any:
    sent = known["witness"]
    sending = threading.Lock()

    def report(run: Run) -> None:
        nonlocal sent
        with sending:
            lower_bound = run.lower_bound
            witness = run.witness
            news = None if witness is None or witness is sent else array("i", witness)
            sent = witness
            channel.send((news, lower_bound, dict(run.stats)))

    run = Run(on_change=report, stop=channel)
    vars(run).update(known)
    try:
        return function(instance, run, **options)
    finally:
        report(run)
