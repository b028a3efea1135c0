"""Which technique runs when. Each declines a core whose measured width, size or density does not suit it.

One lane looks for witnesses and tries the combinatorial methods, with four times the effort in each round.
The other works on the LP and ends in branch and cut.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.lanes import run_lanes
from fairsuite.engine.native.arrays import Flags
from fairsuite.engine.native.functions import never_waiting, watching
from fairsuite.engine.presolve.pipeline import peeled, reduced
from fairsuite.engine.search.annealer import greedy_solution
from fairsuite.engine.toolkit import Toolkit
from fairsuite.model.instance import Instance

if TYPE_CHECKING:
    from fairsuite.engine.subproblems import Subproblems

# Up to this size, SCIP alone is quicker than waiting for the compiler.
_SMALL_EDGES = 2000
_INTERPRETED_GREEDY_EDGES = 200_000
_FIRST_NODES = 20
_ROUNDS_BEFORE_BRANCHING = 4
_MOST_SUBPROBLEM_EDGES = 500_000
_LONG_RUN_SECONDS = 5.0


def work(instance: Instance, board: Board, enabled: frozenset[str], technique: str) -> None:
    with watching(board):
        plan = _Plan(instance, board, enabled)
        if technique == "all":
            with never_waiting(plan.kit.core.m < _INTERPRETED_GREEDY_EDGES):
                plan.kit.greedy()
    if technique != "all":
        run_lanes(board, [lambda: plan.forced(technique)])
    elif board.run.threads == 1:
        run_lanes(board, [plan.alone])
    else:
        run_lanes(board, [plan.search_lane, plan.bound_lane], chore=lambda: _compile_the_rest(board))


class _Plan:
    def __init__(self, instance: Instance, board: Board, enabled: frozenset[str]) -> None:
        self.board, self.enabled = board, enabled
        self.peeled = peeled(instance, board.fairness, enabled)
        self.kit = Toolkit(reduced(self.peeled, enabled, board.check), board, enabled)
        self.is_small = self.kit.core.m <= _SMALL_EDGES
        self.salts = count()
        board.run.stats.update(core_vertices=self.kit.core.n, core_edges=self.kit.core.m)

    @cached_property
    def subproblems(self) -> "Subproblems":
        from fairsuite.engine.subproblems import Subproblems

        return Subproblems(self.peeled, self.kit.core, self.board, self.enabled)

    def search_lane(self) -> None:
        for power in count():
            self.search_round(4 ** min(power, 8))
            if not self.enabled & {"local_search", "neighborhoods"} and power >= 8:
                return

    def search_round(self, effort: int) -> None:
        kit = self.kit
        kit.tables(effort)
        kit.local_search(effort)
        kit.degree_bound()
        kit.clique_search(effort)
        if self.peeled.m > _MOST_SUBPROBLEM_EDGES:
            return
        if "subproblems" in self.enabled:
            self.subproblems.work_on_colors(effort)
            if self.subproblems.is_worthwhile():
                self.search_near(self.subproblems.work_on_whole(effort))
        self.search_near_best()
        kit.lp_search(effort)

    def search_near_best(self) -> None:
        """Near the witness, or without one, near where the annealer stands."""
        core, witness = self.kit.core, self.board.run.witness
        if witness is not None:
            self.search_near(np.isin(self.peeled.origin, witness).view(np.uint8))
        elif "local_search" in self.enabled:
            self.search_near(core.lift(self.kit.annealer.walk.taken[: core.n])[self.peeled.origin])

    def search_near(self, solution: Flags) -> None:
        if "neighborhoods" in self.enabled:
            from fairsuite.engine.tables.neighborhoods import search_neighborhood

            search_neighborhood(self.peeled, solution, self.board, self.enabled, next(self.salts))

    def bound_lane(self) -> None:
        from fairsuite.engine.linear.first_order import iterate

        if self.is_small and not iterate.load(compile_if_needed=False):
            self.branch_without_compiler(node_limit=100 * _FIRST_NODES)
        self.bound_and_branch()

    def branch_without_compiler(self, node_limit: int) -> None:
        with never_waiting():
            self.kit.branch_and_cut(node_limit, warm=False)

    def bound_and_branch(self) -> None:
        kit = self.kit
        least_gain = 0.01 if self.is_small else 0.001
        kit.lp_bound(least_gain)
        while kit.lp_prices():
            kit.lp_bound(least_gain)
        kit.branch_and_cut()

    def alone(self) -> None:
        """With one thread, the order must not depend on what has been compiled."""
        if self.is_small:
            self.branch_without_compiler(_FIRST_NODES)
        for power in range(_ROUNDS_BEFORE_BRANCHING):
            self.search_round(4**power)
            if power == 0:
                self.kit.lp_bound(0.01)
        self.bound_and_branch()
        self.search_lane()

    def forced(self, technique: str) -> None:
        """One technique. Those that might never settle the instance get a bounded effort."""
        kit = self.kit
        kit.enabled = self.enabled = self.enabled | {technique}
        steps: dict[str, list[Callable[[], object]]] = {
            "local_search": [lambda: kit.local_search(4)],
            "neighborhoods": [lambda: self.search_near(greedy_solution(self.peeled))],
            "tables": [lambda: kit.tables(2**30)],
            "clique_search": [lambda: kit.clique_search(2**50)],
            "degree_bound": [kit.degree_bound],
            "subproblems": [
                lambda: self.subproblems.work_on_colors(4),
                lambda: self.subproblems.work_on_whole(4),
            ],
            "lp_bound": [lambda: kit.lp_bound(0.01), kit.lp_prices],
            "lp_search": [lambda: kit.lp_search(8, always=True)],
            "branch_and_cut": [lambda: kit.branch_and_cut(warm=False)],
        }
        for step in steps[technique]:
            step()


def _compile_the_rest(board: Board) -> None:
    """A long run compiles what is still missing, which spares later runs the wait."""
    if not board.wait_until_closed(_LONG_RUN_SECONDS):
        from fairsuite.engine.precompile import hot_loops

        for loop in hot_loops():
            loop.load()
