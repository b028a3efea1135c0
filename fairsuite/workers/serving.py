"""The inside of a worker."""

import contextlib
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
import time
import traceback
from multiprocessing import connection as connections
from typing import Any, NamedTuple, NoReturn

from fairsuite.model.errors import FairsuiteError, SolverError
from fairsuite.model.run import Stopped

# An idle worker gives its memory back after this long.
IDLE_SECONDS = 60.0
STOP = b"stop"

_LOOK_SECONDS = 0.002


class Context(NamedTuple):
    """What a worker takes over from its caller."""

    folder: str | None
    module_path: list[str]
    environment: dict[Any, Any]


class Channel:
    """A function's line to its caller, for one call. Any thread may use it."""

    def __init__(self, connection: Any) -> None:
        self._connection = connection
        self._lock = threading.Lock()
        self._is_open = True
        self._is_over = False
        self._next_look = 0.0

    def send(self, message: Any) -> None:
        """Pass something to the caller's `on_message`."""
        data = pickle.dumps(("message", message))
        with self._lock:
            if self._is_open:
                self._connection.send_bytes(data)

    def is_over(self) -> bool:
        """Whether the caller wants the call to end now. It is cheap enough to ask in a loop."""
        if not self._is_over and (now := time.monotonic()) >= self._next_look:
            self._next_look = now + _LOOK_SECONDS
            self._is_over = not self._is_open or self._connection.poll()
        return self._is_over

    is_set = is_over  # so that a channel can be the `stop` of a `Run`

    def _close(self, outcome: bytes) -> None:
        with self._lock:
            self._is_open = False
            self._connection.send_bytes(outcome)


def main() -> NoReturn:
    channel = int(sys.argv[1])
    lifeline = int(sys.argv[2])
    scratch = sys.argv[3]
    del sys.argv[1:]
    # Native solvers print as they like. Only a failure to get this far is shown.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    if sys.platform == "win32":
        connection = connections.PipeConnection(channel)
    else:
        _start_watchdog(channel, lifeline, scratch)
        os.set_inheritable(channel, False)
        connection = connections.Connection(channel)
    tempfile.tempdir = scratch or None
    try:
        connection.send(("ready", None))
        while connection.poll(IDLE_SECONDS):
            # The word to stop may come after the call has ended.
            if (request := connection.recv_bytes()) != STOP:
                _serve(Channel(connection), request, scratch)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os._exit(0)


def _serve(channel: Channel, request: bytes, scratch: str) -> None:
    try:
        context, job = pickle.loads(request)
        if context is not None:
            _adopt(context, scratch)
        function, arguments = pickle.loads(job)
        outcome = pickle.dumps(("returned", function(channel, *arguments)))
    except (FairsuiteError, Stopped, MemoryError) as error:
        outcome = pickle.dumps(("raised", error))
    except Exception as error:
        crash = SolverError(f"the solver crashed: {error!r}")
        crash.add_note(traceback.format_exc())
        outcome = pickle.dumps(("raised", crash))
    channel._close(outcome)


def _adopt(context: Context, scratch: str) -> None:
    if context.folder is not None:
        with contextlib.suppress(OSError):
            os.chdir(context.folder)
    sys.path[:] = context.module_path
    os.environ.clear()
    # No solver multiplies large matrices, and starting the threads for it delays every worker.
    os.environ.update({"OPENBLAS_NUM_THREADS": "1", **context.environment})
    if scratch:
        os.environ.update(TMPDIR=scratch, TEMP=scratch, TMP=scratch)


if sys.platform != "win32":

    def _start_watchdog(channel: int, lifeline: int, scratch: str) -> None:
        """A copy of this process, which needs no GIL of ours to end us when the caller is gone."""
        worker = os.getpid()
        if os.fork() == 0:
            try:
                os.close(channel)
                os.read(lifeline, 1)
                os.setpgid(0, 0)  # to outlive the group, and clean up after it
                with contextlib.suppress(OSError):
                    os.killpg(worker, signal.SIGKILL)
                shutil.rmtree(scratch, ignore_errors=True)
            finally:
                os._exit(0)
        os.close(lifeline)
