# cython: infer_types=True
"""Coordinate ascent on the dual of a packed LP.

Each column is tied to a center by a quadratic term, which makes the dual smooth. A step is one pass over the
rows that sets each dual in turn (Hildreth, 1957). Then the centers follow the values, as in the proximal
point method. Nothing proves that one pass is enough, but the mean of the recent duals nears the optimum in
a fraction of the steps that the primal-dual hybrid gradient needs.
"""

import cython

from fairsuite.model.arrays import ints, reals

if cython.compiled:
    from cython.cimports.libc.math import pow, sqrt
else:
    from math import pow, sqrt

    from fairsuite.engine.lp.packed import PackedLp
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Reals, Void, f64, i32, i64

# How far a reduced cost of 1 moves a column from its center. Half or twice as far does about as well.
_REACH = cython.declare(f64, 16.0)
# The steps are balanced when the duals move so many times as much as the values, in squares.
_DUAL_LEAD = cython.declare(f64, 5.0)
# A center moves so many times the way to its value. From 1.8 on, the steps swing.
_OVERSHOOT = cython.declare(f64, 1.5)
# The means give step k the weight _RECENCY / k, so they are of about the last third of the steps.
_RECENCY = cython.declare(f64, 3.0)
# Most rows are slack. Those with more than this surplus are looked at only once in so many steps.
_BUSY_SURPLUS = cython.declare(f64, 0.05)
_FULL_PERIOD = cython.declare(i32, 5)
# In a row this long, most columns stay at a bound when its dual moves, and such a one counts only so much.
_LONG_ROW = cython.declare(i32, 32)
_AT_BOUND = cython.declare(f64, 0.1)


