"""A set of vertices by number, in a form that is small, hashable and quick to score."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, TypeVar

from fairsuite.checking.reach import count_missed
from fairsuite.model.choice import demands_of
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, Status
from fairsuite.model.vertex import Name
from fairsuite.running.conclusion import describe_witness
from fairsuite.running.obstacles import cause_of_no_solution

Score = TypeVar("Score", int, float)


@dataclass(frozen=True)
class Solution:
    """`flags[v]` is 1 for a member. `value` is the size, the weight, or what a fixed number misses."""

    flags: bytes = field(repr=False)
    size: int = field(compare=False)
    counts: tuple[int, ...] = field(compare=False)
    value: int = field(compare=False)

    @classmethod
    def of(cls, instance: Instance, vertices: Iterable[int]) -> "Solution":
        flags = bytearray(instance.graph.n)
        for v in vertices:
            flags[v] = 1
        members = [*compress(range(len(flags)), flags)]
        if instance.choice is not None:
            value = count_missed(instance, set(members))
        else:
            value = len(members) if instance.weights is None else sum(compress(instance.weights, flags))
        return cls(bytes(flags), len(members), instance.graph.counts(members), value)

    def __iter__(self) -> Iterator[int]:
        return compress(range(len(self.flags)), self.flags)

    def score(self, scores: Sequence[Score]) -> Score:
        return sum(compress(scores, self.flags))

    def names(self, instance: Instance[Name]) -> tuple[Name, ...]:
        return tuple(compress(instance.graph.names, self.flags))


def as_result(instance: Instance, bound: float, best: Solution | None, solver: str) -> Result:
    """A bound in weights and a solution, in the terms of the caller's instance."""
    found: dict[str, Any]
    if bound == math.inf:
        status = Status.INFEASIBLE
        found = {"cause": cause_of_no_solution(instance)}
    elif best is None:
        status = Status.UNKNOWN
        found = {}
    else:
        status = Status.OPTIMAL if bound == best.value else Status.FEASIBLE
        found = describe_witness(instance, tuple(best), best.value)
    return Result(
        status=status,
        lower_bound=None if bound == math.inf else instance.objective(int(bound)),
        has_costs=instance.costs is not None,
        demands=None if instance.choice is None else demands_of(instance.problem, instance.graph),
        solver=solver,
        **found,
    )
