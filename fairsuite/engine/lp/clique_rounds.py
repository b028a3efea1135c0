"""When a large LP looks for clique rows. A round passes over the whole core, and takes many steps' time."""

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.rows import Rows
from fairsuite.model.arrays import Reals


class CliqueRounds:
    """A solution leaves out at most `spared` vertices of a clique. `work` is that of the last call."""

    def __init__(self, core: Core, context: Context, spared: int) -> None:
        self.work = 0
        self._cliques = Cliques(core, context.seed, context)
        self._parameters = context.parameters
        self._spared = spared
        self._largest = core.n if "clique_rows" in context.enabled else 2
        # A cover has no other rows. Else the first steps take the hubs, around which the search is slow.
        self._due = 0.0 if spared == 1 else context.parameters.clique_delay_per_edge * core.m

    def rows(self, values: Reals, lp_work: int) -> Rows:
        """Violated rows, if a round is due after so much work of the LP."""
        self.work = 0
        if lp_work < self._due:
            return Rows()
        before = self._cliques.work
        found = self._cliques.rows(values, self._spared, self._largest)
        self.work = self._cliques.work - before
        is_rich = found.count >= self._parameters.rich_clique_share * len(values)
        self._due = lp_work + self.work * self._parameters.clique_pauses[is_rich]
        return found
