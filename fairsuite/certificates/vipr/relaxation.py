"""An LP with a record of why each row holds. Its solver only suggests multipliers."""

import math
from abc import ABC, abstractmethod
from array import array
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairsuite.certificates.derivation.steps import ProofStep, Sum, combination
from fairsuite.certificates.separation import Separated
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.engine import vectors
from fairsuite.engine.context import Context
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.zero_half import ZeroHalf
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.engine.stop import Stop
from fairsuite.model.arrays import Reals, longs, reals

# Small multipliers make short proofs, so the duals are rounded to the fewest of these bits that will do.
_BITS = (7, 12, 20, 40)


class Relaxation(ABC):
    """Minimizes the value within the tree's box. Each row has a number, under which `step` proves it.

    The lower bounds of the variables in `padded` are left out unless a solve is strict. Padding a solution
    meets them, and with them the objective would be the same everywhere, and guide nothing.
    """

    solver_type: Callable[..., Any]
    # Noise on the costs breaks ties. All of it together is about this much of one unit of value.
    noise = 0.0
    # A row that is slack stays so many times as long as under the simplex method.
    age_factor = 1

    def __init__(self, tree: ProofTree, padded: list[int], lasting: Sequence[ProofStep]) -> None:
        self._tree = tree
        self._padded = padded
        columns = len(tree.box.lower)
        weights = tree.instance.weights
        self._costs = longs(columns)
        for j, weight in [(tree.size, 1)] if weights is None else enumerate(weights):
            self._costs[j] = weight
        self.unit = max(1.0, sum(weights) / len(weights)) if weights else 1.0
        first = [*(tree.definitions[j, 1] for j in tree.sums), *tree.shares, *lasting]
        self._first_free = len(first) - len(lasting)
        self._steps = dict(enumerate(first))
        self._numbers = [*range(len(first))]
        self._lasting = len(first)
        self._count = len(first)
        self._batch_starts: list[int] = []
        self._batches: list[Callable[[int], ProofStep]] = []
        rows = Rows()
        for step in first:
            rows.add(step.terms.items(), step.bound)
        self._lower = reals(columns)
        self._upper = reals(columns, 1.0)
        self._upper[tree.size : tree.sums.stop] = array("d", [tree.size, *tree.instance.graph.population])
        costs = vectors.perturbed(
            self._costs, 1 / self.unit, self.noise / self.unit / max(tree.size, 1), tree.size, 0
        )
        self.solver = self.solver_type(rows, len(tree.sums), costs, self._lower, self._upper, Stop())
        self.values: Reals = array("d", tree.box.lower.tolist())
        self.is_solved = False
        self.is_branching = False

    @property
    def target(self) -> int:
        """The greatest value that the node has left."""
        tree = self._tree
        return int(tree.box.upper[tree.size]) if tree.instance.costs is None else tree.attempt.cutoff

    @property
    def objective(self) -> float:
        """The LP's bound on the value, in weights."""
        return float(self.solver.objective * self.unit)

    @property
    def work(self) -> int:
        return int(self.solver.work)

    @property
    def cutoff(self) -> float:
        """The solver's objective from which on there should be a contradiction."""
        return (self.target + 4 * self.noise) / self.unit

    def solve(self, strict: bool) -> ProofStep | None:
        """A contradiction, or else None, with `values` at the optimum if `is_solved`."""
        tree = self._tree
        self.is_solved = False
        if crossing := tree.box.crossing():
            return crossing
        lower = np.asarray(self._lower)
        upper = np.asarray(self._upper)
        lower[:] = tree.box.lower
        upper[:] = tree.box.upper
        lower[[] if strict else self._padded] = 0
        if tree.instance.costs is None:
            upper[tree.size] = tree.size  # the objective's own bound would hide how far a branch is beyond it
        return self._optimize()

    @abstractmethod
    def _optimize(self) -> ProofStep | None: ...

    def saved(self) -> object:
        """What lets a later solve start where the last one ended, if the solver gains by that."""
        return None

    def restore(self, saved: object) -> None:  # noqa: B027 (the simplex method needs none)
        """Start the next solve from what was `saved`."""

    def probe(self, column: int, target: int) -> tuple[float, float]:
        """The objective after a few steps with the column rounded down, and up; infinite above the target."""
        down, up = (math.inf if side > self.cutoff else side * self.unit for side in self._probe(column))
        return down, up

    @abstractmethod
    def _probe(self, variable: int) -> tuple[float, float]:
        """The solver's objective a few steps into either branch on a fractional variable."""

    def _contradiction(self, duals: Reals, is_ray: bool) -> ProofStep | None:
        for bits in _BITS:
            bound = self._dual_bound(duals, bits, is_ray)
            if bound.total > (0 if is_ray else bound.scale * self.target):
                return self._sum(bound, np.array(bound.reduced), 0 if is_ray else bound.scale, {}, 1, None)
        return None

    def fix_by_reduced_costs(self) -> None:
        """Fix the vertices that cannot leave their bound without passing the target."""
        tree = self._tree
        n = self._tree.size
        bound = self._dual_bound(self.solver.duals(), _BITS[1], False)
        reduced = np.array(bound.reduced)
        slack = bound.scale * self.target - bound.total
        if not 0 <= slack < 2**62:
            return
        fixed = np.flatnonzero((np.abs(reduced[:n]) > slack) & (tree.box.lower[:n] < tree.box.upper[:n]))
        if len(fixed):
            signs = np.sign(reduced[fixed])
            least = int(np.abs(reduced[fixed]).min())
            reduced[fixed] -= signs * least
            terms = dict(zip(fixed.tolist(), (-signs).tolist(), strict=True))
            tree.box.fix_all(self._sum(bound, reduced, bound.scale, terms, int((signs < 0).sum()), least))

    def _dual_bound(self, duals: Reals, bits: int, is_ray: bool) -> DualBound:
        costs, unit = (longs(len(self._costs)), 1.0) if is_ray else (self._costs, self.unit)
        rounded = np.rint(np.asarray(duals) * (unit * 2**bits))
        equalities = len(self._tree.sums)
        return DualBound(self.solver.rows, equalities, rounded, 0.5**bits, costs, self._lower, self._upper)

    def _sum(
        self,
        dual: DualBound,
        reduced: NDArray[np.int64],
        of_limit: int,
        terms: dict[int, int],
        bound: int,
        divisor: int | None,
    ) -> ProofStep:
        """The rows, the limit on the value, and a bound for each reduced cost, which add up to `terms`."""
        tree = self._tree
        multiples = np.asarray(dual.multiples)
        rows = np.flatnonzero(multiples)
        columns = np.flatnonzero(reduced)
        parents = [
            self.step(self._numbers[i]) if multiple > 0 else tree.definitions[tree.size + i, -1]
            for i, multiple in zip(rows.tolist(), multiples[rows].tolist(), strict=True)
        ]
        parents += map(tree.box.step, columns.tolist(), np.sign(reduced[columns]).tolist())
        multipliers = np.abs(np.concatenate([multiples[rows], reduced[columns]])).tolist()
        if of_limit:
            parents.append(tree.box.step(tree.size, -1) if tree.instance.costs is None else tree.limit)
            multipliers.append(of_limit)
        return combination(terms, bound, parents, multipliers, divisor)

    def add(self, found: Sequence[Separated], most_age: int, with_zero_half: bool = False) -> int:
        """Add rows, and return how many. Those that have been slack for more than `most_age` solves go."""
        new = Rows()
        first = self._count
        batches = [(rows, partial(_by_terms, justify)) for rows, justify in found]
        if with_zero_half:
            finder = ZeroHalf(self.solver.rows, self._first_free, self.values, len(self._batches), Context())
            cuts = finder.cuts(DEFAULTS.most_zero_half_cuts + self._tree.size // 20, DEFAULTS.longest_cut)
            sources = [[self._numbers[row] for row in finder.sources(cut)] for cut in range(cuts.count)]
            batches.append((cuts, partial(self._halved, sources)))
        for rows, justify in batches:
            if rows.count:
                new.extend(rows)
                self._batch_starts.append(self._count)
                self._batches.append(partial(justify, Rows().extend(rows)))
                self._count += rows.count
        if new.count:
            stays = self.solver.add_rows(new, self._lasting, self.age_factor * most_age)
            self._numbers = [*compress(self._numbers, stays), *range(first, self._count)]
        return int(new.count)

    def step(self, number: int) -> ProofStep:
        if number not in self._steps:
            batch = bisect_right(self._batch_starts, number) - 1
            self._steps[number] = self._batches[batch](number - self._batch_starts[batch])
        return self._steps[number]

    def _halved(self, sources: list[list[int]], cuts: Rows, cut: int) -> ProofStep:
        total = Sum(dict.fromkeys(map(self.step, sources[cut]), 1))
        wanted = dict(cuts.row(cut)[0])
        for j, a in total.terms.items():
            if a % 2:
                total.add(self._tree.box.outermost(j, 2 * wanted.get(j, 0) - a), 1)
        return total.step(2)


def _by_terms(justify: Callable[[Mapping[int, int]], ProofStep], rows: Rows, row: int) -> ProofStep:
    return justify(dict(rows.row(row)[0]))
