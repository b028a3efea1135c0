"""Feedback Vertex Set: a graph is a forest exactly if plucking leaves takes all of it away."""

from collections.abc import Sequence


def is_solved(near: Sequence[int], kept: int) -> bool:
    while leaves := sum(
        1 << v for v, others in enumerate(near) if kept >> v & 1 and (others & kept).bit_count() < 2
    ):
        kept ^= leaves
    return not kept
