"""The LP at a node of the search: its bounds, its cuts, and what it proves exactly."""

import math
from array import array
from collections.abc import Generator, Iterable
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from fairsuite.engine import vectors
from fairsuite.engine.lp import tolerances
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.program import Narrowing, Program
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.selection import keep_deepest
from fairsuite.engine.lp.simplex import CUT_OFF, INFEASIBLE, OPTIMAL, PAUSED, Simplex
from fairsuite.engine.search import Prices, Root, Search
from fairsuite.model.arrays import Reals, flags, longs, reals


class NodeLp:
    """A core's LP under the bounds `lower` and `upper` on its columns, which `trail` can undo.

    Objectives and bounds are those of the whole core, its offset included. `unit` is a typical cost, and the
    solver sees the costs divided by `divisor`. `reach` is the widest gap against which progress is measured.
    """

    solver: Any
    is_rough = False
    step_work = 1.0
    count_priority: float

    def __init__(self, search: Search, seed: int, may_extend: bool) -> None:
        core = search.core
        self.core = core
        self.context = search.context
        self.parameters = search.parameters
        self.seed = seed
        self.formulation = core.part("separation").Formulation(core, self.context, seed, may_extend)
        self.program = Program(core, self.formulation)
        self.values = reals(len(self.program.costs))
        self.lower = reals(len(self.program.costs))
        self.upper = self.program.upper[:]
        self.trail: list[Narrowing] = []
        self.unit = vectors.typical_weight(self.program.costs)
        self.divisor = self.unit
        self.reach = (self.parameters.root_gap + core.n / 500) * self.unit
        self.is_huge = core.m > self.parameters.huge_edges
        self.proof: DualBound | None = None
        self._other_work = 0
        self._reported = 0

    def solve(self, target: int, care: float) -> Generator[int, None, float]:
        """Solve the LP, and return a proved bound. If it is within the target, `values` and `proof` are set.

        A rough solver goes on while its steps close the share `care` of the gap, or of `reach` if less.
        """
        raise NotImplementedError

    def probe(self, column: int, target: int) -> tuple[float, float]:
        """The objective after a few steps with the column rounded down, and up; infinite above the target."""
        raise NotImplementedError

    def saved(self) -> object:
        """What lets a later solve start where the last one ended, if the solver gains by that."""
        return None

    def restore(self, saved: object) -> None:
        """Start the next solve from what was `saved`."""

    def scaled_costs(self, noise: float) -> Reals:
        costs: Reals = vectors.perturbed(
            self.program.costs, 1 / self.divisor, noise, self.program.first_kind, self.seed
        )
        return costs

    @property
    def work(self) -> int:
        return int(self.step_work * self.solver.work) + int(self.formulation.work) + self._other_work

    @property
    def may_separate(self) -> bool:
        """Whether the search for rows is within its share of the work."""
        return bool(
            self.formulation.work <= self.parameters.separation_share * self.step_work * self.solver.work
        )

    @property
    def is_slice_over(self) -> bool:
        """Whether it is time to yield the `new_work`."""
        return self.work - self._reported > self.parameters.slice_work

    def new_work(self) -> int:
        """The work since the last call."""
        before = self._reported
        self._reported = self.work
        return self._reported - before

    @property
    def objective(self) -> float:
        return float(self.solver.objective * self.divisor + self.core.offset)

    def narrow(self, narrowings: Iterable[Narrowing]) -> bool:
        """Narrow the bounds of columns, and of those that they force. False if one is left with no value."""
        for column, low, high in narrowings:
            old_low = self.lower[column]
            old_high = self.upper[column]
            if low > old_low or high < old_high:
                if max(low, old_low) > min(high, old_high):
                    return False
                self.trail.append((column, old_low, old_high))
                self.lower[column] = max(low, old_low)
                self.upper[column] = min(high, old_high)
                self._other_work += 500
                if high == 0 and not self.narrow((u, 1, 1) for u in self.formulation.forced_by(column)):
                    return False
        return True

    def narrow_to_sizes(self, first: int, last: int) -> bool:
        """Narrow the counts to those of a fair set with a size in this range. False if there are none."""
        self._other_work += 200 * self.core.fairness.limits.colors
        return self.narrow(self.program.box(first, last))

    def undo(self, length: int) -> None:
        """Go back to the bounds that held when the trail had this length."""
        while len(self.trail) > length:
            column, self.lower[column], self.upper[column] = self.trail.pop()

    def bounds_at(self, length: int) -> list[Narrowing]:
        """The narrowings from the root's bounds to those that held when the trail had this length."""
        then = {column: (low, high) for column, low, high in reversed(self.trail[length:])}
        narrowed = {column for column, _, _ in self.trail[:length]}
        return [(j, *then.get(j, (self.lower[j], self.upper[j]))) for j in narrowed]

    def exact_bound(self, duals: Reals, is_ray: bool = False) -> DualBound:
        """What these duals prove: a bound on the costs, or for a ray that the node has no point."""
        rows = self.solver.rows
        costs = longs(len(self.lower)) if is_ray else self.program.costs
        unit = 1.0 if is_ray else self.divisor
        self._other_work += 2 * rows.entries + 6 * len(costs) + self.parameters.step_work
        return DualBound(rows, self.program.equalities, duals, unit, costs, self.lower, self.upper)

    def prices(self) -> Prices | None:
        """The duals of the rows that count the colors, coarsely rounded; None if they could overflow."""
        limits = self.core.fairness.limits
        if self.proof is None or self.core.is_plain or limits.colors > self.parameters.most_priced_colors:
            return None
        scale = max(1, round(self.parameters.price_steps / self.unit))
        first = 0 if limits.disjoint else limits.kinds
        duals = [self.proof.multiples[row] for row in range(first, first + limits.colors + 1)]
        if limits.disjoint:
            # The row of a kind has the whole price of its vertices, of which the size's is a part.
            duals[:-1] = [dual - duals[-1] for dual in duals[:-1]]
        whole = [round(dual * scale / self.proof.scale) for dual in duals]
        most_count = limits.max_size + self.core.n + len(self.core.padding.weights)
        return Prices(scale, array("q", whole)) if sum(map(abs, whole)) * most_count < 2**55 else None

    def as_root(self) -> Root | None:
        """The last proof, under a copy of the bounds that hold now."""
        if (proof := self.proof) is None:
            return None
        return Root(
            Fraction(proof.total, proof.scale),
            partial(proof.fixings, lower=self.lower[:], upper=self.upper[:]),
        )

    def fix_by_reduced_costs(self, target: int) -> bool:
        """Narrow each column to the values at which the last proof stays within the target, as `narrow`."""
        if self.proof is None:
            return True
        return self.narrow(self.proof.fixings(target - self.core.offset, self.lower, self.upper))

    def add(self, rows: Rows, most_age: int) -> bool:
        """Add rows, and drop the cuts that were slack for more solves than this. False if there are none."""
        if rows.count:
            self.solver.add_rows(rows, self.program.rows.count, most_age)
        return bool(rows.count)

    def cuts(self) -> Rows:
        """A copy of the rows that have been added to the program's."""
        rows = Rows().extend(self.solver.rows)
        rows.keep(flags(self.program.rows.count) + flags(rows.count - self.program.rows.count, 1))
        return rows

    def violated_rows(self) -> Rows:
        rows: Rows = self.formulation.violated_rows(self.values)
        return rows

    def costly_rows(self) -> Rows:
        """Violated rows of the families that are sought only once the others gain little."""
        if self.core.n > self.parameters.most_simplex_vertices:
            return Rows()
        return self._zero_half_rows().extend(self._local_rows())

    @cached_property
    def _local_cuts(self) -> Any:
        from fairsuite.engine.lp.local_cuts import LocalCuts

        return LocalCuts(self.core, self.seed, self.context)

    def _local_rows(self) -> Rows:
        """The search has a share of the solver's work, and more while it finds rows.

        Where zero-half cuts are switched off it steps in at once, also on a core that is solved quickly.
        """
        parameters = self.parameters
        enabled = self.context.enabled
        solved = self.step_work * self.solver.work + parameters.slice_work * ("zero_half_rows" not in enabled)
        is_due = parameters.local_share * solved > parameters.local_setup_work
        if not (is_due and self.core.problem.hereditary and "local_rows" in enabled):
            return Rows()
        finder = self._local_cuts
        before = finder.work
        earned = parameters.local_share * solved + parameters.local_work_per_row * finder.found
        allowed = int(min(earned - before, solved, parameters.local_round_work))
        rows: Rows = finder.rows(self.values, allowed) if allowed > 0 else Rows()
        self._other_work += finder.work - before
        return rows

    def _zero_half_rows(self) -> Rows:
        from fairsuite.engine.lp.zero_half import ZeroHalf

        parameters = self.parameters
        if "zero_half_rows" not in self.context.enabled:
            return Rows()
        self.seed += 1
        finder = ZeroHalf(self.solver.rows, self.program.first_free, self.values, self.seed, self.context)
        rows = finder.cuts(parameters.most_zero_half_cuts + self.core.n // 20, parameters.longest_cut)
        self._other_work += finder.work
        return rows

    def missed_rows(self) -> Rows:
        """Rows that cut off values whose vertices are nearly integral, unless those are a solution."""
        chosen = vectors.between(self.values, self.core.n, 0.5, 2.0)
        if self.core.is_solution(chosen):
            return Rows()
        rows: Rows = self.formulation.missed_rows(vectors.as_reals(chosen))
        return rows


class SimplexLp(NodeLp):
    """A node's LP on the dual simplex. Its costs are perturbed, until that is seen to weaken a bound."""

    def __init__(self, search: Search, seed: int) -> None:
        parameters = search.parameters
        super().__init__(search, seed, search.core.m <= parameters.extended_density * search.core.n)
        self.step_work = parameters.simplex_step
        self.count_priority = parameters.count_priority
        program = self.program
        most_taken = 1 + sum(self.upper[: program.first_kind])
        self.costs = self.scaled_costs(min(parameters.perturbation, parameters.all_perturbation / most_taken))
        self.is_perturbed = True
        self.solver = Simplex(
            program.rows, program.equalities, self.costs, self.lower, self.upper, self.context.stop
        )

    def add(self, rows: Rows, most_age: int) -> bool:
        most = int(self.parameters.rows_per_column * len(self.lower)) + 10
        return super().add(
            keep_deepest(rows, self.values, most) if self.solver.iterations else rows, most_age
        )

    def _cutoff(self, target: int) -> float:
        """The simplex's objective from which on the exact bound should be above the target."""
        margin = 2 * self.parameters.all_perturbation * self.is_perturbed
        return (target - self.core.offset + 1e-3) / self.divisor + margin

    def solve(self, target: int, care: float) -> Generator[int, None, float]:
        cutoff = self._cutoff(target)
        self.proof = None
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
            if self.is_perturbed and attempt < 2 and (status != CUT_OFF or attempt):
                self.divisor = min(self.unit, tolerances.GREATEST_DIVISOR)
                self.costs[:] = self.scaled_costs(0.1 / (self.core.total_weight + 1))
                self.is_perturbed = False
        self.values = self.solver.values()
        return bound

    def _iterate(self, cutoff: float) -> Generator[int, None, int]:
        """Pivot in slices, and return the status. That is PAUSED if the simplex seems to cycle."""
        lines = len(self.lower) + self.solver.rows.count
        last = self.solver.iterations + self.parameters.most_pivots_per_line * lines
        while (status := self.solver.solve(cutoff, self.parameters.slice_work)) == PAUSED:
            yield self.new_work()
            if self.solver.iterations > last:
                break
        return int(status)

    def probe(self, column: int, target: int) -> tuple[float, float]:
        if not self.solver.has_fresh_factors:
            self.solver.refresh()
            self.solver.solve(math.inf, 0)
        cutoff = self._cutoff(target)
        sides = self.solver.probe(column, self.parameters.probing_pivots, cutoff)
        down, up = (math.inf if side > cutoff else side * self.divisor + self.core.offset for side in sides)
        return down, up


class FirstOrderLp(NodeLp):
    """A node's LP on the first-order method, which is stopped once its bound has all but ceased to rise."""

    is_rough = True

    def __init__(self, search: Search, seed: int) -> None:
        from fairsuite.engine.lp.first_order import FirstOrder

        super().__init__(search, seed, True)
        self.count_priority = search.parameters.first_order_count_priority
        program = self.program
        self.solver = FirstOrder(
            program.rows,
            program.equalities,
            self.scaled_costs(0.0),
            self.lower,
            self.upper,
            self.context.stop,
        )

    def solve(self, target: int, care: float) -> Generator[int, None, float]:
        parameters = self.parameters
        solver = self.solver
        cutoff = (target - self.core.offset + 1e-3) / self.divisor
        for _ in range(parameters.most_packings):
            solver.start(self.program.first_free, parameters.packed_surplus)
            yield from self._advance(cutoff, care)
            if solver.finish() <= parameters.missed_share * self.core.n or solver.objective > cutoff:
                break
        self.proof = self.exact_bound(solver.duals())
        self.values = solver.values()
        return self.core.offset + self.proof.value

    def _advance(self, cutoff: float, care: float) -> Generator[int, None, None]:
        parameters = self.parameters
        solver = self.solver
        steps = parameters.first_order_steps
        most = parameters.most_first_order_steps
        if self.is_huge:
            most = min(most, max(2 * steps, solver.iterations))  # an early bound beats a tight one
        bounds = [-math.inf] * parameters.first_order_window
        for _ in range(most // steps):
            solver.advance(steps)
            bounds.append(solver.objective)
            gap = cutoff - bounds[-1]
            gain = bounds[-1] - bounds[-1 - parameters.first_order_window]
            if gap < 0 or gain < care * min(gap, self.reach / self.divisor):
                return
            if self.is_slice_over:
                yield self.new_work()

    def add(self, rows: Rows, most_age: int) -> bool:
        return super().add(rows, self.parameters.first_order_age_factor * most_age)

    def saved(self) -> object:
        return self.solver.saved()

    def restore(self, saved: object) -> None:
        self.solver.restore(saved)

    def probe(self, column: int, target: int) -> tuple[float, float]:
        forced = self.formulation.forced_by(column)
        probed = self.solver.probe(column, self.parameters.probing_steps, forced)
        sides = (side * self.divisor + self.core.offset for side in probed)
        down, up = (math.inf if side > target + 1e-3 else side for side in sides)
        return down, up
