"""Dominating Set: each vertex outside the solution has a neighbor in it."""

from collections.abc import Sequence


def is_solved(near: Sequence[int], kept: int) -> bool:
    return all(others & ~kept for v, others in enumerate(near) if kept >> v & 1)
