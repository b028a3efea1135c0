"""Doing one job in several threads at once. The compiled loops release the GIL."""

import mmap
import threading
from collections.abc import Callable

from fairsuite.engine.stop import Stop

# Of address space: a thread's stack and its arena for malloc take some 72 MB, and the work needs room too.
_THREAD_BYTES = 2**27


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
        while len(helpers) < count - 1 and not stop.look() and _has_room(len(helpers) + 1):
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


def _has_room(threads: int) -> bool:
    """Whether so many threads would leave room under `ulimit -v`. With none left, anything may fail."""
    try:
        # A new thread takes its arena only later, so the room of the last few is asked for again.
        mmap.mmap(-1, min(threads, 4) * _THREAD_BYTES).close()
    except (OSError, MemoryError):
        return False
    return True


def _join(thread: threading.Thread, stop: Stop) -> None:
    """Wait for a thread that is about to end. What a signal handler raises meanwhile is kept for later."""
    while thread.is_alive():
        try:
            thread.join()
        except BaseException as error:
            stop.set(error)
