# cython: infer_types=True
"""The part of an LP that a first-order method works on: the rows that are nearly tight, and their columns.

Rows of one length stand together, since a loop whose end the processor cannot foresee costs more than its
arithmetic.
"""

import cython

from fairsuite.model.arrays import ints, reals

if not cython.compiled:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Bool, Flags, Reals, Void, f64, i32

_LENGTHS = cython.declare(i32, 32)


class PackedLp:
    """Row r is row `row_source[r]` of the LP. Its entries from `start[r]` on are `factor` times `column`.

    Column j of the LP has the place `place[j]`, or -1 if it stays at its lower bound: it is fixed, or helps
    to meet no packed row. Those columns cost `constant`. The others have their `cost`, their bounds and their
    `uses` in rows by their places. No cost is negative.
    """

    def __init__(
        self, rows: Rows, is_wanted: Flags, equalities: i32, costs: Reals, lower: Reals, upper: Reals
    ) -> None:
        n = len(costs)
        self.place = ints(n, -1)
        self.uses = ints(n)
        self.column_source = ints(n)
        self.length = ints(rows.count + _LENGTHS + 1)
        with cython.nogil:
            self._place(rows, is_wanted, equalities, lower, upper)
            entries = self._measure(rows, is_wanted)
        self.row_source = ints(self.rows)
        self.start = ints(self.rows + 1)
        self.least = reals(self.rows)
        self.least_dual = reals(self.rows)
        self.column = ints(entries)
        self.factor = reals(entries)
        self.cost = reals(self.columns)
        self.lower = reals(self.columns)
        self.upper = reals(self.columns)
        with cython.nogil:
            self._sort(rows.count)
            self._copy(rows, equalities, lower)
            self.constant = 0.0
            for j in range(n):
                place = self.place[j]
                if place < 0:
                    self.constant += costs[j] * lower[j]
                else:
                    self.cost[place] = costs[j]
                    self.lower[place] = lower[j]
                    self.upper[place] = upper[j]

    def _place(self, rows: Rows, is_wanted: Flags, equalities: i32, lower: Reals, upper: Reals) -> Void:
        """Number the columns that are free and may help. Meanwhile `place` is 0 for those that may help."""
        for row in range(rows.count):
            for at in range(rows.start[row], rows.start[row + 1] if is_wanted[row] else 0):
                if rows.factors[at] > 0 or row < equalities:
                    self.place[rows.columns[at]] = 0
        self.columns = 0
        for j in range(len(lower)):
            is_packed: Bool = self.place[j] == 0 and lower[j] < upper[j]
            self.place[j] = self.columns if is_packed else -1
            self.column_source[self.columns] = j
            self.columns += is_packed

    def _measure(self, rows: Rows, is_wanted: Flags) -> i32:
        """Count each wanted row's packed entries, and each column's. Returns the sum."""
        entries: i32 = 0
        self.rows = 0
        for row in range(rows.count):
            if not is_wanted[row]:
                self.length[row] = -1
                continue
            for at in range(rows.start[row], rows.start[row + 1]):
                place = self.place[rows.columns[at]]
                if place >= 0:
                    self.length[row] += 1
                    self.uses[place] += 1
            self.rows += 1
            entries += self.length[row]
        return entries

    def _sort(self, count: i32) -> Void:
        """A counting sort of the wanted rows, whose counts follow the lengths."""
        for row in range(count):
            if self.length[row] >= 0:
                self.length[count + min(self.length[row], _LENGTHS)] += 1
        before: i32 = 0
        for at in range(count, count + _LENGTHS + 1):
            before += self.length[at]
            self.length[at] = before - self.length[at]
        for row in range(count):
            if self.length[row] >= 0:
                at = count + min(self.length[row], _LENGTHS)
                self.row_source[self.length[at]] = row
                self.length[at] += 1

    def _copy(self, rows: Rows, equalities: i32, lower: Reals) -> Void:
        end: i32 = 0
        for line in range(self.rows):
            row = self.row_source[line]
            least: f64 = rows.least[row]
            for at in range(rows.start[row], rows.start[row + 1]):
                j = rows.columns[at]
                if self.place[j] < 0:
                    least -= rows.factors[at] * lower[j]
                else:
                    self.column[end] = self.place[j]
                    self.factor[end] = rows.factors[at]
                    end += 1
            self.least[line] = least
            self.least_dual[line] = -1e30 if row < equalities else 0.0
            self.start[line + 1] = end
