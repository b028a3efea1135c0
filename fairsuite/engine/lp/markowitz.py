# cython: infer_types=True
"""Sparse Gaussian elimination with Markowitz's pivots and a threshold, after Suhl and Suhl (1990).

A line is a column c or a row m + r of what is still to eliminate. Columns hold the values. A row only lists
columns, some of which may have lost their entry, since the rows of the rule are too long to search.
"""

import cython

from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import ints, reals

if not cython.compiled:
    from fairsuite.model.arrays import Bool, Void, f64, i32, i64

_THRESHOLD = cython.declare(f64, tolerances.LU_THRESHOLD)
_PIVOT = cython.declare(f64, tolerances.LEAST_PIVOT / 100)
_ZERO = cython.declare(f64, tolerances.ZERO)


class Markowitz:
    """Row r gets the pivot number `rank[r]`, and column c `place[c]`; -1 if the matrix is singular there.

    The entries of L and U off the diagonal are the first `count` of `rows`, `columns` and `values`. If
    `is_full`, there was not room enough, and all is void.
    """

    def __init__(self, m: int, entries: int) -> None:
        self.rows = ints(entries)
        self.columns = ints(entries)
        self.values = reals(entries)
        self.rank = ints(m)
        self.row_at = ints(m)
        self.place = ints(m)
        self.inverse_pivot = reals(m)
        self.members = ints(3 * entries)
        self.amounts = reals(3 * entries)
        self.begin = ints(2 * m)
        self.length = ints(2 * m)
        self.room = ints(2 * m)
        self.alive = ints(2 * m)
        self.first = ints(m + 1)
        self.after = ints(2 * m)
        self.before = ints(2 * m)
        self.multiplier = reals(m)
        self.stamps = ints(m)
        self.is_full = False
        self.m = 0
        self.count = 0
        self.pivots = 0
        self.top = 0
        self.best_row = 0
        self.best_column = 0
        self.work = 0
        self.best_fill = 0

    def reset(self, m: i32) -> Void:
        """Begin a matrix of m rows. All slacks must be added before the entries of the other columns."""
        self.m = m
        self.count = 0
        self.pivots = 0
        self.top = 0
        self.is_full = False
        self.work = 4 * m
        for line in range(2 * m):
            self.length[line] = 0
            self.room[line] = 0
            self.alive[line] = 0
        for at in range(m):
            self.rank[at] = -1
            self.place[at] = -1
            self.first[at + 1] = -1
        self.first[0] = -1

    def add_slack(self, row: i32, column: i32) -> Void:
        self._pivot_on(row, column, -1.0)

    def add_entry(self, row: i32, column: i32, value: f64) -> Void:
        if self.rank[row] >= 0:
            self._emit(row, column, value)
        else:
            self._append(column, row, value)
            self._append(self.m + row, column, 0.0)

    def _emit(self, row: i32, column: i32, value: f64) -> Void:
        if self.count == len(self.rows):
            self.is_full = True
        else:
            self.rows[self.count] = row
            self.columns[self.count] = column
            self.values[self.count] = value
            self.count += 1

    def _pivot_on(self, row: i32, column: i32, value: f64) -> Void:
        self.rank[row] = self.pivots
        self.place[column] = self.pivots
        self.row_at[self.pivots] = row
        self.inverse_pivot[self.pivots] = 1 / value
        self.pivots += 1

    def _append(self, line: i32, member: i32, value: f64) -> Void:
        length = self.length[line]
        if length == self.room[line]:
            if self.top + 2 * length + 4 > len(self.members):
                self.is_full = True
                return
            for at in range(length):
                self.members[self.top + at] = self.members[self.begin[line] + at]
                self.amounts[self.top + at] = self.amounts[self.begin[line] + at]
            self.begin[line] = self.top
            self.room[line] = 2 * length + 4
            self.top += self.room[line]
        self.members[self.begin[line] + length] = member
        self.amounts[self.begin[line] + length] = value
        self.length[line] += 1
        self.alive[line] += 1
        self.work += 6

    def _link(self, line: i32) -> Void:
        """Lines with the same number of entries form a list."""
        head = self.first[self.alive[line]]
        self.after[line] = head
        self.before[line] = -1 - self.alive[line]
        self.first[self.alive[line]] = line
        if head >= 0:
            self.before[head] = line

    def _unlink(self, line: i32) -> Void:
        if self.before[line] >= 0:
            self.after[self.before[line]] = self.after[line]
        else:
            self.first[-1 - self.before[line]] = self.after[line]
        if self.after[line] >= 0:
            self.before[self.after[line]] = self.before[line]

    def _find(self, row: i32, column: i32) -> i32:
        """Where the entry stands in `members`, or -1 if there is none."""
        if self.place[column] < 0:
            self.work += self.length[column]
            for at in range(self.begin[column], self.begin[column] + self.length[column]):
                if self.members[at] == row:
                    return at
        return -1

    def _consider(self, column: i32, only_row: i32) -> Void:
        """Keep a column's stable entry of least fill, in any row or in just one, if it is the best so far."""
        begin = self.begin[column]
        end = self.begin[column] + self.length[column]
        largest: f64 = 0.0
        self.work += 2 * (end - begin)
        for at in range(begin, end):
            largest = max(largest, abs(self.amounts[at]))
        for at in range(begin, end):
            row = self.members[at]
            fill: i64 = self.alive[self.m + row] - 1
            fill *= end - begin - 1
            is_stable: Bool = abs(self.amounts[at]) >= max(_PIVOT, _THRESHOLD * largest)
            if fill < self.best_fill and is_stable and (only_row < 0 or row == only_row):
                self.best_row = row
                self.best_column = column
                self.best_fill = fill

    def _choose(self) -> Bool:
        """Look for a pivot in the shortest few lines. False if the rest of the matrix is singular."""
        self.best_row = -1
        self.best_fill = 2**62
        tried = 0
        for entries in range(1, self.m - self.pivots + 1):
            line = self.first[entries]
            while line >= 0:
                if line < self.m:
                    self._consider(line, -1)
                else:
                    for at in range(self.begin[line], self.begin[line] + self.length[line]):
                        if self.place[self.members[at]] < 0:
                            self._consider(self.members[at], line - self.m)
                tried += 1
                if self.best_row >= 0 and (tried >= 4 or self.best_fill <= (entries - 1) * (entries - 1)):
                    return True
                line = self.after[line]
        return self.best_row >= 0

    def _eliminate(self, row: i32, column: i32) -> Void:
        at = self._find(row, column)
        assert at >= 0, "the pivot is an entry"
        m = self.m
        pivot = self.amounts[at]
        self._unlink(column)
        self._unlink(m + row)
        self._pivot_on(row, column, pivot)
        self.length[column] -= 1
        begin = self.begin[column]
        end = self.begin[column] + self.length[column]
        self.members[at] = self.members[end]
        self.amounts[at] = self.amounts[end]
        for at in range(begin, end):
            other = self.members[at]
            self.multiplier[other] = self.amounts[at] / pivot
            self.stamps[other] = -1
            self._emit(other, column, self.multiplier[other])
            self._unlink(m + other)
            self.alive[m + other] -= 1
        for entry in range(self.begin[m + row], self.begin[m + row] + self.length[m + row]):
            other = self.members[entry]
            at = self._find(row, other)
            if at >= 0:
                amount = self.amounts[at]
                self._emit(row, other, amount)
                self._unlink(other)
                self.length[other] -= 1
                last = self.begin[other] + self.length[other]
                self.members[at] = self.members[last]
                self.amounts[at] = self.amounts[last]
                if begin < end:
                    self._update_column(other, column, amount)
                self.alive[other] = self.length[other]
                self._link(other)
        for at in range(begin, end):
            self.multiplier[self.members[at]] = 0.0
            self._link(m + self.members[at])

    def _update_column(self, column: i32, pivot_column: i32, amount: f64) -> Void:
        end = self.begin[column]
        self.work += 3 * (self.length[column] + self.length[pivot_column])
        for at in range(self.begin[column], self.begin[column] + self.length[column]):
            row = self.members[at]
            value = self.amounts[at] - amount * self.multiplier[row]
            self.stamps[row] = column
            if abs(value) > _ZERO or self.multiplier[row] == 0:
                self.members[end] = row
                self.amounts[end] = value
                end += 1
            else:
                self.alive[self.m + row] -= 1
        self.length[column] = end - self.begin[column]
        for at in range(self.begin[pivot_column], self.begin[pivot_column] + self.length[pivot_column]):
            row = self.members[at]
            if self.stamps[row] != column and abs(amount * self.multiplier[row]) > _ZERO:
                self._append(column, row, -amount * self.multiplier[row])
                self._append(self.m + row, column, 0.0)

    def factorize(self) -> Void:
        for at in range(self.m):
            if self.place[at] < 0:
                self._link(at)
            if self.rank[at] < 0:
                self._link(self.m + at)
        while self.pivots < self.m and not self.is_full and self._choose():
            self._eliminate(self.best_row, self.best_column)
            self.work += 40
