"""Hitting Set, with the formats of PACE 2025. Its sets are made from a graph; see `generators.sets`."""

from collections.abc import Iterator, Sequence
from random import Random

from fairsuite.differential.problems import Edges, Neighbors, all_of
from fairsuite.model.graph import Graph

REACH = {"sat": 24, "ilp": 100}
PACE_HEADER = "p hs {n} {m}"
PACE_SOLUTION_HEADER = r"(\d+)"


def minimal_solution(near: Neighbors, order: Sequence[str]) -> list[str]:
    """`near` has the sets of each vertex."""
    members_left: dict[str, int] = {}
    for sets in near.values():
        for name in sets:
            members_left[name] = members_left.get(name, 0) + 1
    kept = set()
    for v in order:
        if all(members_left[name] > 1 for name in near[v]):
            kept.add(v)
            for name in near[v]:
                members_left[name] -= 1
    return [v for v in near if v not in kept]


def edges_outside(rng: Random, size: int, n: int) -> Edges:
    return []


def is_trivial(n: int, m: int) -> bool:
    return m < 2


def unmet(graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
    return (all_of(left_out, members, everything) for members in graph.reached_by or graph.sets or ())
