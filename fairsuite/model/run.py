"""A solver's line to its caller: the clock, the seed, and what has been found and proved so far."""

import math
import threading
import time
from collections.abc import Callable, Collection
from typing import Any


class Stopped(BaseException):
    """The run is over. Like KeyboardInterrupt it is no error, and passes through `except Exception`."""


class Run:
    """A solver reports here as it goes, so that stopping it at any moment loses nothing.

    The status follows from the reports alone: a solver that returns without a proof has said "unknown".
    """

    def __init__(
        self,
        time_limit: float | None = None,
        seed: int = 0,
        threads: int = 1,
        on_change: Callable[["Run"], None] | None = None,
    ) -> None:
        self.deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self.seed = seed
        self.threads = threads
        self.witness: tuple[int, ...] | None = None
        self.lower_bound: float = 0
        self.stats: dict[str, Any] = {}
        self._on_change = on_change
        self._lock = threading.RLock()

    @property
    def seconds_left(self) -> float:
        """Infinite without a limit."""
        return max(0.0, self.deadline - time.monotonic())

    @property
    def seconds_over(self) -> float:
        return max(0.0, time.monotonic() - self.deadline)

    def check(self) -> None:
        """Raise `Stopped` once the time is up. Call it many times a second."""
        if time.monotonic() >= self.deadline:
            raise Stopped

    def offer(self, vertices: Collection[int]) -> None:
        """Report a fair solution, by vertex number. The smallest one is kept."""
        with self._lock:
            if self.witness is None or len(vertices) < len(self.witness):
                self.witness = tuple(vertices)
                self._changed()

    def prove(self, lower_bound: float) -> None:
        """Report that no fair solution has fewer than `lower_bound` vertices."""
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