class DualAscent:
    """Starts from the `values` and `duals` of the whole LP. `best` has the duals of the bound `objective`.

    A column has four entries in `state`: its center less its shift, which within the bounds is its value;
    those two bounds; and its reach. Its shift is its reach times its reduced cost. A row's `curvature` is how
    fast its sum grows with its dual, at most. `balance` is the factor by which all reaches have been scaled.
    """

    def __init__(self, lp: PackedLp, values: Reals, duals: Reals, balance: f64, stop: Stop) -> None:
        self.lp = lp
        self.values = values
        self.duals = duals
        self.balance = balance
        self.stop = stop
        self.work = 0
        self.state = reals(4 * lp.columns)
        self.center = reals(lp.columns)
        self.mean_value = reals(lp.columns)
        self.mean_shift = reals(lp.columns)
        self.dual = reals(lp.rows)
        self.curvature = reals(lp.rows)
        self.mean_dual = reals(lp.rows)
        self.best = reals(lp.rows)
        self.busy = ints(lp.rows)
        self.busy_count = 0
        with cython.nogil:
            self._set_reaches()
            self.widen()
            self.begin()

    def new_work(self) -> i64:
        """The work since the last call."""
        work = self.work
        self.work = 0
        return work

    def _set_reaches(self) -> Void:
        """A column reaches further if its range is wide, and less far if many or large duals pull at it."""
        for row in range(self.lp.rows):
            dual = self.duals[self.lp.row_source[row]]
            for at in range(self.lp.start[row], self.lp.start[row + 1] if dual else 0):
                self.state[4 * self.lp.column[at] + 3] += abs(self.lp.factor[at] * dual)
        for place in range(self.lp.columns):
            pull: f64 = 1 + self.state[4 * place + 3] + abs(self.lp.cost[place])
            room: f64 = (self.lp.upper[place] - self.lp.lower[place]) / self.lp.uses[place]
            self.state[4 * place + 3] = _REACH * self.balance * sqrt(3 * room * sqrt(room) / pull)
        for row in range(self.lp.rows):
            # A row with no free column is met, or else proves the node infeasible at any pace.
            curvature: f64 = 1.0 * (self.lp.start[row] == self.lp.start[row + 1])
            for at in range(self.lp.start[row], self.lp.start[row + 1]):
                curvature += self.lp.factor[at] * self.lp.factor[at] * self.state[4 * self.lp.column[at] + 3]
            self.curvature[row] = curvature
        self.work += 6 * len(self.lp.column) + 20 * self.lp.columns

    def widen(self) -> Void:
        """Give each column the LP's bounds."""
        for place in range(self.lp.columns):
            self.state[4 * place + 1] = self.lp.lower[place]
            self.state[4 * place + 2] = self.lp.upper[place]

    def narrow(self, j: i32, lower: f64, upper: f64) -> Void:
        """Give a column of the whole LP other bounds, if it is packed."""
        if self.lp.place[j] >= 0:
            self.state[4 * self.lp.place[j] + 1] = lower
            self.state[4 * self.lp.place[j] + 2] = upper

    def begin(self) -> Void:
        """Go back to the whole LP's values and duals."""
        for place in range(self.lp.columns):
            self.mean_shift[place] = self.lp.cost[place]
        for row in range(self.lp.rows):
            dual = self.duals[self.lp.row_source[row]]
            self.dual[row] = dual
            self.mean_dual[row] = dual
            for at in range(self.lp.start[row], self.lp.start[row + 1] if dual else 0):
                self.mean_shift[self.lp.column[at]] -= self.lp.factor[at] * dual
        for place in range(self.lp.columns):
            value = self._within(place, self.values[self.lp.column_source[place]])
            self.mean_shift[place] *= self.state[4 * place + 3]
            self.center[place] = value
            self.mean_value[place] = value
            self.state[4 * place] = value - self.mean_shift[place]
        self.work += len(self.lp.column) + 5 * self.lp.columns
        self.steps = 0
        self.objective = -1e300
        self._look()

    def _within(self, place: i64, value: f64) -> f64:
        """The nearest value within the column's bounds."""
        return max(self.state[4 * place + 1], min(self.state[4 * place + 2], value))

    def advance(self, steps: i32) -> Void:
        for step in range(steps):
            if not self.stop.is_due():
                self._set_duals(step % _FULL_PERIOD == 0)
                self._move_centers()
        self._look()

    def _set_duals(self, is_full: Bool) -> Void:
        """Pass over the `busy` rows, or else over all, and then list as busy those that are nearly tight."""
        place: i64
        count: i32 = self.lp.rows if is_full else self.busy_count
        busy_count: i32 = 0
        work: i64 = 0
        for turn in range(count):
            row: i32 = turn if is_full else self.busy[turn]
            begin = self.lp.start[row]
            end = self.lp.start[row + 1]
            missing = self.lp.least[row]
            for at in range(begin, end):
                place = self.lp.column[at]
                missing -= self.lp.factor[at] * self._within(place, self.state[4 * place])
            curvature = self.curvature[row] if end - begin < _LONG_ROW else self._present_curvature(row)
            dual: f64 = max(self.lp.least_dual[row], self.dual[row] + missing / curvature)
            change = dual - self.dual[row]
            is_busy: Bool = dual != 0 or missing > -_BUSY_SURPLUS or not is_full
            self.busy[busy_count] = row
            busy_count += is_busy
            work += 8 + end - begin
            if change:
                self.dual[row] = dual
                work += end - begin
                for at in range(begin, end):
                    place = self.lp.column[at]
                    self.state[4 * place] += change * self.lp.factor[at] * self.state[4 * place + 3]
        self.busy_count = busy_count
        self.work += work + work // 2

    def _present_curvature(self, row: i32) -> f64:
        """The row's curvature, less most of what comes from the columns that are at a bound."""
        place: i64
        free: f64 = 0.0
        for at in range(self.lp.start[row], self.lp.start[row + 1]):
            place = self.lp.column[at]
            is_free: Bool = self._within(place, self.state[4 * place]) == self.state[4 * place]
            free += is_free * self.lp.factor[at] * self.lp.factor[at] * self.state[4 * place + 3]
        return free + _AT_BOUND * (self.curvature[row] - free)

    def _move_centers(self) -> Void:
        self.steps += 1
        weight: f64 = min(1.0, _RECENCY / self.steps)
        for row in range(self.lp.rows):
            self.mean_dual[row] += weight * (self.dual[row] - self.mean_dual[row])
        for place in range(self.lp.columns):
            unbounded = self.state[4 * place]
            center = self.center[place]
            value = self._within(place, unbounded)
            self.mean_shift[place] += weight * (center - unbounded - self.mean_shift[place])
            self.mean_value[place] += weight * (value - self.mean_value[place])
            self.center[place] = center + _OVERSHOOT * (value - center)
            self.state[4 * place] = unbounded + _OVERSHOOT * (value - center)
        self.work += self.lp.rows + 3 * self.lp.columns

    def _look(self) -> Void:
        """Keep the mean duals if their bound is the best since `begin`."""
        bound: f64 = self.lp.constant
        for row in range(self.lp.rows):
            bound += self.mean_dual[row] * self.lp.least[row]
        for place in range(self.lp.columns):
            reduced: f64 = self.mean_shift[place] / self.state[4 * place + 3]
            bound += min(reduced * self.state[4 * place + 1], reduced * self.state[4 * place + 2])
        if bound > self.objective:
            self.objective = bound
            for row in range(self.lp.rows):
                self.best[row] = self.mean_dual[row]
        self.work += 2000 + 4 * self.lp.rows + 8 * self.lp.columns

    def rebalance(self) -> Void:
        """Lengthen the steps of the side that has had further to go: the values, or the duals."""
        primal: f64 = 1e-9
        dual: f64 = 1e-9
        for place in range(self.lp.columns):
            moved = self.mean_value[place] - self.values[self.lp.column_source[place]]
            primal += moved * moved / self.state[4 * place + 3]
        for row in range(self.lp.rows):
            moved = self.mean_dual[row] - self.duals[self.lp.row_source[row]]
            dual += moved * moved * self.curvature[row]
        factor: f64 = min(max(pow(_DUAL_LEAD * primal / dual, 0.3), 0.5), 2.0)
        factor = min(max(factor, 1e-3 / self.balance), 10 / self.balance)
        self.balance *= factor
        for place in range(self.lp.columns):
            self.state[4 * place] += (1 - factor) * (self.center[place] - self.state[4 * place])
            self.state[4 * place + 3] *= factor
            self.mean_shift[place] *= factor
        for row in range(self.lp.rows):
            self.curvature[row] *= factor

    def store(self, values: Reals, duals: Reals) -> Void:
        """Write the mean values and the best duals into those of the whole LP."""
        for place in range(self.lp.columns):
            values[self.lp.column_source[place]] = self.mean_value[place]
        for row in range(self.lp.rows):
            duals[self.lp.row_source[row]] = self.best[row]
