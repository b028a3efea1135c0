"""Vertex Cover, with the formats of PACE 2019."""

from collections.abc import Iterator, Sequence
from random import Random

from fairsuite.differential.problems import Edges, Neighbors
from fairsuite.model.graph import Graph

REACH = {"fpt": 20, "kernel": 20, "treewidth": 24, "sat": 24, "ilp": 100}
PACE_HEADER = "p td {n} {m}"
PACE_SOLUTION_HEADER = r"s vc \d+ (\d+)"


def minimal_solution(near: Neighbors, order: Sequence[str]) -> list[str]:
    kept: set[str] = set()
    for v in order:
        if v not in near[v] and kept.isdisjoint(near[v]):
            kept.add(v)
    return [v for v in near if v not in kept]


def edges_outside(rng: Random, size: int, n: int) -> Edges:
    return []


def is_trivial(n: int, m: int) -> bool:
    return False


def unmet(graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
    yield from (left_out[u] & left_out[v] for u, v in graph.edges())
    yield from (left_out[v] for v in graph.loops)
