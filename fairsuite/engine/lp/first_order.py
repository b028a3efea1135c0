# cython: infer_types=True
"""An LP solved roughly by a first-order method, which needs no factorization and so scales.

The method is the restarted Halpern form of the primal-dual hybrid gradient (Lu and Yang, 2024), with Pock and
Chambolle's diagonal steps. Any duals give a bound, so errors cost only strength.
"""

from typing import Any

import cython

from fairsuite.model.arrays import extended, flags, ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.packed import PackedLp
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import exp, floor, log
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64
else:
    from fairsuite.engine.lp.packed import PackedLp
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import exp, floor, log
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Reals, Void, f64, i32, i64


@cython.final
@cython.cclass
class FirstOrder:
    """Takes the place of `Simplex`: `start` a solve, `advance` it as long as that pays, and `finish` it.

    `solution` has the columns' values and then the duals, from solve to solve. By the lines of the packed LP,
    `iterate` is the last iterate, `point` what the next comes from, `anchor` that of the last restart, and
    `best` has the duals of `objective`, the best bound of this solve.
    """

    rows = cython.declare(Rows, visibility="readonly")
    objective = cython.declare(f64, visibility="readonly")
    iterations = cython.declare(i64, visibility="readonly")
    work = cython.declare(i64, visibility="readonly")
    lp: PackedLp
    n: i32
    equalities: i32
    since_restart: i32
    since_start: i32
    balance: f64
    first_error: f64
    last_error: f64
    stop: Stop
    age: Ints
    costs: Reals
    lower: Reals
    upper: Reals
    widest: Reals
    solution: Reals
    iterate: Reals
    point: Reals
    anchor: Reals
    ahead: Reals
    best: Reals

    def __init__(
        self, rows: Rows, equalities: int, costs: Reals, lower: Reals, upper: Reals, stop: Stop
    ) -> None:
        n = len(costs)
        self.n = n
        self.rows = Rows()
        self.equalities = equalities
        self.costs = costs
        self.stop = stop
        self.lower = lower
        self.upper = upper
        self.widest = extended(upper, "d", n)
        self.solution = reals(n)
        self.age = ints(0)
        self.iterations = 0
        self.work = 0
        self.objective = 0.0
        self.balance = 1.0
        self.add_rows(rows)

    def add_rows(self, new: Rows, first_removable: i32 = 0, most_age: i32 = 2**30) -> bytearray:
        """As `Simplex.add_rows`."""
        n = self.n
        kept = 0
        result = flags(self.rows.count)
        stays: Flags = result
        for row in range(self.rows.count):
            stays[row] = row < first_removable or self.age[row] <= most_age
            self.solution[n + kept] = self.solution[n + row]
            self.age[kept] = self.age[row]
            kept += stays[row]
        self.rows.keep(stays)
        m = self.rows.extend(new).count
        self.solution = extended(self.solution[: n + kept], "d", n + m)
        self.age = extended(self.age[:kept], "i", m)
        self.work += 3 * self.rows.end
        return result

    def start(self) -> None:
        self.iterate = reals(0)
        self.point = reals(0)
        self.anchor = reals(0)
        self.ahead = reals(0)
        self.best = reals(0)
        # The old LP goes first, so that two are never held.
        self.lp = PackedLp(Rows(), 0, self.best, self.best, self.best, self.best)
        self.lp = PackedLp(self.rows, self.equalities, self.costs, self.lower, self.upper, self.widest)
        lines = self.lp.lines
        self.iterate = reals(lines)
        self.point = reals(lines)
        self.anchor = reals(lines)
        self.ahead = reals(self.lp.columns)
        self.best = reals(lines)
        self._load()
        self.work += 12 * self.rows.end + 20 * len(self.solution)

    @cython.cfunc
    @cython.nogil
    def _load(self) -> Void:
        for line in range(self.lp.lines):
            self.iterate[line] = min(
                self.lp.upper[line], max(self.lp.lower[line], self.solution[self.lp.source[line]])
            )
        self.since_start = 0
        self.since_restart = 0
        self.objective = -1e300
        self._restart()

    def finish(self) -> None:
        for at in range(len(self.solution)):
            line = self.lp.line_of[at]
            if at < self.n:
                self.solution[at] = self.iterate[line] if line >= 0 else self.lower[at]
                continue
            self.solution[at] = self.best[line] if line >= 0 else 0.0
            is_slack: Bool = self.solution[at] == 0 and self.rows.surplus(at - self.n, self.solution) > 0.02
            self.age[at - self.n] = self.age[at - self.n] + 1 if is_slack else 0
        self.work += 2 * self.rows.end + 5 * len(self.solution)

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _pull(self, line: i32, is_ahead: Bool) -> f64:
        """The gradient at a line: its product with the other side's values, less its cost."""
        at = self.lp.start[line]
        end = self.lp.start[line + 1]
        even = -self.lp.cost[line]
        odd = 0.0
        while at + 1 < end:
            a = self.lp.other[at]
            b = self.lp.other[at + 1]
            even += self.lp.factor[at] * (self.ahead[a] if is_ahead else self.point[a])
            odd += self.lp.factor[at + 1] * (self.ahead[b] if is_ahead else self.point[b])
            at += 2
        if at < end:
            a = self.lp.other[at]
            even += self.lp.factor[at] * (self.ahead[a] if is_ahead else self.point[a])
        return even + odd

    @cython.cfunc
    @cython.nogil
    def _step(self) -> Void:
        back = 1.0 / (self.since_restart + 2)
        factor = 1 / self.balance
        for line in range(self.lp.columns):
            value: f64 = self.point[line] + factor * self.lp.step[line] * self._pull(line, False)
            value = min(self.lp.upper[line], max(self.lp.lower[line], value))
            self.iterate[line] = value
            value = 2 * value - self.point[line]
            self.ahead[line] = value
            self.point[line] = value + back * (self.anchor[line] - value)
        factor = self.balance
        for line in range(self.lp.columns, self.lp.lines):
            value = self.point[line] + factor * self.lp.step[line] * self._pull(line, True)
            value = max(self.lp.lower[line], value)
            self.iterate[line] = value
            value = 2 * value - self.point[line]
            self.point[line] = value + back * (self.anchor[line] - value)
        self.since_restart += 1

    @cython.cfunc
    @cython.nogil
    def _distance(self, begin: i32, end: i32, is_moved: Bool) -> f64:
        """The squared distance of these lines from the iterate to the anchor, or else to the point."""
        total = 1e-12
        for line in range(begin, end):
            off = self.iterate[line] - (self.anchor[line] if is_moved else self.point[line])
            total += off * off / self.lp.step[line]
        return total

    @cython.cfunc
    @cython.nogil
    def _restart(self) -> Void:
        """Anchor at the iterate, and balance the primal against the dual steps by how far each has moved."""
        if self.since_restart:
            primal = self._distance(0, self.lp.columns, True)
            dual = self._distance(self.lp.columns, self.lp.lines, True)
            if primal > 1e-9 and dual > 1e-9:
                self.balance = min(max(exp(0.7 * log(self.balance) + 0.15 * log(dual / primal)), 0.02), 50.0)
        for line in range(self.lp.lines):
            self.anchor[line] = self.iterate[line]
            self.point[line] = self.iterate[line]
        self.since_restart = 0

    @cython.cfunc
    @cython.nogil
    def _bound(self) -> f64:
        """The bound that the iterate's duals give, in floating point."""
        bound = self.lp.constant
        for line in range(self.lp.columns, self.lp.lines):
            bound -= self.iterate[line] * self.lp.cost[line]
        for line in range(self.lp.columns):
            reduced = self.lp.cost[line]
            for at in range(self.lp.start[line], self.lp.start[line + 1]):
                reduced -= self.lp.factor[at] * self.iterate[self.lp.other[at]]
            bound += reduced * (self.lp.lower[line] if reduced > 0 else self.lp.upper[line])
        return bound

    def advance(self, steps: i32) -> None:
        """Take some steps, look at the bound, and restart if the iterates have settled or stalled."""
        with cython.nogil:
            for _ in range(steps):
                if not self.stop.is_due():
                    self._step()
            bound = self._bound()
            columns = self.lp.columns
            for line in range(columns, self.lp.lines if bound > self.objective else 0):
                self.best[line] = self.iterate[line]
            self.objective = max(self.objective, bound)
            self.since_start = self.since_start + steps
            error = self._distance(0, columns, False) * self.balance
            error += self._distance(columns, self.lp.lines, False) / self.balance
            if self.since_restart <= steps:
                self.first_error = error
                self.last_error = error
            is_stalled: Bool = self.last_error < error < 0.64 * self.first_error
            if (
                error < 0.04 * self.first_error
                or is_stalled
                or self.since_restart >= 0.36 * self.since_start + steps
            ):
                self._restart()
            self.last_error = error
        self.iterations += steps
        self.work += (steps + 2) * (self.lp.start[self.lp.lines] + 4 * self.lp.lines) + 2000

    def probe(self, j: i32, steps: i32) -> tuple[float, float]:
        """Strong branching after `finish`: the bound some steps into either branch on a fractional column."""
        line = self.lp.line_of[j]
        objective = self.objective
        balance = self.balance
        sides = []
        if line < 0:
            return objective, objective
        lower = self.lp.lower[line]
        upper = self.lp.upper[line]
        whole = floor(self.solution[j])
        for is_up in range(2):
            self.lp.lower[line] = whole + 1 if is_up else lower
            self.lp.upper[line] = upper if is_up else whole
            self._load()
            self.advance(steps)
            sides.append(self.objective)
            self.objective = objective
            self.balance = balance
        self.lp.lower[line] = lower
        self.lp.upper[line] = upper
        return sides[0], sides[1]

    def values(self) -> Any:
        return extended(self.solution[: self.n], "d", self.n)

    def duals(self) -> Any:
        return extended(self.solution[self.n :], "d", self.rows.count)
