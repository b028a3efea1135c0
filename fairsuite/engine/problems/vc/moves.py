# cython: infer_types=True
"""A vertex leaves a cover in exchange for its neighbors that are outside."""

from typing import Any

import cython

from fairsuite.model.arrays import ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.local.walk import Walk
    from cython.cimports.fairsuite.model.arrays import Ints, Void, i32
else:
    from fairsuite.engine.local.walk import Walk
    from fairsuite.model.arrays import Ints, Void, i32


@cython.final
@cython.cclass
class Moves(Walk):
    """Entry 2v of `kept` counts v's kept neighbors. The next is their xor, which names a single one."""

    kept: Ints

    def __init__(self, core: Any, chosen: bytearray, seed: int) -> None:
        Walk.__init__(self, core, chosen, seed)
        self.kept = ints(2 * core.n)
        for v in range(len(self.taken)):
            if not self.taken[v]:
                self._tell(v, 1)

    @cython.cfunc
    @cython.nogil
    def _tell(self, v: i32, change: i32) -> Void:
        """Keep v if the change is 1, or take it if that is -1, and update its neighbors' counts."""
        self.taken[v] = change < 0
        self.work += self.start[v + 1] - self.start[v]
        for arc in range(self.start[v], self.start[v + 1]):
            self.kept[2 * self.near[arc]] += change
            self.kept[2 * self.near[arc] + 1] ^= v

    @cython.cfunc
    @cython.nogil
    def evictions(self, v: i32, most: i32) -> i32:
        count = self.kept[2 * v]
        if count > most:
            return -1
        self.evicted[0] = self.kept[2 * v + 1]
        found = 0
        for arc in range(self.start[v], self.start[v + 1] if count > 1 else 0):
            self.evicted[found] = self.near[arc]
            found += not self.taken[self.near[arc]]
            self.work += 1
        return count

    @cython.cfunc
    @cython.nogil
    def take(self, v: i32) -> Void:
        self._tell(v, -1)

    @cython.cfunc
    @cython.nogil
    def release(self, v: i32) -> Void:
        assert self.kept[2 * v] == 0, "all neighbors of a released vertex are taken"
        self._tell(v, 1)
