"""Theorem 1: exact-budget Vertex Cover by branching on vertices of degree at least 3.

With k = Σk_i, the search tree has at most T(k) = T(k − 1) + T(k − 3) ≤ 1.4656^k leaves, and fewer than
4·T(k) nodes. A branch that would overspend a budget is not entered.
"""

from fairsuite.fpt.budgets.enumeration import Budget
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.vc.paths_and_cycles import cover_paths_and_cycles
from fairsuite.fpt.vc.residual import ColoredGraph, Residual, blocked_edge, overspent_color, short_color


def find_cover(graph: ColoredGraph, budget: Budget, effort: Effort) -> list[int] | None:
    """A vertex cover with exactly these counts, or None."""
    residual = Residual(graph, budget)
    # Each open branch: how many vertices were taken at its parent, and the vertices that it takes.
    branches = [(0, list(graph.loops))]
    while branches:
        effort.check()
        taken, vertices = branches.pop()
        residual.restore(taken)
        residual.take(vertices)
        effort.count("search_nodes")
        if simplify(residual, effort):
            degree = max(residual.degree, default=0)
            if degree >= 3:
                if children := branch(residual, residual.degree.index(degree)):
                    branches += [(len(residual.taken), child) for child in reversed(children)]
                    continue
            elif (rest := cover_paths_and_cycles(residual, effort)) is not None:
                effort.count("search_leaves")
                return residual.taken + rest
        effort.count("search_leaves")
    return None


def simplify(residual: Residual, effort: Effort) -> bool:
    """Apply the checks and the reduction rule for as long as the rule applies. False if a check says no."""
    switches = effort.switches
    while overspent_color(residual) is None:
        if switches.supply_check and short_color(residual) is not None:
            return False
        if switches.blocked_edge_check and blocked_edge(residual, range(len(residual.budget))):
            return False
        color = tight_color(residual) if switches.reduction_rule else None
        if color is None:
            return True
        effort.check()
        effort.count("reductions")
        residual.take(residual.present(residual.graph.members[color]))
    return False


def tight_color(residual: Residual) -> int | None:
    """The reduction rule, c_i(V) = k_i: only all vertices of this color can spend its budget.

    The paper allows k_i = 0 here, where the rule takes nothing and so applies for ever.
    """
    return next((c for c, k in enumerate(residual.budget) if residual.supply[c] == k > 0), None)


def branch(residual: Residual, v: int) -> list[list[int]]:
    """The branching rule: a cover holds v, or else all its neighbors. Gives what the budget allows."""
    options = [v], residual.present(residual.graph.neighbors[v])
    return [vertices for vertices in options if _is_affordable(residual, vertices)]


def _is_affordable(residual: Residual, vertices: list[int]) -> bool:
    left = residual.budget.copy()
    for v in vertices:
        for c in residual.graph.coloring[v]:
            left[c] -= 1
    return min(left) >= 0
