"""The solver `treewidth`: Theorem 3 for VC and Theorem 4 for FVS, under any rule by Theorems 6 to 8."""

from typing import Any

from fairsuite.decomposition import TreeDecomposition, decompose, validate
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.fpt.budgets.enumeration import Budgets
from fairsuite.fpt.budgets.reduction import try_budgets
from fairsuite.fpt.dp import one_table
from fairsuite.fpt.effort import BUDGET_CHOICES, DEFAULT_MEMORY_LIMIT, TABLE_CHOICES, Effort
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

PROBLEMS = one_table.PROBLEMS
CHOICES = {**TABLE_CHOICES, **BUDGET_CHOICES}


@collector_paused()
def solve(
    instance: Instance,
    run: Run,
    *,
    decomposition: TreeDecomposition | None = None,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    **switches: Any,
) -> None:
    effort = Effort(run, memory_limit, **switches)
    if decomposition is None:
        decomposition = decompose(instance.graph, run.check)
    else:
        validate(instance.graph, decomposition)
    budgets = Budgets.of(instance, effort.switches.skip_budgets)
    try_budgets(budgets, one_table.TableSolver(instance, decomposition, budgets, effort), effort)
