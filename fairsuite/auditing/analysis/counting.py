"""What counting alone settles: the sizes at which no counts fit, and the least value of each size."""

import math
from collections.abc import Sequence
from itertools import accumulate

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota

# In limits looked at. Strict proportion on a huge graph would take a step for nearly every size.
_EFFORT = 100_000


class Counting:
    def __init__(self, instance: Instance) -> None:
        graph = instance.graph
        self._partition = sum(graph.population) == graph.n
        allowed = set(range(graph.n)).difference(instance.forbidden)
        self._sums: Sequence[int] = range(len(allowed) + 1)
        if (weights := instance.weights) is not None:
            self._sums = [*accumulate(sorted(map(weights.__getitem__, allowed)), initial=0)]
        self._available = graph.counts(allowed)

    def least_value(self, size: float) -> float:
        """The least value of any set with at least this many vertices."""
        return self._sums[int(size)] if size < len(self._sums) else math.inf

    def first_size(self, quota: Quota, start: int, counts: Sequence[int] | None = None) -> float:
        """A size from `start` on, below which no set with at least these counts meets the quota."""
        counts = counts or [0] * len(self._available)
        size: float = start
        for _ in range(_EFFORT // (len(counts) + 1)):
            if size > quota.max_size:
                return math.inf
            if (later := self._next_size(quota, int(size), counts)) == size:
                break
            size = later
        return size

    def _next_size(self, quota: Quota, size: int, counts: Sequence[int]) -> float:
        """`size` itself if the counts can fit. Limits never fall with the size, so a need never ends."""
        low, high = quota.box(size)
        needed = list(map(max, low, counts))
        later = size
        for c, number in enumerate(needed):
            if number > min(self._available[c], quota.high[c]):
                return math.inf
            for row in quota.rows_of[c] if number > high[c] else ():
                if row.count_factor < 0:
                    later = max(later, -((row.count_factor * number - row.least) // row.size_factor))
        if sum(map(min, high, self._available)) < size:
            later = max(later, size + 1)
        return max(later, sum(needed)) if self._partition else later
