"""The solver `auto`: presolve, and then a portfolio of techniques, in the caller's process."""

import math

from fairsuite.engine import parameters, vectors
from fairsuite.engine.core import Core
from fairsuite.engine.options import CHOICES, enabled_by
from fairsuite.engine.portfolio import Portfolio
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.problems import PROBLEMS
from fairsuite.engine.search import Context, Search
from fairsuite.engine.threads import in_threads
from fairsuite.model.arrays import Flags, Longs, flags
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

__all__ = ["CHOICES", "PROBLEMS", "solve"]

TAKES_COSTS = TAKES_PINS = True


def solve(instance: Instance, run: Run, *, technique: str = "all", **switches: bool) -> None:
    run.check()
    context = Context(enabled_by(switches) | {technique}, run.seed, flags(1), run.stats)
    portfolios: list[Portfolio] = []

    def prepare() -> None:
        if (search := _presolved(instance, run, context)) is not None:
            portfolios.append(
                Portfolio.alone(search, technique) if technique != "all" else Portfolio.of(search)
            )

    # Starting threads would take longer than most small instances do.
    is_small = instance.graph.n + instance.graph.m <= parameters.MOST_UNTHREADED_SIZE
    if is_small:
        prepare()
    else:
        in_threads([prepare], run, context.stop)
    for portfolio in portfolios:
        work = 0
        while is_small and work < parameters.UNTHREADED_WORK and portfolio.has_work:
            run.check()
            work += portfolio.step()
        if portfolio.has_work:
            portfolio.add_copies(run.threads)
            in_threads([portfolio.work] * run.threads, run, context.stop)


def _presolved(instance: Instance, run: Run, context: Context) -> Search | None:
    """The search on the instance's core, which reports to the run; None if presolve finds no solution."""
    whole, required = Core.of(instance), flags(instance.graph.n)
    for v in (*instance.required, *(instance.graph.loops if instance.problem.loop_forces else ())):
        required[v] = 1
    reduction = presolve(whole, context, required)
    if reduction is None:
        run.stats["bound_by"] = "presolve"
        run.prove_infeasible()
        return None

    def on_solution(chosen: Flags, counts: Longs | None, technique: str) -> None:
        if context.stop[0]:
            return
        lifted = reduction.lift(chosen)
        if counts is not None:
            vectors.fill(whole, lifted, counts)
        run.stats["witness_by"] = technique
        run.offer(vectors.places_of(lifted, 1))

    def on_bound(bound: int, technique: str) -> None:
        if context.stop[0]:
            return
        if technique != "rounding":
            run.stats.pop("bound_color", None)
        if search.bound_color is not None and search.bound_color < len(core.fairness.names):
            run.stats["bound_color"] = core.fairness.names[search.bound_color]
        run.stats["bound_by"] = technique
        run.prove(math.inf if run.witness is None and bound > search.ceiling else bound)

    core, ceiling = reduction.core, None if run.witness is None else int(run.value) - 1
    run.stats.update(core_vertices=core.n, core_edges=core.m, **reduction.counters)
    search = Search(core, context, ceiling, instance.minimizes, on_solution, on_bound)
    if ceiling is not None and run.witness is not None:
        search.guide = reduction.project(run.witness)
    return search
