"""One file for each problem, which is a `Predicate`."""

from collections.abc import Sequence
from typing import Protocol


class Predicate(Protocol):
    def is_solved(self, near: Sequence[int], kept: int) -> bool:
        """Whether the vertices outside `kept` are a solution, loops aside.

        Sets of vertices are bits, and `near[v]` has the neighbors of v, or for `hs` the members of set v.
        """
