"""A bipartite graph has no odd cycle, and so at most two vertices of a clique."""

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.formulation import BaseFormulation, RankRows, any_cycle
from fairsuite.engine.lp.rows import Rows
from fairsuite.model.arrays import Reals


class Formulation(BaseFormulation):
    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        super().__init__(core, context, seed, may_extend)
        self.cliques = Cliques(core, seed, context)
        self.cycles = Cycles(core, seed, context, only_odd=True)
        self.ranks = RankRows(core, context, seed)

    @property
    def work(self) -> int:
        return int(self.cliques.work + self.cycles.work + self.ranks.work)

    def violated_rows(self, values: Reals) -> Rows:
        rows = self.cliques.rows(values, 2) if "clique_rows" in self.context.enabled else Rows()
        if "cycle_rows" in self.context.enabled:
            rows.extend(self.cycles.rows(values, self.context.parameters.cycle_reach))
        return rows.extend(self.ranks.rows(values))

    def missed_rows(self, values: Reals) -> Rows:
        return any_cycle(self.cycles, values, self.context.parameters)
