"""Vertex Cover: no edge is left."""

from collections.abc import Sequence


def is_solved(near: Sequence[int], kept: int) -> bool:
    return not any(kept >> v & 1 and others & kept for v, others in enumerate(near))
