"""A process that serves many calls, and may crash or hang in any of them without harm to its caller.

It keeps faults apart, not attackers: the code in it has all the rights of the user.
"""

import contextlib
import os
import pickle
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from fairsuite.differential.preparing import MOST_PREPARING_SECONDS
from fairsuite.model.errors import InputError, SolverError

_BOOT = "import sys; sys.path[:] = sys.argv[2:]; from fairsuite.differential.serving import main; main()"
_WIND_UP_SECONDS = 2.0

_starting = threading.RLock()
_running: set["Sandbox"] = set()


class DiedError(SolverError):
    """The process ended during a call."""


class OverdueError(SolverError):
    """A call took too long, and the process was killed."""


class Sandbox:
    """The process starts with the first call, and again after a crash. `nests` if it has sandboxes itself."""

    def __init__(self, nests: bool = False) -> None:
        if sys.platform == "win32":
            raise InputError("differential testing needs Linux or macOS; on Windows, use WSL")
        self._nests = nests
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False

    def call(self, function: Callable[..., Any], *arguments: Any, seconds: float | None = None) -> Any:
        """What `function(*arguments)` returns or raises in the process."""
        request = pickle.dumps((function, arguments, seconds))
        try:
            if self._process is None or self._process.poll() is not None:
                self._start()
            self._line.send_bytes(request)
            kind, content = self._reply(seconds)
        except (EOFError, OSError):
            raise DiedError(f"its process {describe_exit(self._stop())}") from None
        except BaseException:
            self._stop()
            raise
        if kind == "raised":
            raise content
        return content

    def close(self) -> None:
        """End the process and all that it started, for good. A call in another thread fails."""
        self._closed = True
        self._stop()

    def _start(self) -> None:
        with _starting:
            self._stop()
            if self._closed:
                raise DiedError("its process was stopped")
            self._scratch = tempfile.mkdtemp(prefix="fairsuite-")
            ours, theirs = socket.socketpair()
            self._line = Connection(ours.detach())
            self._arrivals = select.poll()
            self._arrivals.register(self._line, select.POLLIN)
            with theirs:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _BOOT, str(theirs.fileno()), *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    start_new_session=True,
                    env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "TMPDIR": self._scratch},
                )
            _running.add(self)
        self._reply(MOST_PREPARING_SECONDS)

    def _reply(self, seconds: float | None) -> tuple[str, Any]:
        start = time.monotonic()
        while True:
            if not self._arrivals.poll(None if seconds is None else min(seconds, 1e6) * 1000):
                raise OverdueError(f"no answer within {seconds:.3g} s")
            kind, content = self._line.recv()
            if kind != "preparing":
                return kind, content
            if seconds is not None and time.monotonic() - start > seconds + MOST_PREPARING_SECONDS:
                raise OverdueError(f"still importing or compiling after {MOST_PREPARING_SECONDS:g} s")

    def _stop(self) -> int:
        with _starting:
            process, self._process = self._process, None
            if process is None:
                return 0
            assert process.stdin is not None
            if self._nests:
                process.stdin.close()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(_WIND_UP_SECONDS)
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.stdin.close()
            code = process.wait()
            shutil.rmtree(self._scratch, ignore_errors=True)
            _running.discard(self)
            return code


def close_all() -> None:
    """For a process that is about to end: no sandbox of its is left, and no other thread starts one."""
    _starting.acquire()
    for sandbox in [*_running]:
        sandbox.close()


def describe_exit(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"
