"""Hitting Set, with the formats of PACE 2025. Its sets are made from a graph; see `generators.sets`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random

from fairsuite.differential.problems import Edges, Neighbors, all_of
from fairsuite.model.graph import Graph

REACH = {"sat": 24, "ilp": 100}
PACE_HEADER = "p hs {n} {m}"
PACE_SOLUTION_HEADER = r"(\d+)"


def minimal_solution(near: Neighbors, order: Sequence[str]) -> list[str]:
    """`near` has the sets of each vertex."""
    members_left = Counter(chain.from_iterable(near.values()))
    left_out = set()
    for v in order:
        if all(members_left[name] > 1 for name in near[v]):
            left_out.add(v)
            members_left.subtract(near[v])
    return [v for v in near if v not in left_out]


def edges_outside(rng: Random, size: int, n: int) -> Edges:
    return []


def is_trivial(n: int, m: int) -> bool:
    return m < 2


def unmet(graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
    return (all_of(left_out, members, everything) for members in graph.reached_by or graph.sets or ())
