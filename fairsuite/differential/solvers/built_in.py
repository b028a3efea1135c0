"""fairsuite's own solvers. Their raw claims are heard, without the final check of `solve`."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random
from typing import Any, cast

from fairsuite.checking.reach import count_missed
from fairsuite.differential.answers import DECLINED, Answer, Kind
from fairsuite.differential.generators.decompositions import path_decomposition, random_decomposition
from fairsuite.differential.generators.rule_edits import has_shares
from fairsuite.differential.solvers.adapter import OURS, Conditions, crashed
from fairsuite.differential.solvers.limits import timed_answer
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.model.run import Run, Stopped
from fairsuite.running.conclusion import is_final
from fairsuite.running.keywords import SolverName
from fairsuite.running.registry import SOLVERS, Solver
from fairsuite.running.settings import new_run
from fairsuite.running.solve import run_solver
from fairsuite.running.solve import solve as solve_and_check

# Options of `treewidth` that only a campaign knows.
RANDOM_DECOMPOSITION = {"decomposition": "random"}
PATH_DECOMPOSITION = {"decomposition": "path"}
ALL_COUNTS = {"counts": "all"}

# On so few vertices, none of our solvers has an excuse.
_TINY = 10

TRUTH_TABLE = "truth_table"
# Parts of fairsuite that are no solver, made into one.
WRAPPED = {name: Solver(name, f"{__package__}.{name}") for name in ("kernelized", "checker", TRUTH_TABLE)}


class _WithoutChild(Solver):
    def needs_child(self, instance: Instance, options: Mapping[str, Any]) -> bool:
        return False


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
        if self.name == "kernelized" and (instance.rule.kind == "proportional" or has_shares(instance.rule)):
            return "take a rule with shares"
        return self.solver.lacks(instance)

    def arguments(self) -> list[str]:
        return []

    def check(self, instance: Instance, options: Mapping[str, Any]) -> None:
        ours = ALL_COUNTS if self.solver.name == "treewidth" else {}
        self.solver.check(instance, dict(item for item in options.items() if item not in ours.items()))

    def with_options(self, options: Mapping[str, Any]) -> "BuiltIn":
        """The solver with these further options. The options that it has already keep their values."""
        return replace(self, options={**options, **self.options})

    def answer(self, instance: Instance, conditions: Conditions) -> Answer:
        if conditions.is_timed:
            # The other solvers may work in a child process, whose CPU time this one does not see.
            is_auto = self.solver.name == "auto"
            solve = partial(self._answer_of_solve, instance, seed=conditions.seed)
            return timed_answer(
                solve,
                instance,
                conditions.seconds,
                owes_witness=is_auto and not self.options,
                by_stop=is_auto and conditions.seed % 2 == 1,
            )
        modules = len(sys.modules)
        seconds = conditions.seconds * conditions.our_share
        run = new_run(instance, seconds, conditions.seed, threads=1)
        ran_out = False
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
        if crash := _failed_techniques(run.stats):
            return crash
        answer = _claims(instance, run)
        # Only `auto` has options that leave it without a way to finish.
        if is_final(instance, run) or (self.solver.name == "auto" and self.options):
            return answer
        if run.seconds_left > 0.5 * seconds and (instance.graph.n <= _TINY or not ran_out):
            return replace(
                answer, status=Kind.GAVE_UP, note="it ended without settling the task, with time left"
            )
        if instance.graph.n <= _TINY and seconds >= 1:
            return replace(answer, status=Kind.HANG, note=f"no answer within {seconds:.3g} s")
        return answer

    def _answer_of_solve(self, instance: Instance, **settings: Any) -> Answer:
        """What a caller of `fairsuite.solve` gets."""
        try:
            name = cast(SolverName, self.solver.name)
            result = solve_and_check(instance, name, threads=1, **settings, **self.options)
        except InputError as error:
            return Answer(DECLINED, note=str(error))
        except Exception as error:
            return crashed(error)
        return _failed_techniques(result.stats) or Answer(
            result.status, result.solution, result.lower_bound, counters=_counters(result.stats)
        )

    def search(self, instance: Instance, run: Run, conditions: Conditions) -> str | None:
        """What is wrong with the DP's count vectors, if they were asked for."""
        self.check(instance, self.options)
        options = dict(self.options)
        if RANDOM_DECOMPOSITION.items() <= options.items():
            options["decomposition"] = random_decomposition(instance.graph, Random(conditions.seed))
        elif PATH_DECOMPOSITION.items() <= options.items():
            options["decomposition"] = path_decomposition(instance.graph)
        if options.pop("counts", None):
            from fairsuite.differential.solvers.count_vectors import difference

            if wrong_counts := difference(instance, options, min(run.seconds_left, 1e6)):
                return wrong_counts
        # The harness can kill this process, so a further one is needed only to mimic `fairsuite.solve`.
        solver = (
            self.solver if conditions.strict else _WithoutChild(self.solver.name, self.solver.module_name)
        )
        if run_solver(instance, run, solver, options) == "memory":
            raise MemoryError
        return None


def _failed_techniques(stats: Mapping[str, Any]) -> Answer | None:
    """`auto` goes on without a technique that dies, which is still a crash."""
    if failed := stats.get("failed"):
        return Answer(Kind.CRASH, note=f"techniques failed: {failed}", site=f"in {min(failed)}")
    return None


def _counters(stats: Mapping[str, Any]) -> dict[str, int | str]:
    return {key: value for key, value in stats.items() if isinstance(value, int | str)}


def _most_missed(instance: Instance) -> int:
    return count_missed(instance, set())


def _claims(instance: Instance, run: Run) -> Answer:
    names = instance.graph.names
    solution = None
    if run.witness is not None:
        solution = tuple(names[v] if 0 <= v < len(names) else f"#{brief(v)}" for v in sorted(run.witness))
    counters = _counters(run.stats)
    if instance.choice is not None and run.witness is not None:
        run.value = run.value_of(run.witness)  # a witness of the translation may miss less than it pays for
    if run.lower_bound > (
        run.value_of(range(len(names))) if instance.choice is None else _most_missed(instance)
    ):
        return Answer(Status.INFEASIBLE, solution, counters=counters)
    bound = math.ceil(run.lower_bound)
    status = Status.UNKNOWN
    if solution is not None:
        status = Status.OPTIMAL if instance.minimizes and bound == run.value else Status.FEASIBLE
    return Answer(status, solution, instance.objective(bound), counters=counters)
