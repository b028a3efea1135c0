"""A user's own solver: a function from an instance to a `Result`, or to a mapping like the result file."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from fairsuite.checking.witness import verify
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, SolverError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count, exact_ratio
from fairsuite.model.result import Result, Status
from fairsuite.model.run import Run
from fairsuite.model.selection import selected

OwnSolver = Callable[[Instance], Result | Mapping[str, Any]]


class Claims(NamedTuple):
    """What a solver said, of which nothing is checked yet. The names are as it gave them."""

    status: Status
    solution: tuple[Hashable, ...] | None
    lower_bound: Cost | None


def claims_of(said: object, instance: Instance) -> Claims:
    """Read "status", "solution" and "lower_bound", and nothing else. What cannot be read is an InputError."""
    if isinstance(said, Result):
        said = {"status": said.status, "solution": said.solution, "lower_bound": said.lower_bound}
    if not isinstance(said, Mapping):
        raise InputError(f'expected an object with "status", not {brief(said)}')
    if (status := said.get("status")) not in tuple(Status):
        raise InputError(f'"status" must be one of {listing([*map(str, Status)])}, not {brief(status)}')
    if (solution := said.get("solution")) is not None:
        if isinstance(solution, str | bytes | Mapping) or not isinstance(solution, Iterable):
            raise InputError(f'"solution" must be a list of vertex names, not {brief(solution)}')
        solution = tuple(solution)
        if not all(isinstance(name, Hashable) for name in solution):
            raise InputError('"solution" must be a list of vertex names')
    Result(
        status=Status(str(status)), solution=solution
    )  # refuses a status that does not go with the solution
    if (bound := said.get("lower_bound")) is not None:
        bound = (count if instance.costs is None else exact_ratio)(bound, '"lower_bound"')
    return Claims(Status(str(status)), solution, bound)


def name_of(function: OwnSolver) -> str:
    return getattr(function, "__qualname__", type(function).__qualname__)


def ask(function: OwnSolver, instance: Instance, run: Run) -> None:
    """Call the function and report its claims. Its witness is checked; its bound and its "no" cannot be."""
    said = function(instance)
    try:
        claims = claims_of(said, instance)
    except InputError as error:
        raise SolverError(f"the answer of {name_of(function)} cannot be read: {error}") from None
    if claims.solution is not None:
        if not (verdict := verify(instance, claims.solution)):
            raise SolverError(f"{name_of(function)} returned a wrong witness: {verdict}")
        vertices = [instance.graph.index[name] for name in selected(claims.solution, instance.graph.index)]
        run.offer(vertices)
        if claims.status == Status.OPTIMAL:
            run.prove(run.value_of(vertices))
    if claims.status == Status.INFEASIBLE:
        run.prove_infeasible()
    elif claims.lower_bound is not None and instance.minimizes:
        run.prove(
            math.ceil(claims.lower_bound / instance.costs.unit if instance.costs else claims.lower_bound)
        )
