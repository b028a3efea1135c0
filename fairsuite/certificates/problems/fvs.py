"""Feedback vertex set.

A graph is a forest exactly if its edges can point so that each vertex has at most one parent, on a lower
level. The models say this of what remains of the 2-core, and so need no list of cycles.
"""

from array import array
from collections.abc import Iterable
from functools import cache

import numpy as np

from fairsuite.certificates import separation
from fairsuite.certificates.derivation.box import model_step
from fairsuite.certificates.derivation.steps import ProofStep, Sum
from fairsuite.certificates.graphs import two_core
from fairsuite.checking.encoding import add_up
from fairsuite.checking.problems.fvs import arc_variable
from fairsuite.checking.rows import ModelRows
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.arrays import Reals
from fairsuite.model.graph import Graph

# With more edges a vertex than this, cliques say more than arcs do.
_SPARSE = 3
# With more edges than this, arcs make the simplex too slow.
_MOST_ARC_EDGES = 12_000


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    core = two_core(graph, range(graph.n))
    level = {v: cnf.new_variables((len(core) - 1).bit_length()) for v in core}
    arc = {(v, u): cnf.new_variables(1)[0] for v in core for u in sorted(core[v])}
    for v, near in core.items():
        cnf.add(-add_up(cnf, [[v + 1], *([arc[v, u]] for u in sorted(near))], 2)[1])
    for (v, u), points in arc.items():
        if v < u:
            cnf.add(v + 1, u + 1, points, arc[u, v])
        # `greater` says that the bits from here on make a greater number at v than at u.
        greater = points
        for high, low in zip(level[v], level[u], strict=True):
            (rest,) = cnf.new_variables(1)
            cnf.add(-greater, high, -low)
            cnf.add(-greater, high, rest)
            cnf.add(-greater, -low, rest)
            greater = rest
        cnf.add(-greater)


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    core = two_core(graph, range(graph.n))
    bits = (len(core) - 1).bit_length()
    levels = 2**bits if binary else len(core)
    level = {
        v: {program.new_variable(): 2**i for i in range(bits)}
        if binary
        else {program.new_variable(levels - 1): 1}
        for v in core
    }
    arc = {(v, u): program.new_variable() for v in core for u in sorted(core[v])}
    for v, near in core.items():
        program.require(dict.fromkeys([v, *(arc[v, u] for u in sorted(near))], -1), -1)
    for (v, u), points in arc.items():
        if v < u:
            program.require(dict.fromkeys([v, u, points, arc[u, v]], 1), 1)
        program.require(level[v] | {j: -a for j, a in level[u].items()} | {points: -levels}, 1 - levels)


class Separator(separation.CycleSeparator):
    """The engine has a column for each arc, right after the vertices. `_variables` are those of the proof."""

    only_odd = False

    def __init__(self, model: ModelRows, is_rough: bool = False) -> None:
        super().__init__(model, is_rough)
        graph = model.graph
        self._proved: dict[tuple[int, ...], ProofStep] = {}
        self._at_least_zero = cache(lambda j: model_step(model, "lower", [j]))
        self._two_core = two_core(graph, range(graph.n))
        if is_rough or graph.m <= min(_MOST_ARC_EDGES, _SPARSE * graph.n):
            arcs = [arc_variable(graph, v, u) for v, near in enumerate(graph.neighbors) for u in near]
            self.auxiliaries = len(arcs)
            self._variables = np.array([*range(graph.n), *arcs], dtype=np.intc)

    def lasting(self) -> list[ProofStep]:
        core = self._two_core
        ends = [end for v, near in core.items() for u in sorted(near) if v < u for end in (v, u)]
        parents = (
            model_step(self.model, "parent", [v]) for v in range(self.core.n if self.auxiliaries else 0)
        )
        return [*parents, *([model_step(self.model, "degree", ends)] if ends else [])]

    def violated(self, values: Reals) -> list[separation.Separated]:
        found = super().violated(values)
        if not self.auxiliaries:
            return found
        reordered = array("d", np.asarray(values)[self._variables].tobytes())
        for smallest, largest in ((2, 2), (3, self.core.n)):
            rows = self.clique_finder.rows(reordered, 1, largest, True, smallest)
            columns = np.asarray(rows.columns)[: rows.entries]
            columns[:] = self._variables[columns]
            found.append(separation.Separated(rows, self._oriented))
        return found

    def _oriented(self, variables: Iterable[int]) -> ProofStep:
        return self._clique_with_arcs(tuple(sorted(v for v in variables if v < self.core.n)))

    def _clique_with_arcs(self, clique: tuple[int, ...]) -> ProofStep:
        """A clique's vertices and arcs sum to its size less 1. Each further vertex takes one rounding."""
        if clique not in self._proved:
            rest = clique[:-1]
            model = self.model
            if len(clique) == 2:
                step = model_step(
                    model, "orient", [(arc_variable(model.graph, *clique) - model.first_auxiliary) // 2]
                )
            else:
                total = Sum({self._clique_with_arcs((v, clique[-1])): 1 for v in rest})
                total.add(self._clique_with_arcs(rest), len(rest) - 1)
                for j, a in total.terms.items():
                    if a < len(rest):
                        total.add(self._at_least_zero(j), len(rest) - a)
                step = total.step(len(rest))
            self._proved[clique] = step
        return self._proved[clique]
