# cython: infer_types=True
"""The semidefinite program, solved roughly by gradient steps on its augmented Lagrangian."""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import Array, extended, flags, ints, reals
from fairsuite.model.problem import Problem

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.semidefinite.floats import RANK, sqrt
    from cython.cimports.fairsuite.engine.semidefinite.gram import Gram
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Longs, Reals, Void, f64, i32, i64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.semidefinite.floats import RANK, sqrt
    from fairsuite.engine.semidefinite.gram import Gram
    from fairsuite.model.arrays import Flags, Ints, Longs, Reals, Void, f64, i32, i64


@cython.final
@cython.cclass
class SemidefiniteProgram:
    """`rows` number their columns as `products` does. `packed` are the same rows on only the pairs in use.

    There, pair p has the columns `first + 2p` and the next, and pair v < n is vertex v with itself. `signs`
    has a vector for each number 2k(v) - 1, and a last one for the number 1, which is the head of each pair
    v < n. `sides` has a vector for each s(v), or none if the problem has no sides. The `multipliers` of the
    rows keep swinging, so proofs use their `means` over many steps.
    """

    signs = cython.declare(Gram, visibility="readonly")
    sides = cython.declare(Gram, visibility="readonly")
    packed = cython.declare(Rows, visibility="readonly")
    values = cython.declare(Reals, visibility="readonly")
    first = cython.declare(i32, visibility="readonly")
    step_work = cython.declare(i64, visibility="readonly")
    rows: Rows
    n: i32
    fixed: i32
    multipliers: Reals
    means: Reals
    stiffness: Reals
    reduced: Reals
    momentum: Reals
    steps: i64
    parameters: Any

    def __init__(self, core: Any, first: int, fixed_rows: Rows, context: Context) -> None:
        self.n = core.n
        self.parameters = context.parameters
        self.steps = 0
        self.first = first
        self.signs = Gram(core.n + 1, True, context.seed)
        self.sides = Gram(core.n if core.problem is Problem.OCT else 0, False, context.seed + 1)
        self.rows = fixed_rows
        self.fixed = fixed_rows.count
        self.multipliers = reals(self.fixed)
        self.means = reals(self.fixed)
        self.values = reals(first)
        self.momentum = reals(first)
        self.add_rows(Rows())

    def add_rows(self, new: Rows) -> None:
        """Add rows, and drop those whose multipliers have faded."""
        stays: Flags = flags(self.rows.count)
        count: i32 = 0
        for row in range(self.rows.count):
            stays[row] = row < self.fixed or self.multipliers[row] > 1e-5 or self.means[row] > 2e-4
            self.multipliers[count] = self.multipliers[row]
            self.means[count] = self.means[row]
            count += stays[row]
        self.rows.keep(stays)
        self.rows.extend(new)
        self.multipliers = extended(self.multipliers[:count], "d", self.rows.count)
        self.means = extended(self.means[:count], "d", self.rows.count)
        self.stiffness = reals(self.rows.count)
        for row in range(self.rows.count):
            norm = 1e-9
            for at in range(self.rows.start[row], self.rows.start[row + 1]):
                norm += 1.0 * self.rows.factors[at] * self.rows.factors[at]
            self.stiffness[row] = 1 / norm
        self._pack()

    def _pack(self) -> None:
        n = self.n
        place: Ints = ints(n * n)
        self.packed = Rows().extend(self.rows)
        columns: Ints = self.packed.columns
        for at in range(self.packed.end):
            if columns[at] >= self.first:
                place[(columns[at] - self.first) >> 1] = 1
        tails = Array("i", range(n))
        heads = Array("i", range(n))
        for u in range(n):
            place[u * n + u] = u
            for v in range(u + 1, n):
                if place[u * n + v]:
                    place[u * n + v] = len(tails)
                    tails.append(u)
                    heads.append(v)
        for at in range(self.packed.end):
            beyond = columns[at] - self.first
            if beyond >= 0:
                columns[at] = self.first + 2 * place[beyond >> 1] + (beyond & 1)
        self.signs.set_pairs(tails, ints(n, n) + heads[n:])
        if self.sides.n:
            self.sides.set_pairs(tails, heads)
        self.values = extended(self.values[: self.first], "d", self.first + 2 * len(tails))
        self.reduced = reals(len(self.values))
        self.step_work = 3 * self.packed.end + RANK * (len(tails) + 4 * n) * (2 if self.sides.n else 1) // 2

    def advance(self, steps: i32, costs: Reals) -> None:
        """Take steps toward the least Σ cost·(1 - k)."""
        parameters = self.parameters
        length: f64 = parameters.semidefinite_length / (1 + self.steps / parameters.halving_steps)
        damping: f64 = parameters.semidefinite_damping
        penalty: f64 = parameters.semidefinite_penalty
        rate: f64 = parameters.multiplier_rate
        memory: f64 = min(rate, 1 / (parameters.averaged_share * (self.steps + steps) + 1))
        self.steps += steps
        with cython.nogil:
            for _ in range(steps):
                self._evaluate()
                self._price(costs, penalty, rate, memory)
                self._move(length, damping)

    @cython.cfunc
    @cython.nogil
    def _evaluate(self) -> Void:
        """Set the columns' values from the vectors."""
        self.signs.multiply()
        self.sides.multiply()
        for v in range(self.n):
            self.values[v] = (1 - self.signs.products[v]) / 2
        for pair in range(self.n, len(self.signs.products)):
            ends = self.signs.products[self.signs.tails[pair]] + self.signs.products[self.signs.heads[pair]]
            self.values[self.first + 2 * pair] = (1 + ends + self.signs.products[pair]) / 4
        for pair in range(len(self.sides.products)):
            self.values[self.first + 2 * pair + 1] = self.sides.products[pair]

    @cython.cfunc
    @cython.nogil
    def _price(self, costs: Reals, penalty: f64, rate: f64, memory: f64) -> Void:
        """Set the columns' reduced costs, under multipliers that rise with each row's violation."""
        for column in range(len(self.reduced)):
            self.reduced[column] = 0.0
        for v in range(self.n):
            self.reduced[v] = costs[v]
        for row in range(self.packed.count):
            begin = self.packed.start[row]
            end = self.packed.start[row + 1]
            violation: f64 = self.packed.least[row]
            for at in range(begin, end):
                violation -= self.packed.factors[at] * self.values[self.packed.columns[at]]
            multiplier = max(0.0, self.multipliers[row] + penalty * self.stiffness[row] * violation)
            for at in range(begin, end if multiplier > 0 else begin):
                self.reduced[self.packed.columns[at]] -= multiplier * self.packed.factors[at]
            # The tiny term keeps the numbers from fading into the range in which processors are slow.
            self.multipliers[row] += rate * (multiplier - self.multipliers[row]) + 1e-30
            self.means[row] += memory * (multiplier - self.means[row]) + 1e-30

    @cython.cfunc
    @cython.nogil
    def _move(self, length: f64, damping: f64) -> Void:
        for v in range(self.n):
            self.signs.slopes[v] = -self.reduced[v] / 2
        for pair in range(self.n, len(self.signs.slopes)):
            self.signs.slopes[pair] = self.reduced[self.first + 2 * pair] / 4
            self.signs.slopes[self.signs.tails[pair]] += self.signs.slopes[pair]
            self.signs.slopes[self.signs.heads[pair]] += self.signs.slopes[pair]
        for pair in range(len(self.sides.slopes)):
            self.sides.slopes[pair] = self.reduced[self.first + 2 * pair + 1]
        self.signs.step(self.n, length, damping)
        self.sides.step(self.sides.n, length / 2, damping)
        for column in range(self.n, self.first):
            self.momentum[column] += 0.1 * (self.reduced[column] - self.momentum[column]) + 1e-30
            self.values[column] = min(1.0, max(0.0, self.values[column] - length / 2 * self.momentum[column]))

    def whole_costs(self, costs: Longs, unit: f64) -> tuple[int, Array]:
        """A constant and a factor for each column, whose sum at any solution is at most Σ cost·(1 - k).

        The rows are subtracted with their mean multipliers, times `unit` and rounded. Those that could make a
        sum pass 53 bits are left out.
        """
        result = extended(costs, "q", len(self.values))
        reduced: Longs = result
        constant: i64 = 0
        room = 2.0**52
        for row in range(self.packed.count):
            begin = self.packed.start[row]
            end = self.packed.start[row + 1]
            size = abs(1.0 * self.packed.least[row]) + (end - begin) / sqrt(self.stiffness[row])
            if 0.5 <= self.means[row] * unit < room / size:
                multiple = cython.cast(i64, self.means[row] * unit + 0.5)
                room -= multiple * size
                constant += multiple * self.packed.least[row]
                for at in range(begin, end):
                    reduced[self.packed.columns[at]] -= multiple * self.packed.factors[at]
        return constant, result
