"""fairsuite's own solvers as contenders. Their raw claims are heard, without the final check of `solve`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from random import Random
from typing import Any

from fairsuite.differential.answers import DECLINED, Answer
from fairsuite.differential.contenders import Terms, crashed
from fairsuite.differential.decompositions import random_decomposition
from fairsuite.differential.generators import Scope
from fairsuite.differential.preparing import PatientRun
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import Run, Stopped
from fairsuite.running.child import run_in_child
from fairsuite.running.registry import SOLVERS, Solver

# Past this many vertices a solver would take most of a campaign's time, so it runs only if it is named.
_REACH = {
    ("brute", "vc"): 12,
    ("brute", "fvs"): 12,
    ("fpt", "vc"): 20,
    ("fpt", "fvs"): 15,
    ("kernel", "vc"): 20,
    ("treewidth", "vc"): 30,
    ("treewidth", "fvs"): 18,
    ("ilp", "fvs"): 18,
}
# These take many times as long as the defaults, so they are drawn less often unless their solver is aimed at.
_COSTLY = {("ilp", "backend"), ("ilp", "formulation"), ("auto", "technique"), ("auto", "small_search")}
_SPARING = 0.25

RANDOM_DECOMPOSITION = {"decomposition": "random"}
KERNELIZED = Solver("kernelized", "fairsuite.differential.kernelized")
_WITH_KERNEL = Scope(problems=["vc"], rules=["exact", "relaxed", "bounds"])


@cache
def _scope_of(problems: tuple[str, ...]) -> Scope:
    return Scope(problems=problems)


@dataclass(frozen=True)
class BuiltIn:
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def solver(self) -> Solver:
        return KERNELIZED if self.name == KERNELIZED.name else SOLVERS[self.name]

    @property
    def room(self) -> str:
        return "fairsuite"

    @property
    def supports(self) -> Scope:
        return _WITH_KERNEL if self.solver is KERNELIZED else _scope_of(self.solver.problems)

    def arguments(self) -> list[str]:
        return []

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        self.solver.check(instance, options)

    def reaches(self, instance: Instance) -> bool:
        return instance.graph.n <= _REACH.get((self.name, instance.problem), math.inf)

    def varied(self, rng: Random, sparing: bool = False) -> "BuiltIn":
        """With none, a few or all of its open options drawn at random. Defaults are left unsaid."""
        chance, choices = rng.choice([0, 0.3, 1]), self.solver.choices
        drawn = {
            key: rng.choice(values)
            for key, values in choices.items()
            if rng.random() < chance * (_SPARING if sparing and (self.name, key) in _COSTLY else 1)
        }
        unusual = {key: value for key, value in drawn.items() if value != choices[key][0]}
        return replace(self, options={**unusual, **self.options})

    def answer(self, instance: Instance, terms: Terms) -> Answer:
        run = (Run if terms.strict else PatientRun)(terms.seconds, terms.seed)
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
        solve, options = self.solver.module.solve, dict(self.options)
        if RANDOM_DECOMPOSITION.items() <= options.items():
            options["decomposition"] = random_decomposition(instance.graph, Random(terms.seed))
        if terms.strict and self.solver.needs_child(instance, options):
            run_in_child(solve, instance, run, options)
        else:
            solve(instance, run, **options)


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
