"""Hitting set, which is also what a fixed number is translated to."""

from collections.abc import Mapping
from dataclasses import replace

from fairsuite.certificates import separation
from fairsuite.certificates.derivation.box import model_step
from fairsuite.certificates.derivation.cliques import CliqueRows
from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.checking.problems.hs import graph_of_pairs
from fairsuite.checking.rows import ModelRows
from fairsuite.engine.core import Core
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.engine.problems.ds.cliques import TieCliques
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.arrays import Reals
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    """The checker's clauses say it all."""


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    """The checker's clauses say it all."""


class Separator(separation.Separator):
    """The sets of two are the edges of a graph, whose cliques give rows. So do the ties of a fixed number."""

    def __init__(self, model: ModelRows, is_rough: bool = False) -> None:
        super().__init__(model, is_rough)
        sets = model.graph.sets or ()
        self._sets = sets
        self._cliques = CliqueRows(model.graph)
        self._people = model.graph.n - len(sets)
        self._tie_finder = None
        # In a translation, the greatest member of set d is the vertex that stands for missing it.
        is_translation = model.instance.weights == (0,) * self._people + (1,) * len(sets) and all(
            [v for v in members if v >= self._people] == [self._people + d] for d, members in enumerate(sets)
        )
        self.pickable = self._people if is_translation else model.graph.n
        if is_translation and sum(len(members) == 3 for members in sets) >= 3:
            core = Core.of(replace(model.instance, required=(), forbidden=()))
            self._tie_finder = None if core.coverage is None else TieCliques(core, DEFAULTS, 0)

    @staticmethod
    def core_of(instance: Instance) -> Core:
        """The engine's own core has a node for each set, which is no variable here."""
        return Core.of(replace(instance, graph=graph_of_pairs(instance.graph), problem=Problem.VC))

    def lasting(self) -> list[ProofStep]:
        return [model_step(self.model, "set", [d]) for d in range(len(self._sets))]

    def violated(self, values: Reals) -> list[separation.Separated]:
        if self._tie_finder is not None:
            return [separation.Separated(self._tie_finder.violated_rows(values), self._ties)]
        return [separation.Separated(self.clique_finder.rows(values, 1, smallest=3), self._clique)]

    def _ties(self, terms: Mapping[int, int]) -> ProofStep:
        sets = sorted(v - self._people for v in terms if v >= self._people)
        return model_step(self.model, "ties", [terms[min(terms)], *sets])

    def _clique(self, terms: Mapping[int, int]) -> ProofStep:
        return self._cliques.step(sorted(terms))
