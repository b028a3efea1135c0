"""For a fixed number: branch and cut on the small LP of `problems/ds/coverage_lp`, depth first.

The root is solved again without the people whom its reduced costs rule out, as long as those are many. On a
huge core only the most promising people get columns, and the root's bound is all that is proved.
"""

import math
from array import array
from collections.abc import Generator
from typing import NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.simplex import CUT_OFF, INFEASIBLE, PAUSED, Simplex
from fairsuite.engine.lp.tolerances import INTEGRAL_TOLERANCE
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import Ints, longs, reals

NAME = "coverage_search"


class _NumericalError(Exception):
    """The simplex has left a node that can neither be closed nor split, so nothing more can be proved."""


class _Node(NamedTuple):
    """The bounds of the columns before the corrections, and what was proved of the parent."""

    lower: "array[float]"
    upper: "array[float]"
    bound: int


def supports(core: Core, parameters: Parameters) -> bool:
    return core.coverage is not None


def suits(core: Core, parameters: Parameters) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    try:
        yield from _steps(search)
    except _NumericalError:
        from fairsuite.engine.techniques import lp_search

        # The portfolio has left out the general search, which is slower but copes.
        if lp_search.suits(search.core, search.parameters):
            yield from lp_search.steps(search, copy)


def _steps(search: Search) -> Steps:
    assert search.core.coverage is not None
    people = search.core.coverage.people
    while True:
        tree = _Tree(search, people)
        yield from tree.root()
        if search.is_over or len(tree.lp.people) < len(people):
            return
        left = array("i", [v for v, most in zip(people, tree.upper, strict=False) if most])
        if len(left) >= search.parameters.kept_people_share * len(people):
            break
        people = left
    yield from tree.branch()


