"""Theorem 6: Vertex Cover under any rule, from an algorithm for exact budgets."""

from collections.abc import Callable

from fairsuite.fpt.budgets import Budget, Budgets
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.reduction import try_budgets
from fairsuite.fpt.residual import ColoredGraph
from fairsuite.model.graph import Graph

CoverAlgorithm = Callable[[ColoredGraph, Budget, Effort], list[int] | None]


def solve_vc(graph: Graph, budgets: Budgets, algorithm: CoverAlgorithm, effort: Effort) -> None:
    effort.count("search_nodes", 0)
    effort.check()
    colored = ColoredGraph.of(graph.neighbors, graph.loops, budgets.coloring, len(budgets.population))
    effort.check()
    try_budgets(budgets, lambda budget: algorithm(colored, budget, effort), effort, least_cover_size(graph))


def least_cover_size(graph: Graph) -> int:
    """A cover has every vertex with a loop, and an end of each edge of a matching among the others."""
    used, size = set(graph.loops), len(graph.loops)
    for u, v in graph.edges():
        if u not in used and v not in used:
            used.update((u, v))
            size += 1
    return size
