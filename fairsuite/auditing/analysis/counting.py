"""What counting alone settles: sizes at which no counts fit, and solutions that only need padding.

Both hold because adding a vertex to a solution leaves it one, in every problem.
"""

import math
from collections.abc import Sequence
from itertools import accumulate

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.optima.solution import Solution

# In limits looked at. Strict proportion on a huge graph would take a step for nearly every size.
_EFFORT = 100_000


class Counting:
    def __init__(self, instance: Instance) -> None:
        self._graph = graph = instance.graph
        self._partition = sum(graph.population) == graph.n
        # The dearest first, since padding is taken from the end.
        self._allowed = sorted(set(range(graph.n)).difference(instance.forbidden))
        self._sums: Sequence[int] = range(len(self._allowed) + 1)
        if (weights := instance.weights) is not None:
            self._allowed.sort(key=weights.__getitem__, reverse=True)
            self._sums = [*accumulate(map(weights.__getitem__, reversed(self._allowed)), initial=0)]
        self._available = graph.counts(self._allowed)

    def least_value(self, size: float) -> float:
        """Of any set with at least this many vertices."""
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
        needed, later = list(map(max, low, counts)), size
        for c, number in enumerate(needed):
            if number > min(self._available[c], quota.high[c]):
                return math.inf
            if number > high[c]:
                later = max(later, math.ceil(number / quota.high_share[c]))
        if sum(map(min, high, self._available)) < size:
            later = max(later, size + 1)
        return max(later, sum(needed)) if self._partition else later

    def pad(self, quota: Quota, base: Solution, size: int) -> list[int] | None:
        """`base` and more, `size` in all, within the quota. Where groups overlap, this may miss a way."""
        graph, (lowest, highest) = self._graph, quota.box(size)
        padded, counts = list(base), list(base.counts)
        unused: dict[tuple[int, ...], list[int]] = {}
        for v in self._allowed:
            if not base.flags[v]:
                unused.setdefault(graph.vertex_colors[v], []).append(v)

        def room(colors: tuple[int, ...]) -> int:
            return min(len(unused[colors]), *(highest[c] - counts[c] for c in colors))

        def shortfalls(colors: tuple[int, ...], goals: Sequence[int]) -> list[int]:
            return [goals[c] - counts[c] for c in colors if counts[c] < goals[c]]

        # First the lower limits are met. What is left goes where it brings a group closer to its proportion.
        due = [-(-members * size // graph.n) for members in graph.population]
        for _ in range(max(3 * len(graph.colors), _EFFORT // (len(unused) + 1))):
            if len(padded) >= size or not (kinds := [colors for colors in unused if room(colors) > 0]):
                break
            goals = lowest if any(shortfalls(colors, lowest) for colors in kinds) else due
            colors = max(kinds, key=lambda colors: (sum(shortfalls(colors, goals)), -len(colors)))
            number = min(size - len(padded), room(colors), *shortfalls(colors, goals))
            padded += [unused[colors].pop() for _ in range(number)]
            for c in colors:
                counts[c] += number
        return padded if len(padded) == size and quota.allows(size, counts) else None
