"""Dominating set: each vertex is in the solution or has a neighbor in it. A self-loop means nothing."""

from collections.abc import Iterable, Iterator, Sequence

from fairsuite.checking.conclusion import require
from fairsuite.checking.evidence import Row
from fairsuite.checking.problems import Links, Trace
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph


def cover_graph(graph: Graph) -> Graph | None:
    return None


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    is_chosen = bytes(v in chosen for v in range(graph.n))
    is_dominated = bytearray(is_chosen)
    for u, v in graph.edges():
        is_dominated[u] |= is_chosen[v]
        is_dominated[v] |= is_chosen[u]
    for v, name in enumerate(graph.names):
        if not is_dominated[v]:
            yield Violation("undominated", (name,), f"the vertex {brief(name)} is not dominated")


def clauses(graph: Graph) -> Iterable[Sequence[int]]:
    return ([v, *near] for v, near in enumerate(graph.neighbors))


def can_replace(graph: Graph, links: Links, u: int, v: int, taken: set[int]) -> bool:
    others = taken | {v}
    return all(w in others or not others.isdisjoint(graph.neighbors[w]) for w in (u, *graph.neighbors[u]))


def auxiliaries(graph: Graph) -> list[str]:
    return []


def _neighborhood(graph: Graph, numbers: Sequence[int]) -> Row:
    require(len(numbers) == 1 and numbers[0] < graph.n, "no such vertex")
    return dict.fromkeys([*numbers, *graph.neighbors[numbers[0]]], 1), 1


ROWS = {"neighborhood": _neighborhood}

# A trace has one number: the boundary vertices that are not chosen and have a chosen neighbor.
LABELS = 2


def edge_trace(u: int, u_label: int, v: int, v_label: int) -> Trace | None:
    return () if u_label == v_label else (u if u_label else v,)


def merge_traces(first: Trace, second: Trace) -> Trace | None:
    return (first[0] | second[0],) if first and second else first or second


def forget_in_trace(trace: Trace, v: int, label: int) -> Trace | None:
    dominated = sum(trace)
    if label and not dominated & v:
        return None
    return (dominated & ~v,) if dominated & ~v else ()
