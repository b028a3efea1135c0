"""Branch and cut on our own simplex, with every bound in integers."""

from fairsuite.engine import parameters
from fairsuite.engine.core import Core
from fairsuite.engine.lp.node import SimplexLp
from fairsuite.engine.lp.tree import Tree
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps, slowed


def supports(core: Core) -> bool:
    return True


def suits(core: Core) -> bool:
    return core.n <= parameters.MOST_SIMPLEX_VERTICES and core.m <= parameters.MOST_SIMPLEX_EDGES


def steps(search: Search, copy: int) -> Steps:
    lp = SimplexLp(search, search.context.seed + 1000 * copy)
    tree = Tree(search, lp, "lp_search", copy)

    def prospects() -> float:
        """Where a pivot costs as much as a step of the first-order method, that one is far ahead."""
        solver = lp.solver
        if lp.relaxation.can_extend and lp.relaxation.columns == search.core.n:
            return (
                search.core.n / parameters.EASY_SIMPLEX_VERTICES
            )  # that one has other columns, and so another bound
        step = 2 * solver.rows.entries + 4 * (len(lp.lower) + solver.rows.count) + 1
        has_rival = (
            "lp_bound" in search.context.enabled and search.core.m >= parameters.LEAST_FIRST_ORDER_EDGES
        )
        return float(has_rival * parameters.PIVOT_PER_STEP * solver.work / (solver.iterations + 20) / step)

    return slowed(slowed(tree.steps(), prospects), tree.hopelessness)
