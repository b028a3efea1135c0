# cython: infer_types=True
"""Solving with a basis: its LU factors, and the product form for the updates since.

Rows and columns are numbered in the order of their pivots. A bit set of the entries that may be nonzero then
gives the order in which to visit them, so a sparse solve takes little more than its arithmetic.
"""

import cython

from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import ints, reals, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import bit, first_at_least, highest_bit, lowest_bit
else:
    from fairsuite.engine.lp.markowitz import Markowitz
    from fairsuite.engine.primitives import bit, first_at_least, highest_bit, lowest_bit
    from fairsuite.model.arrays import Bool, Void, f64, i32, u64

_MOST_UPDATES = cython.declare(i32, tolerances.MOST_UPDATES)
_ZERO = cython.declare(f64, tolerances.ZERO)


class Factor:
    """Put a vector in by `add`. A solve leaves `count` entries, ascending, in `index` and `value`."""

    def __init__(self, m: int, entries: int) -> None:
        self.lu = Markowitz(m, entries)
        self.begin, self.target, self.entry = ints(4 * m + 2), ints(2 * entries), reals(2 * entries)
        self.dense, self.bits, self.index, self.value = reals(m), words(m // 64 + 1), ints(m), reals(m)
        most, room = _MOST_UPDATES, m + min(_MOST_UPDATES * m, 20 * m + 20_000)
        self.eta_start, self.eta_index, self.eta_value = ints(most + 2), ints(room), reals(room)
        self.eta_place, self.eta_pivot, self.touched = ints(most + 1), reals(most), ints(most + 1)
        self.cross = reals(most * (most + 1))
        self.is_dense, self.typical_count = False, 0.0
        self.m = self.count = self.updates = self.work = self.update_work = self.own_work = 0

    def arrange(self) -> Void:
        """List the factors' entries four ways: L and U by column, then U and L by row."""
        m = self.m = self.lu.m
        for at in range(4 * m + 2):
            self.begin[at] = 0
        for step in range(2):
            for at in range(self.lu.count):
                i, j = self.lu.rank[self.lu.rows[at]], self.lu.place[self.lu.columns[at]]
                for by_row in range(2 if j >= 0 else 0):
                    owner: i32 = (2 + (i > j)) * m + i if by_row else (i < j) * m + j
                    if step:
                        self.target[self.begin[owner + 1]] = j if by_row else i
                        self.entry[self.begin[owner + 1]] = self.lu.values[at]
                    self.begin[owner + 2 - step] += 1
            for at in range(0 if step else 4 * m):
                self.begin[at + 2] += self.begin[at + 1]
        self.own_work = self.lu.work + 10 * (self.lu.count + m)
        self.work += self.own_work
        self.updates = self.update_work = 0

    def add(self, place: i32, amount: f64) -> Void:
        self.dense[place] += amount
        self.bits[place >> 6] |= bit(place)

    def _foresee(self) -> Void:
        """Where results have been dense, marking every entry at once is quicker than keeping track."""
        self.is_dense = self.typical_count > 0.2 * self.m
        for word in range((self.m >> 6) + 1 if self.is_dense else 0):
            self.bits[word] = ~bit(0) | 1 if word < self.m >> 6 else bit(self.m) - 1

    def _sweep(self, part: i32) -> Void:
        has_diagonal: Bool
        last, base, is_down, has_diagonal = self.m >> 6, part * self.m, part & 1, part == 1 or part == 2
        work = 0
        for step in range(last + 1):
            word = last - step if is_down else step
            done: u64 = 0
            while self.bits[word] != done:
                rest = self.bits[word] & ~done
                place = 64 * word + (highest_bit(rest) if is_down else lowest_bit(rest))
                done |= bit(place)
                x = self.dense[place]
                if abs(x) > _ZERO:
                    if has_diagonal:
                        x *= self.lu.inverse_pivot[place]
                        self.dense[place] = x
                    begin, end = self.begin[base + place], self.begin[base + place + 1]
                    work += end - begin + 3
                    if self.is_dense:
                        for at in range(begin, end):
                            self.dense[self.target[at]] -= x * self.entry[at]
                    else:
                        for at in range(begin, end):
                            self.add(self.target[at], -x * self.entry[at])
        self.work += work + last

    def _gather(self) -> Void:
        count: i32 = 0
        for word in range((self.m >> 6) + 1):
            rest, self.bits[word] = self.bits[word], 0
            while rest:
                place = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                self.index[count], self.value[count] = place, self.dense[place]
                count += abs(self.dense[place]) > _ZERO
                self.dense[place] = 0.0
        self.count, self.typical_count = count, 0.9 * self.typical_count + 0.1 * count
        self.work += 2 * count

    def forward(self) -> Void:
        """Solve B·x = the vector."""
        self._foresee()
        self._sweep(0)
        self._sweep(1)
        for eta in range(self.updates):
            x = self.dense[self.eta_place[eta]]
            if abs(x) > _ZERO:
                x /= self.eta_pivot[eta]
                begin, end = self.eta_start[eta], self.eta_start[eta + 1]
                if self.is_dense:
                    for at in range(begin, end):
                        self.dense[self.eta_index[at]] -= x * self.eta_value[at]
                else:
                    for at in range(begin, end):
                        self.add(self.eta_index[at], -x * self.eta_value[at])
                self.dense[self.eta_place[eta]] = x
                self.update_work += end - begin
                self.work += end - begin
        self._gather()

    def backward(self) -> Void:
        """Solve y·B = the vector, where there has been no update."""
        self._foresee()
        self._sweep(2)
        self._sweep(3)
        self._gather()

    def inverse_row(self, place: i32) -> Void:
        """A row of B's inverse. Only the updates' own places can fill in, so `cross` has all that matters."""
        last, stride, count = self.updates, _MOST_UPDATES + 1, 1
        self.eta_place[last], self.touched[0] = place, last
        self.add(place, 1.0)
        for eta in range(last - 1, -1, -1):
            at = first_at_least(self.eta_index, self.eta_start[eta], self.eta_start[eta + 1], place)
            is_there: Bool = at < self.eta_start[eta + 1] and self.eta_index[at] == place
            self.cross[eta * stride + last] = self.eta_value[at] if is_there else 0.0
            own, total, is_new = self.eta_place[eta], 0.0, True
            for other in range(count):
                there = self.eta_place[self.touched[other]]
                if there == own:
                    is_new = False
                else:
                    total += self.cross[eta * stride + self.touched[other]] * self.dense[there]
            if not is_new or abs(total) > _ZERO:
                self.add(own, (self.dense[own] - total) / self.eta_pivot[eta] - self.dense[own])
                self.touched[count] = eta
                count += is_new
            self.update_work += 20 + count
            self.work += 20 + count
        self.backward()

    def can_update(self) -> Bool:
        return self.updates < _MOST_UPDATES and self.eta_start[self.updates] + self.m <= len(self.eta_index)

    def update(self, place: i32, pivot: f64) -> Void:
        """The column of the last `forward` enters at the place of the last `inverse_row`."""
        begin = self.eta_start[self.updates]
        for at in range(self.count):
            self.eta_index[begin + at], self.eta_value[begin + at] = self.index[at], self.value[at]
        self.eta_place[self.updates], self.eta_pivot[self.updates] = place, pivot
        self.updates += 1
        self.eta_start[self.updates] = begin + self.count
