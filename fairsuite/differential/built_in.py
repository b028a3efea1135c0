"""fairsuite's own solvers as contenders. Their raw claims are heard, without the final check of `solve`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from fairsuite.differential.answers import DECLINED, Answer
from fairsuite.differential.contenders import Terms, crashed
from fairsuite.differential.generators import Scope
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import Run, Stopped
from fairsuite.running.child import run_in_child
from fairsuite.running.registry import SOLVERS, Solver

# Where each costs about as much as the others. Beyond, a campaign runs it only if it is under test.
_REACH = {
    ("brute", "vc"): 12,
    ("brute", "fvs"): 12,
    ("fpt", "vc"): 20,
    ("fpt", "fvs"): 12,
    ("kernel", "vc"): 20,
    ("treewidth", "vc"): 20,
    ("treewidth", "fvs"): 12,
}


@dataclass(frozen=True)
class BuiltIn:
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def solver(self) -> Solver:
        return SOLVERS[self.name]

    @property
    def room(self) -> str:
        return "fairsuite"

    @property
    def supports(self) -> Scope:
        return Scope(problems=self.solver.problems)

    @property
    def choices(self) -> Mapping[str, tuple[Any, ...]]:
        return self.solver.choices

    def arguments(self) -> list[str]:
        return []

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        self.solver.check(instance, options)

    def reaches(self, instance: Instance) -> bool:
        return instance.graph.n <= _REACH.get((self.name, instance.problem), math.inf)

    def varied(self, rng: Random) -> "BuiltIn":
        """With none, a few or all of its open options drawn at random. Defaults are left unsaid."""
        chance = rng.choice([0, 0.3, 1])
        drawn = {key: rng.choice(values) for key, values in self.choices.items() if rng.random() < chance}
        unusual = {key: value for key, value in drawn.items() if value != self.choices[key][0]}
        return replace(self, options={**unusual, **self.options})

    def answer(self, instance: Instance, terms: Terms) -> Answer:
        run = Run(terms.seconds, terms.seed)
        try:
            self.search(instance, run, terms)
        except (Stopped, MemoryError):
            pass
        except InputError as error:
            return Answer(DECLINED, note=str(error))
        except Exception as error:
            return crashed(error)
        return _claims(instance, run)

    def search(self, instance: Instance, run: Run, terms: Terms) -> None:
        self.check(instance, self.options)
        solve = self.solver.module.solve
        run.deadline = Run(terms.seconds).deadline  # the import above is not the solver's time
        if terms.strict and self.solver.needs_child(instance, self.options):
            run_in_child(solve, instance, run, self.options)
        else:
            solve(instance, run, **self.options)


def _claims(instance: Instance, run: Run) -> Answer:
    names = instance.graph.names
    solution = None
    if run.witness is not None:
        solution = tuple(names[v] if 0 <= v < len(names) else f"#{brief(v)}" for v in sorted(run.witness))
    if run.lower_bound > len(names):
        return Answer(Status.INFEASIBLE, solution)
    bound = math.ceil(run.lower_bound)
    if solution is None:
        return Answer(Status.UNKNOWN, None, bound)
    return Answer(
        Status.OPTIMAL if instance.minimizes and bound == len(solution) else Status.FEASIBLE, solution, bound
    )
