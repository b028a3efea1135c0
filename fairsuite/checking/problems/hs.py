"""Hitting set: each set has a member in the solution."""

from collections.abc import Iterable, Iterator, Sequence

from fairsuite.checking.conclusion import require
from fairsuite.checking.evidence import Row
from fairsuite.checking.problems import SET_LABEL, Links, Trace, ds
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph

LEAVES_NO_EDGE = False


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    assert graph.sets is not None
    for name, members in zip(graph.sets.names, graph.sets, strict=True):
        if chosen.isdisjoint(members):
            fault = "has no member in the solution" if members else "is empty, so no solution can hit it"
            yield Violation("set", (name,), f"the set {brief(name)} {fault}")


def clauses(graph: Graph) -> Iterable[Sequence[int]]:
    return graph.sets or ()


def can_replace(graph: Graph, links: Links, u: int, v: int, taken: set[int]) -> bool:
    others = taken | {v}
    return not any(others.isdisjoint(links[node]) for node in links[u])


def auxiliaries(graph: Graph) -> list[str]:
    return []


def _set(graph: Graph, numbers: Sequence[int]) -> Row:
    assert graph.sets is not None
    require(len(numbers) == 1 and numbers[0] < len(graph.sets), "no such set")
    return dict.fromkeys(graph.sets[numbers[0]], 1), 1


ROWS = {"set": _set}

# A trace has one number: the sets on the boundary that have a chosen member.
LABELS = 2


def edge_trace(u: int, u_label: int, v: int, v_label: int) -> Trace | None:
    return (u if u_label else v,) if {u_label, v_label} == {0, SET_LABEL} else ()


merge_traces = ds.merge_traces


def forget_in_trace(trace: Trace, v: int, label: int) -> Trace | None:
    return ds.forget_in_trace(trace, v, label) if label == SET_LABEL else trace
