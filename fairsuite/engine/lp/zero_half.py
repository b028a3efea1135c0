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
    from fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, Words, f64, i32, i64, u64

_VIOLATION = cython.declare(f64, tolerances.LEAST_VIOLATION)
_NEAR = cython.declare(f64, tolerances.LEAST_VIOLATION / 3)


@cython.final
@cython.cclass
class ZeroHalf:
    """A line of `matrix` has a bit for each fractional column that is odd in it, then one for each row."""

    work = cython.declare(i64, visibility="readonly")
    rows: Rows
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
        self.rows, self.values, self.work, self.lines = rows, values, 6 * rows.end + 20 * (n + rows.count), 0
        keys: Reals = reals(rows.count, 1e9)
        for row in range(first, rows.count):
            loose: i32
            surplus: f64
            surplus, loose = rows.surplus(row, values), 0
            for at in range(rows.start[row], rows.start[row + 1]):
                loose += _NEAR < values[rows.columns[at]] < 1 - _NEAR
                surplus += abs(1.0 * rows.factors[at]) > largest_factor
            if surplus < 0.5 and loose:
                keys[row] = max(surplus - _NEAR, 0.0) + 1e-6 * (
                    loose + 2 * uniform(scatter((seed << 32) + row))
                )
                self.lines += 1
        self.source, self.lines = ascending(keys), min(self.lines, context.parameters.most_zero_half_rows)
        place: Ints = ints(n, -1)
        self.distance, count = reals(n), 0
        for line in range(self.lines):
            for at in range(rows.start[self.source[line]], rows.start[self.source[line] + 1]):
                j = rows.columns[at]
                if place[j] < 0 and _NEAR < values[j] < 1 - _NEAR:
                    place[j], self.distance[count] = count, min(values[j], 1 - values[j])
                    count += 1
        self.distance, self.left = self.distance[:count], count // 64 + 1
        self.stride = self.left + self.lines // 64 + 1
        self.matrix, self.slack, self.is_odd = (
            words(self.lines * self.stride),
            reals(self.lines),
            flags(self.lines),
        )
        self.members, self.sums, self.support, self.in_cut = ints(self.lines), ints(n), ints(n), flags(n)
        for line in range(self.lines):
            row = self.source[line]
            self.slack[line], self.is_odd[line] = (
                max(rows.surplus(row, values) - _NEAR, 0.0),
                rows.least[row] & 1,
            )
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
        size: Ints = ints(self.lines, 1)
        with cython.nogil:
            for step in range(len(order)):
                word, mask, found, pivot = order[step] >> 6, bit(order[step]), 0, -1
                for line in range(self.lines):
                    if self.matrix[line * self.stride + word] & mask:
                        self.members[found], found = line, found + 1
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
        return self.slack[line] - self.slack[other] + 1e-3 * longer < 0

    @cython.cfunc
    @cython.nogil
    def _add_line(self, line: i32, pivot: i32) -> i32:
        """Returns how many rows the line then sums."""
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
        rows, first = [], self.cut_lines[cut] * self.stride + self.left
        for word in range(self.stride - self.left):
            bits = self.matrix[first + word]
            while bits:
                rows.append(self.source[64 * word + lowest_bit(bits)])
                bits &= bits - 1
        return rows

    @cython.cfunc
    @cython.nogil
    def _is_promising(self, line: i32) -> Bool:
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
                        self.in_cut[j], self.support[count], count = 1, j, count + 1
        entries: i32
        total, norm, entries = 0.0, 1e-9, 0
        for at in range(count):
            j = self.support[at]
            factor, self.sums[j], self.in_cut[j] = self.sums[j], 0, 0
            if factor & 1:
                # Add x ≥ 0 or -x ≥ -1, whichever is nearer to tight.
                is_high: Bool = self.values[j] > 0.5
                factor, least = factor + 1 - 2 * is_high, least - is_high
            entries += factor != 0
            if factor and entries <= longest:
                found.put(j, factor >> 1)
                total, norm = total + (factor >> 1) * self.values[j], norm + (factor >> 1) * (factor >> 1)
        least = (least + 1) >> 1
        if entries > longest or least - total < _VIOLATION:
            found.cancel()
        elif found.close_if_new(least):
            keys[found.count - 1] = -(least - total) * (least - total) / norm
            self.cut_lines[found.count - 1] = line
