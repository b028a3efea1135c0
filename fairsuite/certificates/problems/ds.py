"""Dominating set."""

from fairsuite.certificates import separation
from fairsuite.certificates.derivation.box import model_step
from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.checking.rows import ModelRows
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.graph import Graph


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    """The checker's clauses say it all."""


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    """The checker's clauses say it all."""


class Separator(separation.Separator):
    def __init__(self, model: ModelRows, is_rough: bool = False) -> None:
        super().__init__(model, is_rough)
        self.pickable = model.graph.n

    def lasting(self) -> list[ProofStep]:
        return [model_step(self.model, "neighborhood", [v]) for v in range(self.model.graph.n)]
