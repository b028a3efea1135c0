"""Hitting Set: no set lies wholly outside the solution."""

from collections.abc import Sequence


def is_solved(near: Sequence[int], kept: int) -> bool:
    return all(members & ~kept for members in near)
