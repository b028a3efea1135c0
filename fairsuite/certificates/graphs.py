"""The bits of graph theory that models and proofs share."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

from fairsuite.model.graph import Graph


def two_core(graph: Graph, vertices: Iterable[int]) -> dict[int, set[int]]:
    """What remains of the subgraph on `vertices` when leaves are plucked, as each vertex's neighbors."""
    kept = set(vertices)
    core = {v: kept.intersection(graph.neighbors[v]) for v in sorted(kept)}
    leaves = [v for v, near in core.items() if len(near) < 2]
    for leaf in leaves:
        _remove(core, leaf, leaves)
    return core


def light_cycles(core: dict[int, set[int]], weight: Sequence[float], limit: float) -> Iterator[list[int]]:
    """Cycles that weigh less than `limit`: at least one if there is any. This uses up `core`."""
    for source in sorted(core, key=lambda v: (-weight[v], len(core[v]))):
        if source in core:
            if cycle := _cycle_near(core, source, weight, limit):
                yield cycle
            leaves = [source]
            for leaf in leaves:
                _remove(core, leaf, leaves)


def _remove(core: dict[int, set[int]], vertex: int, leaves: list[int]) -> None:
    for u in core.pop(vertex, ()):
        core[u].remove(vertex)
        if len(core[u]) == 1:
            leaves.append(u)


def _cycle_near(core: dict[int, set[int]], source: int, weight: Sequence[float], limit: float) -> list[int]:
    """Grow a tree of shortest paths, until an edge outside of it closes a cycle that is light enough."""
    parent: dict[int, int] = {}
    distance: dict[int, float] = {}
    queue = [(0.0, 0, source, source)]
    while queue:
        far, hops, v, before = heappop(queue)
        if v in parent:
            continue
        parent[v], distance[v] = before, far
        for u in core[v]:
            if u not in parent:
                # Each vertex of a light cycle through the source is less than half of the way around.
                if 2 * far + weight[u] + weight[source] < limit:
                    heappush(queue, (far + weight[u], hops + 1, u, v))
            elif u != before and far + distance[u] + weight[source] < limit:
                return _tree_path(parent, u, v)
    return []


def _tree_path(parent: dict[int, int], u: int, v: int) -> list[int]:
    up, down = [u], [v]
    while parent[up[-1]] != up[-1]:
        up.append(parent[up[-1]])
    above = set(up)
    while down[-1] not in above:
        down.append(parent[down[-1]])
    return up[: up.index(down[-1])] + down[::-1]
