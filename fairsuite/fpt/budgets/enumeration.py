"""Theorems 6 to 8, first half: the exact budgets that together make up a rule.

The paper lists the vectors with αk_i ≤ k'_i ≤ βk_i. Its proof forgets |S| ≤ k, and its observation asks
Σk'_i ≤ k, which is not the size where vertices have several colors. Here the size is known for every
budget: it is the sum if no vertex has two counted colors, and else one more color that every vertex has.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import accumulate

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota

Budget = tuple[int, ...]
# For each vertex, the positions of its colors in a budget. Every vertex has at least one.
Coloring = Sequence[tuple[int, ...]]


class Extra(Enum):
    """The color that is added after the graph's own, so that a budget fixes the size."""

    NONE = auto()  # the size does not matter
    REST = auto()  # the vertices with no counted color
    SIZE = auto()  # every vertex


@dataclass(frozen=True)
class Budgets:
    """S meets the rule exactly if its counts under `coloring` are one of these budgets."""

    quota: Quota
    counted: tuple[int, ...]
    extra: Extra
    coloring: Coloring
    population: Budget
    colors_per_vertex: tuple[int, int]  # the least and the most, of the counted colors

    @classmethod
    def of(cls, instance: Instance, skip: bool = True) -> "Budgets":
        """With `skip`, a color that the rule does not limit is not counted: its count cannot matter."""
        graph = instance.graph
        quota = Quota.of(instance)
        counted = tuple(
            c for c, members in enumerate(graph.population) if not (skip and _is_free(quota, c, members))
        )
        position = {c: i for i, c in enumerate(counted)}
        own = {
            colors: tuple(position[c] for c in colors if c in position) for colors in set(graph.vertex_colors)
        }
        fewest = min(map(len, own.values()), default=0)
        most = max(map(len, own.values()), default=0)
        population = tuple(graph.population[c] for c in counted)
        size_is_free = not instance.minimizes and quota.max_size == min(graph.n, sum(quota.high))
        if size_is_free and len(counted) == len(graph.colors):
            extra = Extra.NONE
        elif most <= 1:
            extra = Extra.REST
            population = (*population, graph.n - sum(population))
            own = {colors: kept or (len(counted),) for colors, kept in own.items()}
        else:
            extra = Extra.SIZE
            population = (*population, graph.n)
            own = {colors: (*kept, len(counted)) for colors, kept in own.items()}
        return cls(
            quota, counted, extra, [*map(own.__getitem__, graph.vertex_colors)], population, (fewest, most)
        )

    def size(self, budget: Budget) -> int:
        """The size of a set with these counts; if the size does not matter, an upper bound on it."""
        if self.extra is Extra.NONE:
            return self.quota.max_size
        return budget[-1] if self.extra is Extra.SIZE else sum(budget)

    def ceiling(self, size: int) -> Budget:
        """No budget for at most `size` vertices exceeds this in any color."""
        high = self.quota.box(size)[1]
        extra = () if self.extra is Extra.NONE else (min(size, self.population[-1]),)
        return (*(high[c] for c in self.counted), *extra)

    def of_any_size(self, least_size: int) -> Iterator[Budget]:
        """All budgets, if the size does not matter, but those too small for `least_size` vertices."""
        return vectors(self.quota.low, self.quota.high, least_size, sum(self.quota.high))

    def of_size(self, size: int) -> Iterator[Budget]:
        """The budgets of the fair sets of this size, but those that simple counting rules out."""
        least, greatest = self.quota.box(size)
        high = [greatest[c] for c in self.counted]
        # Vertices of other colors can fill only so many places.
        outside = [len(self.coloring) - members for members in self.population]
        low = [max(least[c], size - outside[i]) for i, c in enumerate(self.counted)]
        if self.extra is Extra.REST:
            return vectors([*low, 0], [*high, self.population[-1]], size, size)
        fewest, most = self.colors_per_vertex
        return ((*counts, size) for counts in vectors(low, high, fewest * size, most * size))


def _is_free(quota: Quota, color: int, members: int) -> bool:
    """Whether every set within the size limit meets this color's limits."""
    return (
        quota.low[color] == 0 < quota.high[color]
        and quota.high[color] >= min(members, quota.max_size)
        and not quota.rows_of[color]
    )


def vectors(low: Sequence[int], high: Sequence[int], least_sum: int, greatest_sum: int) -> Iterator[Budget]:
    """The vectors between `low` and `high` whose sum is in the given range, each in time O(length).

    >>> list(vectors([0, 1], [2, 2], 2, 2))
    [(0, 2), (1, 1)]
    """
    # The least and the greatest sum of the entries from each position on.
    low_tail = [*accumulate(reversed(low), initial=0)][::-1]
    high_tail = [*accumulate(reversed(high), initial=0)][::-1]
    if any(map(int.__gt__, low, high)) or max(least_sum, low_tail[0]) > min(greatest_sum, high_tail[0]):
        return
    vector: list[int] = []
    total = 0
    while True:
        for i in range(len(vector), len(low)):
            vector.append(max(low[i], least_sum - total - high_tail[i + 1]))
            total += vector[-1]
        yield tuple(vector)
        while vector and (
            vector[-1] == high[len(vector) - 1] or total + low_tail[len(vector)] == greatest_sum
        ):
            total -= vector.pop()
        if not vector:
            return
        vector[-1] += 1
        total += 1
