"""Odd Cycle Transversal. It has had no contest, and its benchmark files are bare pairs."""

from collections.abc import Sequence
from random import Random

from fairsuite.differential.problems import Edges, Neighbors

REACH = {"treewidth": 18, "sat": 24, "ilp": 18}
PACE_HEADER = PACE_SOLUTION_HEADER = None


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
