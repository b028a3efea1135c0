"""A set of vertices by number, in a form that is small, hashable and quick to score."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import TypeVar

from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, Status

Score = TypeVar("Score", int, float)


@dataclass(frozen=True)
class Solution:
    """`flags[v]` is 1 for a member. `value` is the sum of the weights, or without costs the size."""

    flags: bytes = field(repr=False)
    size: int = field(compare=False)
    counts: tuple[int, ...] = field(compare=False)
    value: int = field(compare=False)

    @classmethod
    def of(cls, instance: Instance, vertices: Iterable[int]) -> "Solution":
        flags = bytearray(instance.graph.n)
        for v in vertices:
            flags[v] = 1
        size = flags.count(1)
        value = size if instance.weights is None else sum(compress(instance.weights, flags))
        return cls(bytes(flags), size, instance.graph.counts(compress(range(len(flags)), flags)), value)

    def __iter__(self) -> Iterator[int]:
        return compress(range(len(self.flags)), self.flags)

    def score(self, scores: Sequence[Score]) -> Score:
        return sum(compress(scores, self.flags))

    def names(self, instance: Instance) -> tuple[Hashable, ...]:
        return tuple(compress(instance.graph.names, self.flags))


def as_result(instance: Instance, bound: float, best: Solution | None, solver: str) -> Result:
    """A bound in weights and a solution, in the terms of the caller's instance."""
    has_costs = instance.costs is not None
    if bound == math.inf:
        return Result(status=Status.INFEASIBLE, has_costs=has_costs, solver=solver)
    lower_bound = instance.objective(int(bound))
    if best is None:
        return Result(status=Status.UNKNOWN, lower_bound=lower_bound, has_costs=has_costs, solver=solver)
    return Result(
        status=Status.OPTIMAL if bound == best.value else Status.FEASIBLE,
        solution=best.names(instance),
        counts=dict(zip(instance.graph.colors, best.counts, strict=True)),
        lower_bound=lower_bound,
        cost=instance.objective(best.value) if has_costs else None,
        has_costs=has_costs,
        solver=solver,
    )
