"""The solver `fpt`: Theorem 1 for VC and Theorem 5 for FVS, under any rule by Theorems 6 and 7."""

from typing import Any

from fairsuite.formats.io.bulk import collector_paused
from fairsuite.fpt.budgets.enumeration import Budgets
from fairsuite.fpt.effort import (
    BRANCHING_CHOICES,
    BUDGET_CHOICES,
    DEFAULT_MEMORY_LIMIT,
    TABLE_CHOICES,
    Effort,
)
from fairsuite.fpt.fvs.by_budget import solve_fvs
from fairsuite.fpt.vc.by_budget import solve_vc
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run

_ALGORITHMS = {Problem.VC: solve_vc, Problem.FVS: solve_fvs}

PROBLEMS = tuple(_ALGORITHMS)
CHOICES = {**BRANCHING_CHOICES, "approximation_check": (True, False), **TABLE_CHOICES, **BUDGET_CHOICES}


@collector_paused()
def solve(
    instance: Instance, run: Run, *, memory_limit: float = DEFAULT_MEMORY_LIMIT, **switches: Any
) -> None:
    effort = Effort(run, memory_limit, **switches)
    budgets = Budgets.of(instance, effort.switches.skip_budgets)
    _ALGORITHMS[instance.problem](instance, budgets, effort)
