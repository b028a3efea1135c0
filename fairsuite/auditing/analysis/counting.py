"""What counting alone settles: sizes at which no counts fit, and solutions that only need padding.

Both hold because adding a vertex to a cover or a feedback vertex set leaves it one.
"""

import math
from collections.abc import Sequence

from fairsuite.auditing.analysis.limits import CountLimits, Limits
from fairsuite.model.graph import Graph

# In limits looked at. Strict proportion on a huge graph would take a step for nearly every size.
_EFFORT = 100_000


def is_partition(graph: Graph) -> bool:
    """Whether no vertex is in two groups."""
    return sum(graph.population) == graph.n


def first_size(graph: Graph, limits: Limits, start: int, counts: Sequence[int] | None = None) -> float:
    """A size from `start` on, below which no set with at least these counts meets the limits."""
    counts = counts or [0] * len(graph.colors)
    size: float = start
    for _ in range(_EFFORT // (len(limits.groups) + 1)):
        if size > graph.n:
            return math.inf
        if (later := _next_size(graph, limits, int(size), counts)) == size:
            break
        size = later
    return size


def _next_size(graph: Graph, limits: Limits, size: int, counts: Sequence[int]) -> float:
    """`size` itself if the counts can fit. Limits never fall with the size, so what is needed stays so."""
    needed, room = list(counts), list(graph.population)
    later: float = size
    for c, (least, most) in limits.box(size).items():
        needed[c], room[c] = max(least, counts[c]), min(most, room[c])
        if needed[c] > graph.population[c]:
            return math.inf
        if needed[c] > min(most, size):
            later = max(later, limits.size_for(c, needed[c]))
    if sum(room) < size:
        return math.inf if isinstance(limits, CountLimits) else max(later, size + 1)
    return max(later, sum(needed)) if is_partition(graph) else later


def pad(graph: Graph, limits: Limits, vertices: Sequence[int], size: int) -> list[int] | None:
    """`vertices` and more, `size` in all, within the limits. Where groups overlap, this may miss a way."""
    box = {c: (0, members) for c, members in enumerate(graph.population)} | dict(limits.box(size))
    padded, counts, taken = list(vertices), list(graph.counts(vertices)), set(vertices)
    unused: dict[tuple[int, ...], list[int]] = {}
    for v, colors in enumerate(graph.vertex_colors):
        if v not in taken:
            unused.setdefault(colors, []).append(v)

    def room(colors: tuple[int, ...]) -> int:
        return min(len(unused[colors]), *(box[c][1] - counts[c] for c in colors))

    def shortfalls(colors: tuple[int, ...], goals: Sequence[int]) -> list[int]:
        return [goals[c] - counts[c] for c in colors if counts[c] < goals[c]]

    # First the lower limits are met. What is left goes where it brings a group closer to its proportion.
    lowest = [box[c][0] for c in range(len(counts))]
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
    return padded if len(padded) == size and limits.allow(size, counts) else None
