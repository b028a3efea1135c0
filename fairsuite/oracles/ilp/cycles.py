"""Cycles for the lazy rows."""

from collections.abc import Collection, Iterator
from itertools import islice

from fairsuite.model.graph import Graph

Cycle = tuple[int, ...]

_TRIANGLES_PER_EDGE = 5


def triangles(graph: Graph) -> list[Cycle]:
    """Some triangles on each edge, which are most of the rows that a social network needs."""
    near = [set(others) for others in graph.neighbors]
    return [
        (u, v, w)
        for u, v in graph.edges()
        for w in islice((w for w in near[u] & near[v] if w > v), _TRIANGLES_PER_EDGE)
    ]


def short_cycles(graph: Graph, chosen: Collection[int]) -> Iterator[Cycle]:
    """Sorted cycles that `chosen` leaves; at least one, unless it leaves none."""
    core = _Core(graph, chosen)
    while core.near:
        cycle = core.cycle_near(next(iter(core.near)))
        yield tuple(sorted(cycle))
        core.cut(cycle[0], cycle[-1])


def break_cycles(graph: Graph, chosen: Collection[int]) -> set[int]:
    """`chosen`, and greedily as many more vertices as it takes to leave no cycle."""
    core, extended = _Core(graph, chosen), set(chosen)
    for v in sorted(core.near, key=lambda v: -len(core.near[v])):
        if v in core.near:
            extended.add(v)
            core.remove([v])
    return extended


class _Core:
    """What is left of the graph without `chosen`, with leaves plucked. It is empty only for a forest."""

    def __init__(self, graph: Graph, chosen: Collection[int]) -> None:
        self.near = {v: set(others) for v, others in enumerate(graph.neighbors)}
        self.remove([*chosen, *(v for v, others in self.near.items() if len(others) < 2)])

    def remove(self, doomed: list[int]) -> None:
        while doomed:
            v = doomed.pop()
            for u in self.near.pop(v, ()):
                self.near[u].remove(v)
                if len(self.near[u]) < 2:
                    doomed.append(u)

    def cut(self, u: int, v: int) -> None:
        self.near[u].remove(v)
        self.near[v].remove(u)
        self.remove([end for end in (u, v) if len(self.near[end]) < 2])

    def cycle_near(self, start: int) -> list[int]:
        """The first cycle that a breadth-first search meets, in order."""
        came_from, queue = {start: start}, [start]
        for u in queue:
            for v in self.near[u]:
                if v not in came_from:
                    came_from[v] = u
                    queue.append(v)
                elif v != came_from[u]:
                    one, other = _way_back(came_from, u), _way_back(came_from, v)
                    shared = len(set(one) & set(other))
                    return one[: len(one) - shared + 1] + other[: len(other) - shared][::-1]
        raise AssertionError("a graph without leaves has a cycle")


def _way_back(came_from: dict[int, int], v: int) -> list[int]:
    way = [v]
    while came_from[way[-1]] != way[-1]:
        way.append(came_from[way[-1]])
    return way
