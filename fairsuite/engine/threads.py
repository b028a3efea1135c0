"""Doing one job in several threads at once. The compiled loops release the GIL."""

import threading
from collections.abc import Callable

from fairsuite.engine.stop import Stop


def in_threads(job: Callable[[], None], count: int, stop: Stop) -> None:
    """Do the job in the caller's thread, and in as many of `count` - 1 further threads as can be started.

    The job must return soon after `stop` is set. That happens when the job ends in any thread. A further
    thread's exception is kept in `stop`. No thread outlives this call.
    """

    def guarded() -> None:
        try:
            job()
        except BaseException as error:
            stop.set(error)
        finally:
            stop.set()

    helpers: list[threading.Thread] = []
    try:
        while len(helpers) < count - 1 and not stop.look():
            helpers.append(threading.Thread(target=guarded, daemon=True))
            try:
                helpers[-1].start()
            except (RuntimeError, MemoryError):
                break
        job()
    finally:
        stop.set()
        for helper in helpers:
            _join(helper, stop)


def _join(thread: threading.Thread, stop: Stop) -> None:
    """Wait for a thread that is about to end. What a signal handler raises meanwhile is kept for later."""
    while thread.is_alive():
        try:
            thread.join()
        except BaseException as error:
            stop.set(error)
