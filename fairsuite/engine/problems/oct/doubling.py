"""Odd cycle transversal as a vertex cover of two copies of the graph, joined by a matching.

Each copy stands for a side. A cover has at least one copy of every vertex, and the vertices of which it has
both are a transversal. Edge weighting there finds solutions that annealing on the graph itself misses.
"""

from dataclasses import replace

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.model.arrays import Flags, Ints, Longs, flags, longs
from fairsuite.model.problem import Problem


class Doubling:
    """`core` has the vertices of the original, and then a second copy of its first n, which are not padding.

    One copy of each is counted off in advance, so values and counts are those of the original. That a vertex
    is barred cannot be said of its copies, so they are only made heavy.
    """

    def __init__(self, original: Core, n: int, barred_factor: int) -> None:
        self.original = original
        self.n = n
        shift = original.n
        heavy = int(barred_factor * original.mean_weight)
        doubled = Longs("q", [original.weights[v] if original.choosable[v] else heavy for v in range(n)])
        start = Ints("i", [0])
        near = Ints("i")
        for v in range(shift):
            near += original.near[original.start[v] : original.start[v + 1]]
            near.extend([shift + v] * (v < n))
            start.append(len(near))
        for v in range(n):
            near.append(v)
            near.extend(shift + u for u in original.near[original.start[v] : original.start[v + 1]])
            start.append(len(near))
        once = vectors.tally(original.kinds[:n], flags(n, 1), longs(len(original.taken)))
        self.core = replace(
            original,
            problem=Problem.VC,
            start=start,
            near=near,
            marks=flags(shift + n),
            weights=doubled + original.weights[n:] + doubled,
            kinds=original.kinds + original.kinds[:n],
            taken=Longs("q", map(int.__sub__, original.taken, once)),
            offset=original.offset - sum(doubled),
        )

    def lift(self, cover: Flags) -> Flags | None:
        """The original's solution for a cover, or None if that would take a barred vertex."""
        shift = self.original.n
        chosen = Flags(map(int.__and__, cover[: self.n], cover[shift:])) + cover[self.n : shift]
        return None if any(map(int.__gt__, chosen, self.original.choosable)) else chosen
