"""The solvers by name.

A solver is a module with `solve(instance, run, *, option=default, ...)`, which reports to the `Run`. It opts
in to what it can take with `PROBLEMS`, `TAKES_COSTS` and `TAKES_PINS`, and is refused the rest. It may also
have

- `CHOICES`, the values of each option that has only a few; they are checked here, and fuzzed;
- `TAKES_CHOICE`, if it takes a fixed number as it is; otherwise it gets the translation into `hs` with costs;
- `needs_child(instance, options)`, true where it may spend long in code that cannot watch the clock.
"""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from fairsuite.model.errors import InputError, brief, listing, suggestion
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

KEYWORDS_OF_SOLVE = ("solver", "time_limit", "seed", "threads", "on_progress", "stop", "start", "gap")


@dataclass(frozen=True)
class Solver:
    name: str
    module_name: str

    @property
    def module(self) -> ModuleType:
        return import_module(self.module_name)

    @property
    def problems(self) -> tuple[Problem, ...]:
        return tuple(getattr(self.module, "PROBLEMS", (Problem.VC, Problem.FVS)))

    def lacks(self, instance: Instance) -> str | None:
        """What this solver cannot take of the instance, if anything."""
        if instance.problem not in self.problems:
            return f"solve {instance.problem}"
        if instance.costs is not None and not getattr(self.module, "TAKES_COSTS", False):
            return "take costs"
        if instance.has_pins and not getattr(self.module, "TAKES_PINS", False):
            return "take required or forbidden vertices"
        if instance.choice is not None and not (self.takes_choice or self._takes_translation):
            return "choose a fixed number"
        return None

    @property
    def takes_choice(self) -> bool:
        return bool(getattr(self.module, "TAKES_CHOICE", False))

    @property
    def _takes_translation(self) -> bool:
        return Problem.HS in self.problems and getattr(self.module, "TAKES_COSTS", False)

    @property
    def choices(self) -> Mapping[str, tuple[Any, ...]]:
        return getattr(self.module, "CHOICES", {})

    def needs_child(self, instance: Instance, options: Mapping[str, Any]) -> bool:
        return hasattr(self.module, "needs_child") and bool(self.module.needs_child(instance, options))

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        """Refuse a problem or an option that this solver does not have."""
        if lack := self.lacks(instance):
            able = [solver.name for solver in SOLVERS.values() if not solver.lacks(instance)]
            advice = f"use the solver {' or '.join(able)}" if able else "no solver does"
            raise InputError(f"the solver {self.name} does not {lack}; {advice}")
        if not options:
            return
        known = options_of(self)
        choices = self.choices
        for option, value in options.items():
            if option not in known:
                if hint := suggestion(option, [*known, *KEYWORDS_OF_SOLVE]):
                    raise InputError(f"the solver {self.name} has no option {brief(option)}{hint}")
                has = f"its options are {listing(known)}" if known else "it has none"
                raise InputError(f"the solver {self.name} has no option {brief(option)}; {has}")
            if option in choices and value not in choices[option]:
                raise InputError(f"{option} must be one of {listing(choices[option])}, not {brief(value)}")


@cache
def options_of(solver: Solver) -> dict[str, None]:
    """The names of the solver's own options, in order."""
    parameters = inspect.signature(solver.module.solve).parameters.values()
    return dict.fromkeys([*(p.name for p in parameters if p.kind == p.KEYWORD_ONLY), *solver.choices])


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", "fairsuite.engine.auto"),
        Solver("fpt", "fairsuite.fpt.fpt_solver"),
        Solver("kernel", "fairsuite.fpt.kernel_solver"),
        Solver("treewidth", "fairsuite.fpt.treewidth_solver"),
        Solver("sat", "fairsuite.oracles.sat"),
        Solver("ilp", "fairsuite.oracles.ilp"),
        Solver("brute", "fairsuite.oracles.brute"),
    )
}


def find_solver(name: str) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise InputError(
            f"unknown solver {brief(name)}; the solvers are {listing(SOLVERS)}{suggestion(name, SOLVERS)}"
        )
    return SOLVERS[name]
