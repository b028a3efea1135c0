"""Feedback Vertex Set, with the formats of PACE 2016."""

from collections.abc import Iterator, Sequence
from random import Random

from fairsuite.differential.problems import Edges, Neighbors
from fairsuite.model.graph import Graph

REACH = {"fpt": 15, "treewidth": 18, "sat": 20, "ilp": 18}
PACE_HEADER = None
PACE_SOLUTION_HEADER = None


def minimal_solution(near: Neighbors, order: Sequence[str]) -> list[str]:
    tree_of: dict[str, str] = {}
    for v in order:
        touched = [tree_of[u] for u in near[v] if u in tree_of]
        if v not in near[v] and len(set(touched)) == len(touched):
            tree_of = {u: v if tree in touched else tree for u, tree in tree_of.items()} | {v: v}
    return [v for v in near if v not in tree_of]


def edges_outside(rng: Random, size: int, n: int) -> Edges:
    return [(rng.randrange(size, v), v) for v in range(size + 1, n) if rng.random() < 0.8]


def is_trivial(n: int, m: int) -> bool:
    return m <= n


def unmet(graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
    """Leaves are plucked in all subsets at once. What stays has two neighbors that stay, and so a cycle."""
    stays = [*left_out]
    before: list[int] = []
    while stays != before:
        before = [*stays]
        for v, others in enumerate(graph.neighbors):
            one = 0
            two = 0
            for u in others:
                two |= one & stays[u]
                one |= stays[u]
            stays[v] &= two
    yield from stays
    yield from (left_out[v] for v in graph.loops)
