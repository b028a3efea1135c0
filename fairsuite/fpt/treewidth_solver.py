"""The solver `treewidth`: a dynamic program such as Theorem 3 or 4, under any rule by Theorem 8."""

from typing import Any

from fairsuite.decomposition import TreeDecomposition, decompose, validate
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.fpt.budgets.enumeration import Budgets
from fairsuite.fpt.budgets.reduction import by_size, try_budgets
from fairsuite.fpt.dp import one_table
from fairsuite.fpt.effort import BUDGET_CHOICES, DEFAULT_MEMORY_LIMIT, TABLE_CHOICES, Effort, timed_run
from fairsuite.fpt.refusal import check_takes
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run, Stopped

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
    budgets = Budgets.of(instance, effort.switches.skip_budgets)
    try_budgets(budgets, _tables(instance, decomposition, budgets, effort), effort)


def count_vectors(
    instance: Instance,
    *,
    decomposition: TreeDecomposition | None = None,
    rank_reduction: str = "needed",
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    time_limit: float | None = None,
) -> set[tuple[int, ...]]:
    """The counts of all fair solutions, smallest or not, in the order of `instance.graph.colors`.

    They are read from the root of the tables that `treewidth` fills. The time limit raises TimeoutError.

    >>> sorted(count_vectors(Instance.from_edges([(1, 2)], "vc", colors={1: "blue", 2: "red"})))
    [(0, 1), (1, 0), (1, 1)]
    """
    check_takes("count_vectors", instance, PROBLEMS)
    if rank_reduction not in (modes := TABLE_CHOICES["rank_reduction"]):
        raise InputError(f"rank_reduction must be one of {listing(modes)}, not {brief(rank_reduction)}")
    effort = Effort(timed_run(time_limit), memory_limit, deepening=False, rank_reduction=rank_reduction)
    budgets = Budgets.of(instance, skip=False)
    vectors = set()
    try:
        tables = _tables(instance, decomposition, budgets, effort)
        for budget in by_size(budgets, effort):
            effort.check()
            if tables.find(budget) is not None:
                vectors.add(budget[: len(budgets.counted)])
    except Stopped:
        raise TimeoutError(f"count_vectors was not done in {time_limit} s") from None
    return vectors


def _tables(
    instance: Instance, decomposition: TreeDecomposition | None, budgets: Budgets, effort: Effort
) -> one_table.TableSolver:
    if decomposition is None:
        decomposition = decompose(instance.graph, effort.check)
    else:
        validate(instance.graph, decomposition)
    return one_table.TableSolver(instance, decomposition, budgets, effort)
