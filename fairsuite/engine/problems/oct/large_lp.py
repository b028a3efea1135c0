# cython: infer_types=True
"""A fractional packing of odd cycles. In a large sparse graph most are too long for `lp/cycles` to find."""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp.clique_rounds import CliqueRounds
from fairsuite.model.arrays import ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.row_action import RowAction
    from cython.cimports.fairsuite.engine.primitives import below, prefetch, scatter
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Void, f64, i32, i64, u64
else:
    from fairsuite.engine.lp.row_action import RowAction
    from fairsuite.engine.primitives import below, prefetch, scatter
    from fairsuite.model.arrays import Bool, Ints, Void, f64, i32, i64, u64

# Distances are counted in this fraction of a value of 1.
_STEPS = cython.declare(i32, 64)
# Each vertex adds to the distance, so no cycle is longer than this.
_LONGEST = cython.declare(i32, 2 * 64 + 1)
# A power of 2, small enough for the cache.
_SLOTS = cython.declare(i32, 2**16)
# The work of scanning an arc, as measured.
_ARC_WORK = cython.declare(i32, 8)


@cython.final
@cython.cclass
class LargeLp(RowAction):
    """Grows trees of shortest paths from random vertices, with a bucket for each distance (Dial, 1969).

    The tree's first `size` places hold the vertices in `reached`, and `parent`, `depth` and `following`,
    which links a bucket, go by these places. `place` finds a vertex's place, unless another has overwritten
    its slot. Then the vertex may enter twice, which is sound: a closed walk of odd length has an odd cycle.
    """

    cliques: Any
    start: Ints
    near: Ints
    place: Ints
    reached: Ints
    parent: Ints
    depth: Ints
    following: Ints
    first_at: Ints
    size: i32
    reach: i32
    most_cycles: i32
    longest: f64
    budget: i64
    clock: u64

    def __init__(self, core: Any, context: Context) -> None:
        RowAction.__init__(self, core, context)
        self.cliques = CliqueRounds(core, context, spared=2)
        parameters = context.parameters
        self.start = core.start
        self.near = core.near
        self.reach = parameters.long_cycle_reach
        self.place = ints(_SLOTS)
        self.reached = ints(self.reach + 2)
        self.parent = ints(self.reach + 2)
        self.depth = ints(self.reach + 2)
        self.following = ints(self.reach + 2)
        self.first_at = ints(2 * _STEPS + 2)
        self.most_cycles = parameters.cycles_per_search
        self.longest = parameters.long_cycle_length
        self.budget = _ARC_WORK * parameters.long_cycle_arcs * len(core.near)
        self.budget *= "cycle_rows" in context.enabled
        self.clock = context.seed << 40 & 2**64 - 1

    def add_rows(self) -> int:
        """Add violated rows, and return the work."""
        self.extend(self.cliques.rows(self.values, self.work))
        n: i32 = len(self.kinds)
        before = self.work
        self.reserve(n // 8 + 1, n + _LONGEST)
        with cython.nogil:
            while self.work < before + self.budget and self.rows.has_room(_LONGEST):
                self.clock += 1
                self._search(below(scatter(self.clock), n))
        return int(self.cliques.work + self.work - before)

    @cython.cfunc
    @cython.nogil
    def _search(self, source: i32) -> Void:
        """An edge between two vertices whose depths have the same parity closes an odd cycle."""
        last: i64 = self.work + _ARC_WORK * self.reach
        found = 0
        for distance in range(len(self.first_at)):
            self.first_at[distance] = -1
        self.size = 0
        self.work += 30
        self._reach(source, -1, 0)
        for distance in range(_STEPS):
            self._prefetch(self.first_at[distance])
            at = self.first_at[distance]
            while at >= 0:
                u = self.reached[at]
                for arc in range(self.start[u], self.start[u + 1]):
                    v = self.near[arc]
                    other = self.place[v & (_SLOTS - 1)]
                    self.work += _ARC_WORK
                    if other >= self.size or self.reached[other] != v:
                        self._reach(v, at, distance)
                    elif (self.depth[at] + self.depth[other]) & 1 == 0:
                        found += self._add_cycle(at, other)
                    if found == self.most_cycles or self.work > last:
                        return
                at = self.following[at]

    @cython.cfunc
    @cython.nogil
    def _prefetch(self, at: i32) -> Void:
        """Ask for the first neighbors of a whole bucket, so that the waits for memory overlap."""
        while at >= 0:
            u = self.reached[at]
            for arc in range(self.start[u], self.start[u] + 5):
                prefetch(self.unclipped, self.near[max(0, min(arc, self.start[u + 1] - 1))])
            at = self.following[at]

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _reach(self, v: i32, parent: i32, distance: i32) -> Void:
        """Hang v into the tree. Each vertex adds 1 to the distance, so that short cycles are preferred."""
        at = self.size
        distance += 1 + min(max(cython.cast(i32, _STEPS * self.value(v)), 0), _STEPS)
        self.size += 1
        self.place[v & (_SLOTS - 1)] = at
        self.reached[at] = v
        self.parent[at] = parent
        self.depth[at] = self.depth[parent] + 1 if at else 0
        self.following[at] = self.first_at[distance]
        self.first_at[distance] = at

    @cython.cfunc
    @cython.nogil
    def _add_cycle(self, one: i32, other: i32) -> Bool:
        """Add the row of the cycle that an edge between these places closes, if it is well violated."""
        if not self.rows.has_room(_LONGEST):
            return False
        length = 0.0
        while one >= 0:
            if self.depth[one] < self.depth[other]:
                one, other = other, one
            self.rows.put(self.reached[one], 1)
            length += self.value(self.reached[one])
            one = -1 if one == other else self.parent[one]
            self.work += 4
        assert (self.rows.end - self.rows.start[self.rows.count]) & 1, "the cycle is odd"
        if length >= self.longest:
            self.rows.cancel()
            return False
        self.rows.close(1)
        self.project(self.rows.count - 1)
        return True
