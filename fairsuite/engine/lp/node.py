"""The LP at a node of the search: its bounds, its cuts, and what it proves exactly."""

import math
from array import array
from collections.abc import Generator, Iterable
from typing import Any

from fairsuite.engine import vectors
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.program import Narrowing, Program
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.selection import keep_deepest
from fairsuite.engine.lp.simplex import CUT_OFF, INFEASIBLE, OPTIMAL, PAUSED, Simplex
from fairsuite.engine.search import Prices, Search
from fairsuite.model.arrays import Reals, longs, reals


class NodeLp:
    """Values and bounds are those of the whole core, its offset included. `unit` is a typical cost."""

    solver: Any
    step_work = 1.0
    count_priority: float

    def __init__(self, search: Search, seed: int, may_extend: bool) -> None:
        parameters = search.parameters
        core, context = search.core, search.context
        self.core, self.context, self.seed = core, context, seed
        self.formulation = core.part("separation").Formulation(core, context, seed, may_extend)
        self.program = program = Program(core, self.formulation)
        self.values, self.lower, self.upper = (
            reals(len(program.costs)),
            reals(len(program.costs)),
            program.upper[:],
        )
        self.trail: list[Narrowing] = []
        self.unit = max(1.0, sum(program.costs) / max(1, len(program.costs) - program.costs.count(0)))
        self.reach = (parameters.root_gap + core.n / 500) * self.unit
        self.is_huge = core.m > parameters.huge_edges
        self.proof: DualBound | None = None
        self._other_work = self._reported = 0

    def solve(self, target: int, care: float) -> Generator[int, None, float]:
        """Returns a proved bound. If it is not above the target, `values` and `proof` go with it.

        A rough solver goes on while its steps close the share `care` of the gap, or of `reach` if less.
        """
        raise NotImplementedError

    def probe(self, column: int, target: int) -> tuple[float, float]:
        """The objective after a few steps with the column rounded down, and up; infinite above the target."""
        raise NotImplementedError

    def scaled_costs(self, noise: float) -> Reals:
        costs: Reals = vectors.perturbed(
            self.program.costs, 1 / self.unit, noise, self.program.first_kind, self.seed
        )
        return costs

    @property
    def work(self) -> int:
        return int(self.step_work * self.solver.work) + int(self.formulation.work) + self._other_work

    @property
    def may_separate(self) -> bool:
        return bool(
            self.formulation.work
            <= self.context.parameters.separation_share * self.step_work * self.solver.work
        )

    def new_work(self) -> int:
        before, self._reported = self._reported, self.work
        return self._reported - before

    @property
    def objective(self) -> float:
        return float(self.solver.objective * self.unit + self.core.offset)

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

    def bounds_at(self, length: int) -> list[Narrowing]:
        """Of the columns that were narrowed when the trail had this length."""
        then = {column: (low, high) for column, low, high in reversed(self.trail[length:])}
        narrowed = {column for column, _, _ in self.trail[:length]}
        return [(j, *then.get(j, (self.lower[j], self.upper[j]))) for j in narrowed]

    def exact_bound(self, duals: Reals, is_ray: bool = False) -> DualBound:
        program, rows = self.program, self.solver.rows
        costs, unit = (longs(len(self.lower)), 1.0) if is_ray else (program.costs, self.unit)
        self._other_work += 2 * rows.entries + 6 * len(costs) + self.context.parameters.step_work
        return DualBound(rows, program.equalities, duals, unit, costs, self.lower, self.upper)

    def prices(self) -> Prices | None:
        """The duals of the rows that count the colors, coarsely rounded."""
        limits, scale = (
            self.core.fairness.limits,
            max(1, round(self.context.parameters.price_steps / self.unit)),
        )
        if self.proof is None or self.core.is_plain:
            return None
        first = 0 if limits.disjoint else limits.kinds
        duals = [self.proof.multiples[row] for row in range(first, first + limits.colors + 1)]
        duals[-1] *= not limits.disjoint
        whole = [round(dual * scale / self.proof.scale) for dual in duals]
        is_safe = (
            sum(map(abs, whole)) * (limits.max_size + self.core.n + len(self.core.padding.weights)) < 2**55
        )
        return Prices(scale, array("q", whole)) if is_safe else None

    def fix_by_reduced_costs(self, target: int) -> None:
        if self.proof is not None:
            self.narrow(self.proof.fixings(target - self.core.offset, self.lower, self.upper))

    def add(self, rows: Rows, most_age: int) -> bool:
        """Add rows, if there are any, and drop those that have been slack for long."""
        if rows.count:
            self.solver.add_rows(rows, self.program.rows.count, most_age)
        return bool(rows.count)

    def violated_rows(self) -> Rows:
        rows: Rows = self.formulation.violated_rows(self.values)
        return rows

    def zero_half_rows(self) -> Rows:
        from fairsuite.engine.lp.zero_half import ZeroHalf

        parameters = self.context.parameters
        if "zero_half_rows" not in self.context.enabled or self.core.n > parameters.most_simplex_vertices:
            return Rows()
        self.seed += 1
        finder = ZeroHalf(self.solver.rows, self.program.first_free, self.values, self.seed, self.context)
        rows = finder.cuts(parameters.most_zero_half_cuts + self.core.n // 20, parameters.longest_cut)
        self._other_work += finder.work
        return rows

    def missed_rows(self) -> Rows:
        """For values whose vertices are nearly integral."""
        chosen = vectors.between(self.values, self.core.n, 0.5, 2.0)
        rows: Rows = (
            Rows()
            if self.core.is_solution(chosen)
            else self.formulation.missed_rows(vectors.as_reals(chosen))
        )
        return rows


class SimplexLp(NodeLp):
    def __init__(self, search: Search, seed: int) -> None:
        parameters = search.parameters
        super().__init__(search, seed, search.core.m <= parameters.extended_density * search.core.n)
        self.step_work = parameters.simplex_step
        self.count_priority = parameters.count_priority
        program = self.program
        noise = min(
            parameters.perturbation, parameters.all_perturbation / (1 + sum(self.upper[: program.first_kind]))
        )
        self.costs, self.is_perturbed = self.scaled_costs(noise), True
        self.solver = Simplex(
            program.rows, program.equalities, self.costs, self.lower, self.upper, self.context.stop
        )

    def add(self, rows: Rows, most_age: int) -> bool:
        most = int(self.context.parameters.rows_per_column * len(self.lower)) + 10
        return super().add(
            keep_deepest(rows, self.values, most) if self.solver.iterations else rows, most_age
        )

    def _cutoff(self, target: int) -> float:
        """The simplex's objective from which on the exact bound should be above the target."""
        return (
            target - self.core.offset + 1e-3
        ) / self.unit + 2 * self.context.parameters.all_perturbation * self.is_perturbed

    def solve(self, target: int, care: float) -> Generator[int, None, float]:
        cutoff, self.proof = self._cutoff(target), None
        for attempt in range(3):
            status = yield from self._iterate(cutoff)
            if status == INFEASIBLE and self.exact_bound(self.solver.duals(True), is_ray=True).total > 0:
                return math.inf
            self.proof = self.exact_bound(self.solver.duals())
            bound = self.core.offset + self.proof.value
            if bound > target or status == PAUSED:
                break
            if status == OPTIMAL and (not self.is_perturbed or self.objective < bound + 0.5):
                break
            # The bound is weaker than the LP says, so take out what may be to blame.
            cutoff = math.inf
            self.solver.refresh()
            if self.is_perturbed and (status != CUT_OFF or attempt):
                self.costs[:], self.is_perturbed = (
                    self.scaled_costs(0.1 / (self.core.total_weight + 1)),
                    False,
                )
        self.values = self.solver.values()
        return bound

    def _iterate(self, cutoff: float) -> Generator[int, None, int]:
        parameters = self.context.parameters
        last = self.solver.iterations + parameters.most_pivots_per_line * (
            len(self.lower) + self.solver.rows.count
        )
        while (status := self.solver.solve(cutoff, parameters.slice_work)) == PAUSED:
            yield self.new_work()
            if self.solver.iterations > last:
                break
        return int(status)

    def probe(self, column: int, target: int) -> tuple[float, float]:
        if not self.solver.has_fresh_factors:
            self.solver.refresh()
            self.solver.solve(math.inf, 0)
        cutoff = self._cutoff(target)
        sides = self.solver.probe(column, self.context.parameters.probing_pivots, cutoff)
        down, up = (math.inf if side > cutoff else side * self.unit + self.core.offset for side in sides)
        return down, up


class FirstOrderLp(NodeLp):
    def __init__(self, search: Search, seed: int) -> None:
        from fairsuite.engine.lp.first_order import FirstOrder

        super().__init__(search, seed, True)
        self.count_priority = search.parameters.first_order_count_priority
        rows, equalities = self.program.rows, self.program.equalities
        self.solver = FirstOrder(
            rows, equalities, self.scaled_costs(0.0), self.lower, self.upper, self.context.stop
        )

    def solve(self, target: int, care: float) -> Generator[int, None, float]:
        parameters = self.context.parameters
        solver, cutoff = self.solver, (target - self.core.offset + 1e-3) / self.unit
        steps, bounds = parameters.first_order_steps, [-math.inf] * parameters.first_order_window
        solver.start()
        most = parameters.most_first_order_steps
        if self.is_huge:
            most = min(most, max(2 * steps, solver.iterations))  # an early bound beats a tight one
        for _ in range(most // steps):
            solver.advance(steps)
            bounds.append(solver.objective)
            gap, gain = cutoff - bounds[-1], bounds[-1] - bounds[-1 - parameters.first_order_window]
            if gap < 0 or gain < care * min(gap, self.reach / self.unit):
                break
            if self.work - self._reported > parameters.slice_work:
                yield self.new_work()
        solver.finish()
        self.proof, self.values = self.exact_bound(solver.duals()), solver.values()
        return self.core.offset + self.proof.value

    def probe(self, column: int, target: int) -> tuple[float, float]:
        sides = (
            side * self.unit + self.core.offset
            for side in self.solver.probe(column, self.context.parameters.probing_steps)
        )
        down, up = (math.inf if side > target + 1e-3 else side for side in sides)
        return down, up
