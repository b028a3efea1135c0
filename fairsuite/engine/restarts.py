"""Restarts, as in Achterberg, "Constraint integer programming" (2007): fix vertices, and presolve again.

A vertex is fixed if its other value would lift the root LP's bound above the ceiling, or if its weight alone
would. Every better solution agrees with these fixings, so the smaller core's bounds hold for the whole one.
"""

from fairsuite.engine import vectors
from fairsuite.engine.presolve.reduction import Reduction, presolve
from fairsuite.engine.search import Search
from fairsuite.model.arrays import Flags, flags

NAME = "restarts"


class Restarter:
    """Watches a search, and gives it a `successor` once that would be much smaller."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.seen: object = None
        self.pause = search.parameters.first_restart_work
        self.least_fixed = search.parameters.least_fixed_share * search.core.n

    def look(self, spent: int) -> None:
        """Consider a restart, now that the techniques have spent so much more work."""
        search = self.search
        core = search.core
        parameters = search.parameters
        self.pause -= spent
        news = search.root, search.ceiling
        if self.pause > 0 or news == self.seen or search.is_settled:
            return
        self.seen = news
        taken, barred = fixings(search)
        fixed = taken.count(1) + barred.count(1)
        work = parameters.step_work + 20 * core.n + 200 * fixed
        if fixed > self.least_fixed:
            self.least_fixed = parameters.fixed_growth * fixed
            reduction = presolve(core, search.context, taken, barred)
            work += 400 * core.n + 20 * core.m
            if reduction is None:
                search.prove(search.ceiling + 1, NAME)
            elif reduction.core.n <= parameters.restart_share * core.n:
                search.context.count(NAME)
                search.successor = successor(search, reduction)
        self.pause = parameters.restart_pause * work


def fixings(search: Search) -> tuple[Flags, Flags]:
    """The vertices that every solution within the ceiling takes, and those that none does."""
    core = search.core
    most = search.highest_open(search.ceiling) - core.offset
    taken = flags(core.n)
    barred = vectors.heavier_than(core.weights, core.choosable, most)
    if (root := search.root) is not None and root.bound <= most:
        for column, low, _ in root.fixings(most):
            if column < core.n:
                (taken if low else barred)[column] = 1
    return taken, barred


def successor(search: Search, reduction: Reduction) -> Search:
    """The search on a reduced core that has every solution within the ceiling, and so may report bounds."""
    lift = reduction.lift
    inner = search.restricted(reduction.core, lambda chosen, *rest: search.offer(lift(chosen), *rest))

    def on_bound(bound: int, technique: str, color: int | None) -> None:
        # Past its own ceiling, which may be the lower one, the smaller core has nothing left at all.
        beyond = search.ceiling + 1
        search.prove(beyond if bound > inner.ceiling else min(bound, beyond), technique, color)

    if not search.core.is_plain:
        inner.sizes.raise_to_those_of(search.sizes)
    inner.prove(0, NAME)
    inner.on_bound = on_bound
    on_bound(inner.floor, NAME, None)
    inner.prices = search.prices
    if search.guide is not None:
        inner.guide = vectors.selected(search.guide, reduction.origin)
    return inner
