"""A case: an instance, who is asked about it, and a set that may be a solution."""

from collections.abc import Sequence
from dataclasses import dataclass

from fairsuite.differential.answers import Answer
from fairsuite.differential.contenders import Contender, Terms
from fairsuite.differential.judging import Comparison, judge
from fairsuite.differential.lab import Lab
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status


@dataclass(frozen=True)
class Hint:
    """A set that came with the instance or through a relation. It counts only if it passes the check."""

    source: str
    vertices: tuple[str, ...]


@dataclass(frozen=True)
class Case:
    """The first `under_test` contenders are the ones that the case is for; with 0, all are."""

    instance: Instance
    contenders: tuple[Contender, ...]
    terms: Terms
    hints: tuple[Hint, ...] = ()
    under_test: int = 0

    def ask(self, lab: Lab) -> list[Answer]:
        return [lab.ask(contender, self.instance, self.terms) for contender in self.contenders]

    def judge(self, answers: Sequence[Answer]) -> Comparison:
        hints = [Answer(Status.FEASIBLE, hint.vertices, solver=hint.source) for hint in self.hints]
        return judge(self.instance, answers, hints, self.under_test)

    def examine(self, lab: Lab) -> Comparison:
        return self.judge(self.ask(lab))
