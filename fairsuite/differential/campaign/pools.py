"""Where a campaign's tasks run: in processes on this machine, or on a Dask cluster."""

import contextlib
import queue
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from fairsuite.differential.campaign.tasks import close_harnesses
from fairsuite.model.errors import InputError, SolverError, brief
from fairsuite.model.run import Stopped
from fairsuite.workers.calls import Channel, WorkerDiedError
from fairsuite.workers.worker import Worker

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0


class TaskPool(Protocol):
    def width(self) -> int:
        """How many tasks run at once."""

    def submit(self, function: Callable[..., Any], *arguments: Any) -> "Future[Any]": ...

    def close(self) -> None: ...


class LocalPool:
    def __init__(self, jobs: int, token: str) -> None:
        self._workers = [Worker() for _ in range(jobs)]
        self._token = token
        self._free: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._free.put(worker)
        self._threads = ThreadPoolExecutor(jobs)
        self._closed = threading.Event()

    def width(self) -> int:
        return len(self._workers)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> "Future[Any]":
        return self._threads.submit(self._call, function, arguments)

    def _call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        worker = self._free.get()
        try:
            with contextlib.suppress(WorkerDiedError):  # killed from outside: a new one gets the task, once
                return worker.call(_apply, function, *arguments, is_over=self._closed.is_set)
            return worker.call(_apply, function, *arguments, is_over=self._closed.is_set)
        except WorkerDiedError as error:
            raise SolverError(f"a worker of the campaign failed twice: it {error.ending}") from None
        finally:
            self._free.put(worker)

    def close(self) -> None:
        self._closed.set()
        try:
            self._threads.shutdown(cancel_futures=True)
            end = time.monotonic() + 1
            for worker in self._workers:
                with contextlib.suppress(WorkerDiedError, Stopped):
                    if worker.is_running:
                        worker.call(
                            _apply, close_harnesses, self._token, is_over=lambda: time.monotonic() > end
                        )
        finally:
            for worker in self._workers:
                worker.close()


def _apply(channel: Channel, function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


class DaskPool:
    """Dask itself gives the tasks of a lost worker to another."""

    def __init__(self, address: str, token: str, seconds_left: float) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a scheduler needs Dask: install fairsuite[dask]") from None
        if not isinstance(address, str) or not address.strip():
            raise InputError(f"the scheduler must be an address like tcp://HOST:8786, not {brief(address)}")
        try:
            patience = max(1.0, min(_CONNECT_SECONDS, seconds_left))
            self._client = Client(address, timeout=patience, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the Dask scheduler {brief(address)}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self._token = token
        self._width = 1
        self._counted = -_RECOUNT_SECONDS

    def width(self) -> int:
        """Workers may come and go. With none, a task waits for the first."""
        if time.monotonic() - self._counted >= _RECOUNT_SECONDS:
            self._width = max(1, sum(self._ask(self._client.nthreads).values()))
            self._counted = time.monotonic()
        return self._width

    def submit(self, function: Callable[..., Any], *arguments: Any) -> "Future[Any]":
        # In a closure, Dask neither looks into the arguments nor rebuilds them.
        def fairsuite_fuzz() -> Any:
            return function(*arguments)

        future: Future[Any] = self._ask(lambda: self._executor.submit(fairsuite_fuzz))
        return future

    def _ask(self, request: Callable[[], Any]) -> Any:
        try:
            if self._client.status != "running":
                raise ConnectionError("the connection is closed")
            return request()
        except Exception as error:
            raise SolverError(f"lost the Dask scheduler: {error}") from None

    def close(self) -> None:
        with contextlib.suppress(Exception):
            self._executor.shutdown(wait=False)
            self._ask(
                lambda: self._client.run(close_harnesses, self._token, on_error="ignore", callback_timeout=1)
            )
        with contextlib.suppress(Exception):
            self._client.close(timeout=2)
