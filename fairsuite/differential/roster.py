"""From what a user calls a solver to a contender."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pkgutil import resolve_name
from typing import Any

from fairsuite.differential.built_in import KERNELIZED, BuiltIn
from fairsuite.differential.contenders import Contender, Function
from fairsuite.differential.external import Command
from fairsuite.differential.planted.catalog import PLANTED, PREFIX, Planted
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.running.registry import find_solver

SolverLike = str | Callable[..., Any]
Solvers = SolverLike | Iterable[SolverLike]
External = str | Sequence[str | os.PathLike[str]]


def named(name: str, options: Mapping[str, Any] | None = None) -> BuiltIn:
    if isinstance(name, str) and name.startswith(PREFIX):
        if name not in PLANTED:
            raise InputError(f"unknown planted fault {brief(name)}; they are {listing(PLANTED)}")
        return Planted(name, dict(options or {}))
    return BuiltIn(name if name == KERNELIZED.name else find_solver(name).name, dict(options or {}))


def contenders(solvers: Solvers | None, external: External | None = None) -> list[Contender]:
    if solvers is None:
        solvers = ()
    elif isinstance(solvers, str) or not isinstance(solvers, Iterable):
        solvers = [solvers]
    # A solver that is named twice must not pass for two that agree.
    found: list[Contender] = [] if external is None else [Command.of(external)]
    for solver in solvers:
        contender = Function.of(solver) if callable(solver) else named(solver)
        if contender not in found:
            found.append(contender)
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
