"""A cover leaves out at most one vertex of a clique, and less than half of an odd cycle."""

from fairsuite.engine import parameters
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.relaxation import BaseRelaxation, RankRows
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.search import Context
from fairsuite.model.arrays import Reals, reals


class Relaxation(BaseRelaxation):
    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        super().__init__(core, context, seed, may_extend)
        self.cliques = Cliques(core, seed, context.stop)
        self.cycles = Cycles(core, seed, context.stop, only_odd=True, needs_half=True)
        self.ranks = RankRows(core, context, seed, allows_edges=False)

    @property
    def work(self) -> int:
        return int(self.cliques.work + self.cycles.work + self.ranks.work)

    def violated_rows(self, values: Reals) -> Rows:
        enabled = self.context.enabled
        rows = self.cliques.rows(values, 1, self.core.n if "clique_rows" in enabled else 2)
        is_affordable = self.cycles.work <= self.cliques.work * parameters.CYCLES_PER_CLIQUES
        if (
            "cycle_rows" in enabled
            and is_affordable
            and rows.count * parameters.CLIQUES_BEFORE_CYCLES < self.core.n
        ):
            rows.extend(
                self.cycles.rows(values, parameters.CYCLE_REACH * self.core.n // (self.core.m + 1) * 2)
            )
        return rows.extend(self.ranks.rows(values)) if rows.count < self.core.n else rows

    def counting_rows(self) -> Rows:
        """Taking v covers deg(v) edges at most."""
        return self.per_component(self.degrees(), self.degrees())

    def hitting_rows(self) -> Rows:
        return self.cliques.rows(reals(self.core.n), 1, 2)
