"""The solver `auto`: presolve, and then a portfolio of techniques, in the caller's process."""

import math
from collections.abc import Iterable

from fairsuite.engine import vectors
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.options import CHOICES, RETIRED, enabled_by
from fairsuite.engine.parameters import DEFAULTS, Parameters
from fairsuite.engine.parts import PROBLEMS
from fairsuite.engine.portfolio import Portfolio
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Search
from fairsuite.engine.stop import Stop
from fairsuite.engine.threads import in_threads
from fairsuite.model.arrays import Flags, Longs, flags
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

__all__ = ["CHOICES", "PROBLEMS", "solve"]

TAKES_COSTS = True
TAKES_PINS = True


def solve(
    instance: Instance,
    run: Run,
    *,
    technique: str = "all",
    parameters: Parameters = DEFAULTS,
    **switches: bool,
) -> None:
    """Report witnesses and bounds to the run until they meet, or until the run must end.

    A witness and a lower bound that the run has already are believed, and the search starts from them.
    """
    if not isinstance(parameters, Parameters):
        raise InputError(f"parameters must be a {Parameters.__module__}.Parameters, not {brief(parameters)}")
    run.check()
    stop = Stop(run)
    technique = RETIRED.get(technique, technique)
    enabled = enabled_by(switches) | {technique}
    context = Context(stop, enabled=enabled, seed=run.seed, stats=run.stats, parameters=parameters)
    whole = Core.of(instance)
    required = _required(instance, whole)
    start = run.witness
    search = _presolved(whole, required, instance.minimizes, run, context)
    run.work += parameters.setup_work + parameters.setup_work_per_edge * instance.graph.size
    if search is not None and not stop.look():
        portfolio = Portfolio.of(search) if technique == "all" else Portfolio.alone(search, technique)
        _work(portfolio, run)
    stop.raise_error()
    if run.witness is None and run.lower_bound < math.inf:
        _offer_everyone(whole, required, run)
    if run.witness is not None and run.witness is not start and 0 in whole.weights:
        from fairsuite.engine.trimming import trimmed

        chosen = _marked(run.witness, whole.n)
        run.witness = tuple(vectors.places_of(trimmed(whole, chosen, required, parameters), 1))


def _work(portfolio: Portfolio, run: Run) -> None:
    """Begin without further threads, since starting them would take longer than most small instances do."""
    context = portfolio.search.context
    threaded_from = math.inf if run.threads == 1 else run.work + context.parameters.unthreaded_work
    while portfolio.has_work and run.work < threaded_from:
        run.work += portfolio.step()
    if portfolio.has_work:
        portfolio.add_copies(run.threads)
        in_threads(lambda: portfolio.work(run), run.threads, context.stop)


def _marked(vertices: Iterable[int], n: int) -> Flags:
    marks = flags(n)
    for v in vertices:
        marks[v] = 1
    return marks


def _required(instance: Instance, whole: Core) -> Flags:
    """The vertices that are in every solution by a pin, or by a loop, which a core does not have."""
    loops = instance.graph.loops if instance.problem.loop_forces else ()
    return _marked((*instance.required, *loops), whole.n)


def _offer_everyone(whole: Core, required: Flags, run: Run) -> None:
    """Offer all vertices that may be chosen, if they are a fair solution, which they often are."""
    limits = whole.fairness.limits
    everyone = whole.choosable
    is_fair = limits.allows(limits.by_color(whole.counts(everyone)))
    if is_fair and vectors.among(required, everyone) and whole.is_solution(everyone):
        run.stats["witness_by"] = "everyone"
        run.offer(vectors.places_of(everyone, 1))


def _presolved(whole: Core, required: Flags, minimizes: bool, run: Run, context: Context) -> Search | None:
    """The search on what presolve leaves, which reports to the run; None if presolve finds no solution."""
    if context.stop.look():
        return None
    reduction = presolve(whole, context, required)
    if context.stop.look():
        return None
    if reduction is None:
        run.stats["bound_by"] = "presolve"
        run.prove_infeasible()
        return None
    core = reduction.core
    stop = context.stop

    # Once the flag is up, loops return with their work half done, so nothing more is believed. An exception
    # from the caller's `on_progress` is kept apart, lest it be taken for a technique's own.
    def on_solution(chosen: Flags, counts: Longs | None, technique: str) -> None:
        if stop.is_set:
            return
        lifted = reduction.lift(chosen)
        if counts is not None:
            vectors.fill(whole, lifted, counts)
        run.stats["witness_by"] = technique
        stop.report(run.offer, vectors.places_of(lifted, 1))

    def on_bound(bound: int, technique: str, color: int | None) -> None:
        if stop.is_set:
            return
        if technique != "rounding":
            run.stats.pop("bound_color", None)
        if color is not None and color < len(core.fairness.names):
            run.stats["bound_color"] = core.fairness.names[color]
        run.stats["bound_by"] = technique
        stop.report(run.prove, math.inf if run.witness is None and bound > search.ceiling else bound)

    ceiling = None if run.witness is None else int(run.value) - 1
    run.stats.update(core_vertices=core.n, core_edges=core.m, **reduction.counters)
    search = Search(core, context, ceiling, minimizes, on_solution, on_bound)
    if run.witness is not None:
        search.guide = reduction.project(run.witness)
    if run.lower_bound > 0:
        search.prove(math.ceil(min(run.lower_bound, core.total_weight + 1)), "presolve")
    return search
