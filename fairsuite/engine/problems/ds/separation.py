"""A dominating set has a vertex of each closed neighborhood.

The demands that only two vertices can meet form a graph, of which a solution is a vertex cover. Where they
are many, the rows of that problem are used too. A fixed number has clique rows of its own.
"""

from dataclasses import replace

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.formulation import BaseFormulation
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.primitives import SATISFIED
from fairsuite.engine.problems.ds.cliques import TieCliques
from fairsuite.engine.problems.ds.incidence import count_pairs, demand_rows, pair_lists
from fairsuite.model.arrays import Ints, Reals
from fairsuite.model.problem import Problem


class Formulation(BaseFormulation):
    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        super().__init__(core, context, seed, may_extend)
        self._seed = seed
        self._other_rows: TieCliques | BaseFormulation | None = None
        self._has_looked = False

    @property
    def work(self) -> int:
        return 0 if self._other_rows is None else self._other_rows.work

    def violated_rows(self, values: Reals) -> Rows:
        if not self._has_looked:
            self._has_looked = True
            self._other_rows = self._separator()
        return Rows() if self._other_rows is None else self._other_rows.violated_rows(values)

    def _separator(self) -> TieCliques | BaseFormulation | None:
        core = self.core
        context = self.context
        if core.coverage is not None:
            return (
                TieCliques(core, context.parameters, self._seed) if "clique_rows" in context.enabled else None
            )
        rows = self.fixed_rows()
        if count_pairs(rows.start, rows.count) <= context.parameters.least_pair_share * rows.count:
            return None
        start, near = pair_lists(core.n, rows.start, rows.columns, rows.count)
        cover = replace(core, problem=Problem.VC, start=start, near=near)
        formulation: BaseFormulation = cover.part("separation").Formulation(cover, context, self._seed, False)
        return formulation

    def _demands(self) -> Ints:
        return Ints("i", [not mark & SATISFIED for mark in self.core.marks])

    def fixed_rows(self) -> Rows:
        rows: Rows = demand_rows(self.core, self.core.choosable)
        return rows

    def counting_rows(self) -> Rows:
        """Taking v dominates its closed neighborhood at most."""
        return self.per_component(
            Ints("i", [d + 1 for d in self.degrees()]), Ints("i", [2 * d for d in self._demands()])
        )

    def hitting_rows(self) -> Rows:
        return self.fixed_rows()
