"""Finding the adapter for a solver that a user gives as a name, a function or a command."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pkgutil import resolve_name
from typing import Any, Literal

from fairsuite.differential.planted.catalog import PLANTED, PREFIX, Planted
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.differential.solvers.built_in import WRAPPED, BuiltIn
from fairsuite.differential.solvers.command import Command
from fairsuite.differential.solvers.function import Function
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.running.registry import find_solver

SolverLike = str | Callable[..., Any] | BuiltIn
Solvers = SolverLike | Iterable[SolverLike]
External = str | Sequence[str | os.PathLike[str]]
ProtocolName = Literal["json", "pace"]


def named(name: str, options: Mapping[str, Any] | None = None) -> BuiltIn:
    if isinstance(name, str) and name.startswith(PREFIX):
        if name not in PLANTED:
            raise InputError(f"unknown planted fault {brief(name)}; they are {listing(PLANTED, 100)}")
        return Planted(name, dict(options or {}), fault=PLANTED[name])
    return BuiltIn(name if name in tuple(WRAPPED) else find_solver(name).name, dict(options or {}))


def adapters(
    solvers: Solvers | None, external: External | None = None, protocol: str = "json", heuristic: bool = False
) -> list[Adapter]:
    if solvers is None:
        solvers = ()
    elif isinstance(solvers, str) or not isinstance(solvers, Iterable):
        solvers = [solvers]
    if external is None and (protocol != "json" or heuristic):
        raise InputError("protocol and heuristic describe an external command, and none is given")
    found: list[Adapter] = [] if external is None else [Command.of(external, protocol, heuristic)]
    for solver in solvers:
        adapter = (
            solver
            if isinstance(solver, BuiltIn)
            else Function.of(solver)
            if callable(solver)
            else named(solver)
        )
        # A solver that is named twice must not pass for two that agree.
        if adapter not in found:
            found.append(adapter)
    return found


def import_function(reference: str) -> Callable[..., Any]:
    """The function `module:name`. The module may be in the working directory."""
    sys.path.append(os.getcwd())  # noqa: PTH109
    try:
        function: Callable[..., Any] = resolve_name(reference)
    except Exception as error:
        raise InputError(f"cannot import the function {brief(reference)}: {error!r}") from None
    if not callable(function):
        raise InputError(f"{brief(reference)} is not a function; name one as MODULE:NAME")
    return function
