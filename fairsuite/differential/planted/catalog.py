"""The planted faults by name, and each as a solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fairsuite.differential.answers import Answer
from fairsuite.differential.planted import paper
from fairsuite.differential.planted.extensions import EXTENSION_MUTANTS, LIMIT_MUTANTS
from fairsuite.differential.planted.mutants import MUTANTS
from fairsuite.differential.planted.mutation import Mutation
from fairsuite.differential.planted.roundings import ROUNDING_MUTANTS
from fairsuite.differential.solvers.adapter import Conditions
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.running.registry import Solver

PREFIX = "planted:"


@dataclass(frozen=True)
class PaperStep:
    solve: Callable[[Instance, Run], None]
    problems: tuple[str, ...]
    rule: str


_EXACT_VC = ("vc",), "exact"
_RELAXED = ("vc", "fvs"), "relaxed"
_PAPER = {
    "paper-kernel-reserve": PaperStep(paper.kernel_with_fixed_reserve, *_EXACT_VC),
    "paper-kernel-size-test": PaperStep(paper.kernel_with_early_size_test, *_EXACT_VC),
    "paper-relaxed-no-size": PaperStep(paper.relaxed_without_size, *_RELAXED),
    "paper-relaxed-sum": PaperStep(paper.relaxed_with_summed_budgets, *_RELAXED),
}

MUTATIONS = MUTANTS | EXTENSION_MUTANTS | ROUNDING_MUTANTS | LIMIT_MUTANTS

PLANTED: dict[str, PaperStep | Mutation] = {
    PREFIX + name: fault for name, fault in (_PAPER | MUTATIONS).items()
}


@dataclass(frozen=True)
class Planted(BuiltIn):
    fault: PaperStep | Mutation = field(kw_only=True, repr=False)

    @property
    def solver(self) -> Solver:
        if isinstance(self.fault, Mutation):
            return BuiltIn(self.fault.solver).solver
        return Solver(self.name, paper.__name__)

    @property
    def process(self) -> str:
        return self.name

    def lacks(self, instance: Instance) -> str | None:
        if isinstance(self.fault, Mutation):
            return BuiltIn(self.fault.solver).lacks(instance)
        if instance.problem not in self.fault.problems or instance.rule.kind != self.fault.rule:
            return f"take {instance.problem} with the rule {instance.rule.kind}"
        return super().lacks(instance)

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        if isinstance(self.fault, Mutation):
            super().check(instance, options)
        elif options:
            raise InputError(f"the solver {self.name} has no options")

    def answer(self, instance: Instance, conditions: Conditions) -> Answer:
        if isinstance(self.fault, Mutation):
            self.fault.install()
        # A further process would import the solver without its fault.
        return super().answer(instance, replace(conditions, strict=False))

    def search(self, instance: Instance, run: Run, conditions: Conditions) -> str | None:
        if isinstance(self.fault, Mutation):
            return super().search(instance, run, conditions)
        self.fault.solve(instance, run)
        return None
