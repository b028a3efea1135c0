# cython: infer_types=True
"""Rows from light cycles, which Dijkstra's search finds."""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.heap import Heap
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import below, scatter
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Reals, Void, f64, i32, i64, u64
else:
    from fairsuite.engine.heap import Heap
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import below, scatter
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Ints, Reals, Void, f64, i32, i64, u64

_LIGHT = cython.declare(f64, 1 - tolerances.LEAST_VIOLATION)
# So that of equally light cycles a short one is found.
_HOP = cython.declare(f64, 1e-9)


@cython.final
@cython.cclass
class Cycles:
    """A solution has a vertex of each cycle, or each odd one; with `needs_half`, half of them, rounded up."""

    work = cython.declare(i64, visibility="readonly")
    start: Ints
    near: Ints
    depth: Ints
    parent: Ints
    reached: Ints
    uses: Ints
    way_back: Ints
    values: Reals
    distance: Reals
    heap: Heap
    stop: Stop
    parameters: Any
    clock: u64
    stamp: i32
    only_odd: Bool
    needs_half: Bool

    def __init__(
        self, core: Any, seed: int, context: Context, only_odd: bool, needs_half: bool = False
    ) -> None:
        self.parameters = context.parameters
        self.start = core.start
        self.near = core.near
        self.stop = context.stop
        self.clock = seed << 32
        self.work = 0
        self.depth = ints(core.n)
        self.parent = ints(core.n)
        self.distance = reals(core.n)
        self.heap = Heap(core.n)
        self.only_odd = only_odd
        self.needs_half = needs_half
        self.way_back = ints(core.n)

    def rows(self, values: Reals, reach: i64) -> Rows:
        """Violated rows. A search gives up after `reach` arcs; if none does, no cycle of zeros is missed."""
        n = len(self.depth)
        parameters = self.parameters
        found = Rows(min(n, parameters.most_cycles), 2 * n + min(30 * n, 30 * parameters.most_cycles))
        self.values = values
        self.reached = ints(n)
        self.uses = ints(n)
        self.stamp = 0
        self.clock += 1
        first = below(scatter(self.clock), n)
        most: i64 = self.work + parameters.cycle_work if reach < 2**40 else 2**62
        with cython.nogil:
            for step in range(n):
                v = (first + step) % n
                is_source: Bool = 0.05 < values[v] < 0.95 if self.needs_half else values[v] < 0.5
                if (
                    is_source
                    and self.uses[v] < 2
                    and found.has_room(n)
                    and self.work < most
                    and not self.stop.is_due()
                ):
                    self._search(v, reach, found)
        self.work += 4 * n
        return found

    @cython.cfunc
    @cython.nogil
    def _length(self, u: i32, v: i32) -> f64:
        """An edge's length. A cycle's row is violated exactly if its lengths sum to less than 1."""
        both = self.values[u] + self.values[v]
        return max(0.0, both - 1 if self.needs_half else both / 2) + _HOP

    @cython.cfunc
    @cython.nogil
    def _search(self, source: i32, reach: i64, found: Rows) -> Void:
        """Grow a tree of shortest paths, until an edge closes a light cycle of the wanted parity."""
        self.stamp += 1
        self.heap.clear()
        self.distance[source] = 0.0
        self.depth[source] = 0
        self.parent[source] = -1
        self.reached[source] = self.stamp
        self.heap.put(source, 0.0)
        while self.heap.size and reach > 0:
            u = self.heap.pop()
            if self.distance[u] < 1e-4 and not self.needs_half:
                self.uses[u] += 1  # a search from there would be much like this one
            reach -= self.start[u + 1] - self.start[u]
            self.work += 30 + 5 * (self.start[u + 1] - self.start[u])
            for arc in range(self.start[u], self.start[u + 1]):
                v = self.near[arc]
                is_new: Bool
                further = self.distance[u] + self._length(u, v)
                is_new = self.reached[v] != self.stamp
                if not is_new and self.heap.place[v] < 0:
                    is_tree_edge: Bool = v == self.parent[u] and (
                        arc == self.start[u] or self.near[arc - 1] != v
                    )
                    is_wanted: Bool = not self.only_odd or (self.depth[u] + self.depth[v]) & 1 == 0
                    if is_wanted and not is_tree_edge and further + self.distance[v] < _LIGHT:
                        self._write(u, v, found)
                        return
                elif further < _LIGHT / 2 and (is_new or further < self.distance[v]):
                    self.distance[v] = further
                    self.depth[v] = self.depth[u] + 1
                    self.parent[v] = u
                    self.reached[v] = self.stamp
                    self.heap.put(v, further)

    @cython.cfunc
    @cython.nogil
    def _write(self, u: i32, v: i32, found: Rows) -> Void:
        """Add the row of the cycle that the edge uv closes. A certificate needs it in the cycle's order."""
        size = 1
        waiting = 0
        while u != v:
            if self.depth[u] >= self.depth[v]:
                found.put(u, 1)
                self.uses[u] += 1
                u = self.parent[u]
            else:
                self.way_back[waiting] = v
                waiting += 1
                self.uses[v] += 1
                v = self.parent[v]
            size += 1
        found.put(u, 1)
        for at in range(waiting - 1, -1, -1):
            found.put(self.way_back[at], 1)
        assert size & 1 or not self.only_odd, "the cycle is odd"
        found.close_if_new((size + 1) // 2 if self.needs_half else 1)
