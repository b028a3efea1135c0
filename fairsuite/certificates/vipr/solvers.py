"""The engine's two LP solvers, each behind a `Relaxation`."""

import math
from array import array

import numpy as np

from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.certificates.vipr.relaxation import Relaxation
from fairsuite.engine.lp.first_order import FirstOrder
from fairsuite.engine.lp.simplex import CUT_OFF, INFEASIBLE, OPTIMAL, PAUSED, Simplex
from fairsuite.engine.parameters import DEFAULTS

# A first-order solve goes this far beyond the target.
_MARGIN = 0.02
# It ends when it closes less than this share of the gap: at the root, and wherever gains choose the branches.
_CARE = 0.005


class SimplexRelaxation(Relaxation):
    solver_type = Simplex
    noise = 0.005
    _is_warm = False

    def solve(self, strict: bool) -> ProofStep | None:
        if not self._is_warm:
            self._warm_up()
            self._is_warm = True
        return super().solve(strict)

    def _warm_up(self) -> None:
        """Solve the LP without the vertices that cost nothing, such as the people of a fixed number.

        That takes one quick pivot for each set. From the slack basis, the simplex would take those vertices
        first, and then need as many pivots through the rule's long rows.
        """
        weights = self._tree.instance.weights or ()
        if free := [v for v, weight in enumerate(weights) if not weight]:
            np.asarray(self._upper)[free] = 0
            self._pivot(math.inf)

    def _pivot(self, cutoff: float) -> int:
        """Run the simplex, and return its status. That is PAUSED if it seems to cycle."""
        simplex = self.solver
        last = simplex.iterations + DEFAULTS.most_pivots_per_line * (len(self.values) + simplex.rows.count)
        status = PAUSED
        while status == PAUSED and simplex.iterations < last:
            self._tree.check()
            status = simplex.solve(cutoff, DEFAULTS.slice_work)
        return status

    def _optimize(self) -> ProofStep | None:
        simplex = self.solver
        for cutoff in (self.cutoff, math.inf):
            status = self._pivot(cutoff)
            is_ray = status == INFEASIBLE
            may_close = is_ray or status == CUT_OFF or self.objective > self.target
            if may_close and (contradiction := self._contradiction(simplex.duals(is_ray), is_ray)):
                return contradiction
            if status == OPTIMAL:
                self.values = simplex.values()
                self.is_solved = True
                break
            simplex.refresh()
        return None

    def _probe(self, variable: int) -> tuple[float, float]:
        if not self.solver.has_fresh_factors:
            self.solver.refresh()
            self.solver.solve(math.inf, 0)
        down, up = self.solver.probe(variable, DEFAULTS.probing_pivots, self.cutoff)
        return down, up


class RoughRelaxation(Relaxation):
    """Never quite optimal, but it scales to graphs on which the simplex method takes minutes."""

    solver_type = FirstOrder
    age_factor = DEFAULTS.first_order_age_factor

    def _optimize(self) -> ProofStep | None:
        self._tree.check()
        for _ in range(DEFAULTS.most_packings):
            self.solver.start(self._first_free, DEFAULTS.packed_surplus)
            self._advance()
            if self.solver.finish() <= DEFAULTS.missed_share * self._tree.size or self._gap < 0:
                break
        self.values = self.solver.values()
        self.is_solved = True
        return self._contradiction(self.solver.duals(), False) if self.objective > self.target else None

    @property
    def _gap(self) -> float:
        """What the bound lacks of closing the node with some room to spare, for short multipliers."""
        return self.target + _MARGIN - self.objective

    def _advance(self) -> None:
        """Take steps for as long as they close enough of the gap."""
        care = DEFAULTS.node_care if self.is_branching and self._tree.has_guide else _CARE
        bounds = [-math.inf] * DEFAULTS.first_order_window
        for _ in range(DEFAULTS.most_first_order_steps // DEFAULTS.first_order_steps):
            self.solver.advance(DEFAULTS.first_order_steps)
            bounds.append(self.objective)
            gain = bounds[-1] - bounds[-1 - DEFAULTS.first_order_window]
            if self._gap < 0 or gain < care * min(self._gap, self.objective / 50 + self.unit):
                return

    def saved(self) -> object:
        return self.solver.saved()

    def restore(self, saved: object) -> None:
        self.solver.restore(saved)

    def _probe(self, variable: int) -> tuple[float, float]:
        forced = array("i", self._tree.forced_by(variable))
        steps = DEFAULTS.probing_steps * (1 if self._tree.has_guide else 2)
        down, up = self.solver.probe(variable, steps, forced)
        return down, up
