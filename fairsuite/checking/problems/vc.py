"""Vertex cover: no edge remains."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

from fairsuite.checking.evidence import clique_row, is_edge, is_in, loop_row
from fairsuite.checking.problems import Links, Trace
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph


def cover_graph(graph: Graph) -> Graph | None:
    return graph


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    for u, v in chain(((v, v) for v in graph.loops), graph.edges()):
        if u not in chosen and v not in chosen:
            ends = graph.names[u], graph.names[v]
            yield Violation("edge", ends, f"the edge {brief(ends[0])} - {brief(ends[1])} is not covered")


def clauses(graph: Graph) -> Iterable[Sequence[int]]:
    return chain(([v] for v in graph.loops), graph.edges())


def can_replace(graph: Graph, links: Links, u: int, v: int, taken: set[int]) -> bool:
    """The neighbors of v are all in the solution."""
    return not is_in(u, graph.loops) and all(
        is_edge(graph, v, w) for w in set(graph.neighbors[u]) - taken - {v}
    )


def auxiliaries(graph: Graph) -> list[str]:
    return []


_clique = partial(clique_row, may_stay=1)
ROWS = {"loop": loop_row, "edge": _clique, "clique": _clique}

LABELS = 2


def edge_trace(u: int, u_label: int, v: int, v_label: int) -> Trace | None:
    return None if u_label and v_label else ()


def merge_traces(first: Trace, second: Trace) -> Trace | None:
    return ()


def forget_in_trace(trace: Trace, v: int, label: int) -> Trace | None:
    return ()
