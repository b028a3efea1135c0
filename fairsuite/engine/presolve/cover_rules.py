"""Exchange rules for vertex cover: domination, funnels and unconfined vertices.

After Akiba and Iwata, "Branch-and-reduce exponential/FPT algorithms in practice" (2016), with each exchange
held to one kind.
"""

from collections.abc import Callable, Container
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fairsuite.engine.core import Choice, Core
from fairsuite.engine.native.arrays import flags

_FUNNEL_DEGREE = 8
_CONFINED_DEGREE = 40
_CONFINING_STEPS = 6


def reduce_cover(core: Core, enabled: Container[str], check: Callable[[], None]) -> Core:
    graph = _Graph(core)
    cheap = [
        rule for name, rule in (("domination", graph.dominate), ("funnel", graph.funnel)) if name in enabled
    ]
    suspects: set[int] = set()
    while graph.touched:
        check()
        batch, graph.touched = sorted(graph.touched, key=lambda v: len(graph.near[v])), set()
        suspects.update(batch)
        for v in batch:
            for rule in cheap:
                if graph.near[v]:
                    rule(v)
        if not graph.touched and "unconfined" in enabled:
            for v in sorted(suspects):
                if 0 < len(graph.near[v]) <= _CONFINED_DEGREE and graph.is_unconfined(v):
                    graph.take(v)
            suspects.clear()
    return graph.to_core(core)


class _Graph:
    def __init__(self, core: Core) -> None:
        near = core.adjacency.near.tolist()
        self.near = [set(near[a:b]) for a, b in pairwise(core.adjacency.start.tolist())]
        self.kinds: list[int] = core.kinds.tolist()
        self.origin: list[int] = core.origin.tolist()
        self.touched = set(range(core.n))
        self.taken = flags(core.n)
        self.choices: list[Choice] = []

    def remove(self, v: int) -> None:
        for u in self.near[v]:
            self.near[u].remove(v)
        self.touched |= self.near[v]
        self.near[v] = set()

    def take(self, v: int) -> None:
        self.taken[v] = 1
        self.remove(v)

    def dominate(self, v: int) -> None:
        """Take a neighbor u of v's kind that is adjacent to all other neighbors of v.

        Sound because a cover without u has v and all of v's other neighbors, so it can trade v for u.
        """
        near, kinds, mine = self.near, self.kinds, self.near[v]
        for u in [u for u in mine if len(near[u]) >= len(mine) and kinds[u] == kinds[v]]:
            mine.remove(u)
            dominates = mine <= near[u]
            mine.add(u)
            if dominates:
                self.take(u)

    def funnel(self, v: int) -> None:
        """If v's neighbors are of its kind and all but u form a clique, take one of u and v, named later.

        Sound because a cover with both can drop v, or trade it for the one vertex of the clique that it
        lacks. Keeping either needs its other neighbors, which new edges between the two sides express. With
        two neighbors, this is folding.
        """
        near, mine = self.near, self.near[v]
        if len(mine) > _FUNNEL_DEGREE or any(self.kinds[u] != self.kinds[v] for u in mine):
            return
        missing = {u: len(mine - near[u]) - 1 for u in mine}
        u = max(missing, key=lambda u: (missing[u], -len(near[u])))
        if sum(missing.values()) != 2 * missing[u]:
            return
        v_side, u_side = mine - near[u] - {u}, near[u] - mine - {v}
        if len(v_side) * len(u_side) > 2 * (len(v_side) + len(u_side)):
            return
        for common in mine & near[u]:
            self.take(common)
        self.choices.append(Choice([self.origin[w] for w in v_side], self.origin[u], self.origin[v]))
        self.remove(u)
        self.remove(v)
        for side, other in ((v_side, u_side), (u_side, v_side)):
            for w in side:
                near[w] |= other

    def is_unconfined(self, v: int) -> bool:
        """Whether assuming that all covers with the wanted counts leave out v leads to a contradiction.

        Then they all leave out the set `kept`. Let u have just one neighbor s in it, of its own kind. Trading
        u for s must fail, so u has another neighbor that is left out. If it can have none, the assumption is
        wrong; if it can have just one, that one joins `kept`.
        """
        near, kinds = self.near, self.kinds
        closed = near[v] | {v}
        traders = {u for u in near[v] if kinds[u] == kinds[v]}
        for _ in range(_CONFINING_STEPS):
            kept = None
            for u in traders:
                if len(near[u]) <= len(closed):
                    outside = near[u] - closed
                    if not outside:
                        return True
                    if len(outside) == 1:
                        (kept,) = outside
            if kept is None:
                return False
            traders -= near[kept]
            traders.update(u for u in near[kept] - closed if kinds[u] == kinds[kept])
            closed |= near[kept]
            closed.add(kept)
        return False

    def to_core(self, core: Core) -> Core:
        tails = np.array([v for v, others in enumerate(self.near) for u in others if v < u], np.int32)
        heads = np.array([u for v, others in enumerate(self.near) for u in sorted(others) if v < u], np.int32)
        rewired = replace(core, tails=tails, heads=heads, choices=(*core.choices, *self.choices))
        return rewired.without(self.taken, (rewired.degrees == 0).view(np.uint8))
