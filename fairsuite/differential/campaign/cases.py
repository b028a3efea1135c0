"""A case: an instance, who is asked about it, and a set that may be a solution."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fairsuite.differential.answers import DECLINED, Answer
from fairsuite.differential.generators.relations import Variant
from fairsuite.differential.judging import Comparison, judge
from fairsuite.differential.solvers.adapter import Adapter, Conditions
from fairsuite.differential.solvers.harness import Harness
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status


@dataclass(frozen=True)
class Hint:
    """A set that came with the instance or through a relation. It counts only if it passes the check."""

    source: str
    vertices: tuple[str, ...]


@dataclass(frozen=True)
class Case:
    """The first `under_test` solvers are the ones that the case is for; with 0, all are."""

    instance: Instance
    solvers: tuple[Adapter, ...]
    conditions: Conditions
    hints: tuple[Hint, ...] = ()
    under_test: int = 0

    def ask(self, harness: Harness) -> list[Answer]:
        return [harness.ask(solver, self.instance, self.conditions) for solver in self.solvers]

    def judge(self, answers: Sequence[Answer]) -> Comparison:
        hints = [Answer(Status.FEASIBLE, hint.vertices, solver=hint.source) for hint in self.hints]
        comparison = judge(self.instance, answers, hints, self.under_test)
        # A timed case holds its solvers against their limits, and needs no second answer.
        was_timed = self.conditions.is_timed and any(answer.status != DECLINED for answer in answers)
        return replace(comparison, compared=True) if was_timed else comparison

    def examine(self, harness: Harness) -> Comparison:
        return self.judge(self.ask(harness))


def examine_related(
    first: Case, second: Case, variant: Variant, relation: str, harness: Harness
) -> tuple[tuple[Case, Comparison], ...]:
    """A case and its variant, each of which hears of the other's best witness."""
    source = f"the relation {relation}"
    answers = first.ask(harness)
    first_word = first.judge(answers)
    if (witness := best_witness(first_word)) is not None:
        second = replace(second, hints=(Hint(source, tuple(variant.there(witness))),))
    second_word = second.examine(harness)
    if (other := best_witness(second_word)) is not None:
        carried = Hint(source, tuple(variant.back(other)))
        if not first_word.compared or {*carried.vertices} != {*(witness or ())}:
            first = replace(first, hints=(*first.hints, carried))
            first_word = first.judge(answers)
    return (first, first_word), (second, second_word)


def best_witness(comparison: Comparison) -> tuple[str, ...] | None:
    return None if comparison.best is None else tuple(map(str, comparison.best.solution or ()))
