"""What counting alone settles: sizes at which no counts fit, and solutions that only need padding.

Both hold because adding a vertex to a cover or a feedback vertex set leaves it one.
"""

import math
from collections.abc import Mapping, Sequence

from fairsuite.model.graph import Graph
from fairsuite.report.limits import CountLimits, Limits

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
    """`vertices` and more, `size` in all, within the limits. Only for groups that do not overlap."""
    counts = graph.counts(vertices)
    if _next_size(graph, limits, size, counts) != size:
        return None
    box = limits.box(size)
    wanted = {c: max(count, box[c][0] if c in box else 0) for c, count in enumerate(counts)}
    spare = size - sum(wanted.values())
    for c, members in enumerate(graph.population):
        more = min(spare, min(members, box[c][1] if c in box else members) - wanted[c])
        wanted[c] += more
        spare -= more
    return [*vertices, *_pick(graph, set(vertices), {c: wanted[c] - counts[c] for c in wanted})]


def _pick(graph: Graph, taken: set[int], numbers: Mapping[int, int]) -> list[int]:
    missing, picked = dict(numbers), []
    for v, (c,) in enumerate(graph.vertex_colors):
        if missing[c] and v not in taken:
            missing[c] -= 1
            picked.append(v)
    return picked
