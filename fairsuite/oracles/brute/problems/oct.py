"""Odd Cycle Transversal: a graph has no odd cycle exactly if no breadth-first layer holds an edge."""

from collections.abc import Sequence


def is_solved(near: Sequence[int], kept: int) -> bool:
    layer = 0
    while kept:
        layer = layer or kept & -kept
        reached = 0
        for v, others in enumerate(near):
            if layer >> v & 1:
                reached |= others
        if reached & layer:
            return False
        kept ^= layer
        layer = reached & kept
    return True
