"""Cycles for the lazy rows."""

from itertools import islice

from fairsuite.model.graph import Graph

_TRIANGLES_PER_EDGE = 5


def triangles(graph: Graph) -> list[tuple[int, ...]]:
    """Some triangles on each edge, which are most of the rows that a social network needs."""
    near = [set(others) for others in graph.neighbors]
    return [
        (u, v, w)
        for u, v in graph.edges()
        for w in islice((w for w in near[u] & near[v] if w > v), _TRIANGLES_PER_EDGE)
    ]


def closed_cycle(came_from: dict[int, int], u: int, v: int) -> list[int]:
    """The cycle that the edge from u to v closes in a search tree, in order. The root came from itself."""
    one = _way_back(came_from, u)
    other = _way_back(came_from, v)
    shared = len(set(one) & set(other))
    return one[: len(one) - shared + 1] + other[: len(other) - shared][::-1]


def _way_back(came_from: dict[int, int], v: int) -> list[int]:
    way = [v]
    while came_from[way[-1]] != way[-1]:
        way.append(came_from[way[-1]])
    return way
