"""`call`: run a function in a worker. Workers start when none is idle, and serve later calls too."""

import contextlib
from collections.abc import Callable
from typing import Any

from fairsuite.workers.errors import WorkerDiedError, WorkerUnavailableError
from fairsuite.workers.serving import Channel
from fairsuite.workers.worker import Worker

__all__ = ["Channel", "WorkerDiedError", "WorkerUnavailableError", "call"]

# A list's pop and append are atomic, so there is no lock for a fork to inherit.
_idle: list[Worker] = []


def call(
    function: Callable[..., Any],
    *arguments: Any,
    on_message: Callable[[Any], None] | None = None,
    is_over: Callable[[], object] | None = None,
) -> Any:
    """What `function(channel, *arguments)` returns in a worker. Any thread may call, and several at once.

    All that goes there or back is pickled. `on_message` gets whatever the function passes to `channel.send`.
    Once `is_over()`, which is asked about every 10 ms, `Stopped` is raised; the worker is killed unless it
    ends at once, which it can by watching `channel.is_over()`.

    fairsuite's own errors, `Stopped` and `MemoryError` pass through, and any other becomes a `SolverError`.
    A worker's death raises `WorkerDiedError`, and `WorkerUnavailableError` says that none can be started.
    """
    try:
        worker = _idle.pop()
    except IndexError:
        worker = Worker()
    try:
        return worker.call(function, *arguments, on_message=on_message, is_over=is_over)
    finally:
        if worker.is_running:
            _idle.append(worker)


def close_idle() -> None:
    """End the workers that wait for a call, as they would by themselves after a minute."""
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().close()
