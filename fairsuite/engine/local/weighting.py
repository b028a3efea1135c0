# cython: infer_types=True
"""Local search for a hitting set, in which the sets that stay unhit gain weight.

After Cai, Su, Luo and Sattar, "NuMVC: an efficient local search algorithm for minimum vertex cover" (2013).
The state is always cheaper than the best solution, and the search is for one that hits every set.
"""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.heap import Heap
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import below, scatter
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, f64, i32, i64, u64
else:
    from fairsuite.engine.heap import Heap
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import below, scatter
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, f64, i32, i64, u64


@cython.final
@cython.cclass
class Weighting:
    """`score` is the weight of the sets that a taken vertex alone hits, or that another would newly hit.

    A set has `hits` taken members, whose xor is `hit_by`. The heap holds the taken vertices, cheapest loss
    and then oldest first. A dropped vertex may return only once a set of its has changed.
    """

    work = cython.declare(i64, visibility="readonly")
    has_found = cython.declare(Bool, visibility="public")
    sets: Rows
    heap: Heap
    stop: Stop
    taken: Flags
    best: Flags
    may_return: Flags
    is_changed: Flags
    changes: Ints
    start: Ints
    sets_of: Ints
    hits: Ints
    hit_by: Ints
    unhit: Ints
    place: Ints
    costs: Longs
    weight: Longs
    score: Longs
    age: Longs
    value: i64
    step: i64
    clock: u64
    open_sets: i32
    changed: i32

    def __init__(self, core: Any, sets: Rows, chosen: bytearray, seed: int, stop: Stop) -> None:
        """The sets hold no barred vertex."""
        n = core.n
        self.sets, self.stop, self.costs, self.clock, self.value = (
            sets,
            stop,
            core.weights,
            seed << 32,
            core.offset,
        )
        self.taken, self.best, self.may_return, self.heap = flags(n), flags(n), flags(n, 1), Heap(n)
        self.is_changed, self.changes, self.changed, self.has_found = flags(n), ints(n), 0, False
        self.start, self.sets_of, self.score, self.age = ints(n + 2), ints(sets.end), longs(n), longs(n)
        self.hits, self.hit_by, self.weight = ints(sets.count), ints(sets.count), longs(sets.count, 1)
        self.unhit, self.place, self.open_sets = ints(sets.count), ints(sets.count), sets.count
        self.step = self.work = 0
        for at in range(sets.end):
            self.start[sets.columns[at] + 2] += 1
        for v in range(len(self.taken)):
            self.score[v] = self.start[v + 2]
            self.start[v + 2] += self.start[v + 1]
        for row in range(sets.count):
            self.unhit[row] = self.place[row] = row
            for at in range(sets.start[row], sets.start[row + 1]):
                self.sets_of[self.start[sets.columns[at] + 1]] = row
                self.start[sets.columns[at] + 1] += 1
        for v in range(len(self.taken)):
            if chosen[v]:
                self._flip(v)

    def found(self) -> bytearray:
        return bytearray(self.best)

    @cython.cfunc
    @cython.nogil
    def _rank(self, v: i32) -> f64:
        return self.score[v] / (self.costs[v] + 1e-3)

    @cython.cfunc
    @cython.nogil
    def _rescore(self, v: i32, change: i64) -> Void:
        self.score[v] += change
        if self.taken[v]:
            self.heap.put(v, (self.score[v] + 1e-10 * self.age[v]) / (self.costs[v] + 1e-3))
            self.work += 25

    @cython.cfunc
    @cython.nogil
    def _flip(self, v: i32) -> Void:
        change = -1 if self.taken[v] else 1
        self.taken[v], self.age[v], self.value = change > 0, self.step, self.value + change * self.costs[v]
        self.work += 30 + 5 * (self.start[v + 1] - self.start[v])
        for entry in range(self.start[v], self.start[v + 1]):
            row = self.sets_of[entry]
            others: i32 = self.hits[row] - (change < 0)
            if others == 1:
                self._rescore(self.hit_by[row] ^ (v if change < 0 else 0), -change * self.weight[row])
            elif others == 0:
                for at in range(self.sets.start[row], self.sets.start[row + 1]):
                    u = self.sets.columns[at]
                    if u != v:
                        self.score[u], self.may_return[u] = self.score[u] - change * self.weight[row], 1
                self._mark(row, change < 0)
            self.hits[row], self.hit_by[row] = self.hits[row] + change, self.hit_by[row] ^ v
        self.heap.remove(v)
        self._rescore(v, 0)
        self.may_return[v] = 0
        if not self.is_changed[v]:
            self.is_changed[v], self.changes[self.changed], self.changed = 1, v, self.changed + 1

    @cython.cfunc
    @cython.nogil
    def _mark(self, row: i32, is_unhit: Bool) -> Void:
        if is_unhit:
            self.unhit[self.open_sets], self.place[row] = row, self.open_sets
            self.open_sets += 1
        else:
            self.open_sets -= 1
            last = self.unhit[self.open_sets]
            self.unhit[self.place[row]], self.place[last] = last, self.place[row]

    @cython.cfunc
    @cython.nogil
    def _newcomer(self) -> i32:
        self.clock += 1
        row, best = self.unhit[below(scatter(self.clock), self.open_sets)], -1
        for at in range(self.sets.start[row], self.sets.start[row + 1]):
            v = self.sets.columns[at]
            if best < 0 or self.may_return[v] > self.may_return[best]:
                best = v
            elif self.may_return[v] == self.may_return[best] and self._rank(v) >= self._rank(best):
                best = v if self._rank(v) > self._rank(best) or self.age[v] < self.age[best] else best
        return best

    def run(self, work: i64, ceiling: i64) -> None:
        with cython.nogil:
            last = self.work + work
            while self.work < last and not self.stop.is_set:
                self.step, self.work, newest = self.step + 1, self.work + 30, -1
                if self.open_sets:
                    newest = self._newcomer()
                    self._flip(newest)
                    self.heap.remove(newest)
                if self.open_sets == 0 and self.value <= ceiling:
                    for at in range(self.changed):
                        v = self.changes[at]
                        self.best[v], self.is_changed[v] = self.taken[v], 0
                    self.changed, self.has_found, ceiling = 0, True, self.value - 1
                while self.value > ceiling and self.heap.size:
                    self._flip(
                        self.heap.items[1 if self.heap.items[0] == newest and self.heap.size > 1 else 0]
                    )
                if newest >= 0:
                    self._rescore(newest, 0)
                for entry in range(self.open_sets):
                    row = self.unhit[entry]
                    self.weight[row] += 1
                    for at in range(self.sets.start[row], self.sets.start[row + 1]):
                        self.score[self.sets.columns[at]] += 1
                self.work += 5 * self.open_sets
