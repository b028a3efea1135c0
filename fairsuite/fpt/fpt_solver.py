"""The solver `fpt`: Theorem 1 for VC and Theorem 5 for FVS, under any rule by Theorems 6 and 7."""

from typing import Any

from fairsuite.formats.io.bulk import collector_paused
from fairsuite.fpt.branching import find_cover
from fairsuite.fpt.budgets import Budgets
from fairsuite.fpt.effort import (
    BRANCHING_CHOICES,
    BUDGET_CHOICES,
    DEFAULT_MEMORY_LIMIT,
    TABLE_CHOICES,
    Effort,
)
from fairsuite.fpt.fvs_by_budget import solve_fvs
from fairsuite.fpt.vc_by_budget import solve_vc
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run

CHOICES = {**BRANCHING_CHOICES, "approximation_check": (True, False), **TABLE_CHOICES, **BUDGET_CHOICES}


@collector_paused()
def solve(
    instance: Instance, run: Run, *, memory_limit: float = DEFAULT_MEMORY_LIMIT, **switches: Any
) -> None:
    effort = Effort(run, memory_limit, **switches)
    budgets = Budgets.of(instance, effort.switches.skip_budgets)
    if instance.problem == Problem.VC:
        solve_vc(instance.graph, budgets, find_cover, effort)
    else:
        solve_fvs(instance, budgets, effort)
