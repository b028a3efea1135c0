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
        self.begin = ints(4 * m + 2)
        self.target = ints(2 * entries)
        self.entry = reals(2 * entries)
        self.dense = reals(m)
        self.bits = words(m // 64 + 1)
        self.index = ints(m)
        self.value = reals(m)
        most = _MOST_UPDATES
        room = m + min(_MOST_UPDATES * m, 20 * m + 20_000)
        self.eta_start = ints(most + 2)
        self.eta_index = ints(room)
        self.eta_value = reals(room)
        self.eta_place = ints(most + 1)
        self.eta_pivot = reals(most)
        self.touched = ints(most + 1)
        self.cross = reals(most * (most + 1))
        self.is_dense = False
        self.typical_count = 0.0
        self.m = 0
        self.count = 0
        self.updates = 0
        self.work = 0
        self.update_work = 0
        self.own_work = 0

    def arrange(self) -> Void:
        """List the factors' entries four ways: L and U by column, then U and L by row."""
        m = self.lu.m
        self.m = self.lu.m
        for at in range(4 * m + 2):
            self.begin[at] = 0
        for step in range(2):
            for at in range(self.lu.count):
                i = self.lu.rank[self.lu.rows[at]]
                j = self.lu.place[self.lu.columns[at]]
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
        self.updates = 0
        self.update_work = 0

    def add(self, place: i32, amount: f64) -> Void:
        self.dense[place] += amount
        self.bits[place >> 6] |= bit(place)

    def _foresee(self) -> Void:
        """Where results have been dense, marking every entry at once is quicker than keeping track."""
        self.is_dense = self.typical_count > 0.2 * self.m
        for word in range((self.m >> 6) + 1 if self.is_dense else 0):
            self.bits[word] = ~bit(0) | 1 if word < self.m >> 6 else bit(self.m) - 1

    def _sweep(self, part: i32) -> Void:
        """A triangular solve with one of the four lists that `arrange` makes."""
        has_diagonal: Bool
        last = self.m >> 6
        base = part * self.m
        is_down = part & 1
        has_diagonal = part == 1 or part == 2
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
                    begin = self.begin[base + place]
                    end = self.begin[base + place + 1]
                    work += end - begin + 3
                    if self.is_dense:
                        for at in range(begin, end):
                            self.dense[self.target[at]] -= x * self.entry[at]
                    else:
                        for at in range(begin, end):
                            self.add(self.target[at], -x * self.entry[at])
        self.work += work + last

    def _gather(self) -> Void:
        """Move the result from `dense` to `index` and `value`."""
        count: i32 = 0
        for word in range((self.m >> 6) + 1):
            rest = self.bits[word]
            self.bits[word] = 0
            while rest:
                place = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                self.index[count] = place
                self.value[count] = self.dense[place]
                count += abs(self.dense[place]) > _ZERO
                self.dense[place] = 0.0
        self.count = count
        self.typical_count = 0.9 * self.typical_count + 0.1 * count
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
                begin = self.eta_start[eta]
                end = self.eta_start[eta + 1]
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
        last = self.updates
        stride = _MOST_UPDATES + 1
        count = 1
        self.eta_place[last] = place
        self.touched[0] = last
        self.add(place, 1.0)
        for eta in range(last - 1, -1, -1):
            at = first_at_least(self.eta_index, self.eta_start[eta], self.eta_start[eta + 1], place)
            is_there: Bool = at < self.eta_start[eta + 1] and self.eta_index[at] == place
            self.cross[eta * stride + last] = self.eta_value[at] if is_there else 0.0
            own = self.eta_place[eta]
            total = 0.0
            is_new = True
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
        assert self.can_update(), "the simplex makes new factors before these are full"
        begin = self.eta_start[self.updates]
        for at in range(self.count):
            self.eta_index[begin + at] = self.index[at]
            self.eta_value[begin + at] = self.value[at]
        self.eta_place[self.updates] = place
        self.eta_pivot[self.updates] = pivot
        self.updates += 1
        self.eta_start[self.updates] = begin + self.count
