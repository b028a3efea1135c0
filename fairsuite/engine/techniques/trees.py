"""What `lp_search` and `lp_bound` share: a tree of branch and cut as a technique, and its helpers."""

from bisect import bisect_left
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
        steps = _recorded(leader, search.histories.setdefault(name, []))

    def doubt() -> float:
        by_solver = min(slowness(leader), 1 + leader.lp.work / parameters.trial_work)
        return max(by_solver, _lag(leader) ** parameters.lag_power)

    yield from slowed(slowed(steps, doubt, parameters), leader.hopelessness, parameters)


def _recorded(tree: Tree, history: list[tuple[float, int]]) -> Steps:
    """The tree's steps, while each rise of its own bound is noted with its work up to then."""
    for work in tree.steps():
        if not history or tree.own_bound > history[-1][0]:
            history.append((tree.own_bound, tree.lp.work))
        yield work


def _lag(tree: Tree) -> float:
    """How many times less work the other LP solver's tree needed for a clearly better bound than this has."""
    search = tree.search
    bound = tree.own_bound
    better = bound + search.parameters.clear_lead * (search.ceiling + 1 - bound)
    lag = 1.0
    for rival in [*search.histories.values()]:
        if (place := bisect_left(rival, (better, 0))) < len(rival):
            lag = max(lag, tree.lp.work / (rival[place][1] + search.parameters.lag_work))
    return lag
