# cython: infer_types=True
"""The dual simplex method, with steepest edge pricing and the bound-flipping ratio test.

After Koberstein, "The dual simplex method, techniques for a fast and stable implementation" (2005). Every
variable has two bounds, so any basis is made dual feasible by moving variables to their other bound. Nothing
here is trusted: `duality` turns the duals into an exact bound, and errors cost only strength.
"""

from typing import Any

import cython

from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import extended, flags, ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.heap import Heap
    from cython.cimports.fairsuite.engine.lp.factor import Factor
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64
else:
    from fairsuite.engine.heap import Heap
    from fairsuite.engine.lp.factor import Factor
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64

OPTIMAL, INFEASIBLE, CUT_OFF, PAUSED = range(4)
_OPTIMAL = cython.declare(i32, OPTIMAL)
_INFEASIBLE = cython.declare(i32, INFEASIBLE)
_CUT_OFF = cython.declare(i32, CUT_OFF)
_PAUSED = cython.declare(i32, PAUSED)
_STALE = cython.declare(i32, 4)
_PRIMAL = cython.declare(f64, tolerances.PRIMAL_TOLERANCE)
_DUAL = cython.declare(f64, tolerances.DUAL_TOLERANCE)
_PIVOT = cython.declare(f64, tolerances.LEAST_PIVOT)


