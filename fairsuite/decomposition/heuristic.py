"""A narrow tree decomposition, from the best of three elimination orders.

Eliminating a vertex makes its neighbors a clique, and a bag with it. Each order touches only the
surroundings of the vertex that goes, so at a fixed width the time is near-linear.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator

from fairsuite.decomposition.tree import Check, TreeDecomposition, never_stop
from fairsuite.model.graph import Graph

# No table can be filled for bags this large, and making them cliques would take cubic time.
MAX_WIDTH = 100

_Neighbors = list[set[int]]
# Yields the next vertex to eliminate. It sees the graph change, and may ignore degrees above the limit.
_Order = Callable[[_Neighbors, int], Iterator[int]]


def decompose(graph: Graph, check: Check = never_stop) -> TreeDecomposition:
    """A tree decomposition that depends only on the vertices' order. Its width need not be the least.

    Once every vertex that is left has more than 100 neighbors, they all share one bag.

    >>> import networkx as nx
    >>> from fairsuite import Instance
    >>> decompose(Instance.from_networkx(nx.grid_2d_graph(5, 40), "vc").graph).width
    5
    """
    best = _eliminate(graph, _least_degree, MAX_WIDTH, check)
    for order in (_breadth_first, _least_fill):
        width = max(map(len, best.values()), default=0)
        # Least degree finds the treewidth if that is at most 2, so it is exact up to width 3.
        if width <= 3 or len(best) < graph.n:
            break
        if len(other := _eliminate(graph, order, width - 1, check)) == graph.n:
            best = other
    return _assemble(graph.n, best)


def _eliminate(graph: Graph, order: _Order, limit: int, check: Check) -> dict[int, set[int]]:
    """The vertices in the order of their going, each with its neighbors then, until one has over `limit`."""
    near: _Neighbors = []
    for others in graph.neighbors:
        check()
        near.append(set(others))
    gone = {}
    for v in order(near, limit):
        check()
        if len(near[v]) > limit:
            break
        clique = near[v]
        gone[v] = clique
        for u in clique:
            near[u] |= clique
            near[u] -= {u, v}
    return gone


def _least_degree(near: _Neighbors, limit: int) -> Iterator[int]:
    return _greedy(near, lambda v: (len(near[v]),), near.__getitem__)


def _least_fill(near: _Neighbors, limit: int) -> Iterator[int]:
    def score(v: int) -> tuple[int, int]:
        others = near[v]
        degree = len(others)
        if degree > limit:
            return limit * limit + 1, degree
        return degree * (degree - 1) - sum(len(others & near[u]) for u in others), degree

    def affected(v: int) -> set[int]:
        found = set(near[v])
        for u in near[v]:
            for w in near[v] - near[u]:
                if u < w:
                    found |= near[u] & near[w]
        return found

    return _greedy(near, score, affected)


def _greedy(
    near: _Neighbors, score: Callable[[int], tuple[int, ...]], affected: Callable[[int], Iterable[int]]
) -> Iterator[int]:
    """Always the vertex of least score. `affected(v)` are those whose score changes when v goes."""
    scores = {v: score(v) for v in range(len(near))}
    heap = [(value, v) for v, value in scores.items()]
    heapq.heapify(heap)
    while scores:
        value, v = heapq.heappop(heap)
        if scores.get(v) == value:
            del scores[v]
            changed = affected(v)
            yield v
            for u in changed:
                if u in scores and scores[u] != (value := score(u)):
                    scores[u] = value
                    heapq.heappush(heap, (value, u))


def _breadth_first(near: _Neighbors, limit: int) -> Iterator[int]:
    """Layer by layer from a far end, which suits the long, thin meshes on which greedy orders do badly."""
    layer: dict[int, int] = {}
    for v in range(len(near)):
        if v not in layer:
            _, far_end = max((distance, u) for u, distance in _distances(near, v).items())
            layer |= _distances(near, far_end)
    return _greedy(near, lambda v: (layer[v], len(near[v])), near.__getitem__)


def _distances(near: _Neighbors, start: int) -> dict[int, int]:
    distance = {start: 0}
    reached = [start]
    for v in reached:
        for u in near[v]:
            if u not in distance:
                distance[u] = distance[v] + 1
                reached.append(u)
    return distance


def _assemble(n: int, gone: dict[int, set[int]]) -> TreeDecomposition:
    """Each vertex's bag hangs below that of its neighbor that went next; the root has those that stayed."""
    bags = [tuple(v for v in range(n) if v not in gone)]
    home = dict.fromkeys(bags[0], 0)
    edges = []
    for v, others in reversed(gone.items()):
        home[v] = len(bags)
        edges.append((max(map(home.__getitem__, others), default=0), len(bags)))
        bags.append(tuple(sorted((v, *others))))
    return TreeDecomposition(tuple(bags), tuple(edges))
