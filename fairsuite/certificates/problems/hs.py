"""Hitting set, which is also what a fixed number is translated to."""

from dataclasses import replace

from fairsuite.certificates import separation
from fairsuite.certificates.vipr.box import model_step
from fairsuite.certificates.vipr.steps import ProofStep
from fairsuite.engine.core import Core
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    """The checker's clauses say it all."""


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    """The checker's clauses say it all."""


class Separator(separation.Separator):
    @staticmethod
    def core_of(instance: Instance) -> Core:
        """The vertices alone. The engine's own core has a node for each set, which is no variable here."""
        return Core.of(replace(instance, graph=replace(instance.graph, sets=None), problem=Problem.VC))

    def lasting(self) -> list[ProofStep]:
        return [model_step(self.model, "set", [d]) for d in range(len(self.model.graph.sets or ()))]
