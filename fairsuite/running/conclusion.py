"""What a run's reports justify: the check of its witness, the status, the bound and the `Result`."""

import math
import time
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from fairsuite.checking.reach import reached_people
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.choice import demands_of, reaches_people
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, SolverError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.result import Result, Status
from fairsuite.model.run import Run


def conclude(instance: Instance, run: Run, solver: str, began: float, stopped: str) -> Result:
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
        seconds=time.monotonic() - began,
        stats=run.stats | ({} if final and stopped != "interrupt" else {"stopped": stopped}),
        **found,
    )


def is_final(instance: Instance, run: Run) -> bool:
    """Whether the reports settle the task."""
    if run.witness is None:
        return run.lower_bound > _value_of_all(instance)
    return not instance.minimizes or run.lower_bound >= run.value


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


def reporter(instance: Instance, on_progress: Callable[[Any, Any], None] | None) -> Callable[[Run], None]:
    """What tells the caller of each change to a run, in sizes, costs or numbers missed."""
    if on_progress is not None and not callable(on_progress):
        raise InputError(f"on_progress must be a function of a bound and a value, not {brief(on_progress)}")

    def report(run: Run) -> None:
        if on_progress is not None:
            best = None if run.witness is None else instance.objective(int(run.value))
            on_progress(_bound(instance, run), best)

    return report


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


def _value_of_all(instance: Instance) -> int:
    """No solution has a greater value."""
    graph = instance.graph
    if instance.choice is not None:
        return graph.n + graph.m + len(graph.sets or ())
    return graph.n if instance.weights is None else sum(instance.weights)