class _Tree:
    """The search among the teams of some people, which must hold every solution within the ceiling."""

    def __init__(self, search: Search, people: Ints) -> None:
        core = search.core
        self.search = search
        parameters = search.parameters
        self.parameters = parameters
        part = core.part("coverage_lp")
        has_column = core.choosable
        if len(people) > parameters.most_coverage_columns:
            has_column = part.most_promising(core, people, parameters.most_coverage_columns)
        team = search.best or vectors.between(search.guide or reals(core.n), core.n, 0.5, math.inf)
        self.lp = part.CoverageLp(core, people, has_column, team, parameters.first_corrections)
        self.formulation = core.part("separation").Formulation(
            core, search.context, search.context.seed, False
        )
        self.lower = reals(len(self.lp.costs))
        self.upper = self.lp.upper[:]
        self.values = reals(0)
        self.proof: DualBound | None = None
        self.gains: dict[int, tuple[float, float]] = {}
        self.other_work = 0
        self.reported = 0
        box = self.lp.box_rows()
        self.first_removable = box.count
        self._start_simplex(box)

    def _start_simplex(self, rows: Rows) -> None:
        """A new simplex with the LP's present columns, under the present bounds."""
        narrowed = self.lower, self.upper
        self.lower = reals(len(self.lp.costs))
        self.upper = self.lp.upper[:]
        self.costs = self._perturbed_costs()
        self.simplex = Simplex(rows, 0, self.costs, self.lower, self.upper, self.search.context.stop)
        self._narrow(*narrowed)

    def _perturbed_costs(self) -> "array[float]":
        """Costs are only lowered, so the exact bound is at least the simplex's objective."""
        people = self.lp.first_correction
        noise = self.parameters.all_perturbation / (people + 1)
        costs: array[float] = vectors.perturbed(self.lp.costs, 1.0, -noise, people, 0)
        return costs

    def _narrow(self, lower: "array[float]", upper: "array[float]") -> None:
        self.lower[: len(lower)] = lower
        self.upper[: len(upper)] = upper

    def _new_work(self) -> int:
        total = int(self.parameters.simplex_step * self.simplex.work)
        total += self.lp.work + self.formulation.work + self.other_work
        work = total - self.reported
        self.reported = total
        return int(work)

    def _add(self, rows: Rows) -> bool:
        """Add rows, for which the LP may have made new columns. False if there are none."""
        if len(self.lp.costs) > len(self.costs):
            self.other_work += int(self.parameters.simplex_step * self.simplex.work)
            self._start_simplex(Rows().extend(self.simplex.rows).extend(rows))
        elif rows.count:
            self.costs[:] = self._perturbed_costs()
            self.simplex.add_rows(rows, self.first_removable, self.parameters.coverage_row_age)
        return bool(rows.count)

    def _exact(self, is_ray: bool) -> DualBound:
        rows = self.simplex.rows
        costs = longs(len(self.lower)) if is_ray else self.lp.costs
        self.other_work += 2 * rows.entries + 10 * len(costs) + 2 * self.parameters.step_work
        return DualBound(rows, 0, self.simplex.duals(is_ray), 1.0, costs, self.lower, self.upper)

    def _optimize(self) -> Generator[int, None, int]:
        """Solve the LP with its present rows, and return the bound. Within the ceiling, `proof` is set."""
        search = self.search
        simplex = self.simplex
        last = simplex.iterations + self.parameters.most_pivots_per_line * (
            len(self.lower) + simplex.rows.count
        )
        for cutoff in (search.ceiling - self.lp.constant + 1e-3, math.inf):
            while (status := simplex.solve(cutoff, self.parameters.slice_work)) == PAUSED:
                yield self._new_work()
                if simplex.iterations > last:
                    raise _NumericalError
            if status == INFEASIBLE and self._exact(is_ray=True).total > 0:
                return search.ceiling + 1
            self.proof = self._exact(is_ray=False)
            bound = int(self.lp.constant + self.proof.value)
            if bound > search.ceiling or status not in (CUT_OFF, INFEASIBLE):
                return min(bound, search.ceiling + 1)
            simplex.refresh()
        raise _NumericalError

    def _solve(self, is_root: bool) -> Generator[int, None, int]:
        """Solve a node with all the demands' rows, and with cuts while they help. Returns the bound."""
        search = self.search
        parameters = self.parameters
        before = -math.inf
        while True:
            bound = yield from self._optimize()
            if is_root:
                search.prove(bound, NAME)
            if bound > search.ceiling:
                return bound
            self.values = self.simplex.values()
            if not self._add(self.lp.violated_rows(self.values)):
                objective = self.lp.constant + self.simplex.objective
                wanted = parameters.root_gain if is_root else parameters.node_gain
                is_cheap = is_root or self.formulation.work <= parameters.separation_share * self.reported
                if not is_cheap or objective - before < wanted * (search.ceiling + 1 - objective):
                    return bound
                before = objective
                if not self._add(self.lp.rewritten(self.formulation.violated_rows(self.lp.by_vertex()))):
                    return bound
            yield self._new_work()

    def _fix_by_reduced_costs(self) -> None:
        assert self.proof is not None
        first = self.lp.first_correction
        most = self.search.ceiling - self.lp.constant
        if self.proof.value <= most:
            # A correction is never fixed: `fixings` passes over a column whose bounds are equal.
            upper = self.upper[:first] + self.lower[first:]
            for column, low, high in self.proof.fixings(most, self.lower, upper):
                self.lower[column] = low
                self.upper[column] = high
                self.other_work += 200

    def root(self) -> Steps:
        """Prove the root's bound, and fix what it can."""
        if (yield from self._solve(is_root=True)) <= self.search.ceiling:
            self.search.guide = self.lp.by_vertex()
            self._fix_by_reduced_costs()
        yield self._new_work()

    def branch(self) -> Steps:
        """Search below the root until the search is settled."""
        search = self.search
        first = self.lp.first_correction
        pending = [_Node(self.lower[:first], self.upper[:first], search.floor)]
        while pending:
            search.prove(min(search.ceiling + 1, *(node.bound for node in pending)), NAME)
            node = pending.pop()
            self._narrow(node.lower, node.upper)
            if node.bound <= search.ceiling and (bound := (yield from self._solve(False))) <= search.ceiling:
                pending += self._children(max(bound, node.bound))
            search.context.count(f"{NAME}_nodes")
            yield self._new_work()
        search.prove(search.ceiling + 1, NAME)

    def _children(self, bound: int) -> list[_Node]:
        """The branches of a node that is still open; the last is to be searched first."""
        first = self.lp.first_correction
        values = self.values
        inside = vectors.places_of(vectors.between(values, first, INTEGRAL_TOLERANCE, math.inf), 1)
        fractional = [j for j in inside if INTEGRAL_TOLERANCE < values[j] % 1 < 1 - INTEGRAL_TOLERANCE]
        self.other_work += 100 * len(inside) + 1000 * len(fractional)
        if not fractional:
            self._offer()
            if bound <= self.search.ceiling:
                raise _NumericalError
            return []
        column, is_up_first = self._choose(fractional)
        self._fix_by_reduced_costs()
        down = _Node(self.lower[:first], self.upper[:first], bound)
        up = _Node(self.lower[:first], self.upper[:first], bound)
        down.upper[column] = min(down.upper[column], math.floor(values[column]))
        up.lower[column] = max(up.lower[column], math.ceil(values[column]))
        children = [down, up] if is_up_first else [up, down]
        return [child for child in children if child.lower[column] <= child.upper[column]]

    def _choose(self, fractional: list[int]) -> tuple[int, bool]:
        """Strong branching on the columns that did best last time, or that were never tried."""
        simplex = self.simplex
        if not simplex.has_fresh_factors:
            simplex.refresh()
            simplex.solve(math.inf, 0)
        objective = simplex.objective
        room = self.search.ceiling + 1 - self.lp.constant - objective

        def score(column: int) -> float:
            part = self.values[column] % 1
            down, up = self.gains.get(column, (room, room))
            return (down * part + 1e-3) * (up * (1 - part) + 1e-3)

        candidates = sorted(fractional, key=score, reverse=True)[: self.parameters.probed_people]
        for column in candidates:
            part = self.values[column] % 1
            sides = simplex.probe(column, self.parameters.probing_pivots, objective + room - 1)
            down, up = (min(max(side - objective, 0.0), room) for side in sides)
            self.gains[column] = down / part, up / (1 - part)
            if max(down, up) > room - 1:
                return column, up < down
        best = max(candidates, key=score)
        return best, self.values[best] % 1 > 0.5

    def _offer(self) -> None:
        """Report the team that the integral values stand for, if it is fair."""
        core = self.search.core
        chosen = vectors.between(self.lp.by_vertex(), core.n, 0.5, math.inf)
        counts = core.counts(chosen)
        for kind, padding in enumerate(self.values[len(self.lp.people) : self.lp.first_correction]):
            counts[kind] += round(padding)
        limits = core.fairness.limits
        if core.is_solution(chosen) and limits.allows(limits.by_color(counts)):
            self.search.offer(chosen, counts, NAME)
