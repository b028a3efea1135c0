"""Theorem 6: Vertex Cover under any rule, from an algorithm for exact budgets."""

from collections.abc import Callable

from fairsuite.fpt.budgets.enumeration import Budget, Budgets
from fairsuite.fpt.budgets.reduction import try_budgets
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.vc.branching import find_cover
from fairsuite.fpt.vc.residual import ColoredGraph
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance

CoverAlgorithm = Callable[[ColoredGraph, Budget, Effort], list[int] | None]


def solve_vc(
    instance: Instance, budgets: Budgets, effort: Effort, algorithm: CoverAlgorithm = find_cover
) -> None:
    graph = instance.graph
    effort.count("search_nodes", 0)
    effort.check()
    colored = ColoredGraph.of(graph.neighbors, graph.loops, budgets.coloring, len(budgets.population))
    effort.check()
    try_budgets(budgets, lambda budget: algorithm(colored, budget, effort), effort, least_cover_size(graph))


def least_cover_size(graph: Graph) -> int:
    """A cover has every vertex with a loop, and an end of each edge of a matching among the others."""
    used = set(graph.loops)
    size = len(graph.loops)
    for u, v in graph.edges():
        if u not in used and v not in used:
            used.update((u, v))
            size += 1
    return size
