"""Theorems 6 to 8 for a dynamic program: its root answers every exact budget below a ceiling at once."""

from typing import Any

from fairsuite.decomposition.heuristic import MAX_WIDTH
from fairsuite.decomposition.nice import make_nice
from fairsuite.decomposition.tree import TreeDecomposition
from fairsuite.fpt.budgets.enumeration import Budget, Budgets
from fairsuite.fpt.dp.count_sets import CountSpace
from fairsuite.fpt.dp.sweep import Recurrence, Sweep
from fairsuite.fpt.effort import Effort
from fairsuite.model.errors import TooLargeError
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

_RECURRENCES = "fairsuite.fpt.dp.problems"
PROBLEMS = Problem.present_in(_RECURRENCES)


def check_width(width: int) -> None:
    if width > MAX_WIDTH:
        raise TooLargeError(
            f"the tree decomposition has width {width}, and tables for a width above {MAX_WIDTH} fit no "
            "memory limit; use the solver auto"
        )


class TableSolver:
    """An exact-budget solver, to be asked in order of size until it says yes.

    With deepening, a table serves sizes up to twice the one that was asked, so a small solution never pays
    for the counts of large ones.
    """

    def __init__(
        self, instance: Instance, decomposition: TreeDecomposition, budgets: Budgets, effort: Effort
    ) -> None:
        effort.run.stats["width"] = decomposition.width
        check_width(decomposition.width)
        self._instance = instance
        self._budgets = budgets
        self._effort = effort
        self._nice = make_nice(instance.graph, decomposition, effort.check)
        effort.run.stats["nice_nodes"] = len(self._nice.nodes)
        self._largest_size = -1
        self._filled: tuple[CountSpace, Sweep[Any], bytes] | None = None

    def __call__(self, budget: Budget) -> list[int] | None:
        index = self.find(budget)
        assert self._filled is not None
        return None if index is None else self._filled[1].witness(index)

    def find(self, budget: Budget) -> int | None:
        """The budget's index if a solution has these counts. Unlike a call, this may go on after a yes."""
        size = self._budgets.size(budget)
        if self._filled is None or size > self._largest_size:
            self._filled = None  # frees the old tables before the new ones are made
            self._filled = self._fill(size)
        space, _, root = self._filled
        byte, bit = divmod(index := space.index(budget), 8)
        return index if byte < len(root) and root[byte] >> bit & 1 else None

    def _fill(self, size: int) -> tuple[CountSpace, Sweep[Any], bytes]:
        budgets = self._budgets
        effort = self._effort
        instance = self._instance
        deepen = effort.switches.deepening and 3 * size < budgets.quota.max_size
        self._largest_size = 2 * size if deepen else budgets.quota.max_size
        space = CountSpace(budgets.ceiling(self._largest_size), effort)
        recurrence: type[Recurrence[Any]] = instance.problem.module_in(_RECURRENCES).RECURRENCE
        forced = set(instance.graph.loops if instance.problem.loop_forces else ())
        sweep = Sweep(recurrence(self._nice, budgets.coloring, forced, space, effort))
        # A bit of an integer takes linear time to read, and a bit of bytes constant time.
        return space, sweep, sweep.counts.to_bytes(sweep.counts.bit_length() // 8 + 1, "little")
