"""Running jobs side by side. The compiled loops release the GIL."""

import queue
import threading
import time
from collections.abc import Callable, Sequence

from fairsuite.engine import parameters
from fairsuite.model.arrays import Flags
from fairsuite.model.run import Run


def in_threads(jobs: Sequence[Callable[[], None]], run: Run, stop: Flags) -> None:
    """Run until all jobs have ended, or the run must. The caller only watches, so it is free for Ctrl-C."""
    endings: queue.SimpleQueue[BaseException | None] = queue.SimpleQueue()

    def guarded(job: Callable[[], None]) -> None:
        try:
            job()
        except BaseException as error:
            endings.put(error)
        else:
            endings.put(None)

    threads = [threading.Thread(target=guarded, args=(job,), daemon=True) for job in jobs]
    running = len(threads)
    try:
        for thread in threads:
            thread.start()
        while running:
            try:
                ending = endings.get(timeout=parameters.WATCH_SECONDS)
            except queue.Empty:
                run.check()
                continue
            if ending is not None:
                raise ending
            running -= 1
    finally:
        if running:
            stop[0] = 1
        # On a huge graph a step may not look at the flag for a while. It ends by itself, and is not heard.
        deadline = time.monotonic() + parameters.JOIN_SECONDS
        for thread in threads:
            if thread.is_alive():
                thread.join(max(0.0, deadline - time.monotonic()))
