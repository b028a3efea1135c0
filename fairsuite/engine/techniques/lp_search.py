"""Branch and cut on our own simplex, with every bound in integers."""

from fairsuite.engine import parameters
from fairsuite.engine.core import Core
from fairsuite.engine.lp.node import SimplexLp
from fairsuite.engine.lp.tree import Tree
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps


def supports(core: Core) -> bool:
    return True


def suits(core: Core) -> bool:
    return core.n <= parameters.MOST_SIMPLEX_VERTICES and core.m <= parameters.MOST_SIMPLEX_EDGES


def steps(search: Search, copy: int) -> Steps:
    return Tree(search, SimplexLp(search, search.context.seed + 1000 * copy), "lp_search", copy).steps()
