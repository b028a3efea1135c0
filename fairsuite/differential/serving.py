"""The inside of a `Sandbox`."""

import os
import select
import shutil
import signal
import sys
import threading
import traceback
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from fairsuite.differential.preparing import is_preparing
from fairsuite.differential.sandbox import close_all
from fairsuite.model.errors import FairsuiteError, SolverError

_WATCH_SECONDS = 0.1
_ORPHAN_SECONDS = 10.0


class _Server:
    def __init__(self, line: Connection) -> None:
        self._line = line
        self._sending = threading.Lock()
        self._seconds: float | None = None
        self._scratch = os.environ["TMPDIR"]

    def serve(self) -> NoReturn:
        try:
            self._send("ready", None)
            while True:
                function, arguments, self._seconds = self._line.recv()
                self._set_alarm()
                outcome = _outcome(function, arguments)
                self._seconds = None
                self._send(*outcome)
        finally:
            self._end()

    def watch(self, lifeline: int) -> NoReturn:
        """End with the caller, who holds the lifeline open, and tell it when a call is only warming up."""
        try:
            while not select.select([lifeline], [], [], _WATCH_SECONDS)[0]:
                if self._seconds is not None and is_preparing():
                    self._send("preparing", None)
        finally:
            self._end()

    def _send(self, kind: str, content: Any) -> None:
        with self._sending:
            self._set_alarm()
            self._line.send((kind, content))

    def _set_alarm(self) -> None:
        """Native code can block the watching thread. If the caller is killed meanwhile, this ends us."""
        seconds = self._seconds
        signal.setitimer(signal.ITIMER_REAL, 0 if seconds is None else min(seconds, 1e6) + _ORPHAN_SECONDS)

    def _end(self) -> NoReturn:
        close_all()
        shutil.rmtree(self._scratch, ignore_errors=True)
        os.killpg(0, signal.SIGKILL)
        os._exit(1)


def _outcome(function: Any, arguments: tuple[Any, ...]) -> tuple[str, Any]:
    try:
        return "returned", function(*arguments)
    except FairsuiteError as error:
        return "raised", error
    except Exception:
        return "raised", SolverError(f"differential testing itself failed:\n{traceback.format_exc()}")


def main() -> None:
    descriptor, lifeline = int(sys.argv[1]), os.dup(0)
    del sys.argv[1:]
    os.set_inheritable(descriptor, False)
    # A solver that forks must not keep the line open, or its own crash would look like a hang.
    os.register_at_fork(after_in_child=lambda: os.dup2(0, descriptor))
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 2)
    server = _Server(Connection(descriptor))
    threading.Thread(target=server.watch, args=(lifeline,), daemon=True).start()
    server.serve()
