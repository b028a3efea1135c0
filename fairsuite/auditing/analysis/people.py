"""Each person's place in the fair solution."""

from collections.abc import Collection, Hashable
from typing import Literal, NamedTuple

from fairsuite.model.instance import Instance
from fairsuite.optima.membership import Presence
from fairsuite.optima.problems import needs_of
from fairsuite.optima.solution import Solution

Role = Literal["needed", "required", "padding"]


class Person(NamedTuple):
    """`audited` is whether the audited solution has them, and `role` is None unless the fair one does.

    `reason` has the vertices of the edge or cycle that needs them, or the vertex that only they dominate.
    `status` is "every", "some" or "none" of the smallest fair solutions, or "unproved"; None without any.
    """

    name: Hashable
    groups: tuple[str, ...]
    audited: bool
    role: Role | None
    reason: tuple[Hashable, ...]
    status: Presence | None


class Roles:
    """A member is needed if the others alone do not solve the problem, and else required or padding."""

    def __init__(self, instance: Instance, solution: Collection[Hashable]) -> None:
        self._names, required = instance.graph.names, set(instance.required)
        self.members: dict[int, Role] = {}
        if solution:
            chosen = Solution.of(instance, map(instance.graph.index.__getitem__, solution))
            self._needs = needs = needs_of(instance, chosen)
            for v in chosen:
                self.members[v] = (
                    "needed" if needs.is_needed(v) else "required" if v in required else "padding"
                )

    def of(self, vertex: int) -> Role | None:
        return self.members.get(vertex)

    def reason(self, vertex: int) -> tuple[Hashable, ...]:
        return (
            tuple(self._names[v] for v in self._needs.reason(vertex)) if self.of(vertex) == "needed" else ()
        )
