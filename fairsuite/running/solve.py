"""`solve`: choose a solver, and let it report to a run until it ends or is stopped."""

import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any, Unpack

from fairsuite.model.errors import InputError, brief, listing, suggestion
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Ratio
from fairsuite.model.result import Result
from fairsuite.model.run import Run, StopEvent, Stopped
from fairsuite.model.vertex import Name
from fairsuite.running.conclusion import conclude, is_final, reporter
from fairsuite.running.keywords import SolverName, SolverOptions
from fairsuite.running.own_solver import OwnSolver, ask, name_of
from fairsuite.running.registry import KEYWORDS_OF_SOLVE, Solver, find_solver
from fairsuite.running.settings import new_run, start_vertices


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
