"""A dominating set's large LP has a row for each demand, and no cuts."""

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.row_action import RowAction
from fairsuite.engine.problems.ds.incidence import demand_rows


class LargeLp(RowAction):
    def __init__(self, core: Core, context: Context) -> None:
        super().__init__(core, context)
        self.extend(demand_rows(core, core.choosable))
