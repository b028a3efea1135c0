"""Vertex cover."""

from collections.abc import Iterable, Iterator

from fairsuite.certificates import separation
from fairsuite.certificates.derivation.box import model_step
from fairsuite.certificates.derivation.steps import ProofStep, Sum
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.rows import ModelRows
from fairsuite.engine.context import Context
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.arrays import Reals
from fairsuite.model.graph import Graph


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    """The checker's clauses say it all."""


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    """The checker's clauses say it all."""


class Separator(separation.Separator):
    def __init__(self, model: ModelRows, is_rough: bool = False) -> None:
        super().__init__(model, is_rough)
        self.cycle_finder = Cycles(self.core, 0, Context(), only_odd=True, needs_half=True)

    def violated(self, values: Reals) -> list[separation.Separated]:
        cliques = self.cliques(values, 1)
        is_affordable = self.cycle_finder.work <= self.clique_finder.work * DEFAULTS.cycles_per_cliques
        if not is_affordable or cliques.rows.count * DEFAULTS.cliques_before_cycles >= self.core.n:
            return [cliques]
        reach = DEFAULTS.cycle_reach * self.core.n // (self.core.m + 1) * 2
        return [cliques, separation.Separated(self.cycle_finder.rows(values, reach), self._half_of)]

    def reductions(self) -> Iterator[ProofStep]:
        """Domination: v is taken if it can replace a neighbor u, since one of the two is."""
        model = self.model
        graph = self.model.graph
        taken = {v: model_step(model, "lower", [v]) for v in model.instance.required}
        near = [set(others) - taken.keys() for others in graph.neighbors]
        waiting = [*range(graph.n)]
        for u in waiting:
            for v in sorted(near[u]) if u not in taken else ():
                if near[u] - {v} <= near[v] and (exchange := self._exchange(u, v, near[u])):
                    total = Sum({exchange: 1, model_step(model, "edge", sorted((u, v))): 1})
                    for w in exchange.terms.keys() - {u, v}:
                        total.add(taken[w], 1)
                    taken[v] = total.step(2)
                    yield taken[v]
                    for w in near[v]:
                        near[w].remove(v)
                    waiting += near[v]

    def _exchange(self, u: int, v: int, left: set[int]) -> ProofStep | None:
        try:
            return model_step(
                self.model, "exchange", [u, v, *sorted({*self.model.graph.neighbors[u]} - left)]
            )
        except RejectedError:
            return None  # the colors, the costs or a pin forbid it

    def _half_of(self, vertices: Iterable[int]) -> ProofStep:
        cycle = [*vertices]
        edges = (model_step(self.model, "edge", sorted((cycle[i - 1], v))) for i, v in enumerate(cycle))
        return Sum(dict.fromkeys(edges, 1)).step(2)
