"""The child's side of `run_in_child`."""

import os
import pickle
import signal
import sys
import threading
import traceback
from array import array
from typing import Any

from fairsuite.model.errors import FairsuiteError, SolverError
from fairsuite.model.run import Run, Stopped


def main() -> None:
    # Native solvers print as they like, so the reports take standard output's place and it is silenced.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    function, instance, options, deadline, seed, threads = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _guard_against_a_held_lock()
    sent: tuple[int, ...] | None = None
    sending = threading.RLock()

    def send(kind: str, content: Any) -> None:
        with sending:
            try:
                channel.write(pickle.dumps((kind, content)))
                channel.flush()
            except BrokenPipeError:
                _end()

    def report(run: Run) -> None:
        nonlocal sent
        with sending:
            lower_bound, witness = run.lower_bound, run.witness
            news = None if witness is None or witness is sent else array("i", witness)
            sent = witness
            send("report", (news, lower_bound, dict(run.stats)))

    run = Run(None, seed, threads, report, weights=instance.weights)
    run.deadline = deadline  # the monotonic clock is the same for all processes
    outcome: tuple[str, Any]
    try:
        outcome = "returned", function(instance, run, **options)
    except (FairsuiteError, Stopped, MemoryError) as error:
        outcome = "raised", error
    except Exception as error:
        crash = SolverError(f"the solver crashed: {error!r}")
        crash.add_note(traceback.format_exc())
        outcome = "raised", crash
    report(run)
    send(*outcome)
    os._exit(0)


def _end_with_parent() -> None:
    """The parent holds our standard input open, so its end means that the parent was killed."""
    while os.read(0, 1):
        pass
    _end()


def _guard_against_a_held_lock() -> None:
    """A SAT solver may never let that thread run. Then the kernel ends us, by SIGIO when the pipe closes."""
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(0, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)


def _end() -> None:
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
