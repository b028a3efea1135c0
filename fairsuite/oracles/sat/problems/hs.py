"""Hitting Set: a clause for each set."""

from fairsuite.model.graph import Graph
from fairsuite.oracles.sat.clauses import Formula


def encode(formula: Formula, graph: Graph) -> None:
    for members in graph.sets or ():
        formula.between([v + 1 for v in members], 1, len(members))
