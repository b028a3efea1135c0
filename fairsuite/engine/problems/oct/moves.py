# cython: infer_types=True
"""A vertex joins a side of the kept graph in exchange for its neighbors on that side."""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.local.walk import Walk
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Void, i32
else:
    from fairsuite.engine.local.walk import Walk
    from fairsuite.model.arrays import Flags, Ints, Void, i32


@cython.final
@cython.cclass
class Moves(Walk):
    """Entry 2v + s of `kept` counts v's neighbors on side s. `evictions` picks the `side` for v to join."""

    kept: Ints
    side: Flags

    def __init__(self, core: Any, chosen: bytearray, seed: int) -> None:
        Walk.__init__(self, core, chosen, seed)
        self.kept = ints(2 * core.n)
        self.side = flags(core.n, 2)
        for root in range(len(self.taken)):
            if not self.taken[root] and self.side[root] == 2:
                self.side[root] = self.random() & 1
                self.evicted[0] = root
                top = 1
                while top:
                    v = self.evicted[top - 1]
                    top -= 1
                    self._tell(v, 1)
                    for arc in range(self.start[v], self.start[v + 1]):
                        u = self.near[arc]
                        if not self.taken[u] and self.side[u] == 2:
                            self.side[u] = 1 - self.side[v]
                            self.evicted[top] = u
                            top += 1

    @cython.cfunc
    @cython.nogil
    def _tell(self, v: i32, change: i32) -> Void:
        """Keep v if the change is 1, or take it if that is -1, and update its neighbors' counts."""
        self.taken[v] = change < 0
        self.work += self.start[v + 1] - self.start[v]
        for arc in range(self.start[v], self.start[v + 1]):
            self.kept[2 * self.near[arc] + self.side[v]] += change

    @cython.cfunc
    @cython.nogil
    def evictions(self, v: i32, most: i32) -> i32:
        if min(self.kept[2 * v], self.kept[2 * v + 1]) > most:
            return -1
        side: i32 = self.random() & 1
        side = side if self.kept[2 * v + side] <= most else 1 - side
        self.side[v] = side
        found: i32 = 0
        for arc in range(self.start[v], self.start[v + 1] if self.kept[2 * v + side] else 0):
            self.evicted[found] = self.near[arc]
            found += not self.taken[self.near[arc]] and self.side[self.near[arc]] == side
            self.work += 2
        return found

    @cython.cfunc
    @cython.nogil
    def take(self, v: i32) -> Void:
        self._tell(v, -1)

    @cython.cfunc
    @cython.nogil
    def release(self, v: i32) -> Void:
        assert self.kept[2 * v + self.side[v]] == 0, "a released vertex has no neighbor on its side"
        self._tell(v, 1)
