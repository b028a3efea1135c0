"""Odd cycle transversal. The models give each vertex of the 2-core a side, and no edge remains within one."""

from fairsuite.certificates import separation
from fairsuite.certificates.graphs import two_core
from fairsuite.formats.models.cnf import Cnf
from fairsuite.formats.models.linear import LinearProgram
from fairsuite.model.graph import Graph


def add_clauses(cnf: Cnf, graph: Graph) -> None:
    core = two_core(graph, range(graph.n))
    side = dict(zip(core, cnf.new_variables(len(core)), strict=True))
    for u, v in graph.edges():
        if u in core and v in core:
            cnf.add(u + 1, v + 1, side[u], side[v])
            cnf.add(u + 1, v + 1, -side[u], -side[v])


def add_rows(program: LinearProgram, graph: Graph, binary: bool) -> None:
    side = {v: program.new_variable() for v in two_core(graph, range(graph.n))}
    for u, v in graph.edges():
        if u in side and v in side:
            program.require({u: 1, v: 1, side[u]: 1, side[v]: 1}, 1)
            program.require({u: 1, v: 1, side[u]: -1, side[v]: -1}, -1)


class Separator(separation.CycleSeparator):
    only_odd = True
