"""Hitting set: each set has a member in the solution."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import comb

from fairsuite.checking.conclusion import require
from fairsuite.checking.evidence import Row, places_in
from fairsuite.checking.problems import SET_LABEL, Links, Trace, ds
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph


def cover_graph(graph: Graph) -> Graph | None:
    assert graph.sets is not None
    return graph_of_pairs(graph) if all(1 <= len(members) <= 2 for members in graph.sets) else None


def graph_of_pairs(graph: Graph) -> Graph:
    """The same vertices, with each set of two as an edge and each set of one as a loop."""
    small = [members for members in graph.sets or () if 1 <= len(members) <= 2]
    edges = Graph.build(graph.names, [members[0] for members in small], [members[-1] for members in small])
    return replace(graph, tails=edges.tails, heads=edges.heads, loops=edges.loops, sets=None)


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


def _ties(graph: Graph, numbers: Sequence[int]) -> Row:
    """A clique in which each pair has a set of its own, with at most one more member, which is the greatest.

    If k of the clique are left out, k·(k - 1)/2 of those further members are needed. That is at least
    t·k - t·(t + 1)/2 for every whole t, since (k - t)·(k - t - 1) is never negative (Padberg, 1989).
    """
    sets = graph.sets
    assert sets is not None
    require(len(numbers) >= 2 and numbers[0] <= graph.n, "expected a slope and some sets")
    slope, *listed = numbers
    places_in(listed, len(sets))
    require(all(2 <= sets.start[d + 1] - sets.start[d] <= 3 for d in listed), "a set is no tie")
    ties = [sets[d] for d in listed]
    clique = {v for tie in ties for v in tie[:2]}
    pairs = {(tie[0], tie[1]) for tie in ties}
    require(len(ties) == len(pairs) == comb(len(clique), 2), "not a clique")
    further = [v for tie in ties for v in tie[2:]]
    places_in([*clique, *further], graph.n)
    return dict.fromkeys(clique, slope) | dict.fromkeys(further, 1), slope * len(clique) - comb(slope + 1, 2)


ROWS = {"set": _set, "ties": _ties}

# A trace has one number: the sets on the boundary that have a chosen member.
LABELS = 2


def edge_trace(u: int, u_label: int, v: int, v_label: int) -> Trace | None:
    return (u if u_label else v,) if {u_label, v_label} == {0, SET_LABEL} else ()


merge_traces = ds.merge_traces


def forget_in_trace(trace: Trace, v: int, label: int) -> Trace | None:
    return ds.forget_in_trace(trace, v, label) if label == SET_LABEL else trace
