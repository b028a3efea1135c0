"""Branch and cut: first over the size, which fixes the colors' ranges, and then over vertices and counts."""

import math
from array import array
from collections.abc import Callable, Iterator
from operator import le

import numpy as np

from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.certificates.problems import models_for
from fairsuite.certificates.vipr.solvers import RoughRelaxation, SimplexRelaxation
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.rows import ModelRows
from fairsuite.engine import vectors
from fairsuite.engine.lp.branching import Brancher
from fairsuite.engine.lp.tolerances import INTEGRAL_TOLERANCE
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.model.arrays import Reals, reals
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.rules import Exact

# Reductions are used if they fix this share of the vertices.
_WORTHWHILE = 0.05
# A rough LP gets a tree for each size only if rounding closes this share of its gap.
_LEAST_ROUNDING_GAIN = 0.06
# A gap of so many typical weights is left to branching, which needs no `table` rows.
_BRANCHED_GAP = 0.5


class BranchAndCut:
    def __init__(self, instance: Instance, is_rough: bool = False) -> None:
        """A rough LP is large, so it gets every kind of row, and one leaf for many sizes."""
        self.is_rough = is_rough
        separator = models_for(instance.problem).Separator(ModelRows(instance, 0), is_rough)
        self._separator = separator
        tree = ProofTree(instance, separator.auxiliaries)
        self.tree = tree
        padded = [] if instance.costs else [*tree.sums] if isinstance(instance.rule, Exact) else [tree.size]
        self.estimate = 0
        self.may_use_tables = False
        self.reductions = list[ProofStep]()
        self._lasting = separator.lasting()
        self._lp = (RoughRelaxation if is_rough else SimplexRelaxation)(tree, padded, self._lasting)
        self._lp.add(separator.violated(self._lp.values), 0)
        priorities = vectors.release_keys(separator.core, reals(tree.size, 1e-3), 0.0, 0)
        # The LP may not see a lower bound on a padded variable, so a branch on one might change nothing.
        of_counts = 2e-3 * (DEFAULTS.first_order_count_priority if is_rough else 1)
        priorities.extend(0 if j in padded else of_counts for j in tree.sums)
        priorities += reals(separator.auxiliaries)
        # With no edges to go by, a rough LP probes as much as the simplex method does.
        is_guided = is_rough and tree.has_guide
        self._brancher = Brancher(self._lp, separator.core, priorities, DEFAULTS, is_guided)

    def reduce(self) -> bool:
        """Find vertices that exchange lets it take, and say whether they are worth starting again for."""
        fixings = [*self._separator.reductions()]
        self.reductions = fixings if len(fixings) >= _WORTHWHILE * self.tree.size else []
        return bool(self.reductions)

    def refute(self, is_largest: bool = True) -> ProofStep:
        """A contradiction. Without costs, the range of sizes is halved until the shares are whole bounds."""
        tree = self.tree
        least = int(tree.box.lower[tree.size])
        most = int(tree.box.upper[tree.size])
        if not tree.shares or least >= most or tree.instance.costs:
            return self._strengthen() or self._refute_node(strict=False)
        if self.is_rough and self._has_box(most):
            if contradiction := self._strengthen():
                return contradiction
            if not self._gains_by_rounding(most):
                return self._refute_node(strict=False)
            return tree.split(tree.size, most - 1, lambda sign: self.refute())
        # The largest size comes first. Until then the LP has too few rows to be worth solving.
        contradiction = None if is_largest else self._lp.solve(strict=False)
        return contradiction or tree.split(
            tree.size, (least + most) // 2, lambda sign: self.refute(is_largest and sign > 0)
        )

    def _has_box(self, size: int) -> bool:
        """Whether rounding leaves each color a count. An LP over a range of sizes does not see that."""
        return all(map(le, *Quota.of(self.tree.instance).box(size)))

    def _gains_by_rounding(self, largest: int) -> bool:
        """Whether the LP's bound rises enough if the shares are rounded for the largest size."""
        tree = self.tree
        lp = self._lp
        wanted = lp.objective + _LEAST_ROUNDING_GAIN * (largest - lp.objective)
        mark = len(tree.box.trail)
        tree.assume(ProofStep({tree.size: 1}, largest, "asm"))
        gains = lp.solve(strict=False) is not None or lp.objective >= wanted
        tree.box.undo(mark)
        return gains

    def _strengthen(self) -> ProofStep | None:
        """Add rows of the graph, and zero-half cuts when those run out, for as long as the bound moves."""
        lp = self._lp
        lp.is_branching = False
        values = [-math.inf] * DEFAULTS.stalled_rounds
        while not (contradiction := lp.solve(strict=False)) and lp.is_solved:
            values.append(lp.objective)
            self.estimate = math.ceil(lp.objective - 0.1)
            gain = DEFAULTS.root_gain * min(lp.target + 1 - lp.objective, DEFAULTS.root_gap * lp.unit)
            if values[-1] - values[-1 - DEFAULTS.stalled_rounds] < gain:
                break
            found = self._separator.violated(lp.values)
            is_slow = (
                sum(rows.count for rows, _ in found) < self.tree.size // 10 + 1
                or values[-1] - values[-2] < gain
            )
            if is_slow and self.may_use_tables and lp.target - lp.objective > _BRANCHED_GAP * lp.unit:
                found += self._separator.local(lp.values)
            if not lp.add(found, DEFAULTS.root_age, is_slow):
                break
        return contradiction or lp.solve(strict=True)

    def _refute_node(self, strict: bool, on_objective: Callable[[float], None] | None = None) -> ProofStep:
        lp = self._lp
        tree = self.tree
        before = -math.inf
        while True:
            contradiction = lp.solve(strict)
            if on_objective is not None:
                on_objective(math.inf if contradiction else lp.objective)
                on_objective = None
            if contradiction:
                return contradiction
            if not lp.is_solved:
                return self._blindly()
            if self._brancher.has_choice():
                is_moving = lp.objective - before > DEFAULTS.node_gain * (lp.target + 1 - lp.objective)
                before = lp.objective
                with_zero_half = tree.depth % DEFAULTS.zero_half_depths == 0
                if not (
                    is_moving
                    and lp.add(self._separator.violated(lp.values), DEFAULTS.node_age, with_zero_half)
                ):
                    return self._branch(strict)
                continue
            chosen = np.flatnonzero(np.asarray(lp.values)[: tree.size] > 0.5).tolist()
            if tree.attempt.is_counterexample(chosen):
                tree.attempt.concede(chosen)
            if not self._add_missed({*chosen}):
                if strict:
                    return self._blindly()
                strict = True

    def _add_missed(self, chosen: set[int]) -> bool:
        """Only rows that the LP's own values violate, or it would give the same values for ever."""
        found = self._separator.missed(self._point(chosen))
        values = self._lp.values
        is_violated = any(
            sum(a * values[j] for j, a in terms) < least - 1e-3
            for rows, _ in found
            for terms, least in rows.each()
        )
        return is_violated and bool(self._lp.add(found, DEFAULTS.node_age))

    def _point(self, chosen: set[int]) -> Reals:
        return array("d", [v in chosen for v in range(len(self._lp.values))])

    def _blindly(self) -> ProofStep:
        def violated(chosen: set[int]) -> Iterator[ProofStep]:
            yield from self._lasting
            for rows, justify in self._separator.missed(self._point(chosen)):
                yield from (justify(dict(terms)) for terms, _ in rows.each())

        return self.tree.refute_blindly(violated, lambda: self._refute_node(strict=True))

    def _branch(self, strict: bool) -> ProofStep:
        lp = self._lp
        box = self.tree.box
        lp.is_branching = True
        mark = len(box.trail)
        lp.fix_by_reduced_costs()
        before = lp.objective
        if (variable := self._likeliest_pick()) is None:
            variable, _ = self._brancher.choose(lp.target) or (None, False)
        if variable is None or not box.lower[variable] < lp.values[variable] < box.upper[variable]:
            return self._blindly()
        value = lp.values[variable]
        start = lp.saved()

        def child(sign: int) -> ProofStep:
            self.tree.propagate(mark)
            if sign < 0:
                lp.restore(start)

            def learn(after: float) -> None:
                self._brancher.record(variable, (sign > 0) - value % 1, min(after, lp.target + 1) - before)

            return self._refute_node(strict, learn)

        return self.tree.split(variable, math.floor(value), child)

    def _likeliest_pick(self) -> int | None:
        """If only a few vertices are picked, the fractional one of the greatest value.

        Taking it uses up a pick, and refusing it moves the LP most. Pseudocosts prefer branches that gain
        more at once, and then need a far deeper tree.
        """
        values = np.asarray(self._lp.values)[: self._separator.pickable]
        fractional = np.where(values < 1 - INTEGRAL_TOLERANCE, values, 0)
        if values.sum() > DEFAULTS.most_bit_picks + 0.5 or fractional.max(initial=0) <= INTEGRAL_TOLERANCE:
            return None
        return int(fractional.argmax())
