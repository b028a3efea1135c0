# cython: infer_types=True
"""Rows from cliques, which are grown greedily from edges."""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp import tolerances
from fairsuite.engine.vectors import ascending
from fairsuite.model.arrays import flags, ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import first_at_least, scatter, uniform
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64, u64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import first_at_least, scatter, uniform
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64, u64

_VIOLATION = cython.declare(f64, tolerances.LEAST_VIOLATION)


@cython.final
@cython.cclass
class Cliques:
    """The search for violated clique rows.

    A clique is worth what is left out of its vertices, less the `toll` of its edges, listed by arc. While one
    grows, its `candidates` are adjacent to all its `members`, and `gains` has what each would add to `total`.
    """

    work = cython.declare(i64, visibility="readonly")
    start: Ints
    near: Ints
    members: Ints
    candidates: Ints
    worth: Reals
    gains: Reals
    toll: Reals
    covered: Flags
    stop: Stop
    clock: u64
    total: f64
    has_tolls: Bool

    def __init__(self, core: Any, seed: int, context: Context) -> None:
        self.start = core.start
        self.near = core.near
        self.stop = context.stop
        self.clock = seed << 32
        self.work = 0
        self.members = ints(core.n)
        self.candidates = ints(core.n)
        self.worth = reals(core.n)
        self.gains = reals(core.n)
        self.toll = reals(0)

    def rows(
        self, values: Reals, spared: i32, largest: i32 = 2**30, with_arcs: Bool = False, smallest: i32 = 2
    ) -> Rows:
        """Violated rows which say that a solution leaves out at most `spared` vertices of a clique.

        `with_arcs`, each edge of the clique allows one more, where column n + a stands for arc a. If `spared`
        is 1, a violated edge is always found, or some clique.
        """
        n = len(self.worth)
        arcs = len(self.near)
        found = Rows(arcs // 2 + 1, min(largest, 8 if with_arcs else 3) * arcs + n)
        self.covered = flags(arcs)
        self.has_tolls = with_arcs
        if with_arcs:
            self._add_tolls(values)
        for v in range(n):
            self.clock += 1
            self.worth[v] = (
                1 - values[v] + 1e-4 * (uniform(scatter(self.clock)) + 4 / (1.0 + self._degree(v)))
            )
            self.gains[v] = -self.worth[v]
        order: Ints = ascending(self.gains)
        self.work += 40 * n + 4 * arcs
        with cython.nogil:
            for at in range(n):
                u = order[at]
                for arc in range(self.start[u], self.start[u + 1] if not self.stop.is_due() else 0):
                    if not self.covered[arc] and self._is_seed(u, arc):
                        size = self._grow(u, self.near[arc], largest)
                        if size >= smallest and self.total - 5e-4 * size > spared + _VIOLATION:
                            self._write(found, size, spared)
        return found

    @cython.cfunc
    @cython.nogil
    def _degree(self, v: i32) -> i32:
        return self.start[v + 1] - self.start[v]

    @cython.cfunc
    @cython.nogil
    def _arc(self, u: i32, v: i32) -> i32:
        return first_at_least(self.near, self.start[u], self.start[u + 1], v)

    def _add_tolls(self, values: Reals) -> None:
        """Set each arc's toll to the values of the two arcs of its edge."""
        n = len(self.worth)
        self.toll = reals(len(self.near))
        back: Ints = ints(n)
        for u in range(n):
            for arc in range(self.start[u], self.start[u + 1]):
                v = self.near[arc]
                self.toll[arc] = values[n + arc] + values[n + self.start[v] + back[v]]
                back[v] += 1

    @cython.cfunc
    @cython.nogil
    def _is_seed(self, u: i32, arc: i32) -> Bool:
        """Whether to grow a clique from this arc: once for each edge, and only if that is worth enough."""
        v = self.near[arc]
        if self.worth[v] > self.worth[u] or self.worth[v] < 0.02:
            return False
        if arc > self.start[u] and self.near[arc - 1] == v:
            return False
        return not self.has_tolls or self.worth[u] + self.worth[v] - self.toll[arc] > 0.3

    @cython.cfunc
    @cython.nogil
    def _grow(self, u: i32, v: i32, largest: i32) -> i32:
        """Grow the edge uv by the candidate of most gain while there is one, and return the size."""
        if self._degree(u) > self._degree(v):
            u, v = v, u
        count = 0
        pick = 0
        for arc in range(self.start[u], self.start[u + 1]):
            w = self.near[arc]
            if count == 0 or self.candidates[count - 1] != w:
                self.candidates[count] = w
                self.gains[count] = self.worth[w] - (self.toll[arc] if self.has_tolls else 0.0)
                pick = count if w == v else pick
                count += 1
        self.members[0] = u
        self.total = self.worth[u]
        size = 1
        self.work += 3 * count
        while pick >= 0 and size < largest:
            v = self.candidates[pick]
            self.members[size] = v
            size += 1
            self.total += self.gains[pick]
            arc = self.start[v]
            last = self.start[v + 1]
            left = 0
            pick = -1
            is_hub: Bool = last - arc > 8 * count
            self.work += 20 + (20 * count if is_hub else 3 * (count + last - arc))
            for at in range(count):
                w = self.candidates[at]
                if is_hub:
                    arc = first_at_least(self.near, arc, last, w)
                while arc < last and self.near[arc] < w:
                    arc += 1
                if arc < last and self.near[arc] == w:
                    gain = self.gains[at] - (self.toll[arc] if self.has_tolls else 0.0)
                    if gain > 0.01 or not self.has_tolls:
                        self.candidates[left] = w
                        self.gains[left] = gain
                        pick = left if pick < 0 or gain > self.gains[pick] else pick
                        left += 1
            count = left
        return size

    @cython.cfunc
    @cython.nogil
    def _write(self, found: Rows, size: i32, spared: i32) -> Void:
        """Add the row of the members, and mark their edges as covered."""
        entries: i64 = size
        if found.has_room(entries * entries if self.has_tolls else entries):
            self.work += 15 * entries * entries
            for a in range(size):
                found.put(self.members[a], 1)
                for b in range(size):
                    if a != b:
                        arc = self._arc(self.members[a], self.members[b])
                        assert self.near[arc] == self.members[b], "the members form a clique"
                        self.covered[arc] = 1
                        if self.has_tolls:
                            found.put(len(self.worth) + arc, 1)
            found.close_if_new(size - spared)
