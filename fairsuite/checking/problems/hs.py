"""Hitting set: each set has a member in the solution."""

from collections.abc import Iterator

from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    assert graph.sets is not None
    for name, members in zip(graph.sets.names, graph.sets, strict=True):
        if chosen.isdisjoint(members):
            fault = "has no member in the solution" if members else "is empty, so no solution can hit it"
            yield Violation("set", (name,), f"the set {brief(name)} {fault}")
