"""Theorem 5: Feedback Vertex Set in time 2^O(k), by Theorem 4 on a decomposition from the 2-approximation."""

from collections.abc import Collection

from fairsuite.decomposition.tree import Check, TreeDecomposition, never_stop
from fairsuite.fpt.budgets.enumeration import Budgets
from fairsuite.fpt.budgets.reduction import try_budgets
from fairsuite.fpt.dp.one_table import TableSolver, check_width
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.fvs.approximation import approximate
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance

_BYTES_PER_PLACE = 100  # for a vertex in a bag, while the decomposition is made nice


def solve_fvs(instance: Instance, budgets: Budgets, effort: Effort) -> None:
    """Steps 1 and 2 do not depend on the budget, so all budgets share them."""
    graph = instance.graph
    feedback = approximate(graph, effort.check)
    effort.run.stats["approximation"] = len(feedback)
    least_size = (
        least_feedback_size(len(feedback), len(graph.loops)) if effort.switches.approximation_check else 0
    )
    if least_size > budgets.quota.max_size:
        effort.run.prove_infeasible()
        return
    effort.run.prove(least_size)
    check_width(len(feedback) + 1)
    effort.require(_BYTES_PER_PLACE * graph.n * len(feedback), f"every bag holds {len(feedback):,} vertices")
    decomposition = decompose_around(graph, feedback, effort.check)
    try_budgets(budgets, TableSolver(instance, decomposition, budgets, effort), effort, least_size)


def least_feedback_size(approximation: int, loops: int) -> int:
    """Step 1: a solution has the loops, and at least half as many other vertices as the approximation."""
    return loops + (approximation - loops + 1) // 2


def decompose_around(graph: Graph, feedback: Collection[int], check: Check = never_stop) -> TreeDecomposition:
    """Step 2: a bag for each vertex of the forest and its parent, with all of `feedback` in every bag."""
    bags = [tuple(feedback)]
    edges = []
    home = dict.fromkeys(feedback, 0)
    for root in range(graph.n):
        waiting: list[tuple[int, ...]] = [] if root in home else [(root,)]
        for v, *parent in waiting:
            check()
            home[v] = len(bags)
            edges.append((home[parent[0]] if parent else 0, len(bags)))
            bags.append((v, *parent, *feedback))
            waiting += [(u, v) for u in graph.neighbors[v] if u not in home]
    return TreeDecomposition(bags, edges)
