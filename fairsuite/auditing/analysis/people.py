"""Each person's place in the fair solution."""

from collections.abc import Collection, Hashable, Sequence
from typing import Literal, NamedTuple

from fairsuite.model.instance import Instance
from fairsuite.optima.membership import Presence
from fairsuite.optima.problems import needs_of
from fairsuite.optima.solution import Solution

Role = Literal["needed", "required", "padding"]


class Person(NamedTuple):
    """`audited` is whether the audited solution has them, and `role` is None unless the fair one does.

    `reason` has the vertices of the edge or cycle that needs them, the vertex that only they dominate, or the
    name of a set that only they hit; for a fixed number it is empty.
    `status` is "every", "some" or "none" of the smallest fair solutions, or "unproved"; None without any.
    """

    name: Hashable
    groups: tuple[str, ...]
    audited: bool
    role: Role | None
    reason: tuple[Hashable, ...]
    status: Presence | None


class Roles:
    """A member is needed if the others alone solve the problem less well, and else required or padding."""

    def __init__(self, instance: Instance, solution: Collection[Hashable]) -> None:
        graph = instance.graph
        required = set(instance.required)
        # What the numbers in a reason stand for.
        self._names: Sequence[Hashable] = graph.names if graph.sets is None else graph.sets.names
        self._has_reasons = instance.choice is None
        self.members: dict[int, Role] = {}
        if solution:
            chosen = Solution.of(instance, map(instance.graph.index.__getitem__, solution))
            needs = needs_of(instance, chosen)
            self._needs = needs
            for v in chosen:
                self.members[v] = (
                    "needed" if needs.is_needed(v) else "required" if v in required else "padding"
                )

    def of(self, vertex: int) -> Role | None:
        return self.members.get(vertex)

    def reason(self, vertex: int) -> tuple[Hashable, ...]:
        has_one = self._has_reasons and self.of(vertex) == "needed"
        return tuple(self._names[v] for v in self._needs.reason(vertex)) if has_one else ()
