"""The planted faults by name, and each as a contender."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from fairsuite.differential.answers import Answer
from fairsuite.differential.built_in import BuiltIn
from fairsuite.differential.contenders import Terms
from fairsuite.differential.generators import Scope
from fairsuite.differential.planted import paper
from fairsuite.differential.planted.mutants import MUTANTS
from fairsuite.differential.planted.mutation import Mutation
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.running.registry import SOLVERS, Solver

PREFIX = "planted:"


@dataclass(frozen=True)
class PaperStep:
    solve: Callable[[Instance, Run], None]
    supports: Scope


_EXACT_VC, _RELAXED = Scope(problems=["vc"], rules=["exact"]), Scope(rules=["relaxed"])
_PAPER = {
    "paper-kernel-reserve": PaperStep(paper.kernel_with_fixed_reserve, _EXACT_VC),
    "paper-kernel-size-test": PaperStep(paper.kernel_with_early_size_test, _EXACT_VC),
    "paper-relaxed-no-size": PaperStep(paper.relaxed_without_size, _RELAXED),
    "paper-relaxed-sum": PaperStep(paper.relaxed_with_summed_budgets, _RELAXED),
}

PLANTED: dict[str, PaperStep | Mutation] = {
    PREFIX + name: fault for faults in (_PAPER, MUTANTS) for name, fault in faults.items()
}


@dataclass(frozen=True)
class Planted(BuiltIn):
    @property
    def fault(self) -> PaperStep | Mutation:
        return PLANTED[self.name]

    @property
    def solver(self) -> Solver:
        if isinstance(self.fault, Mutation):
            return SOLVERS[self.fault.solver]
        return Solver(self.name, paper.__name__)

    @property
    def room(self) -> str:
        return self.name

    @property
    def supports(self) -> Scope:
        return super().supports if isinstance(self.fault, Mutation) else self.fault.supports

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        if isinstance(self.fault, Mutation):
            super().check(instance, options)
        elif options:
            raise InputError(f"the solver {self.name} has no options")

    def answer(self, instance: Instance, terms: Terms) -> Answer:
        if isinstance(self.fault, Mutation):
            self.fault.install()
        return super().answer(instance, terms)

    def search(self, instance: Instance, run: Run, terms: Terms) -> None:
        if isinstance(self.fault, Mutation):
            # A further process would import the solver without its fault.
            super().search(instance, run, Terms(terms.seconds, terms.seed))
        else:
            self.fault.solve(instance, run)
