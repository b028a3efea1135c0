# cython: infer_types=True
"""An LP laid out for a first-order method, without fixed columns and the rows that the bounds imply.

A line is a column, or after those a row. Lines of one length stand together, since a loop whose end the
processor cannot foresee costs more than its arithmetic.
"""

import cython

from fairsuite.model.arrays import ints, reals

if not cython.compiled:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Reals, Void, f64, i32

_LENGTHS = cython.declare(i32, 32)


class PackedLp:
    """Line i stands for column `source[i]`, or row `source[i]` - n, and has `factor` times the lines `other`.

    A column moves between `lower` and `upper` against its `cost`. So does a row's dual, with minus the row's
    least value as its cost and its factors negated, which makes the two sides alike.
    """

    def __init__(
        self, rows: Rows, equalities: i32, costs: Reals, lower: Reals, upper: Reals, widest: Reals
    ) -> None:
        n = len(costs)
        size = n + rows.count
        self.line_of = ints(size, -1)
        self.source = ints(size)
        self.length = ints(size + _LENGTHS + 1)
        self.start = ints(size + 2)
        self.other = ints(2 * rows.end)
        self.factor = ints(2 * rows.end)
        self.cost = reals(size)
        self.lower = reals(size)
        self.upper = reals(size)
        self.step = reals(size)
        with cython.nogil:
            self._measure(rows, equalities, lower, upper)
            self.columns = self._number(0, n, 0)
            self.lines = self._number(n, size, self.columns)
            self.constant = 0.0
            for line in range(self.lines):
                self.start[line + 2] = self.start[line + 1] + self.length[self.source[line]]
            for line in range(self.columns, self.lines):
                self.lower[line] = -1e30 if self.source[line] - n < equalities else 0.0
                self.upper[line] = 1e30
                self._copy_row(rows, self.source[line] - n, lower, upper, widest)
            for j in range(n):
                line = self.line_of[j]
                if line < 0:
                    self.constant += costs[j] * lower[j]
                else:
                    self.cost[line] = costs[j]
                    self.lower[line] = lower[j]
                    self.upper[line] = upper[j]
                    self.step[line] = 0.99 * widest[j] / max(self.step[line], 1.0)

    def _measure(self, rows: Rows, equalities: i32, lower: Reals, upper: Reals) -> Void:
        """The length of each column and row, or -1 if it is left out."""
        n = len(lower)
        for j in range(n):
            self.length[j] = 0 if lower[j] < upper[j] else -1
        for row in range(rows.count):
            least: f64 = 0.0
            for at in range(rows.start[row], rows.start[row + 1]):
                j = rows.columns[at]
                least += rows.factors[at] * (lower[j] if rows.factors[at] > 0 else upper[j])
            if least >= rows.least[row] and row >= equalities:
                self.length[n + row] = -1
                continue
            for at in range(rows.start[row], rows.start[row + 1]):
                if self.length[rows.columns[at]] >= 0:
                    self.length[rows.columns[at]] += 1
                    self.length[n + row] += 1

    def _number(self, begin: i32, end: i32, line: i32) -> i32:
        """A counting sort, whose counts follow the lengths. Returns the next free line."""
        counts = len(self.source)
        for size in range(_LENGTHS + 1):
            self.length[counts + size] = 0
        for at in range(begin, end):
            if self.length[at] >= 0:
                self.length[counts + min(self.length[at], _LENGTHS)] += 1
        for size in range(_LENGTHS + 1):
            lines = self.length[counts + size]
            self.length[counts + size] = line
            line += lines
        for at in range(begin, end):
            if self.length[at] >= 0:
                size = counts + min(self.length[at], _LENGTHS)
                self.line_of[at] = self.length[size]
                self.source[self.length[size]] = at
                self.length[size] += 1
        return line

    def _copy_row(self, rows: Rows, row: i32, lower: Reals, upper: Reals, widest: Reals) -> Void:
        """The steps are as if each row were scaled to a largest factor of 1, and each column to its range."""
        line = self.line_of[len(lower) + row]
        largest: f64 = 1.0
        total: f64 = 0.0
        self.cost[line] = -rows.least[row]
        for at in range(rows.start[row], rows.start[row + 1]):
            largest = max(largest, abs(1.0 * rows.factors[at]))
        for at in range(rows.start[row], rows.start[row + 1]):
            j = rows.columns[at]
            factor = rows.factors[at]
            column = self.line_of[j]
            if column < 0:
                self.cost[line] += factor * lower[j]
                continue
            total += abs(1.0 * factor) * widest[j]
            self.step[column] += abs(1.0 * factor) / largest
            self.other[self.start[line + 1]] = column
            self.factor[self.start[line + 1]] = -factor
            self.other[self.start[column + 1]] = line
            self.factor[self.start[column + 1]] = factor
            self.start[line + 1] += 1
            self.start[column + 1] += 1
        self.step[line] = 1 / (max(total, 1.0) * largest)