@cython.final
@cython.cclass
class Simplex:
    """Minimizes costs·x with x between `lower` and `upper`, which the caller may narrow between solves.

    The first `equalities` rows hold with equality. Variable n + r is the scaled value of row r, and `head[p]`
    is the variable at place p of the basis.
    """

    rows = cython.declare(Rows, visibility="readonly")
    objective = cython.declare(f64, visibility="readonly")
    iterations = cython.declare(i64, visibility="readonly")
    factor: Factor
    heap: Heap
    stop: Stop
    n: i32
    m: i32
    equalities: i32
    touched_count: i32
    flips: i32
    own_work: i64
    is_stale: Bool
    direction: f64
    costs: Reals
    given_lower: Reals
    given_upper: Reals
    widest: Reals
    lower: Reals
    upper: Reals
    x: Reals
    reduced: Reals
    norm: Reals
    excess: Reals
    alpha: Reals
    scale: Reals
    tau: Reals
    saved: Reals
    column_value: Reals
    column_start: Ints
    column_row: Ints
    position: Ints
    head: Ints
    age: Ints
    touched: Ints
    passed: Ints
    tau_index: Ints
    is_touched: Flags

    def __init__(
        self, rows: Rows, equalities: int, costs: Reals, lower: Reals, upper: Reals, stop: Stop
    ) -> None:
        """The rows are copied. The three vectors are shared with the caller."""
        n = len(costs)
        self.n = n
        self.rows = Rows()
        self.equalities = equalities
        self.costs = costs
        self.stop = stop
        self.given_lower = lower
        self.given_upper = upper
        self.widest = reals(n)
        for j in range(self.n):
            self.widest[j] = max(abs(lower[j]), abs(upper[j]))
        self.x = reals(n)
        self.norm = reals(n, 1.0)
        self.position = ints(n, -1)
        self.age = ints(0)
        self.m = 0
        self.iterations = 0
        self.own_work = 0
        self.column_row = ints(0)
        self.factor = Factor(0, 0)
        self._grow(rows.count)
        self.add_rows(rows)

    def _grow(self, m: int) -> None:
        size = self.n + m
        self.x = extended(self.x, "d", size)
        self.norm = extended(self.norm, "d", size)
        self.position = extended(self.position, "i", size)
        self.age = extended(self.age, "i", m)
        self.lower = reals(size)
        self.upper = reals(size)
        self.reduced = reals(size)
        self.alpha = reals(size)
        self.touched = ints(size)
        self.passed = ints(size)
        self.is_touched = flags(size)
        self.heap = Heap(size)
        self.head = ints(m)
        self.tau_index = ints(m)
        self.column_start = ints(self.n + 2)
        self.excess = reals(m)
        self.scale = reals(m)
        self.tau = reals(m)
        self.touched_count = 0
        self.saved = reals(4 * size)
        self._new_factor(max(len(self.factor.lu.rows), 4 * m + 64))

    def _new_factor(self, entries: int) -> None:
        self.own_work += self.factor.work + 4 * entries
        self.factor = Factor(len(self.head), entries)

    @property
    def work(self) -> int:
        return self.own_work + self.factor.work

    def add_rows(self, new: Rows, first_removable: i32 = 0, most_age: i32 = 2**30) -> bytearray:
        """Also drop the rows from `first_removable` on that were slack for more than `most_age` solves.

        Returns which of the old rows stay.
        """
        n = self.n
        kept = 0
        result = flags(self.m)
        stays: Flags = result
        for row in range(self.m):
            stays[row] = row < first_removable or self.age[row] <= most_age or self.position[n + row] < 0
            if stays[row]:
                self.x[n + kept] = self.x[n + row]
                self.norm[n + kept] = self.norm[n + row]
                self.position[n + kept] = self.position[n + row]
                self.age[kept] = self.age[row]
                kept += 1
        if kept < self.m:
            self.rows.keep(stays)
        self.m = self.rows.extend(new).count
        if self.m > len(self.head):
            self._grow(self.m + self.m // 2)
        if self.rows.end > len(self.column_row) or not self.rows.end:
            self.column_row = ints(2 * self.rows.end)
            self.column_value = reals(2 * self.rows.end)
        for row in range(kept, self.m):
            self.position[n + row] = 0
            self.norm[n + row] = 1.0
            self.age[row] = 0
        self.is_stale = True
        self._index_columns()
        return result

    @cython.cfunc
    @cython.nogil
    def _index_columns(self) -> Void:
        """Scale each row to a largest factor of 1, bound its variable, and list the entries by column."""
        n = self.n
        for j in range(n + 2):
            self.column_start[j] = 0
        for row in range(self.m):
            largest: f64 = 1.0
            reach: f64 = 1.0
            for at in range(self.rows.start[row], self.rows.start[row + 1]):
                self.column_start[self.rows.columns[at] + 2] += 1
                largest = max(largest, abs(1.0 * self.rows.factors[at]))
                reach += abs(1.0 * self.rows.factors[at]) * self.widest[self.rows.columns[at]]
            self.scale[row] = 1 / largest
            self.lower[n + row] = self.rows.least[row] / largest
            self.upper[n + row] = max(
                self.lower[n + row], reach / largest if row >= self.equalities else -1e300
            )
        for j in range(n):
            self.column_start[j + 2] += self.column_start[j + 1]
        for row in range(self.m):
            for at in range(self.rows.start[row], self.rows.start[row + 1]):
                entry = self.column_start[self.rows.columns[at] + 1]
                self.column_row[entry] = row
                self.column_value[entry] = self.rows.factors[at] * self.scale[row]
                self.column_start[self.rows.columns[at] + 1] += 1
        self.own_work += 8 * self.rows.end + n

    @cython.cfunc
    @cython.nogil
    def _add_column(self, j: i32, amount: f64) -> Void:
        """Add a multiple of variable j's column to the vector of the next solve."""
        if j >= self.n:
            self.factor.add(self.factor.lu.rank[j - self.n], -amount)
        else:
            for at in range(self.column_start[j], self.column_start[j + 1]):
                self.factor.add(self.factor.lu.rank[self.column_row[at]], amount * self.column_value[at])

    @cython.cfunc
    @cython.nogil
    def _factorize(self) -> Bool:
        """False if the factors need more room. Slacks stand in for columns that make the basis singular."""
        n = self.n
        count = 0
        self.factor.lu.reset(self.m)
        for j in range(n + self.m - 1, -1, -1):
            if self.position[j] >= 0:
                self.passed[count] = j
                if j >= n:
                    self.factor.lu.add_slack(j - n, count)
                else:
                    for at in range(self.column_start[j], self.column_start[j + 1]):
                        self.factor.lu.add_entry(self.column_row[at], count, self.column_value[at])
                count += 1
        self.factor.lu.factorize()
        if self.factor.lu.is_full:
            return False
        for at in range(count):
            self.position[self.passed[at]] = self.factor.lu.place[at]
        for row in range(self.m):
            if self.factor.lu.rank[row] < 0:
                self.position[n + row] = self.factor.lu.pivots
                self.factor.lu.rank[row] = self.factor.lu.pivots
                self.factor.lu.row_at[self.factor.lu.pivots] = row
                self.factor.lu.inverse_pivot[self.factor.lu.pivots] = -1.0
                self.factor.lu.pivots += 1
        self.factor.arrange()
        for j in range(n + self.m):
            self.reduced[j] = self.costs[j] if j < n else 0.0
            if self.position[j] >= 0:
                self.head[self.position[j]] = j
                if j < n:
                    self.factor.add(self.position[j], self.costs[j])
        self.factor.backward()
        self._multiply()
        for at in range(self.touched_count):
            self.reduced[self.touched[at]] -= self.alpha[self.touched[at]]
        self.is_stale = False
        return True

    @cython.cfunc
    @cython.nogil
    def _multiply(self) -> Void:
        """alpha = the last solve's result times each column."""
        for at in range(self.touched_count):
            self.alpha[self.touched[at]] = 0.0
            self.is_touched[self.touched[at]] = 0
        count = 0
        work = 0
        for entry in range(self.factor.count):
            row = self.factor.lu.row_at[self.factor.index[entry]]
            amount = self.factor.value[entry] * self.scale[row]
            self.alpha[self.n + row] = -self.factor.value[entry]
            self.touched[count] = self.n + row
            count += 1
            begin = self.rows.start[row]
            end = self.rows.start[row + 1]
            work += end - begin
            for at in range(begin, end):
                j = self.rows.columns[at]
                self.alpha[j] += amount * self.rows.factors[at]
                if not self.is_touched[j]:
                    self.is_touched[j] = 1
                    self.touched[count] = j
                    count += 1
        self.touched_count = count
        self.own_work += 2 * work + 8 * count

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _measure(self, place: i32) -> Void:
        """Note the square of how far a basic variable is outside its bounds."""
        j = self.head[place]
        outside = max(self.lower[j] - self.x[j], self.x[j] - self.upper[j])
        self.excess[place] = outside * outside if outside > _PRIMAL else 0.0

    @cython.cfunc
    @cython.nogil
    def _move_basics(self, step: f64) -> Void:
        """Move the basic variables against the last solve's result."""
        for at in range(self.factor.count):
            self.x[self.head[self.factor.index[at]]] -= step * self.factor.value[at]
            self._measure(self.factor.index[at])
        self.own_work += 4 * self.factor.count

    @cython.cfunc
    @cython.nogil
    def _place(self, afresh: Bool) -> Void:
        """Put each nonbasic variable at the bound that its reduced cost asks for; the others follow."""
        for j in range(self.n + self.m):
            if j < self.n:
                self.lower[j] = self.given_lower[j]
                self.upper[j] = self.given_upper[j]
            old = 0.0 if afresh else self.x[j]
            if self.position[j] >= 0:
                self.x[j] = old
                self.reduced[j] = 0.0
                continue
            is_up: Bool = self.reduced[j] < -10 * _DUAL or (
                self.reduced[j] <= 10 * _DUAL and self.x[j] >= self.upper[j]
            )
            self.x[j] = self.upper[j] if is_up else self.lower[j]
            if self.x[j] != old:
                self._add_column(j, self.x[j] - old)
        self.factor.forward()
        self._move_basics(1.0)
        for place in range(self.m):
            self._measure(place)
        self.objective = 0.0
        for j in range(self.n):
            self.objective += self.costs[j] * self.x[j]
        self.own_work += 6 * (self.n + self.m)

    @cython.cfunc
    @cython.nogil
    def _entering(self, slope: f64) -> i32:
        """The ratio test; -1 if the dual is unbounded. The first `flips` of `passed` change bounds."""
        self.heap.clear()
        limit: f64 = 1e300
        largest: f64 = 0.0
        count = 0
        for at in range(self.touched_count):
            j = self.touched[at]
            pull = -self.direction * self.alpha[j]
            if abs(pull) <= _PIVOT or self.position[j] >= 0:
                continue
            if self.x[j] < self.upper[j] if pull > 0 else self.x[j] > self.lower[j]:
                self.passed[count] = j
                count = count + 1
                if abs(pull) * (self.upper[j] - self.lower[j]) >= slope:
                    limit = min(limit, max(self.reduced[j] / pull, 0.0) + _DUAL / abs(pull))
        for at in range(count):
            j = self.passed[at]
            ratio = max(-self.reduced[j] / (self.direction * self.alpha[j]), 0.0)
            if ratio <= limit:
                self.heap.put(j, ratio)
        self.own_work += 12 * self.heap.size
        count = 0
        limit = 1e300
        while self.heap.size and self.heap.keys[0] <= limit:
            ratio = self.heap.keys[0]
            j = self.heap.pop()
            size = abs(self.alpha[j])
            self.passed[count] = j
            count = count + 1
            largest = max(largest, size)
            if limit == 1e300:
                self.flips = count - 1
                slope -= size * (self.upper[j] - self.lower[j])
            if slope <= _PRIMAL:
                limit = min(limit, ratio + _DUAL / size)
        self.own_work += 30 * count
        if slope > _PRIMAL:
            return -1
        chosen = self.flips
        for at in range(self.flips, count):
            if abs(self.alpha[self.passed[at]]) > abs(self.alpha[self.passed[chosen]]):
                chosen = at
        # A shorter step is better than a small pivot.
        while chosen and abs(self.alpha[self.passed[chosen]]) < 0.01 * largest:
            chosen = max(self.flips - 1, 0)
            self.flips = chosen
        return self.passed[chosen]

    @cython.cfunc
    @cython.nogil
    def _flip(self) -> Void:
        """Move the variables that the ratio test has passed to their other bounds."""
        for at in range(self.flips):
            j = self.passed[at]
            other = self.upper[j] if self.x[j] < self.upper[j] else self.lower[j]
            self._add_column(j, other - self.x[j])
            self.objective += self.reduced[j] * (other - self.x[j])
            self.x[j] = other
        self.factor.forward()
        self._move_basics(1.0)

    @cython.cfunc
    @cython.nogil
    def _pivot(self, place: i32) -> i32:
        """Let the variable at this place leave the basis. PAUSED means that it did.

        The steepest edge weights `norm` are updated as by Forrest and Goldfarb (1992).
        """
        out = self.head[place]
        self.direction = 1.0 if self.x[out] < self.lower[out] else -1.0
        bound = self.lower[out] if self.direction > 0 else self.upper[out]
        self.factor.inverse_row(place)
        self._multiply()
        entering = self._entering(abs(self.x[out] - bound))
        if entering < 0:
            return _INFEASIBLE
        assert self.position[out] == place, "the basis and the positions agree"
        assert self.position[entering] < 0, "the entering variable is not basic yet"
        norm = 0.0
        for at in range(self.factor.count):
            norm += self.factor.value[at] * self.factor.value[at]
            self.factor.add(self.factor.index[at], self.factor.value[at])
        self.factor.forward()
        spread = self.factor.count
        for at in range(spread):
            self.tau[self.factor.index[at]] = self.factor.value[at]
            self.tau_index[at] = self.factor.index[at]
        if self.flips:
            self._flip()
        self._add_column(entering, 1.0)
        self.factor.forward()
        pivot = self.alpha[entering]
        found = 0.0
        for at in range(self.factor.count):
            row = self.factor.index[at]
            ratio = self.factor.value[at] / pivot
            j = self.head[row]
            self.norm[j] = max(self.norm[j] + ratio * (ratio * norm - 2 * self.tau[row]), 1e-4)
            found = ratio if row == place else found
        for at in range(spread):
            self.tau[self.tau_index[at]] = 0.0
        if abs(found - 1) > 1e-6 and self.factor.updates:
            return _STALE
        step = (self.x[out] - bound) / pivot
        self.objective += step * self.reduced[entering]
        self._move_basics(step)
        self.x[entering] = self.x[entering] + step
        self.x[out] = bound
        step = self.reduced[entering] / pivot
        step = 0.0 if step * self.direction > 0 else step
        for at in range(self.touched_count):
            self.reduced[self.touched[at]] -= step * self.alpha[self.touched[at]]
        self.reduced[entering] = 0.0
        self.reduced[out] = -step
        self.head[place] = entering
        self.position[entering] = place
        self.position[out] = -1
        self.norm[entering] = max(norm / (pivot * pivot), 1e-4)
        self._measure(place)
        self.factor.update(place, pivot)
        self.iterations += 1
        return _PAUSED

    @cython.cfunc
    @cython.nogil
    def _iterate(self, cutoff: f64, last: i64, most_work: i64, may_refresh: Bool) -> i32:
        """Pivot on the worst violation for its weight, up to iteration `last` or to stale factors."""
        while (
            self.iterations < last and self.own_work + self.factor.work < most_work and not self.stop.is_due()
        ):
            if self.objective > cutoff:
                return _CUT_OFF
            place = -1
            best = 0.0
            for at in range(self.m):
                if self.excess[at] > 0 and self.excess[at] > best * self.norm[self.head[at]]:
                    place = at
                    best = self.excess[at] / self.norm[self.head[at]]
            self.own_work += self.m + 100
            if place < 0:
                return _OPTIMAL
            if not self.factor.can_update() or (
                may_refresh and self.factor.update_work > 2 * self.factor.own_work
            ):
                return _STALE
            status = self._pivot(place)
            if status != _PAUSED:
                return status
        return _PAUSED

    @cython.cfunc
    @cython.nogil
    def _solve(self, cutoff: f64, most_work: i64) -> i32:
        while True:
            afresh = self.is_stale
            if afresh and not self._factorize():
                return _STALE
            self._place(afresh)
            status = self._iterate(cutoff, 2**62, most_work, True)
            if status != _STALE:
                return status
            self.is_stale = True

    def solve(self, cutoff: f64 = 1e300, most_work: i64 = 2**60) -> int:
        """Go on to the optimum, a proof that there is none, an objective above `cutoff`, or the limit."""
        while True:
            with cython.nogil:
                status = self._solve(cutoff, self.own_work + self.factor.work + most_work)
            if status != _STALE:
                break
            self._new_factor(2 * len(self.factor.lu.rows) + self.rows.end)
        for row in range(self.m if status == _OPTIMAL else 0):
            is_slack: Bool = self.position[self.n + row] >= 0
            self.age[row] = self.age[row] + 1 if is_slack else 0
        return status

    def refresh(self) -> None:
        """Have the next solve start from new factors, as it must after a change of the costs."""
        self.is_stale = True

    @property
    def has_fresh_factors(self) -> bool:
        return self.factor.updates < tolerances.MOST_UPDATES // 4

    def values(self) -> Any:
        return extended(self.x[: self.n], "d", self.n)

    def duals(self, of_ray: Bool = False) -> Any:
        """For each row its dual, or after INFEASIBLE its multiple in the proof of that."""
        result = reals(self.m)
        duals: Reals = result
        for row in range(self.m):
            j = self.n + row
            duals[row] = self.scale[row] * (self.direction * self.alpha[j] if of_ray else self.reduced[j])
        return result

    def probe(self, j: i32, iterations: i32, cutoff: f64) -> tuple[float, float]:
        """Strong branching on a fractional variable: the objective some steps into either branch."""
        down = 0.0
        up = 0.0
        with cython.nogil:
            objective = self.objective
            updates = self.factor.updates
            lower = self.lower[j]
            upper = self.upper[j]
            self._copy_state(True)
            for side in range(2 if self.position[j] >= 0 else 0):
                whole = lower + cython.cast(i64, self.x[j] - lower)
                self.lower[j] = whole + 1 if side else lower
                self.upper[j] = upper if side else whole
                self._measure(self.position[j])
                status = self._iterate(cutoff, self.iterations + iterations, 2**62, False)
                down = up
                up = 1e300 if status == _INFEASIBLE else self.objective
                self._copy_state(False)
                self.objective = objective
                self.factor.updates = updates
                self.lower[j] = lower
                self.upper[j] = upper
        return down, up

    @cython.cfunc
    @cython.nogil
    def _copy_state(self, saves: Bool) -> Void:
        """Save the basis and its values, or go back to them."""
        size = self.n + self.m
        for j in range(size if saves else 0):
            self.saved[4 * j] = self.x[j]
            self.saved[4 * j + 1] = self.reduced[j]
            self.saved[4 * j + 2] = self.norm[j]
            self.saved[4 * j + 3] = self.position[j]
        for j in range(0 if saves else size):
            self.x[j] = self.saved[4 * j]
            self.reduced[j] = self.saved[4 * j + 1]
            self.norm[j] = self.saved[4 * j + 2]
            self.position[j] = cython.cast(i32, self.saved[4 * j + 3])
            if self.position[j] >= 0:
                self.head[self.position[j]] = j
                self._measure(self.position[j])
        self.own_work += 3 * size
