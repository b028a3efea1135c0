"""Vertex Cover: a clause for each edge."""

from fairsuite.model.graph import Graph
from fairsuite.oracles.sat.clauses import Formula


def encode(formula: Formula, graph: Graph) -> None:
    formula.clauses += [[u + 1, v + 1] for u, v in graph.edges()]
