"""Dominating Set: a clause for each vertex and its neighbors."""

from fairsuite.model.graph import Graph
from fairsuite.oracles.sat.clauses import Formula


def encode(formula: Formula, graph: Graph) -> None:
    formula.clauses += [[u + 1 for u in (v, *others)] for v, others in enumerate(graph.neighbors)]
