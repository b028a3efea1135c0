"""Rounds of cuts, steps and proofs on the semidefinite relaxation. The rule enters by the LP's prices."""

from array import array

from fairsuite.engine.core import Core
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.semidefinite.products import Products, families
from fairsuite.engine.semidefinite.program import SemidefiniteProgram
from fairsuite.engine.semidefinite.proof import Prover
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import Reals, longs
from fairsuite.model.problem import Problem

NAME = "semidefinite"


def supports(core: Core, parameters: Parameters) -> bool:
    return (
        core.problem.hereditary
        and 0 < core.n <= parameters.most_semidefinite_vertices
        and core.fairness.limits.colors <= parameters.most_priced_colors
    )


def suits(core: Core, parameters: Parameters) -> bool:
    return core.m <= parameters.most_semidefinite_edges


def steps(search: Search, copy: int) -> Steps:
    if not _has_wide_gap(search):
        return
    parameters = search.parameters
    core = search.core
    prices = search.prices or Prices(1, longs(core.fairness.limits.colors + 1))
    master = None if core.is_plain else Master(search, NAME, core)
    weights = core.weights if master is None else master.weights(prices)
    typical = max(1.0, sum(map(abs, weights)) / core.n)
    rounds = _Rounds(search, array("d", [weight / typical for weight in weights]))
    prover = Prover(rounds.program, search.context)
    fruitless = 0
    while fruitless < parameters.fruitless_proofs:
        for _ in range(parameters.rounds_per_proof):
            if not _has_wide_gap(search):
                return
            # While other techniques hold the bound, this one gets fewer turns.
            yield from ((1 + fruitless) * work for work in rounds.cut_and_advance())
        least = yield from prover.least_weight(weights, typical)
        if least is None:
            return
        floor = search.floor
        if master is None:
            search.prove(core.offset + least, NAME)
        else:
            master.prove(prices, least)
        fruitless = 0 if search.floor > floor else fruitless + 1


def _has_wide_gap(search: Search) -> bool:
    """Whether the gap is more than branching may close. The relaxation alone hardly ever closes one."""
    gap = search.highest_open(search.ceiling) - search.floor
    return gap >= search.parameters.least_semidefinite_gap * search.core.mean_weight


class _Rounds:
    """The program and its separators. Rows on products are added if they are violated by `depth`."""

    def __init__(self, search: Search, costs: Reals) -> None:
        core = search.core
        context = search.context
        self.core = core
        self.parameters = search.parameters
        self.costs = costs
        self.formulation = core.part("separation").Formulation(core, context, context.seed, True)
        self.products = Products(core, self.formulation.columns, context.stop)
        fixed_rows = self.products.fixed_rows().extend(self.formulation.fixed_rows())
        if search.guide is not None:
            fixed_rows.extend(self.formulation.symmetry_rows(search.guide))
        self.program = SemidefiniteProgram(core, self.formulation.columns, fixed_rows, context)
        self.cliques = Cliques(core, context.seed, context)
        self.singles = Rows()
        for v in range(core.n):
            self.singles.add([(v, 1)], 0)
        self.count = 0
        self.depth = self.parameters.first_product_depth

    def cut_and_advance(self) -> Steps:
        program = self.program
        before = self._separation_work()
        values = array("d", program.values[: program.first])
        rows = self.formulation.violated_rows(values)
        if self.count:
            rows.extend(self._product_rows(values))
        program.add_rows(rows)
        self.count += 1
        yield self._separation_work() - before + 10 * program.step_work
        steps = self.parameters.semidefinite_steps
        at_once = max(1, self.parameters.slice_work // program.step_work)
        for done in range(0, steps, at_once):
            program.advance(min(at_once, steps - done), self.costs)
            yield min(at_once, steps - done) * program.step_work

    def _separation_work(self) -> int:
        return int(self.formulation.work + self.products.work + self.cliques.work)

    def _product_rows(self, values: Reals) -> Rows:
        """From edges and from maximal cliques by turns. With lowered values, nearly each is violated."""
        parameters = self.parameters
        n = self.core.n
        lowered = array("d", [0.6 * taken for taken in values[:n]])
        cliques = self.cliques.rows(lowered, 1, 2 if self.count % 2 else n)
        self.products.look_at(self.program.signs.all_products(), self.program.sides.all_products())
        # For OCT the rows on sides say as much.
        rows = self.products.star_rows(cliques, self.depth) if self.core.problem is Problem.FVS else Rows()
        for family in families(self.core.problem):
            rows.extend(
                self.products.violated_rows(family, self.singles if family.is_single else cliques, self.depth)
            )
        if rows.count < n:
            self.depth = max(parameters.last_product_depth, self.depth * parameters.product_depth_decay)
        return rows
