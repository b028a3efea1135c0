"""What a problem needs each vertex of a solution for. A problem's file has `needs(graph, flags)`."""

from collections.abc import Collection, Sequence
from typing import Protocol

from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.optima.problems.choice import ChoiceNeeds
from fairsuite.optima.solution import Solution


class Needs(Protocol):
    """About the members of one solution. A member is needed if the others alone are no solution."""

    def is_needed(self, member: int) -> bool: ...

    def reason(self, member: int) -> Sequence[int]:
        """For a needed member, what would go wrong without it, such as the vertices of an edge or a cycle."""

    def substitutes(self, member: int) -> Collection[int]:
        """For a needed member, outsiders of which any one can take its place; not necessarily all."""


def needs_of(instance: Instance, solution: Solution) -> Needs:
    if instance.choice is not None:
        return ChoiceNeeds(instance, solution.flags)
    if (module := instance.problem.module_in(__name__)) is None:
        raise InputError(f"only `solve` takes the problem {instance.problem}")
    needs: Needs = module.needs(instance.graph, solution.flags)
    return needs
