"""Exchange rules for feedback vertex set: bypassing vertices of degree 2, and double edges."""

from collections.abc import Callable, Container
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fairsuite.engine.core import Core
from fairsuite.engine.native.arrays import flags

_CHAIN_STEPS = 20


def reduce_forest(core: Core, enabled: Container[str], check: Callable[[], None]) -> Core:
    graph = _Multigraph(core)
    while graph.touched:
        check()
        batch, graph.touched = sorted(graph.touched), set()
        for v in batch:
            ends = graph.ends(v)
            if len(ends) == 1:
                graph.remove(v)
            elif len(ends) == 2 and "bypass" in enabled:
                graph.bypass(v, ends)
            elif len(ends) == 3 and "domination" in enabled:
                graph.dominate(v)
    return graph.to_core(core)


class _Multigraph:
    """`near[v][u]` is the number of edges between the two; more than two make no further cycle to hit."""

    def __init__(self, core: Core) -> None:
        near = core.adjacency.near.tolist()
        self.near = [dict.fromkeys(near[a:b], 1) for a, b in pairwise(core.adjacency.start.tolist())]
        self.kinds: list[int] = core.kinds.tolist()
        self.touched = set(np.flatnonzero(core.degrees <= 3).tolist())
        self.taken = flags(core.n)

    def ends(self, v: int) -> list[int]:
        """The other end of each edge at v, for a vertex with at most three neighbors."""
        return (
            [u for u, times in self.near[v].items() for _ in range(times)] if len(self.near[v]) <= 3 else []
        )

    def remove(self, v: int) -> None:
        for u in self.near[v]:
            del self.near[u][v]
        self.touched.update(self.near[v])
        self.near[v] = {}

    def take(self, v: int) -> None:
        self.taken[v] = 1
        self.remove(v)

    def bypass(self, v: int, ends: list[int]) -> None:
        """Replace v of degree 2 by an edge, if its chain of such vertices has or ends in another of its kind.

        Sound because that other vertex is on every cycle through v. A solution can trade v for it, and if it
        has both, v is only padding.
        """
        if any(self._chain_has_kind(v, u) for u in ends):
            a, b = ends
            self.remove(v)
            if a == b:
                self.take(a)
            else:
                self.near[a][b] = self.near[b][a] = min(2, self.near[a].get(b, 0) + 1)

    def _chain_has_kind(self, v: int, u: int) -> bool:
        behind = v
        for _ in range(_CHAIN_STEPS):
            if u == v or self.kinds[u] == self.kinds[v]:
                return u != v
            ends = self.ends(u)
            if len(ends) != 2:
                return False
            behind, u = u, ends[0] + ends[1] - behind
        return False

    def dominate(self, v: int) -> None:
        """If v of degree 3 has a double edge to u of its kind, take u.

        Sound because one of the two is needed, and every cycle through v passes u.
        """
        for u, times in self.near[v].items():
            if times == 2 and self.kinds[u] == self.kinds[v]:
                self.take(u)
                return

    def to_core(self, core: Core) -> Core:
        edges = [
            (v, u)
            for v, near in enumerate(self.near)
            for u, times in near.items()
            if v < u
            for _ in range(times)
        ]
        tails, heads = np.array(sorted(edges), np.int32).reshape(-1, 2).T.copy()
        rewired = replace(core, tails=tails, heads=heads)
        return rewired.without(self.taken, (rewired.degrees == 0).view(np.uint8))
