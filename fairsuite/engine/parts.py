"""Finding a problem's modules in `engine/problems`. Each is imported only when it is first needed."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from fairsuite.model.problem import Problem

_PACKAGE = "fairsuite.engine.problems"

PROBLEMS = (*Problem.present_in(_PACKAGE), Problem.HS)


@cache
def part_of(problem: Problem, name: str) -> Any:
    """The module of this name in the problem's package, or None if it has none."""
    module = f"{_PACKAGE}.{problem}.{name}"
    return import_module(module) if find_spec(module) else None
