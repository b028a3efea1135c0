"""`solve_implicit`: the arguments of `solve`, and a function in place of the list of sets."""

import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Unpack

from fairsuite.implicit.finding import Find, Finder
from fairsuite.implicit.rounds import Rounds
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Ratio
from fairsuite.model.problem import Problem
from fairsuite.model.result import Result
from fairsuite.model.run import Run, StopEvent, Stopped
from fairsuite.model.vertex import Name
from fairsuite.running.conclusion import conclude, reporter
from fairsuite.running.keywords import SolverName, SolverOptions
from fairsuite.running.settings import new_run, start_vertices
from fairsuite.running.solve import choose_solver, search_with


@dataclass(frozen=True, kw_only=True, repr=False)
class ImplicitResult(Result[Name]):
    """A `Result`, and the `instance` with the sets that were found. Its bound holds for that instance."""

    instance: Instance[Name]


def solve_implicit(
    instance: Instance[Name],
    find: Callable[[frozenset[Name]], Iterable[Iterable[Name]]],
    solver: SolverName = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    on_progress: Callable[[Any, Any], None] | None = None,
    stop: StopEvent | None = None,
    start: Iterable[Hashable] | Result[Any] | None = None,
    gap: Ratio | None = None,
    **options: Unpack[SolverOptions],
) -> ImplicitResult[Name]:
    """Solve any problem in which adding a vertex never spoils a solution.

    `instance` is an `hs` instance with the people, the rule, and any sets that are known beforehand.
    `find(chosen)` returns some sets that every solution must hit and the frozenset `chosen` does not, and
    none exactly if `chosen` is a solution. It is called in the caller's thread, on any subset. A witness has
    always been accepted by it. The other arguments are those of `solve`; a call of `find` is not cut short.

    >>> people = Instance.from_sets([], colors=dict.fromkeys("abcd", "all"))
    >>> def pairs_left(chosen):
    ...     left = [v for v in "abcd" if v not in chosen]
    ...     return [left[:2]] if len(left) > 1 else []
    >>> solve_implicit(people, pairs_left).summary()
    'optimal: 3 vertices, proved smallest'
    """
    began = time.monotonic()
    _check(instance, find)
    chosen = choose_solver(solver, instance, options)
    run = new_run(instance, time_limit, seed, threads, reporter(instance, on_progress), stop=stop, gap=gap)
    finder = Finder(instance, find, run)

    def search(listed: Instance, inner: Run) -> None:
        search_with(chosen, options, listed, inner)

    stopped = "gave up"
    try:
        if start is not None:
            vertices = start_vertices(instance, start)
            if missed := finder.missed_by(vertices):
                names = [instance.graph.names[v] for v in sorted(missed[0])]
                raise InputError(
                    f"start must be a solution, but find says that it misses {listing(names, 10)}"
                )
            run.offer(vertices)
        Rounds(instance, run, finder, search).settle()
    except Stopped:
        pass
    except KeyboardInterrupt:
        stopped = "interrupt"
    found = finder.instance(named=True)
    finder.check_accepted(run.witness)
    result = conclude(
        found, run, solver, began, stopped if stopped == "interrupt" else run.stop_reason or stopped
    )
    return ImplicitResult(**vars(result), instance=found)


def _check(instance: Instance, find: Find) -> None:
    if not isinstance(instance, Instance) or instance.problem != Problem.HS:
        raise InputError(
            "solve_implicit needs an instance of the problem hs, such as Instance.from_sets([], colors=...), "
            f"not {instance.problem if isinstance(instance, Instance) else brief(instance)}"
        )
    if instance.choice is not None:
        raise InputError("a fixed number counts the sets that are missed, so all of them must be listed")
    if not callable(find):
        raise InputError(f"find must be a function of the chosen vertices, not {brief(find)}")
