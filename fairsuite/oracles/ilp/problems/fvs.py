"""Feedback Vertex Set: all at once by parents and heights, or cycle by cycle."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import pulp

from fairsuite.model.graph import Graph
from fairsuite.oracles.ilp.cycles import closed_cycle, triangles
from fairsuite.oracles.ilp.problems import VertexSet
from fairsuite.oracles.ilp.program import Program

first_sets = triangles


def add_rows(program: Program, graph: Graph) -> None:
    """Each edge that stays leads from a vertex to its only parent, whose height is greater.

    These are the ordering rows of Miller, Tucker and Zemlin, applied to a forest.
    """
    n = graph.n
    picks = program.picks
    heights = [program.problem.add_variable(f"height{v}", 0, n - 1) for v in range(n)]
    upward: list[list[Any]] = [[] for _ in range(n)]
    for u, v in graph.edges():
        there = program.integer(f"up{u}_{v}", 1)
        back = program.integer(f"up{v}_{u}", 1)
        program.problem += picks[u] + picks[v] + there + back >= 1
        program.problem += there + back <= 1
        for arc, child, parent in ((there, u, v), (back, v, u)):
            program.problem += heights[parent] - heights[child] - n * arc >= 1 - n
            upward[child].append(arc)
    for pick, arcs in zip(picks, upward, strict=True):
        program.problem += pulp.lpSum([pick, *arcs]) <= 1


def missed_sets(graph: Graph, chosen: Collection[int]) -> Iterator[VertexSet]:
    core = _Core(graph, chosen)
    while core.near:
        cycle = core.cycle_near(next(iter(core.near)))
        yield tuple(sorted(cycle))
        core.cut(cycle[0], cycle[-1])


def complete(graph: Graph, chosen: Collection[int], order: Sequence[int]) -> set[int]:
    core = _Core(graph, chosen)
    extended = set(chosen)
    for v in order:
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
        came_from = {start: start}
        queue = [start]
        for u in queue:
            for v in self.near[u]:
                if v not in came_from:
                    came_from[v] = u
                    queue.append(v)
                elif v != came_from[u]:
                    return closed_cycle(came_from, u, v)
        raise AssertionError("a graph without leaves has a cycle")
