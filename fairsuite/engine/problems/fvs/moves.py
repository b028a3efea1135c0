# cython: infer_types=True
"""The kept forest, as parent pointers.

A vertex can return if one other vertex, or none, breaks all the cycles that it closes. Any vertex on a single
cycle will do, and that freedom is what lets the search travel along the level of equal size.
"""

from typing import Any

import cython

from fairsuite.model.arrays import ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.local.walk import Walk
    from cython.cimports.fairsuite.engine.primitives import below
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Longs, Void, i32, i64
else:
    from fairsuite.engine.local.walk import Walk
    from fairsuite.engine.primitives import below
    from fairsuite.model.arrays import Bool, Ints, Longs, Void, i32, i64

# With more kept neighbors than this, a vertex seldom fits into the forest.
_PROMISING = cython.declare(i32, 3)


@cython.final
@cython.cclass
class Moves(Walk):
    """`visit` has the number of each vertex's last climb toward a root, and `kept` its kept neighbors."""

    parent: Ints
    kept: Ints
    visit: Longs
    climbs: i64

    def __init__(self, core: Any, chosen: bytearray, seed: int) -> None:
        Walk.__init__(self, core, chosen, seed)
        self.parent = ints(core.n, -2)
        self.kept = ints(core.n)
        self.visit = longs(core.n)
        self.climbs = 0
        for root in range(len(self.taken)):
            if not self.taken[root] and self.parent[root] == -2:
                self.parent[root] = -1
                self.evicted[0] = root
                top = 1
                while top:
                    v = self.evicted[top - 1]
                    top -= 1
                    for arc in range(self.start[v], self.start[v + 1]):
                        u = self.near[arc]
                        self.kept[u] += 1
                        if not self.taken[u] and self.parent[u] == -2:
                            self.parent[u] = v
                            self.evicted[top] = u
                            top += 1

    @cython.cfunc
    @cython.nogil
    def evictions(self, v: i32, most: i32) -> i32:
        neighbors = self.kept[v]
        if neighbors <= 1:
            return 0
        # Few vertices with many kept neighbors can return, so they are seldom tried.
        if (
            neighbors <= _PROMISING + most
            or below(self.random(), neighbors * min(neighbors, 1000)) < _PROMISING
        ):
            count = self._meetings(v, most)
            if count >= 0:
                return count
        return self._all_but_one(v) if most > 1 and neighbors <= most + 1 else -1

    @cython.cfunc
    @cython.nogil
    def _all_but_one(self, v: i32) -> i32:
        """Evict v's kept neighbors, but for a random one if no edge to them is double."""
        count = 0
        for arc in range(self.start[v], self.start[v + 1]):
            if not self.taken[self.near[arc]] and (count == 0 or self.evicted[count - 1] != self.near[arc]):
                self.evicted[count] = self.near[arc]
                count += 1
        if count < self.kept[v]:
            return count
        self.evicted[below(self.random(), count)] = self.evicted[count - 1]
        return count - 1

    @cython.cfunc
    @cython.nogil
    def _meetings(self, v: i32, most: i32) -> i32:
        """Evict the vertices in which the climbs from v's kept neighbors meet, and which so separate them.

        The higher of two such vertices can stay if just one climb ended in it, for then the lower one cuts
        the other climbs off.
        """
        first_climb = self.climbs + 1
        count = 0
        meetings = 0
        last_start = -1
        repeated = -1
        self.work += self.start[v + 1] - self.start[v]
        for arc in range(self.start[v], self.start[v + 1]):
            u = self.near[arc]
            if self.taken[u]:
                continue
            self.climbs += 1
            while u >= 0 and self.visit[u] < first_climb:
                self.visit[u] = self.climbs
                u = self.parent[u]
                self.work += 2
            if u >= 0:
                at = 0
                meetings += 1
                last_start = self.near[arc]
                while at < count and self.evicted[at] != u:
                    at += 1
                repeated = repeated if at == count else u if repeated in (-1, u) else -2
                if at > most:
                    return -1
                self.evicted[at] = u
                count = max(count, at + 1)
        if meetings == 1:
            self.evicted[0] = self._on_cycle(v, self.evicted[0], last_start)
        elif count == 2 and repeated != -2:
            for at in range(2):
                if (
                    count == 2
                    and self.evicted[at] != repeated
                    and self._is_above(self.evicted[at], self.evicted[1 - at])
                ):
                    self.evicted[0] = self.evicted[1 - at]
                    count = 1
        return count if count <= most else -1

    @cython.cfunc
    @cython.nogil
    def _is_above(self, upper: i32, v: i32) -> Bool:
        """Whether `upper` is on the way from v to its root."""
        while v >= 0 and v != upper:
            v = self.parent[v]
            self.work += 2
        return v == upper

    @cython.cfunc
    @cython.nogil
    def _on_cycle(self, v: i32, top: i32, late_start: i32) -> i32:
        """A random vertex of the one cycle through v, whose two sides meet in `top`."""
        arc = self.start[v]
        length = 1
        while self.taken[self.near[arc]] or self.visit[self.near[arc]] != self.visit[top]:
            arc += 1
        for side in range(2):
            u = late_start if side else self.near[arc]
            while u != top:
                self.evicted[length] = u
                length += 1
                u = self.parent[u]
        self.work += 2 * length
        return self.evicted[below(self.random(), length)]

    @cython.cfunc
    @cython.nogil
    def take(self, v: i32) -> Void:
        self.taken[v] = 1
        self.work += 2 * (self.start[v + 1] - self.start[v])
        for arc in range(self.start[v], self.start[v + 1]):
            self.kept[self.near[arc]] -= 1
            if self.parent[self.near[arc]] == v:
                self.parent[self.near[arc]] = -1

    @cython.cfunc
    @cython.nogil
    def release(self, v: i32) -> Void:
        """Hang v below one kept neighbor, and the trees of the others, turned over, below v."""
        self.parent[v] = -1
        self.taken[v] = 0
        self.work += 2 * (self.start[v + 1] - self.start[v])
        for arc in range(self.start[v], self.start[v + 1]):
            u = self.near[arc]
            above = v
            self.kept[u] += 1
            if self.taken[u]:
                continue
            if self.parent[v] < 0 and self.parent[u] >= 0:
                self.parent[v] = u
                continue
            while u >= 0:
                assert u != v, "a released vertex closes no cycle"
                following = self.parent[u]
                self.parent[u] = above
                above = u
                u = following
                self.work += 2
