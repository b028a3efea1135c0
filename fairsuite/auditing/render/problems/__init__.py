"""Each problem in everyday words. A problem's file has the members of `ProblemWords`."""

from collections.abc import Sequence
from typing import Protocol

from fairsuite.model.choice import reaches_people
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem


class ProblemWords(Protocol):
    # Completes "choose people so that ...".
    GOAL: str
    # Completes "without such a person, ...".
    FAILURE: str

    def reason(self, names: Sequence[str]) -> str:
        """What needs a person, from the names of what `Needs.reason` gives."""


def words_for(instance: Instance) -> ProblemWords:
    """The words for an instance. A hitting set that is dominating set along arcs is told as that."""
    problem = Problem.DS if reaches_people(instance.problem, instance.graph) else instance.problem
    words: ProblemWords | None = problem.module_in(__name__)
    if words is None:
        raise InputError(f"the audit does not take the problem {problem}")
    return words
