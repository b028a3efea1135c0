"""fairsuite's own solvers. Their raw claims are heard, without the final check of `solve`."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from fairsuite.differential.answers import DECLINED, Answer, Kind
from fairsuite.differential.generators.decompositions import path_decomposition, random_decomposition
from fairsuite.differential.solvers.adapter import OURS, Conditions, crashed
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import Run, Stopped
from fairsuite.running.child import run_in_child
from fairsuite.running.registry import SOLVERS, Solver

# Options of `treewidth` that only a campaign knows.
RANDOM_DECOMPOSITION = {"decomposition": "random"}
PATH_DECOMPOSITION = {"decomposition": "path"}
ALL_COUNTS = {"counts": "all"}

# On so few vertices, none of our solvers has an excuse.
_TINY = 10

# Parts of fairsuite that are no solver, made into one.
WRAPPED = {name: Solver(name, f"{__package__}.{name}") for name in ("kernelized", "checker")}


@dataclass(frozen=True)
class BuiltIn:
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def solver(self) -> Solver:
        return WRAPPED.get(self.name) or SOLVERS[self.name]

    @property
    def process(self) -> str:
        return OURS

    def lacks(self, instance: Instance) -> str | None:
        if self.name == "kernelized" and instance.rule.kind == "proportional":
            return "take the rule proportional"
        return self.solver.lacks(instance)

    def arguments(self) -> list[str]:
        return []

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        ours = ALL_COUNTS if self.solver.name == "treewidth" else {}
        self.solver.check(instance, dict(item for item in options.items() if item not in ours.items()))

    def with_options(self, options: Mapping[str, Any]) -> "BuiltIn":
        """Those that it has already stay."""
        return replace(self, options={**options, **self.options})

    def answer(self, instance: Instance, conditions: Conditions) -> Answer:
        modules, seconds = len(sys.modules), conditions.seconds * conditions.our_share
        run, ran_out = Run(seconds, conditions.seed, weights=instance.weights), False
        try:
            if wrong_counts := self.search(instance, run, conditions):
                return Answer(Kind.WRONG_COUNTS, note=wrong_counts)
        except Stopped:
            pass
        except MemoryError:
            ran_out = True
        except InputError as error:
            has_excuse = instance.graph.n > _TINY or conditions.may_be_hard or "memory_limit" in self.options
            return Answer(DECLINED if has_excuse else Kind.GAVE_UP, note=str(error))
        except Exception as error:
            return crashed(error)
        if not run.seconds_left and len(sys.modules) > modules and not conditions.strict:
            return self.answer(instance, conditions)  # the time went into imports
        if failed := run.stats.get("failed"):  # `auto` goes on without a technique that dies
            return Answer(Kind.CRASH, note=f"techniques failed: {failed}", site=f"in {min(failed)}")
        answer = _claims(instance, run)
        is_settled = answer.takes_a_side and not (
            instance.minimizes and run.lower_bound < run.value < math.inf
        )
        # Only `auto` has options that leave it without a way to finish.
        if is_settled or (self.solver.name == "auto" and self.options):
            return answer
        if run.seconds_left > 0.5 * seconds and (instance.graph.n <= _TINY or not ran_out):
            return replace(
                answer, status=Kind.GAVE_UP, note="it ended without settling the task, with time left"
            )
        if instance.graph.n <= _TINY and seconds >= 1:
            return replace(answer, status=Kind.HANG, note=f"no answer within {seconds:.3g} s")
        return answer

    def search(self, instance: Instance, run: Run, conditions: Conditions) -> str | None:
        """What is wrong with the DP's count vectors, if they were asked for."""
        self.check(instance, self.options)
        solve, options = self.solver.module.solve, dict(self.options)
        if RANDOM_DECOMPOSITION.items() <= options.items():
            options["decomposition"] = random_decomposition(instance.graph, Random(conditions.seed))
        elif PATH_DECOMPOSITION.items() <= options.items():
            options["decomposition"] = path_decomposition(instance.graph)
        if options.pop("counts", None):
            from fairsuite.differential.solvers.count_vectors import difference

            if wrong_counts := difference(instance, options, min(run.seconds_left, 1e6)):
                return wrong_counts
        if conditions.strict and self.solver.needs_child(instance, options):
            run_in_child(solve, instance, run, options)
        else:
            solve(instance, run, **options)
        return None


def _claims(instance: Instance, run: Run) -> Answer:
    names, solution = instance.graph.names, None
    if run.witness is not None:
        solution = tuple(names[v] if 0 <= v < len(names) else f"#{brief(v)}" for v in sorted(run.witness))
    counters = {key: value for key, value in run.stats.items() if isinstance(value, int | str)}
    if run.lower_bound > run.value_of(range(len(names))):
        return Answer(Status.INFEASIBLE, solution, counters=counters)
    bound, status = math.ceil(run.lower_bound), Status.UNKNOWN
    if solution is not None:
        status = Status.OPTIMAL if instance.minimizes and bound == run.value else Status.FEASIBLE
    return Answer(status, solution, instance.objective(bound), counters=counters)
