"""A solver's line to its caller: the clock, the seed, and what has been found and proved so far."""

import math
import threading
import time
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from typing import Any, Protocol


class Stopped(BaseException):
    """The run is over. Like KeyboardInterrupt it is no error, and passes through `except Exception`."""


class StopEvent(Protocol):
    """What `threading.Event` and `multiprocessing.Event` have in common."""

    def is_set(self) -> bool: ...


class Run:
    """A solver reports here as it goes, so that stopping it at any moment loses nothing.

    The status follows from the reports alone: a solver that returns without a proof has said "unknown".
    The value of a solution is the sum of its `weights` (see `Instance.weights`), or without them its size.
    A solver may count its `work`, in steps of about a nanosecond, which unlike seconds can be repeated.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        seed: int = 0,
        threads: int = 1,
        on_change: Callable[["Run"], None] | None = None,
        *,
        weights: Sequence[int] | None = None,
        stop: StopEvent | None = None,
        gap: Fraction | None = None,
    ) -> None:
        self.deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self.seed = seed
        self.threads = threads
        self.weights = weights
        self.stop = stop
        self.gap = gap
        self.witness: tuple[int, ...] | None = None
        self.value: float = math.inf
        self.lower_bound: float = 0
        self.stats: dict[str, Any] = {}
        self.work = 0
        self._on_change = on_change
        self._lock = threading.RLock()

    @property
    def seconds_left(self) -> float:
        """Infinite without a limit."""
        return max(0.0, self.deadline - time.monotonic())

    @property
    def seconds_over(self) -> float:
        return max(0.0, time.monotonic() - self.deadline)

    @property
    def stop_reason(self) -> str | None:
        """Why the run must end now, if it must: "stop", "gap" or "time limit"."""
        if self.stop is not None and self.stop.is_set():
            return "stop"
        if self.gap and self.lower_bound < self.value < math.inf:
            value = int(self.value)
            if value - math.ceil(self.lower_bound) <= self.gap * value:
                return "gap"
        return "time limit" if time.monotonic() >= self.deadline else None

    def check(self) -> None:
        """Raise `Stopped` once the run must end. Call it many times a second."""
        if self.stop_reason:
            raise Stopped

    def value_of(self, vertices: Collection[int]) -> int:
        return len(vertices) if self.weights is None else sum(map(self.weights.__getitem__, vertices))

    def offer(self, vertices: Collection[int]) -> None:
        """Report a fair solution, by vertex number. The one of least value is kept."""
        value = self.value_of(vertices)
        with self._lock:
            if value < self.value:
                self.witness = tuple(vertices)
                self.value = value
                self._changed()

    def prove(self, lower_bound: float) -> None:
        """Report that no fair solution has a value below `lower_bound`."""
        with self._lock:
            if lower_bound > self.lower_bound:
                self.lower_bound = lower_bound
                self._changed()

    def prove_infeasible(self) -> None:
        """Report that there is no fair solution."""
        self.prove(math.inf)

    def _changed(self) -> None:
        if self._on_change is not None:
            self._on_change(self)
