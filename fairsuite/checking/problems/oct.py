"""Odd cycle transversal: no cycle of odd length remains."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from fairsuite.checking.conclusion import require
from fairsuite.checking.evidence import Row, clique_row, loop_row, require_cycle
from fairsuite.checking.problems import Links, Trace
from fairsuite.checking.violation import Violation, remaining_cycle
from fairsuite.model.graph import Graph
from fairsuite.model.sides import parities


def cover_graph(graph: Graph) -> Graph | None:
    return None


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    """In a breadth-first search, an edge within one level closes an odd cycle, and no other edge does."""
    for v in graph.loops:
        if v not in chosen:
            yield remaining_cycle(graph, [v], "odd cycle")
    # Two sides with no edge within are a proof whoever proposes them, and far quicker than the search below.
    side, _ = parities(graph, chosen)
    if all(side[u] + side[v] == 1 or u in chosen or v in chosen for u, v in graph.edges()):
        return
    level = [-1] * graph.n
    parent = list(range(graph.n))
    neighbors = graph.neighbors_without(chosen)
    for root in range(graph.n):
        if level[root] != -1:
            continue
        level[root] = 0
        reached = [root]
        for u in reached:
            for v in neighbors[u]:
                if level[v] == -1:
                    level[v] = level[u] + 1
                    parent[v] = u
                    reached.append(v)
                elif level[v] == level[u]:
                    yield remaining_cycle(graph, _close(parent, u, v), "odd cycle")
                    return


def _close(parent: list[int], u: int, v: int) -> list[int]:
    left = [u]
    right = [v]
    while left[-1] != right[-1]:
        left.append(parent[left[-1]])
        right.append(parent[right[-1]])
    return left[::-1] + right[:-1]


def clauses(graph: Graph) -> Iterable[Sequence[int]]:
    return ([v] for v in graph.loops)


def can_replace(graph: Graph, links: Links, u: int, v: int, taken: set[int]) -> bool:
    """The format has no exchange rows for this problem."""
    return False


def auxiliaries(graph: Graph) -> list[str]:
    return []


def _odd_cycle(graph: Graph, vertices: Sequence[int]) -> Row:
    require_cycle(graph, vertices)
    require(len(vertices) % 2 == 1, "not an odd cycle")
    return dict.fromkeys(vertices, 1), 1


ROWS = {"loop": loop_row, "clique": partial(clique_row, may_stay=2), "cycle": _odd_cycle}

# A vertex that stays has the label of its side.
LABELS = 3


def edge_trace(u: int, u_label: int, v: int, v_label: int) -> Trace | None:
    return None if u_label == v_label != 0 else ()


def merge_traces(first: Trace, second: Trace) -> Trace | None:
    return ()


def forget_in_trace(trace: Trace, v: int, label: int) -> Trace | None:
    return ()
