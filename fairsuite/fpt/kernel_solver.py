"""The solver `kernel`: Theorem 2, then Theorem 1 on the kernel, under any rule by Theorem 6."""

from typing import Any

from fairsuite.formats.io.bulk import collector_paused
from fairsuite.fpt.budgets.enumeration import Budget, Budgets
from fairsuite.fpt.effort import (
    BRANCHING_CHOICES,
    BUDGET_CHOICES,
    DEFAULT_MEMORY_LIMIT,
    KERNEL_CHOICES,
    Effort,
)
from fairsuite.fpt.vc.branching import find_cover
from fairsuite.fpt.vc.by_budget import solve_vc
from fairsuite.fpt.vc.kernel_rules import apply_rules
from fairsuite.fpt.vc.residual import ColoredGraph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run

CHOICES = {**KERNEL_CHOICES, **BRANCHING_CHOICES, **BUDGET_CHOICES}

PROBLEMS = (Problem.VC,)


@collector_paused()
def solve(
    instance: Instance, run: Run, *, memory_limit: float = DEFAULT_MEMORY_LIMIT, **switches: Any
) -> None:
    effort = Effort(run, memory_limit, **switches)
    solve_vc(instance, Budgets.of(instance, effort.switches.skip_budgets), effort, cover_by_kernel)


def cover_by_kernel(graph: ColoredGraph, budget: Budget, effort: Effort) -> list[int] | None:
    reduced = apply_rules(graph, budget, budget, effort)
    effort.count("rules_fired", len(reduced.firings))
    kernel = graph.induced(reduced.kept or [], effort.check)
    effort.record_peak("kernel_vertices", len(kernel.neighbors))
    effort.record_peak("kernel_edges", sum(map(len, kernel.neighbors)) // 2)
    if reduced.kept is None or (cover := find_cover(kernel, reduced.budget, effort)) is None:
        return None
    return reduced.taken + [reduced.kept[v] for v in cover]
