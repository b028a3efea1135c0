"""A cover leaves out at most one vertex of a clique, and less than half of an odd cycle."""

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.formulation import BaseFormulation, RankRows
from fairsuite.engine.lp.rows import Rows
from fairsuite.model.arrays import Ints, Reals, ints, reals


class Formulation(BaseFormulation):
    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        super().__init__(core, context, seed, may_extend)
        self.cliques = Cliques(core, seed, context)
        self.cycles = Cycles(core, seed, context, only_odd=True, needs_half=True)
        self.ranks = RankRows(core, context, seed)

    @property
    def work(self) -> int:
        return int(self.cliques.work + self.cycles.work + self.ranks.work)

    def violated_rows(self, values: Reals) -> Rows:
        parameters = self.context.parameters
        enabled = self.context.enabled
        rows = self.cliques.rows(values, 1, self.core.n if "clique_rows" in enabled else 2)
        is_affordable = self.cycles.work <= self.cliques.work * parameters.cycles_per_cliques
        if (
            "cycle_rows" in enabled
            and is_affordable
            and rows.count * parameters.cliques_before_cycles < self.core.n
        ):
            rows.extend(
                self.cycles.rows(values, parameters.cycle_reach * self.core.n // (self.core.m + 1) * 2)
            )
        return rows.extend(self.ranks.rows(values)) if rows.count < self.core.n else rows

    def forced_by(self, column: int) -> Ints:
        start = self.core.start
        return self.core.near[start[column] : start[column + 1]] if column < self.core.n else ints(0)

    def counting_rows(self) -> Rows:
        """Taking v covers deg(v) edges at most."""
        return self.per_component(self.degrees(), self.degrees())

    def hitting_rows(self) -> Rows:
        return self.cliques.rows(reals(self.core.n), 1, 2)
