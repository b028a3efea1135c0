# cython: infer_types=True
"""A solution that changes move by move: what each problem tells the annealer."""

from typing import Any

import cython

from fairsuite.model.arrays import ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import scatter
else:
    from fairsuite.engine.primitives import scatter
    from fairsuite.model.arrays import Void, i32, u64


class Walk:
    """A move takes a vertex, or takes the evictions of a taken vertex and then releases that."""

    def __init__(self, core: Any, chosen: bytearray, seed: int) -> None:
        self.start = core.start
        self.near = core.near
        self.marks = core.marks
        self.taken = chosen[:]
        self.evicted = ints(core.n + 1)
        self.work = 0
        self.clock = seed << 40 & 2**64 - 1

    def random(self) -> u64:
        self.clock += 1
        return scatter(self.clock)

    def evictions(self, v: i32, most: i32) -> i32:
        """List in `evicted` distinct vertices whose taking lets v go. Their number, or -1 above `most`."""
        return -1

    def take(self, v: i32) -> Void:
        self.taken[v] = 1

    def release(self, v: i32) -> Void:
        self.taken[v] = 0
