"""Each problem in everyday words. A problem's file has the members of `ProblemWords`."""

from collections.abc import Sequence
from typing import Protocol

from fairsuite.model.errors import InputError
from fairsuite.model.problem import Problem


class ProblemWords(Protocol):
    # Completes "choose people so that ...".
    GOAL: str
    # Completes "without such a person, ...".
    FAILURE: str

    def reason(self, names: Sequence[str]) -> str:
        """What needs a person, from the vertices that `Needs.reason` gives."""


def words_for(problem: Problem) -> ProblemWords:
    words: ProblemWords | None = problem.module_in(__name__)
    if words is None:
        raise InputError(f"the audit does not take the problem {problem}")
    return words
