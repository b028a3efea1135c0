"""`solve`: run a solver, check what it found, and say what is known."""

import math
import numbers
import os
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

from fairsuite.checking.reach import reached_people
from fairsuite.checking.witness import verify, verify_vertices
from fairsuite.model.choice import demands_of, reaches_people
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, SolverError, brief, listing, suggestion
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Ratio, count, exact_ratio
from fairsuite.model.problem import Problem
from fairsuite.model.result import Result, Status, solution_in
from fairsuite.model.run import Run, StopEvent, Stopped
from fairsuite.model.selection import selected
from fairsuite.model.vertex import Name
from fairsuite.running.keywords import SolverName, SolverOptions
from fairsuite.running.own_solver import OwnSolver, ask, name_of
from fairsuite.running.registry import KEYWORDS_OF_SOLVE, Solver, find_solver

# Checking a witness takes about this long per vertex and edge, and 20 times so per color. That must fit into
# the time limit.
_CHECK_SECONDS = 5e-7


def solve(
    instance: Instance[Name],
    solver: SolverName | OwnSolver = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    on_progress: Callable[[Any, Any], None] | None = None,
    stop: StopEvent | None = None,
    start: Iterable[Hashable] | Result[Any] | None = None,
    gap: Ratio | None = None,
    **options: Unpack[SolverOptions],
) -> Result[Name]:
    """Solve an instance. Any witness has passed `verify`.

    At `time_limit` seconds, on Ctrl-C, or once the event `stop` is set, the result has the best witness and
    bound so far. `start` is a fair solution to improve on. With `gap=0.01` the search ends once the bound is
    within 1% of the witness. With `threads=1`, a seed gives the same answer every time, unless the limit is
    hit; the default is every core. `on_progress(lower_bound, best)` hears of each improvement, as sizes or as
    costs. Further keywords are the solver's own options.

    `solver` may be a function of your own, from the instance to a `Result` or to a mapping with "status",
    "solution" and "lower_bound". Its witness is checked too, but its other claims cannot be.

    >>> import networkx as nx
    >>> result = solve(Instance.from_networkx(nx.petersen_graph(), "fvs"))
    >>> result.summary()
    'optimal: 3 vertices, proved smallest'
    """
    began = time.monotonic()
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    chosen = choose_solver(solver, instance, options)

    run = new_run(instance, time_limit, seed, threads, reporter(instance, on_progress), stop=stop, gap=gap)
    if start is not None:
        run.offer(start_vertices(instance, start))

    stopped = run_solver(instance, run, chosen, options)
    if stopped in (None, "time limit"):
        stopped = run.stop_reason or stopped
    return conclude(
        instance,
        run,
        chosen.name if isinstance(chosen, Solver) else name_of(chosen),
        began,
        stopped or "gave up",
    )


def choose_solver(
    solver: str | OwnSolver, instance: Instance, options: Mapping[str, Any]
) -> Solver | OwnSolver:
    """The solver of this name or the user's own, if it takes the instance and the options."""
    if callable(solver):
        if options:
            hint = suggestion(next(iter(options)), KEYWORDS_OF_SOLVE)
            raise InputError(f"a solver function takes no options, such as {listing(options, 1)}{hint}")
        return solver
    chosen = find_solver(solver)
    chosen.check(instance, options)
    return chosen


def run_solver(
    instance: Instance, run: Run, solver: Solver | OwnSolver, options: Mapping[str, Any]
) -> str | None:
    """Let the solver report to the run, and say what cut it short, if anything did."""

    if instance.choice is not None and isinstance(solver, Solver) and not solver.takes_choice:
        from fairsuite.running.choosing import ChoiceRun, Chooser

        assert isinstance(run, ChoiceRun)
        return until_stopped(Chooser(run, partial(search_with, solver, options)).choose)
    return until_stopped(partial(search_with, solver, options, instance, run))


def search_with(solver: Solver | OwnSolver, options: Mapping[str, Any], instance: Instance, run: Run) -> None:
    """Let the solver report to the run, unless that has settled the instance already."""
    if run.witness is not None and is_final(instance, run):
        return
    if not isinstance(solver, Solver):
        ask(solver, instance, run)
    elif solver.needs_child(instance, options):
        from fairsuite.running.child import run_in_child

        run_in_child(solver.module.solve, instance, run, options, lambda: is_final(instance, run))
    else:
        solver.module.solve(instance, run, **options)


def reporter(instance: Instance, on_progress: Callable[[Any, Any], None] | None) -> Callable[[Run], None]:
    """What tells the caller of each change to a run, in sizes, costs or numbers missed."""

    def report(run: Run) -> None:
        if on_progress is not None:
            best = None if run.witness is None else instance.objective(int(run.value))
            on_progress(_bound(instance, run), best)

    return report


def start_vertices(instance: Instance, start: Iterable[Hashable] | Result) -> list[int]:
    names = list(start) if isinstance(start, Iterator) else solution_in(start)
    if not (verdict := verify(instance, names)):
        raise InputError(f"start must be a fair solution, but {verdict}")
    return [instance.graph.index[name] for name in selected(names, instance.graph.index)]


def until_stopped(work: Callable[[], None]) -> str | None:
    """Call `work`, and say what cut it short, if anything did."""
    try:
        work()
    except Stopped:
        return "time limit"
    except KeyboardInterrupt:
        return "interrupt"
    except MemoryError:
        return "memory"
    return None


