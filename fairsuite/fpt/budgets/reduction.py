"""Theorems 6 to 8, second half: any rule, for any vertex-subset problem, from a solver for exact budgets."""

import time
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any

from fairsuite.fpt.budgets.enumeration import Budget, Budgets, Extra
from fairsuite.fpt.effort import Effort, timed_run
from fairsuite.model.errors import InputError, SolverError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count
from fairsuite.model.result import Result, Status
from fairsuite.model.rules import Rule
from fairsuite.model.run import Run, Stopped

# A solution with exactly these counts, or None if there is none.
ExactSolver = Callable[[Budget], Collection[int] | None]
NamedExactSolver = Callable[[dict[Any, tuple[str, ...]], dict[str, int]], Iterable[Hashable] | None]


def try_budgets(budgets: Budgets, exact: ExactSolver, effort: Effort, least_size: int = 0) -> None:
    """Ask `exact` about each budget, smallest size first. No solution is smaller than `least_size`."""
    effort.count("budgets", 0)
    for budget in by_size(budgets, effort, least_size if effort.switches.skip_budgets else 0):
        effort.check()
        effort.count("budgets")
        if (solution := exact(budget)) is not None:
            effort.run.offer(solution)
            return
    effort.run.prove_infeasible()


def by_size(budgets: Budgets, effort: Effort, least_size: int = 0) -> Iterator[Budget]:
    """Every budget of the rule. Each size that is reached is reported as a lower bound."""
    if budgets.extra is Extra.NONE:
        # A lone budget is the exact problem itself, which the theorem's own algorithm is to answer.
        yield from budgets.of_any_size(0 if budgets.quota.low == budgets.quota.high else least_size)
        return
    for size in range(least_size, budgets.quota.max_size + 1):
        effort.run.prove(size)
        effort.check()
        yield from budgets.of_size(size)


def solve_by_exact_budgets(
    colors: Mapping[Any, Any],
    rule: Rule,
    exact_solver: NamedExactSolver,
    *,
    least_size: int = 0,
    time_limit: float | None = None,
) -> Result:
    """Solve a vertex-subset problem of your own under any rule, given a solver for exact budgets.

    `colors` maps every vertex to its color or colors. `exact_solver(coloring, budget)` must return a solution
    with exactly `budget[c]` vertices of each color c of `coloring`, or None if there is none. It must use the
    coloring that it is handed, which leaves out colors that the rule does not limit, and may have one more
    that fixes the size. Sizes below `least_size` are not tried. The time limit is checked between calls.

    >>> from itertools import combinations
    >>> from fairsuite import Proportional
    >>> def must_hold_ann(coloring, budget):
    ...     for size in range(len(coloring) + 1):
    ...         for chosen in combinations(coloring, size):
    ...             counts = {c: sum(c in coloring[v] for v in chosen) for c in budget}
    ...             if "ann" in chosen and counts == budget:
    ...                 return chosen
    >>> teams = {"ann": "red", "bo": "red", "cy": "blue", "di": "blue"}
    >>> solve_by_exact_budgets(teams, Proportional(), must_hold_ann).solution
    ('ann', 'cy')
    """
    start = time.monotonic()
    if isinstance(colors, Instance):
        raise InputError(
            "solve_by_exact_budgets takes a mapping of colors, and knows no edges, costs or pins; "
            "for an Instance, use solve with the solver auto"
        )
    if not isinstance(colors, Mapping):
        raise InputError(f"colors must map each vertex to its colors, not be {brief(colors)}")
    # Only the colors and the rule matter here, so any problem will do.
    instance = Instance.from_edges([], "vc", colors=colors).replace(rule=rule)
    budgets = Budgets.of(instance)
    run = timed_run(time_limit)
    try:
        try_budgets(
            budgets, _numbered(instance, budgets, exact_solver), Effort(run), count(least_size, "least_size")
        )
    except Stopped:
        run.stats["stopped"] = "time limit"
    return _result(instance, run, time.monotonic() - start)


def _numbered(instance: Instance, budgets: Budgets, exact_solver: NamedExactSolver) -> ExactSolver:
    """The user's solver on vertex numbers. Its counts are checked; the rest of its answer cannot be."""
    graph = instance.graph
    extra = "(size)" if budgets.extra is Extra.SIZE else "(rest)"
    while extra in graph.colors:
        extra += "'"
    palette = [*(graph.colors[c] for c in budgets.counted), extra]
    coloring = {
        name: tuple(palette[i] for i in own) for name, own in zip(graph.names, budgets.coloring, strict=True)
    }

    def exact(budget: Budget) -> set[int] | None:
        asked = {palette[i]: k for i, k in enumerate(budget) if budgets.population[i]}
        answer = exact_solver(coloring, dict(asked))
        if answer is None:
            return None
        try:
            chosen = {graph.index[name] for name in answer}
        except (KeyError, TypeError):
            raise SolverError(f"the exact solver must return vertices or None, not {brief(answer)}") from None
        counts = {color: sum(color in coloring[graph.names[v]] for v in chosen) for color in asked}
        if counts != asked:
            raise SolverError(f"the exact solver was asked for {brief(asked)}, but returned {brief(counts)}")
        return chosen

    return exact


def _result(instance: Instance, run: Run, seconds: float) -> Result:
    graph = instance.graph
    witness = run.witness
    if witness is None:
        status = Status.UNKNOWN if "stopped" in run.stats else Status.INFEASIBLE
    else:
        status = Status.OPTIMAL if instance.minimizes else Status.FEASIBLE
    return Result(
        status=status,
        solution=None if witness is None else tuple(graph.names[v] for v in sorted(witness)),
        counts=None if witness is None else dict(zip(graph.colors, graph.counts(witness), strict=True)),
        lower_bound=int(run.lower_bound) if instance.minimizes and status != Status.INFEASIBLE else None,
        solver="exact budgets",
        seconds=seconds,
        stats=run.stats,
    )
