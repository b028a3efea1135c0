"""A cover's large LP has the rows of cliques, edges among them."""

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.clique_rounds import CliqueRounds
from fairsuite.engine.lp.row_action import RowAction


class LargeLp(RowAction):
    def __init__(self, core: Core, context: Context) -> None:
        super().__init__(core, context)
        self.cliques = CliqueRounds(core, context, spared=1)

    def add_rows(self) -> int:
        self.extend(self.cliques.rows(self.values, self.work))
        return self.cliques.work
