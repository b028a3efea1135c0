"""Odd Cycle Transversal: all at once by a side for each vertex, or odd cycle by odd cycle."""

from collections.abc import Collection, Iterator, Sequence

from fairsuite.model.graph import Graph
from fairsuite.oracles.ilp.cycles import closed_cycle, triangles
from fairsuite.oracles.ilp.problems import VertexSet
from fairsuite.oracles.ilp.program import Program

_VISITS_PER_VERTEX = 50

first_sets = triangles


def add_rows(program: Program, graph: Graph) -> None:
    """An edge that stays has exactly one end on side 1."""
    picks = program.picks
    sides = [program.integer(f"side{v}", 1) for v in range(graph.n)]
    for u, v in graph.edges():
        program.problem += sides[u] + sides[v] + picks[u] + picks[v] >= 1
        program.problem += sides[u] + sides[v] - picks[u] - picks[v] <= 1


def missed_sets(graph: Graph, chosen: Collection[int]) -> Iterator[VertexSet]:
    done = set(chosen)
    visits = 0
    for root in range(graph.n):
        if root not in done:
            came_from = {root: root}
            if cycle := _odd_cycle(graph, chosen, came_from):
                yield tuple(sorted(cycle))
                if (visits := visits + len(came_from)) > _VISITS_PER_VERTEX * graph.n:
                    return
            else:
                done.update(came_from)


def complete(graph: Graph, chosen: Collection[int], order: Sequence[int]) -> set[int]:
    """Keep each vertex, the least preferred first, on a side where it has no neighbor yet."""
    sides: tuple[set[int], set[int]] = set(), set()
    for v in reversed(order):
        if v not in chosen and (free := [side for side in sides if side.isdisjoint(graph.neighbors[v])]):
            free[0].add(v)
    return set(order).difference(*sides)


def _odd_cycle(graph: Graph, chosen: Collection[int], came_from: dict[int, int]) -> list[int]:
    """Extend `came_from` breadth first, up to the first edge within a layer, which closes an odd cycle."""
    queue = list(came_from)
    layer = dict.fromkeys(came_from, 0)
    for u in queue:
        for v in graph.neighbors[u]:
            if v in layer:
                if layer[v] == layer[u]:
                    return closed_cycle(came_from, u, v)
            elif v not in chosen:
                came_from[v] = u
                layer[v] = layer[u] + 1
                queue.append(v)
    return []
