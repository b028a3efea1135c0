"""Odd Cycle Transversal. It has had no contest, and its benchmark files are bare pairs."""

from collections.abc import Iterator, Sequence
from random import Random

from fairsuite.differential.problems import Edges, Neighbors
from fairsuite.model.graph import Graph

REACH = {"treewidth": 18, "sat": 24, "ilp": 18}
PACE_HEADER = None
PACE_SOLUTION_HEADER = None


def minimal_solution(near: Neighbors, order: Sequence[str]) -> list[str]:
    """A vertex may stay if its neighbors in each component are all on one side."""
    place: dict[str, tuple[str, bool]] = {}
    for v in order:
        touched = {place[u] for u in near[v] if u in place}
        if v not in near[v] and len(sides := dict(touched)) == len(touched):
            place = {
                u: (v, side == sides[root]) if root in sides else (root, side)
                for u, (root, side) in place.items()
            } | {v: (v, False)}
    return [v for v in near if v not in place]


def edges_outside(rng: Random, size: int, n: int) -> Edges:
    chance = rng.choice([3, 5, 8]) / max(n - size, 8)
    return [(u, v) for u in range(size, n) for v in range(u + 1, n, 2) if rng.random() < chance]


def is_trivial(n: int, m: int) -> bool:
    return m <= n


def unmet(graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
    """Sides spread from the first vertex of each component, in all subsets at once. None may get both."""
    even = [0] * graph.n
    odd = [0] * graph.n
    for root in range(graph.n):
        even[root] |= left_out[root] & ~(even[root] | odd[root])
        waiting = {root: None}
        while waiting:
            del waiting[u := next(iter(waiting))]
            # A component with an earlier vertex has had its turn.
            for v in (v for v in graph.neighbors[u] if v > root):
                sides = even[v] | odd[u] & left_out[v], odd[v] | even[u] & left_out[v]
                if sides != (even[v], odd[v]):
                    even[v], odd[v] = sides
                    waiting[v] = None
    yield from (even[v] & odd[v] for v in range(graph.n))
    yield from (left_out[v] for v in graph.loops)
