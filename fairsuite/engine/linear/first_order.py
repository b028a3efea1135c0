"""A bound from the LP, solved roughly by a first-order method, which needs no factorization and so scales.

The method is the restarted Halpern form of the primal-dual hybrid gradient (Lu and Yang, 2024), with Pock and
Chambolle's diagonal steps. Any non-negative duals give a bound, so errors cost only strength: the duals are
rounded to integers and the bound is computed exactly.
"""

from typing import NamedTuple

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.linear.relaxation import Relaxation
from fairsuite.engine.linear.rows import Rows, selected, stacked, surplus
from fairsuite.engine.native.arrays import Flags, Floats, Longs, flags, floats, longs
from fairsuite.engine.native.functions import compiled
from fairsuite.engine.prices import UNIT

_STEPS_PER_RESTART = 60
_GREATEST_DUAL = 1000.0
_SLACK_TO_DROP = 0.2


class _Problem(NamedTuple):
    rows: Rows
    costs: Floats
    lower: Flags
    upper: Flags


class _Side(NamedTuple):
    """The primal or dual variables: the last iterate, the point it came from, the anchor, the step sizes."""

    value: Floats
    point: Floats
    anchor: Floats
    step: Floats


class FirstOrderLp:
    """Minimizes weights over the relaxation. It keeps its rows and its iterate from call to call.

    Each variable lies between its `lower` and its `upper`. `reduced_costs` go with the last bound.
    """

    def __init__(self, relaxation: Relaxation, board: Board) -> None:
        self.relaxation, self.board = relaxation, board
        self.rows = relaxation.first_rows()
        self.permanent = len(self.rows.least)
        self.values, self.duals = floats(relaxation.columns), floats(self.permanent)
        self.lower, self.upper = flags(relaxation.columns), flags(relaxation.columns, 1)
        self.reduced_costs = longs(0)

    def improve(self, weights: Longs, restarts: int, steps: int = _STEPS_PER_RESTART) -> int:
        """Iterate, and return a proved bound on the least weight."""
        rows, columns = self.rows, self.relaxation.columns
        costs = longs(columns)
        costs[: len(weights)] = weights
        primal = _Side(self.values, floats(columns), floats(columns), floats(columns))
        dual = _Side(self.duals, *(floats(len(self.duals)) for _ in range(3)))
        choose_steps(rows, primal.step, dual.step)
        problem = _Problem(rows, costs / UNIT, self.lower, self.upper)
        for _ in range(restarts):
            self.board.check()
            iterate(problem, primal, dual, floats(columns), floats(columns), steps)
        self.reduced_costs = costs
        # The cap keeps the sums within 64 bits where a node has no solution and the duals run away.
        return exact_bound(problem, (np.minimum(self.duals, _GREATEST_DUAL) * UNIT).astype(np.int64), costs)

    def separate(self) -> int:
        """Add violated rows, drop added ones that have gone slack, and return how many are new."""
        new = self.relaxation.violated_rows(self.values)
        stays = (self.duals > 0) | (surplus(self.rows, self.values) < _SLACK_TO_DROP)
        stays[: self.permanent] = True
        self.rows = stacked([selected(self.rows, stays), new])
        self.duals = np.concatenate([self.duals[stays], floats(len(new.least))])
        return len(new.least)

    def active_rows(self) -> Rows:
        """The first rows, and the added ones that carry the bound."""
        return selected(self.rows, (self.duals > 1e-3) | (np.arange(len(self.duals)) < self.permanent))


@compiled
def choose_steps(rows: Rows, primal: Floats, dual: Floats) -> int:
    """Each row counts as if scaled to a largest coefficient of 1."""
    for row in range(len(dual)):
        largest, total = 1, 0
        for at in range(rows.start[row], rows.start[row + 1]):
            largest, total = max(largest, abs(rows.coefficients[at])), total + abs(rows.coefficients[at])
        dual[row] = 1 / (max(total, 1) * largest)
        for at in range(rows.start[row], rows.start[row + 1]):
            primal[rows.columns[at]] += abs(rows.coefficients[at]) / largest
    for column in range(len(primal)):
        primal[column] = 0.99 / max(primal[column], 1.0)
    return 0


@compiled
def iterate(problem: _Problem, primal: _Side, dual: _Side, pull: Floats, ahead: Floats, steps: int) -> int:
    """Restart at the last iterate, and take `steps` steps."""
    rows, costs, lower, upper = problem
    for column in range(len(costs)):
        primal.anchor[column] = primal.point[column] = primal.value[column]
    for row in range(len(rows.least)):
        dual.anchor[row] = dual.point[row] = dual.value[row]
        for at in range(rows.start[row], rows.start[row + 1]):
            pull[rows.columns[at]] += rows.coefficients[at] * dual.value[row]
    for step in range(steps):
        back = 1.0 / (step + 2)
        for column in range(len(costs)):
            x = primal.point[column] + primal.step[column] * (pull[column] - costs[column])
            x = min(float(upper[column]), max(float(lower[column]), x))
            primal.value[column], ahead[column], pull[column] = x, 2 * x - primal.point[column], 0.0
            primal.point[column] = ahead[column] + back * (primal.anchor[column] - ahead[column])
        for row in range(len(rows.least)):
            missing = float(rows.least[row])
            for at in range(rows.start[row], rows.start[row + 1]):
                missing -= rows.coefficients[at] * ahead[rows.columns[at]]
            y = dual.value[row] = max(0.0, dual.point[row] + dual.step[row] * missing)
            reflected = 2 * y - dual.point[row]
            point = dual.point[row] = reflected + back * (dual.anchor[row] - reflected)
            if point != 0:
                for at in range(rows.start[row], rows.start[row + 1]):
                    pull[rows.columns[at]] += rows.coefficients[at] * point
    return 0


@compiled
def exact_bound(problem: _Problem, duals: Longs, reduced_costs: Longs) -> int:
    """Weak duality. `reduced_costs` comes in as the costs."""
    rows, bound = problem.rows, 0
    for row in range(len(duals)):
        bound += duals[row] * rows.least[row]
        for at in range(rows.start[row], rows.start[row + 1]):
            reduced_costs[rows.columns[at]] -= duals[row] * rows.coefficients[at]
    for column in range(len(reduced_costs)):
        cost = reduced_costs[column]
        bound += cost if (problem.lower[column] if cost > 0 else problem.upper[column]) else 0
    return int(bound)
