"""What the techniques share while they work on one problem: its best witness and its bound."""

import math
import threading
from collections.abc import Collection

from fairsuite.engine.fairness import Fairness
from fairsuite.model.run import Run, Stopped


class Board:
    """Only the sizes from `floor` to `ceiling` are still of interest."""

    def __init__(
        self, fairness: Fairness, run: Run, minimizes: bool = True, parent: "Board | None" = None
    ) -> None:
        self.fairness, self.run, self.minimizes, self.parent = fairness, run, minimizes, parent
        self._closed = threading.Event()
        self.prove(0)

    @property
    def floor(self) -> int:
        return int(min(self.run.lower_bound, self.fairness.quota.max_size + 1))

    @property
    def ceiling(self) -> int:
        witness = self.run.witness
        return self.fairness.quota.max_size if witness is None else len(witness) - 1

    @property
    def settled(self) -> bool:
        return self.floor > self.ceiling or (self.run.witness is not None and not self.minimizes)

    @property
    def over(self) -> bool:
        """Whether there is nothing left to do, or no time."""
        if self._closed.is_set() or self.settled or self.run.seconds_left == 0:
            return True
        return self.parent is not None and self.parent.over

    def check(self) -> None:
        if self.over:
            raise Stopped

    def close(self) -> None:
        self._closed.set()

    def wait_until_closed(self, seconds: float) -> bool:
        return self._closed.wait(seconds)

    def offer(self, vertices: Collection[int], technique: str) -> None:
        """Report a fair solution."""
        if len(vertices) <= self.ceiling:
            self.run.stats["witness_by"] = technique
            self.run.offer(vertices)

    def prove(self, bound: int, technique: str = "rounding") -> None:
        """Report that no fair solution is smaller than `bound`."""
        size = self.fairness.least_size(max(bound, self.floor))
        if size > self.run.lower_bound:
            self.run.stats["bound_by"] = technique
            self.run.prove(size if size <= self.fairness.quota.max_size else math.inf)

    def count(self, counter: str, amount: int = 1) -> None:
        self.run.stats[counter] = self.run.stats.get(counter, 0) + int(amount)
