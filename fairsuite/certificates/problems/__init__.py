"""What exports and provers know of each problem: one module of its name, with all of `ProblemModels`."""

from typing import Protocol

from fairsuite.certificates import separation
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem


class ProblemModels(Protocol):
    Separator: type[separation.Separator]

    def add_clauses(self, cnf: Cnf, graph: Graph) -> None:
        """Complete the checker's `clauses`, so that only solutions satisfy the formula."""

    def add_rows(self, program: LinearProgram, graph: Graph, binary: bool) -> None:
        """Complete a linear model of those clauses likewise. With `binary`, each new variable is 0 or 1."""


def models_for(problem: Problem) -> ProblemModels:
    models: ProblemModels | None = problem.module_in(__name__)
    if models is None:
        raise InputError(f"there are no exports or certificates for the problem {problem}")
    return models
