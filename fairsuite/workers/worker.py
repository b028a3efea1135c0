"""One worker as its caller sees it: calls, their messages, and stopping."""

import contextlib
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

from fairsuite.model.run import Stopped
from fairsuite.workers.errors import WorkerDiedError, describe_exit, is_callers
from fairsuite.workers.process import Process
from fairsuite.workers.serving import IDLE_SECONDS, STOP, Context

_POLL_SECONDS = 0.01
# Ending by itself saves a worker for the next call.
_GRACE_SECONDS = 0.03


class Worker:
    """Serves one call at a time. Its process starts with the first, and again after a death or a long rest.

    It keeps faults apart, not attackers: the code in it has all the rights of the user.
    """

    def __init__(self) -> None:
        self._process: Process | None = None
        self._context: Context | None = None
        self._is_ready = False
        self._last_used = 0.0

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.is_running

    def call(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        on_message: Callable[[Any], None] | None = None,
        is_over: Callable[[], object] | None = None,
    ) -> Any:
        """As `fairsuite.workers.calls.call`."""
        job = pickle.dumps((function, arguments))
        is_over = is_over or bool
        if is_over():
            raise Stopped
        process = self._started()
        try:
            # A worker that is still starting has nothing to stop, and is kept.
            if not (self._is_ready or self._outcome(process, None, is_over)):
                kind = "raised"
                content = Stopped()
            else:
                self._is_ready = True
                _send(process, pickle.dumps((self._changed_context(), job)))
                kind, content = self._outcome(process, on_message, is_over) or self._stop(process, on_message)
        except BaseException:
            self.close()
            raise
        self._last_used = time.monotonic()
        if kind == "raised":
            raise content
        return content

    def close(self) -> None:
        """End the process, all that it started, and their temporary files."""
        process = self._process
        self._process = None
        if process is not None:
            process.kill()

    def _started(self) -> Process:
        # The margin keeps a call from meeting a worker that is just leaving.
        if not self.is_running or time.monotonic() - self._last_used > 0.8 * IDLE_SECONDS:
            self.close()
        if self._process is None:
            self._process = Process()
            self._is_ready = False
            self._context = None
        return self._process

    def _changed_context(self) -> Context | None:
        """A reused worker must see what a new one would."""
        try:
            folder = os.getcwd()  # noqa: PTH109
        except OSError:
            folder = None
        # The raw mapping, where there is one, is copied a hundred times faster.
        context = Context(folder, [*sys.path], {**getattr(os.environ, "_data", os.environ)})
        known = self._context
        self._context = context
        return None if context == known else context._replace(environment={**os.environ})

    def _outcome(
        self, process: Process, on_message: Callable[[Any], None] | None, is_over: Callable[[], object]
    ) -> tuple[str, Any] | None:
        """The first thing that is no message, or None once `is_over()`."""
        while True:
            if (received := _receive(process)) is not None:
                if received[0] != "message":
                    return received
                if on_message is not None:
                    on_message(received[1])
            if is_over():
                return None

    def _stop(self, process: Process, on_message: Callable[[Any], None] | None) -> tuple[str, Any]:
        end = time.monotonic() + _GRACE_SECONDS
        with contextlib.suppress(WorkerDiedError):
            _send(process, STOP)
            if self._outcome(process, on_message, lambda: time.monotonic() >= end):
                return "raised", Stopped()
        raise Stopped


def _send(process: Process, data: bytes) -> None:
    with _watching(process):
        process.connection.send_bytes(data)


def _receive(process: Process) -> tuple[str, Any] | None:
    with _watching(process):
        if not process.has_data(_POLL_SECONDS):
            # Something that the worker started may hold the connection open.
            if process.is_running or process.has_data(0):
                return None
            raise _death(process)
        data = process.connection.recv_bytes()
    kind, content = pickle.loads(data)
    return kind, content


@contextlib.contextmanager
def _watching(process: Process) -> Iterator[None]:
    """Turn a broken connection into the worker's death."""
    try:
        yield
    except (EOFError, OSError) as error:
        if is_callers(error):
            raise
        raise _death(process) from None


def _death(process: Process) -> WorkerDiedError:
    return WorkerDiedError(describe_exit(process.kill()))
