"""What `lp_search` and `lp_bound` share: a tree of branch and cut as a technique, and its helpers."""

from collections.abc import Callable

from fairsuite.engine.lp.node import NodeLp
from fairsuite.engine.lp.tree import Tree
from fairsuite.engine.padding import pad
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, idle, slowed
from fairsuite.model.arrays import Flags


def tree_steps(
    search: Search, name: str, copy: int, new_lp: Callable[[], NodeLp], slowness: Callable[[Tree], float]
) -> Steps:
    """The steps of a tree, or for a further copy those of a helper, once the tree has branched for a while.

    `slowness` says how many times the tree's work should count, given how its LP solver fares.
    """
    parameters = search.parameters

    def offer_rounded(chosen: Flags) -> int:
        return pad(search, chosen, name, parameters.padding_work).work

    if copy:
        while (leader := search.trees.get(name)) is None or leader.branching_work < parameters.helped_work:
            yield from idle(parameters)
        steps = Tree(search, new_lp(), name, offer_rounded).help(leader)
    else:
        leader = Tree(search, new_lp(), name, offer_rounded)
        steps = leader.steps()

    def doubt() -> float:
        return min(slowness(leader), 1 + leader.lp.work / parameters.trial_work)

    yield from slowed(slowed(steps, doubt, parameters), leader.hopelessness, parameters)
