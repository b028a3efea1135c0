"""The floating-point LP. It only suggests multipliers: a contradiction is always redone exactly."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import highspy
import numpy as np
from numpy.typing import NDArray

from fairsuite.certificates.outcomes import InexactError
from fairsuite.certificates.vipr.box import Box
from fairsuite.certificates.vipr.pool import Pool
from fairsuite.certificates.vipr.steps import Step, Sum
from fairsuite.model.run import Run

Floats = NDArray[np.float64]

# Small multipliers make short proofs, so the coarsest scale that works is taken.
_SCALES = (12, 840, 720720, 720720 * 2**12, 720720 * 2**28)
_UNLIMITED = 2**31 - 1
_STATUS = highspy.HighsModelStatus


class Relaxation:
    """Minimizes the variable `objective` within the box, subject to `rows`.

    The lower bounds of the variables in `padded` are left out unless a solve is strict. Padding a solution
    meets them, and with them the objective would be the same everywhere, and guide nothing.
    """

    def __init__(self, box: Box, objective: int, padded: list[int], lasting: list[Step], run: Run) -> None:
        self.box, self._padded, self._run = box, padded, run
        self.rows: list[Step] = []
        self.pool = Pool()
        self.point: Floats = np.zeros(len(box.lower))
        self.slack: Floats = np.zeros(0)
        self.value = 0.0
        self._bounds: Floats = np.zeros(0)
        self._idle: Floats = np.zeros(0)
        self._lower, self._upper = np.zeros(len(box.lower)), np.ones(len(box.lower))
        self._highs = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off")):
            self._highs.setOptionValue(option, value)
        self._highs.addVars(len(self._lower), self._lower, self._upper)
        self._highs.changeColCost(objective, 1.0)
        self._lasting = len(lasting)
        self.add(lasting)

    def add(self, steps: Sequence[Step]) -> None:
        starts = np.array([0, *accumulate(len(step.terms) for step in steps)], dtype=np.int32)
        variables = np.array([j for step in steps for j in step.terms], dtype=np.int32)
        coefficients = np.array([a for step in steps for a in step.terms.values()], dtype=float)
        bounds = np.array([step.bound for step in steps], dtype=float)
        above = np.full(len(steps), math.inf)
        self._highs.addRows(len(steps), bounds, above, len(variables), starts[:-1], variables, coefficients)
        self.rows += steps
        self._bounds = np.concatenate([self._bounds, bounds])
        self._idle = np.concatenate([self._idle, np.zeros(len(steps))])

    def drop_idle(self, solves: int) -> None:
        """Move rows to the pool that have had slack in this many solves in a row."""
        self._drop([i for i in np.flatnonzero(self._idle >= solves).tolist() if i >= self._lasting])

    def drop_assuming(self, bit: int) -> None:
        self._drop([i for i, step in enumerate(self.rows) if step.assumed & bit])

    def _drop(self, positions: list[int]) -> None:
        if positions:
            self._highs.deleteRows(len(positions), np.array(positions, dtype=np.int32))
            for i in positions:
                self.pool.keep(self.rows[i])
            gone = set(positions)
            self.rows = [step for i, step in enumerate(self.rows) if i not in gone]
            self._bounds, self._idle = np.delete(self._bounds, positions), np.delete(self._idle, positions)

    def solve(self, strict: bool) -> Step | None:
        """A contradiction, or None with `point`, `slack` and `value` at the optimum."""
        if crossing := self.box.crossing():
            return crossing
        self._load_box(strict)
        for _ in range(2):
            status = self._optimize(_UNLIMITED)
            if status == _STATUS.kOptimal:
                solution = self._highs.getSolution()
                self.point, self.value = np.array(solution.col_value), self._highs.getObjectiveValue()
                self.slack = np.array(solution.row_value) - self._bounds
                self._idle = np.where(self.slack > 1e-6, self._idle + 1, 0)
                return None
            if status == _STATUS.kInfeasible and (contradiction := self._contradiction()):
                return contradiction
            self._highs.clearSolver()
        raise InexactError

    def probe(self, variable: int, sign: int, limit: int, iterations: int) -> float:
        """An estimate of the optimum with sign·variable ≥ sign·limit. Infinite if there seems to be none."""
        lower, upper = self._lower[variable], self._upper[variable]
        self._highs.changeColBounds(variable, *((limit, upper) if sign > 0 else (lower, limit)))
        value = (
            math.inf if self._optimize(iterations) == _STATUS.kInfeasible else self._highs.getObjectiveValue()
        )
        self._highs.changeColBounds(variable, lower, upper)
        return float(value)

    def tableau_multipliers(self, variables: Sequence[int]) -> Iterator[Floats]:
        """For each of these variables that is basic, the multipliers of the rows that isolate it."""
        place = {j: i for i, j in enumerate(self._highs.getBasicVariables()[1].tolist())}
        return (self._highs.getBasisInverseRow(place[j])[1] for j in variables if j in place)

    def _load_box(self, strict: bool) -> None:
        lower, upper = self.box.lower.copy(), self.box.upper.copy()
        if not strict:
            lower[self._padded] = 0
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper)).astype(np.int32)
        self._highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self._lower, self._upper = lower, upper

    def _optimize(self, iterations: int) -> object:
        self._run.check()
        self._highs.setOptionValue("simplex_iteration_limit", iterations)
        self._highs.run()
        return self._highs.getModelStatus()

    def _contradiction(self) -> Step | None:
        for step in self.rows:
            if not step.terms and step.bound > 0:
                return step
        _, found, ray = self._highs.getDualRay()
        if not found or not np.any(ray > 0):
            return None
        support = np.flatnonzero(ray > 0)
        weights = ray[support] / np.median(ray[ray > 1e-6 * ray.max()])
        for scale in _SCALES:
            rounded = zip(support.tolist(), np.rint(weights * scale).tolist(), strict=True)
            if contradiction := self.box.refute(Sum({self.rows[i]: int(m) for i, m in rounded if m})):
                return contradiction
        return None
