"""A dominating set has a vertex of each closed neighborhood. A fixed number adds clique rows."""

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.formulation import BaseFormulation
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.primitives import SATISFIED
from fairsuite.engine.problems.ds.cliques import TieCliques
from fairsuite.engine.problems.ds.incidence import demand_rows
from fairsuite.model.arrays import Ints, Reals


class Formulation(BaseFormulation):
    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        super().__init__(core, context, seed, may_extend)
        has_cliques = core.coverage is not None and "clique_rows" in context.enabled
        self._cliques = TieCliques(core, context.parameters, seed) if has_cliques else None

    @property
    def work(self) -> int:
        return 0 if self._cliques is None else self._cliques.work

    def violated_rows(self, values: Reals) -> Rows:
        return Rows() if self._cliques is None else self._cliques.rows(values)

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
