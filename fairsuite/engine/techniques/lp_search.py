"""Branch and cut on our own simplex, with every bound in integers."""

from fairsuite.engine.core import Core
from fairsuite.engine.lp.node import SimplexLp
from fairsuite.engine.lp.tree import Tree
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.engine.techniques.trees import tree_steps


def supports(core: Core, parameters: Parameters) -> bool:
    return True


def suits(core: Core, parameters: Parameters) -> bool:
    return core.n <= parameters.most_simplex_vertices and core.m <= parameters.most_simplex_edges


def steps(search: Search, copy: int) -> Steps:
    seed = search.context.seed + 1000 * copy
    return tree_steps(search, "lp_search", copy, lambda: SimplexLp(search, seed), _slowness)


def _slowness(tree: Tree) -> float:
    """How far the first-order method is ahead: far, where a pivot costs as much as one of its steps."""
    parameters = tree.search.parameters
    core = tree.core
    lp = tree.lp
    solver = lp.solver
    if lp.formulation.can_extend and lp.formulation.columns == core.n:
        # The first-order method has other columns here, and so another bound.
        return core.n / parameters.easy_simplex_vertices
    step = 2 * solver.rows.entries + 4 * (len(lp.lower) + solver.rows.count) + 1
    has_rival = "lp_bound" in lp.context.enabled and core.m >= parameters.least_first_order_edges
    pivot = solver.work / (solver.iterations + 20)
    return float(has_rival * parameters.pivot_per_step * pivot / step)
