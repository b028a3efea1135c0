"""Odd Cycle Transversal: each vertex has a side, and an edge that stays joins the two sides."""

from fairsuite.model.graph import Graph
from fairsuite.oracles.sat.clauses import Formula


def encode(formula: Formula, graph: Graph) -> None:
    side = [formula.fresh() for _ in range(graph.n)]
    for u, v in graph.edges():
        formula.clauses += [[u + 1, v + 1, side[u], side[v]], [u + 1, v + 1, -side[u], -side[v]]]
