"""The check of a `search` row: is there a fair cover within a cutoff?

The rule's limits become demands on the vertices that stay, which are an independent set.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from fairsuite.checking.caps import Caps
from fairsuite.checking.independence import Demand, IndependentSets
from fairsuite.checking.witness import allowed_range, allowed_size, verify_vertices
from fairsuite.model.instance import Instance


def fair_cover(instance: Instance, cutoff: int, order: Sequence[int], caps: Caps) -> set[int] | None:
    """A fair cover within the cutoff that has all the vertices outside `order`, or else None."""
    graph = instance.graph
    weights = instance.weights or (1,) * graph.n
    place = {v: i for i, v in enumerate(order)}
    search = IndependentSets(
        [sorted(place[u] for u in graph.neighbors[v] if u in place) for v in order], caps
    )
    caps.require_room(100 * len(order) * len(graph.colors))
    members = [[int(c in graph.vertex_colors[v]) for v in order] for c in range(len(graph.colors))]
    barred = {*instance.forbidden}
    forbidden = [int(v in barred) for v in order]

    def cover(kept: list[int]) -> set[int]:
        return {*range(graph.n)} - {order[i] for i in kept}

    def is_fair(kept: list[int]) -> bool:
        caps.require_room(0)
        return bool(verify_vertices(instance, cover(kept)))

    largest = most_vertices(instance, cutoff)
    for first, last in _size_ranges(instance, largest):
        demands: list[Demand] = [([weights[v] for v in order], max(sum(weights) - cutoff, 0))]
        for c, (gains, total) in enumerate(zip(members, graph.population, strict=True)):
            caps.work(len(order))
            least = allowed_range(instance, c, first)[0]
            most = allowed_range(instance, c, last)[1]
            demands.append((gains, 0 if most is None else max(total - most, 0)))
            demands.append(([-gain for gain in gains], min(least - total, 1)))
        demands += [(forbidden, len(instance.forbidden)), ([-1] * len(order), first - graph.n)]
        if instance.costs is not None or last < largest:
            demands.append(([1] * len(order), graph.n - last))
        if (kept := search.find(demands, is_fair)) is not None:
            return cover(kept)
    return None


def most_vertices(instance: Instance, cutoff: int) -> int:
    """No larger set of vertices has a value within the cutoff."""
    return bisect_right([*accumulate(sorted(instance.weights or (1,) * instance.graph.n))], cutoff)


def _size_ranges(instance: Instance, largest: int) -> Iterator[tuple[int, int]]:
    """All sizes. Where the limits move with the size, the largest and hardest get the narrowest ranges."""
    most = allowed_size(instance)
    last = largest if most is None else min(largest, most)
    colors = range(len(instance.graph.colors))
    limits_move = any(allowed_range(instance, c, 0) != allowed_range(instance, c, last) for c in colors)
    width = 1 if limits_move else last + 1
    while last >= 0:
        yield max(last - width + 1, 0), last
        last -= width
        width *= 2
