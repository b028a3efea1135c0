# cython: infer_types=True
"""A vertex leaves a dominating set in exchange for others that dominate what it alone did."""

from typing import Any

import cython

from fairsuite.model.arrays import ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.local.walk import Walk
    from cython.cimports.fairsuite.engine.primitives import BARRED, SATISFIED, below, first_at_least
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Void, i32
else:
    from fairsuite.engine.local.walk import Walk
    from fairsuite.engine.primitives import BARRED, SATISFIED, below, first_at_least
    from fairsuite.model.arrays import Bool, Ints, Void, i32


@cython.final
@cython.cclass
class Moves(Walk):
    """A vertex has `dominators`, whose xor is `dominated_by`, and is the only one of `private` vertices."""

    dominators: Ints
    dominated_by: Ints
    private: Ints
    orphans: Ints

    def __init__(self, core: Any, chosen: bytearray, seed: int) -> None:
        Walk.__init__(self, core, chosen, seed)
        self.dominators = ints(core.n)
        self.dominated_by = ints(core.n)
        self.private = ints(core.n)
        self.orphans = ints(core.n)
        for v in range(len(self.taken)):
            self.dominators[v] = 2 if self.marks[v] & SATISFIED else 0
        for v in range(len(self.taken)):
            if self.taken[v]:
                self._tell(v, 1)

    @cython.cfunc
    @cython.nogil
    def _member(self, v: i32, at: i32) -> i32:
        """A member of the closed neighborhood of v: the head of an arc, or for start[v] - 1, v itself."""
        return self.near[at] if at >= self.start[v] else v

    @cython.cfunc
    @cython.nogil
    def _tell(self, v: i32, change: i32) -> Void:
        """Count v in or out as a dominator of its closed neighborhood."""
        self.taken[v] = change > 0
        self.work += 3 * (self.start[v + 1] - self.start[v])
        for at in range(self.start[v] - 1, self.start[v + 1]):
            u = self._member(v, at)
            if self.dominators[u] == 1:
                self.private[self.dominated_by[u]] -= 1
            self.dominators[u] += change
            self.dominated_by[u] ^= v
            if self.dominators[u] == 1:
                self.private[self.dominated_by[u]] += 1

    @cython.cfunc
    @cython.nogil
    def evictions(self, v: i32, most: i32) -> i32:
        """Pick random dominators for the vertices that only v dominates. Returns how many, or -1."""
        if self.private[v] > 4 * most:
            return -1
        left = 0
        count = 0
        for at in range(self.start[v] - 1, self.start[v + 1] if self.private[v] else -1):
            if self.dominators[self._member(v, at)] == 1:
                self.orphans[left] = self._member(v, at)
                left += 1
            self.work += 2
        while left:
            u = self.orphans[below(self.random(), left)]
            at = self.start[u] - 1 + below(self.random(), self.start[u + 1] - self.start[u] + 1)
            newcomer = self._member(u, at)
            if count == most or newcomer == v or self.marks[newcomer] & BARRED:
                return -1
            self.evicted[count] = newcomer
            count += 1
            before = left
            left = 0
            self.work += 10 + 8 * before
            for at in range(before):
                if not self._dominates(newcomer, self.orphans[at]):
                    self.orphans[left] = self.orphans[at]
                    left += 1
        return count

    @cython.cfunc
    @cython.nogil
    def _dominates(self, v: i32, u: i32) -> Bool:
        arc = first_at_least(self.near, self.start[v], self.start[v + 1], u)
        return u == v or (arc < self.start[v + 1] and self.near[arc] == u)

    @cython.cfunc
    @cython.nogil
    def take(self, v: i32) -> Void:
        self._tell(v, 1)

    @cython.cfunc
    @cython.nogil
    def release(self, v: i32) -> Void:
        self._tell(v, -1)
