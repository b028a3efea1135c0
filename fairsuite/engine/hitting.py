# cython: infer_types=True
"""Branch and bound on rows with positive factors, with no LP: quick to start, and for few vertices only."""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, i32, i64
else:
    from fairsuite.engine.limits import Limits
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, i32, i64


@cython.final
@cython.cclass
class HittingSearch:
    """A vertex is open, taken, or left out. `path` has those decided, each first taken and then left out."""

    work = cython.declare(i64, visibility="readonly")
    is_done = cython.declare(Bool, visibility="readonly")
    rows: Rows
    limits: Limits
    is_open: Flags
    taken: Flags
    kinds: Ints
    path: Ints
    used_at: Ints
    weights: Longs
    counts: Longs
    value: i64
    depth: i32
    nodes: i32

    def __init__(self, core: Any, rows: Rows) -> None:
        self.rows = rows
        self.limits = core.fairness.limits
        self.kinds = core.kinds
        self.weights = core.weights
        self.is_open = core.choosable[:]
        self.taken = flags(core.n)
        self.path = ints(core.n)
        self.used_at = ints(core.n)
        self.counts = self.limits.by_color(core.taken)
        self.value = core.offset
        self.depth = 0
        self.nodes = 0
        self.work = 0
        self.is_done = False

    def explore(self, work: i64, ceiling: i64, largest: i32) -> bytearray | None:
        """Go on until the taken vertices meet all rows, and return them. Then add a row, or `backtrack`."""
        last = self.work + work
        v = 0
        with cython.nogil:
            while not self.is_done and self.work < last:
                v = self._branching_vertex(ceiling, largest)
                if v == -2:
                    break
                if v == -1:
                    self._backtrack()
                else:
                    self.is_open[v] = 0
                    self.path[self.depth] = v
                    self.depth = self.depth + 1
                    self._book(v, 1)
        return bytearray(self.taken) if v == -2 else None

    def backtrack(self) -> None:
        self._backtrack()

    @cython.cfunc
    @cython.nogil
    def _backtrack(self) -> Void:
        while self.depth and not self.taken[self.path[self.depth - 1]]:
            self.depth -= 1
            self.is_open[self.path[self.depth]] = 1
        if self.depth:
            self._book(self.path[self.depth - 1], -1)
        self.is_done = self.depth == 0

    @cython.cfunc
    @cython.nogil
    def _book(self, v: i32, change: i32) -> Void:
        self.taken[v] = change > 0
        self.value = self.value + change * self.weights[v]
        for at in range(self.limits.kind_start[self.kinds[v]], self.limits.kind_start[self.kinds[v] + 1]):
            self.counts[self.limits.kind_colors[at]] += change

    @cython.cfunc
    @cython.nogil
    def _branching_vertex(self, ceiling: i64, largest: i32) -> i32:
        """One of the unmet row with the least to spare; -1 to prune, and -2 if all rows are met.

        Unmet rows with no open vertex in common each add their cheapest way to the bound.
        """
        self.nodes = self.nodes + 1 if self.nodes < 2**30 else 1
        self.work += 50 + 3 * self.rows.end
        bound = self.value
        best = -2
        least_spare = 2**30
        for row in range(self.rows.count):
            is_apart: Bool
            missing = self.rows.least[row]
            spare = 0
            pick = -1
            is_apart = True
            greatest = 1
            for at in range(self.rows.start[row], self.rows.start[row + 1]):
                v = self.rows.columns[at]
                missing -= self.rows.factors[at] * self.taken[v]
                if self.is_open[v]:
                    spare = spare + self.rows.factors[at]
                    greatest = max(greatest, self.rows.factors[at])
                    pick = v if pick < 0 or self.weights[v] < self.weights[pick] else pick
                    is_apart = is_apart and self.used_at[v] != self.nodes
            if missing > spare:
                return -1
            if missing > 0 and spare - missing < least_spare:
                best = pick
                least_spare = spare - missing
            if missing > 0 and is_apart:
                bound += self.weights[pick] * ((missing + greatest - 1) // greatest)
                for at in range(self.rows.start[row], self.rows.start[row + 1]):
                    self.used_at[self.rows.columns[at]] = self.nodes
        return -1 if bound > ceiling or self.limits.first_size(0, largest, self.counts) > largest else best
