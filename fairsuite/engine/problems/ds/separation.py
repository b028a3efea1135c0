"""A dominating set has a vertex of each closed neighborhood. All else comes from the general cuts."""

from fairsuite.engine.lp.formulation import BaseFormulation
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.primitives import SATISFIED
from fairsuite.engine.problems.ds.incidence import demand_rows
from fairsuite.model.arrays import Ints


class Formulation(BaseFormulation):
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
