"""Dominating Set, with the formats of PACE 2025."""

from collections.abc import Iterator, Sequence
from random import Random

from fairsuite.differential.problems import Edges, Neighbors, all_of, hs
from fairsuite.model.graph import Graph

REACH = {"treewidth": 18, "sat": 24, "ilp": 100}
PACE_HEADER = "p ds {n} {m}"
PACE_SOLUTION_HEADER = r"(\d+)"


def minimal_solution(near: Neighbors, order: Sequence[str]) -> list[str]:
    return hs.minimal_solution({v: [*{v, *others}] for v, others in near.items()}, order)


def edges_outside(rng: Random, size: int, n: int) -> Edges:
    """Each vertex gets a dominator, and the edges among the rest only help."""
    dominated = [(rng.randrange(size), v) for v in range(size, n)]
    return dominated + [(rng.randrange(size, v), v) for v in range(size + 1, n) if rng.random() < 0.7]


def is_trivial(n: int, m: int) -> bool:
    return 2 * m < n


def unmet(graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
    return (all_of(left_out, others, left_out[v]) for v, others in enumerate(graph.neighbors))
