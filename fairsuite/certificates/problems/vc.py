"""Vertex cover."""

from collections.abc import Sequence

from fairsuite.certificates import separation
from fairsuite.certificates.vipr.box import model_step
from fairsuite.certificates.vipr.steps import ProofStep, Sum
from fairsuite.checking.rows import ModelRows
from fairsuite.engine import parameters
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.arrays import Reals, flags
from fairsuite.model.graph import Graph


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    """The checker's clauses say it all."""


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    """The checker's clauses say it all."""


class Separator(separation.Separator):
    def __init__(self, model: ModelRows) -> None:
        super().__init__(model)
        self.cycle_finder = Cycles(self.core, 0, flags(1), only_odd=True, needs_half=True)

    def violated(self, values: Reals) -> list[separation.Separated]:
        cliques = self.cliques(values, 1)
        if cliques.rows.count * parameters.CLIQUES_BEFORE_CYCLES >= self.core.n:
            return [cliques]
        return [
            cliques,
            separation.Separated(self.cycle_finder.rows(values, parameters.CYCLE_REACH), self._half_of),
        ]

    def _half_of(self, cycle: Sequence[int]) -> ProofStep:
        edges = (model_step(self.model, "edge", sorted((cycle[i - 1], v))) for i, v in enumerate(cycle))
        return Sum(dict.fromkeys(edges, 1)).step(2)