def new_run(
    instance: Instance,
    time_limit: float | None,
    seed: int,
    threads: int | None,
    on_change: Callable[[Run], None] | None = None,
    *,
    stop: StopEvent | None = None,
    gap: Ratio | None = None,
) -> Run:
    """A run with the user's settings, which are checked here."""
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        raise InputError(f"stop must be an event such as threading.Event(), not {brief(stop)}")
    settings = _search_seconds(instance, time_limit), _seed(seed), _threads(threads), on_change
    if instance.choice is not None:
        from fairsuite.running.choosing import ChoiceRun

        return ChoiceRun(instance, *settings, stop=stop, gap=_gap(gap))
    return Run(*settings, weights=instance.weights, stop=stop, gap=_gap(gap))


def is_final(instance: Instance, run: Run) -> bool:
    """Whether the reports settle the task."""
    if run.witness is None:
        return run.lower_bound > _value_of_all(instance)
    return not instance.minimizes or run.lower_bound >= run.value


def _value_of_all(instance: Instance) -> int:
    """No solution has a greater value."""
    graph = instance.graph
    if instance.choice is not None:
        return graph.n + graph.m + len(graph.sets or ())
    return graph.n if instance.weights is None else sum(instance.weights)


def conclude(instance: Instance, run: Run, solver: str, start: float, stopped: str) -> Result:
    """The result that a run's reports justify. `stopped` says why the run ended, in case that was early."""
    witness = run.witness
    found: dict[str, Any] = {}
    if witness is not None:
        _check(instance, witness, run, solver)
        found = describe_witness(instance, witness, run.value)
    final = is_final(instance, run)
    if witness is None and final:
        from fairsuite.running.obstacles import cause_of_no_solution

        status = Status.INFEASIBLE
        found["cause"] = cause_of_no_solution(instance)
    elif witness is None:
        status = Status.UNKNOWN
    else:
        status = Status.OPTIMAL if final and instance.minimizes else Status.FEASIBLE
    return Result(
        status=status,
        lower_bound=_bound(instance, run),
        has_costs=instance.costs is not None,
        demands=None if instance.choice is None else demands_of(instance.problem, instance.graph),
        solver=solver,
        seconds=time.monotonic() - start,
        stats=run.stats | ({} if final and stopped != "interrupt" else {"stopped": stopped}),
        **found,
    )


def describe_witness(instance: Instance, witness: tuple[int, ...], value: float) -> dict[str, Any]:
    """The fields of a result that describe its witness."""
    graph = instance.graph

    def named(vertices: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(map(graph.names.__getitem__, sorted(vertices)))

    def by_color(vertices: Iterable[int]) -> dict[str, int]:
        return dict(zip(graph.colors, graph.counts(vertices), strict=True))

    fields: dict[str, Any] = {"solution": named(witness), "counts": by_color(witness)}
    if instance.costs is not None:
        fields["cost"] = instance.costs.total(witness)
    if instance.choice is not None:
        fields["missed"] = value
        if reaches_people(instance.problem, graph):
            fields["reached"] = by_color(reached_people(graph, set(witness)))
    if instance.problem == Problem.OCT:
        from fairsuite.model.sides import two_sides

        fields["sides"] = tuple(map(named, two_sides(graph, witness)))
    return fields


def _check(instance: Instance, witness: tuple[int, ...], run: Run, solver: str) -> None:
    chosen = set(witness)
    if len(chosen) < len(witness) or (chosen and not 0 <= min(chosen) <= max(chosen) < instance.graph.n):
        raise SolverError(f"{solver} returned a witness that is not a set of vertices")
    if not (verdict := verify_vertices(instance, chosen)):
        raise SolverError(f"{solver} returned a wrong witness: {verdict}")
    # A witness of a translation may have held further vertices that it did not need, so it is counted anew.
    run.value = run.value_of(chosen)
    if run.lower_bound > run.value:
        raise SolverError(
            f"{solver} claimed the lower bound {run.lower_bound}, but has a witness of {run.value}"
        )


def _bound(instance: Instance, run: Run) -> Cost | None:
    if not instance.minimizes or run.lower_bound > _value_of_all(instance):
        return None
    return instance.objective(math.ceil(run.lower_bound))


def _gap(gap: Ratio | None) -> Fraction | None:
    ratio = None if gap is None else exact_ratio(gap, "gap")
    if ratio is not None and not 0 <= ratio < 1:
        raise InputError(f"gap must be at least 0 and below 1, such as 0.01 for 1%, but is {gap}")
    return ratio


def _search_seconds(instance: Instance, time_limit: object) -> float | None:
    if time_limit is None:
        return None
    if not isinstance(time_limit, numbers.Real) or not float(time_limit) >= 0:
        raise InputError(f"the time limit must be a number of seconds, 0 or more, not {brief(time_limit)}")
    return float(time_limit) - _CHECK_SECONDS * (instance.graph.size + 20 * len(instance.graph.colors))


def _seed(seed: object) -> int:
    """Any integer, brought into the range that every back end takes."""
    if not isinstance(seed, numbers.Integral):
        raise InputError(f"the seed must be a whole number, not {brief(seed)}")
    return int(seed) % (2**31 - 1)


def _threads(threads: int | None) -> int:
    if threads is None:
        return available_cores()
    if count(threads, "threads") == 0:
        raise InputError("threads must be at least 1")
    return int(threads)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
