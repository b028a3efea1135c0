# cython: infer_types=True
"""Chvátal-Gomory cuts with multiples of 0 and ½, found by Gaussian elimination modulo 2.

After Koster, Zymolka and Kutschka, "Algorithms to separate {0, ½}-Chvátal-Gomory cuts" (2009). Whatever rows
are picked, the cut is summed and rounded in integers, so it is valid. All variables here are 0 or 1.
"""

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp import tolerances
from fairsuite.engine.vectors import ascending
from fairsuite.model.arrays import Array, flags, ints, reals, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import bit, bit_count, lowest_bit, scatter, uniform
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import (
        Bool,
        Flags,
        Ints,
        Reals,
        Void,
        Words,
        f64,
        i32,
        i64,
        u64,
    )
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import bit, bit_count, lowest_bit, scatter, uniform
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, Words, f64, i32, i64, u64

_VIOLATION = cython.declare(f64, tolerances.LEAST_VIOLATION)
_NEAR = cython.declare(f64, tolerances.LEAST_VIOLATION / 3)


@cython.final
@cython.cclass
class ZeroHalf:
    """A line of `matrix` has a bit for each fractional column that is odd in it, then one for each row."""

    work = cython.declare(i64, visibility="readonly")
    rows: Rows
    stop: Stop
    values: Reals
    slack: Reals
    distance: Reals
    matrix: Words
    source: Ints
    members: Ints
    sums: Ints
    support: Ints
    cut_lines: Ints
    is_odd: Flags
    in_cut: Flags
    lines: i32
    left: i32
    stride: i32

    def __init__(self, rows: Rows, first: i32, values: Reals, seed: u64, context: Context) -> None:
        """Only the rows from `first` on are used, and of these the tightest and shortest."""
        n = len(values)
        largest_factor: i32 = context.parameters.largest_cut_factor
        self.rows = rows
        self.stop = context.stop
        self.values = values
        self.work = 6 * rows.end + 20 * (n + rows.count)
        self.lines = 0
        keys: Reals = reals(rows.count, 1e9)
        for row in range(first, rows.count):
            loose: i32
            surplus: f64
            surplus = rows.surplus(row, values)
            loose = 0
            for at in range(rows.start[row], rows.start[row + 1]):
                loose += _NEAR < values[rows.columns[at]] < 1 - _NEAR
                surplus += abs(1.0 * rows.factors[at]) > largest_factor
            if surplus < 0.5 and loose:
                keys[row] = max(surplus - _NEAR, 0.0) + 1e-6 * (
                    loose + 2 * uniform(scatter((seed << 32) + row))
                )
                self.lines += 1
        self.source = ascending(keys)
        self.lines = min(self.lines, context.parameters.most_zero_half_rows)
        place: Ints = ints(n, -1)
        self.distance = reals(n)
        count = 0
        for line in range(self.lines):
            for at in range(rows.start[self.source[line]], rows.start[self.source[line] + 1]):
                j = rows.columns[at]
                if place[j] < 0 and _NEAR < values[j] < 1 - _NEAR:
                    place[j] = count
                    self.distance[count] = min(values[j], 1 - values[j])
                    count += 1
        self.distance = self.distance[:count]
        self.left = count // 64 + 1
        self.stride = self.left + self.lines // 64 + 1
        self.matrix = words(self.lines * self.stride)
        self.slack = reals(self.lines)
        self.is_odd = flags(self.lines)
        self.members = ints(self.lines)
        self.sums = ints(n)
        self.support = ints(n)
        self.in_cut = flags(n)
        for line in range(self.lines):
            row = self.source[line]
            self.slack[line] = max(rows.surplus(row, values) - _NEAR, 0.0)
            self.is_odd[line] = rows.least[row] & 1
            self.matrix[line * self.stride + self.left + (line >> 6)] = bit(line)
            for at in range(rows.start[row], rows.start[row + 1]):
                j = rows.columns[at]
                if rows.factors[at] & 1:
                    self.is_odd[line] ^= values[j] > 0.5
                    if place[j] >= 0:
                        self.matrix[line * self.stride + (place[j] >> 6)] |= bit(place[j])
        keys = reals(count)
        for at in range(count):
            keys[at] = 0.1 * uniform(scatter((seed << 33) + at)) - self.distance[at]
        self._eliminate_all(ascending(keys))

    def _eliminate_all(self, order: Ints) -> None:
        """Make each column in turn even in all lines but one, which then takes no further part."""
        size: Ints = ints(self.lines, 1)
        with cython.nogil:
            for step in range(len(order)):
                if self.stop.is_due():
                    break
                word = order[step] >> 6
                mask = bit(order[step])
                found = 0
                pivot = -1
                for line in range(self.lines):
                    if self.matrix[line * self.stride + word] & mask:
                        self.members[found] = line
                        found += 1
                        if size[line] > 0 and (
                            pivot < 0 or self._is_before(line, pivot, size[line] - size[pivot])
                        ):
                            pivot = line
                self.work += self.lines
                if pivot >= 0:
                    for at in range(found):
                        line = self.members[at]
                        if line != pivot and size[line] > 0:
                            size[line] = self._add_line(line, pivot)
                    size[pivot] = 0

    @cython.cfunc
    @cython.nogil
    def _is_before(self, line: i32, other: i32, longer: i32) -> Bool:
        """Whether a line, which sums so many more rows than the other, is the better pivot."""
        return self.slack[line] - self.slack[other] + 1e-3 * longer < 0

    @cython.cfunc
    @cython.nogil
    def _add_line(self, line: i32, pivot: i32) -> i32:
        """Add the pivot to a line, and return how many rows that line then sums."""
        count = 0
        for word in range(self.stride):
            self.matrix[line * self.stride + word] ^= self.matrix[pivot * self.stride + word]
        for word in range(self.left, self.stride):
            count += bit_count(self.matrix[line * self.stride + word])
        self.slack[line] += self.slack[pivot]
        self.is_odd[line] ^= self.is_odd[pivot]
        self.work += 2 * self.stride
        return count

    def cuts(self, most: i32, longest: i32) -> Rows:
        """The violated cuts of at most `longest` entries that cut deepest."""
        found = Rows(self.lines, min(self.lines, 4 * most) * min(longest, 200) + longest)
        keys: Reals = reals(self.lines)
        self.cut_lines = ints(self.lines)
        with cython.nogil:
            for line in range(self.lines):
                if self.is_odd[line] and found.has_room(longest) and self._is_promising(line):
                    self._sum(line, found, longest, keys)
        order: Ints = ascending(keys[: found.count])
        stays: Flags = flags(found.count)
        for at in range(min(most, found.count)):
            stays[order[at]] = 1
        self.cut_lines = Array("i", [self.cut_lines[at] for at in range(found.count) if stays[at]])
        found.keep(stays)
        return found

    def sources(self, cut: i32) -> list[int]:
        """The rows that one of the last `cuts` is the sum of, which a certificate needs."""
        rows = []
        first = self.cut_lines[cut] * self.stride + self.left
        for word in range(self.stride - self.left):
            bits = self.matrix[first + word]
            while bits:
                rows.append(self.source[64 * word + lowest_bit(bits)])
                bits &= bits - 1
        return rows

    @cython.cfunc
    @cython.nogil
    def _is_promising(self, line: i32) -> Bool:
        """Whether rounding the line's odd columns loses little enough for its cut to be violated."""
        loss = 0.0
        for word in range(self.left):
            bits = self.matrix[line * self.stride + word]
            while bits and loss < 1:
                loss += self.distance[64 * word + lowest_bit(bits)]
                bits &= bits - 1
        return loss < 1 - 2 * _VIOLATION

    @cython.cfunc
    @cython.nogil
    def _sum(self, line: i32, found: Rows, longest: i32, keys: Reals) -> Void:
        """Sum the line's rows, halve and round. A violated cut goes to `found`, and its depth to `keys`."""
        least: i64 = 0
        count = 0
        for word in range(self.left, self.stride):
            bits = self.matrix[line * self.stride + word]
            while bits and count <= 2 * longest:
                row = self.source[64 * (word - self.left) + lowest_bit(bits)]
                bits &= bits - 1
                least += self.rows.least[row]
                self.work += 4 * (self.rows.start[row + 1] - self.rows.start[row])
                for at in range(self.rows.start[row], self.rows.start[row + 1]):
                    j = self.rows.columns[at]
                    self.sums[j] += self.rows.factors[at]
                    if not self.in_cut[j]:
                        self.in_cut[j] = 1
                        self.support[count] = j
                        count += 1
        entries: i32
        total = 0.0
        norm = 1e-9
        entries = 0
        for at in range(count):
            j = self.support[at]
            factor = self.sums[j]
            self.sums[j] = 0
            self.in_cut[j] = 0
            if factor & 1:
                # Add x ≥ 0 or -x ≥ -1, whichever is nearer to tight.
                is_high: Bool = self.values[j] > 0.5
                factor = factor + 1 - 2 * is_high
                least -= is_high
            entries += factor != 0
            if factor and entries <= longest:
                found.put(j, factor >> 1)
                total = total + (factor >> 1) * self.values[j]
                norm = norm + (factor >> 1) * (factor >> 1)
        least = (least + 1) >> 1
        # A sum that was broken off is a valid cut too, but not the one that `sources` names.
        if count > 2 * longest or entries > longest or least - total < _VIOLATION:
            found.cancel()
        elif found.close_if_new(least):
            keys[found.count - 1] = -(least - total) * (least - total) / norm
            self.cut_lines[found.count - 1] = line
