"""The LP at a node of the search: its bounds, its cuts, and what it proves exactly."""

import math
from collections.abc import Generator, Iterable

from fairsuite.engine import parameters, vectors
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.program import Narrowing, Program
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.simplex import CUT_OFF, INFEASIBLE, OPTIMAL, PAUSED, Simplex
from fairsuite.engine.lp.zero_half import ZeroHalf
from fairsuite.engine.search import Search
from fairsuite.model.arrays import Reals, longs, reals


class NodeLp:
    """Values and bounds are those of the whole core, its offset included."""

    def __init__(self, search: Search, seed: int) -> None:
        core, context = search.core, search.context
        self.core, self.context, self.seed = core, context, seed
        may_extend = core.m <= parameters.MOST_EXTENDED_EDGES
        self.relaxation = core.part("separation").Relaxation(core, context, seed, may_extend)
        self.program = program = Program(core, self.relaxation)
        self.lower, self.upper = reals(len(program.costs)), program.upper[:]
        self.trail: list[Narrowing] = []
        self.unit = max(1.0, sum(program.costs) / max(1, len(program.costs) - program.costs.count(0)))
        self.costs = self._costs(
            min(
                parameters.PERTURBATION,
                parameters.ALL_PERTURBATION / (1 + sum(self.upper[: program.first_kind])),
            )
        )
        self.is_perturbed = True
        self.simplex = Simplex(
            program.rows, program.equalities, self.costs, self.lower, self.upper, context.stop
        )
        self.values = self.lower[:]
        self.proof: DualBound | None = None
        self._other_work = self._reported = 0

    def _costs(self, noise: float) -> Reals:
        return vectors.perturbed(self.program.costs, 1 / self.unit, noise, self.program.first_kind, self.seed)  # type: ignore[no-any-return]

    @property
    def work(self) -> int:
        return int(parameters.SIMPLEX_STEP * self.simplex.work) + int(self.relaxation.work) + self._other_work

    def new_work(self) -> int:
        before, self._reported = self._reported, self.work
        return self._reported - before

    @property
    def objective(self) -> float:
        return float(self.simplex.objective * self.unit + self.core.offset)

    def cutoff(self, target: int) -> float:
        """The simplex's objective from which on the exact bound should be above the target."""
        return (
            target - self.core.offset + 1e-3
        ) / self.unit + 2 * parameters.ALL_PERTURBATION * self.is_perturbed

    def narrow(self, narrowings: Iterable[Narrowing]) -> bool:
        """False if a column is left with no value."""
        for column, low, high in narrowings:
            old_low, old_high = self.lower[column], self.upper[column]
            if low > old_low or high < old_high:
                if max(low, old_low) > min(high, old_high):
                    return False
                self.trail.append((column, old_low, old_high))
                self.lower[column], self.upper[column] = max(low, old_low), min(high, old_high)
                self._other_work += 500
        return True

    def undo(self, length: int) -> None:
        while len(self.trail) > length:
            column, self.lower[column], self.upper[column] = self.trail.pop()

    def solve(self, target: int) -> Generator[int, None, float]:
        """Returns a proved bound. If it is not above the target, `values` and `proof` go with it."""
        cutoff, self.proof = self.cutoff(target), None
        for attempt in range(3):
            status = yield from self._iterate(cutoff)
            if status == INFEASIBLE and self._bound(is_ray=True).total > 0:
                return math.inf
            self.proof = self._bound(is_ray=False)
            bound = self.core.offset + self.proof.value
            if bound > target or status == PAUSED:
                break
            if status == OPTIMAL and (not self.is_perturbed or self.objective < bound + 0.5):
                break
            # The bound is weaker than the LP says, so take out what may be to blame.
            cutoff = math.inf
            self.simplex.refresh()
            if self.is_perturbed and (status != CUT_OFF or attempt):
                self.costs[:], self.is_perturbed = self._costs(0.1 / (self.core.total_weight + 1)), False
        self.values = self.simplex.values()
        return bound

    def _iterate(self, cutoff: float) -> Generator[int, None, int]:
        last = self.simplex.iterations + parameters.MOST_PIVOTS_PER_LINE * (
            len(self.lower) + self.simplex.rows.count
        )
        while (status := self.simplex.solve(cutoff, parameters.SLICE_WORK)) == PAUSED:
            yield self.new_work()
            if self.simplex.iterations > last:
                break
        self._other_work += parameters.STEP_WORK
        return status

    def _bound(self, is_ray: bool) -> DualBound:
        program, rows = self.program, self.simplex.rows
        costs, unit = (longs(len(self.lower)), 1.0) if is_ray else (program.costs, self.unit)
        self._other_work += 2 * rows.entries + 6 * len(costs)
        return DualBound(
            rows, program.equalities, self.simplex.duals(is_ray), unit, costs, self.lower, self.upper
        )

    def fix_by_reduced_costs(self, target: int) -> None:
        if self.proof is not None:
            self.narrow(self.proof.fixings(target - self.core.offset, self.lower, self.upper))

    def add(self, rows: Rows, most_age: int) -> bool:
        """Add rows, if there are any, and drop those that have been slack for long."""
        if rows.count:
            self.simplex.add_rows(rows, self.program.rows.count, most_age)
        return bool(rows.count)

    def violated_rows(self) -> Rows:
        rows: Rows = self.relaxation.violated_rows(self.values)
        return rows

    def zero_half_rows(self) -> Rows:
        if "zero_half_rows" not in self.context.enabled:
            return Rows()
        self.seed += 1
        finder = ZeroHalf(self.simplex.rows, self.program.first_free, self.values, self.seed)
        rows = finder.cuts(parameters.MOST_ZERO_HALF_CUTS + self.core.n // 20, parameters.LONGEST_CUT)
        self._other_work += finder.work
        return rows

    def missed_rows(self) -> Rows:
        """For values whose vertices are nearly integral."""
        chosen = vectors.between(self.values, self.core.n, 0.5, 2.0)
        if self.core.is_solution(chosen):
            return Rows()
        rows: Rows = self.relaxation.missed_rows(vectors.as_reals(chosen))
        return rows
