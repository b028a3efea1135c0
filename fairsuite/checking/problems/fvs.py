"""Feedback vertex set: no cycle remains.

Each edge e has two auxiliary variables, 2e and 2e + 1. They are 1 if its head (its tail) is the parent of its
other end, with each tree that the solution leaves rooted anywhere.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from fairsuite.checking.conclusion import require
from fairsuite.checking.evidence import Row, clique_row, is_edge, loop_row, require_cycle
from fairsuite.checking.problems import Links, Trace
from fairsuite.checking.violation import Violation, remaining_cycle
from fairsuite.model.graph import Graph


def cover_graph(graph: Graph) -> Graph | None:
    return None


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    for v in graph.loops:
        if v not in chosen:
            yield remaining_cycle(graph, [v], "cycle")
    leader = list(range(graph.n))
    forest = [(u, v) for u, v in graph.edges() if u not in chosen and v not in chosen]
    for position, (u, v) in enumerate(forest):
        a = u
        b = v
        while leader[a] != a:
            leader[a] = leader[leader[a]]
            a = leader[a]
        while leader[b] != b:
            leader[b] = leader[leader[b]]
            b = leader[b]
        if a == b:
            yield remaining_cycle(graph, _path(forest[:position], u, v), "cycle")
            return
        leader[b] = a


def _path(forest: list[tuple[int, int]], start: int, goal: int) -> list[int]:
    near: dict[int, list[int]] = {}
    for u, v in forest:
        near.setdefault(u, []).append(v)
        near.setdefault(v, []).append(u)
    toward_goal = {goal: goal}
    reached = [goal]
    for u in reached:
        for v in near[u]:
            if v not in toward_goal:
                toward_goal[v] = u
                reached.append(v)
    path = [start]
    while path[-1] != goal:
        path.append(toward_goal[path[-1]])
    return path


def clauses(graph: Graph) -> Iterable[Sequence[int]]:
    return ([v] for v in graph.loops)


def can_replace(graph: Graph, links: Links, u: int, v: int, taken: set[int]) -> bool:
    """The format has no exchange rows for this problem."""
    return False


def auxiliaries(graph: Graph) -> list[str]:
    return [name for u, v in graph.edges() for name in (f"y{u}_{v}", f"y{v}_{u}")]


def _cycle(graph: Graph, vertices: Sequence[int]) -> Row:
    require_cycle(graph, vertices)
    return dict.fromkeys(vertices, 1), 1


def _degree(graph: Graph, ends: Sequence[int]) -> Row:
    """Σ (degree − 1)·x ≥ edges − vertices + 1, for a subgraph with at least one edge.

    Each vertex of S takes away at most its degree in edges, and a forest has fewer edges than vertices.
    If S takes every vertex, the left side is 2·edges − vertices.
    """
    require(max(ends, default=0) < graph.n, "not a list of vertices")
    edges = {(min(pair), max(pair)) for pair in zip(ends[::2], ends[1::2], strict=False)}
    require(0 < 2 * len(edges) == len(ends), "not a list of distinct edges")
    require(all(is_edge(graph, u, v) for u, v in edges), "not an edge of the graph")
    degrees = Counter(ends)
    return {v: degree - 1 for v, degree in degrees.items()}, len(edges) - len(degrees) + 1


def _orient(graph: Graph, numbers: Sequence[int]) -> Row:
    """An edge loses an end, or one end is the other's parent."""
    require(len(numbers) == 1 and numbers[0] < graph.m, "no such edge")
    u = graph.tails[numbers[0]]
    v = graph.heads[numbers[0]]
    return dict.fromkeys([u, v, arc_variable(graph, u, v), arc_variable(graph, v, u)], 1), 1


def _parent(graph: Graph, numbers: Sequence[int]) -> Row:
    """A vertex has at most one parent, and none if it is in S."""
    require(len(numbers) == 1 and numbers[0] < graph.n, "no such vertex")
    (v,) = numbers
    return dict.fromkeys([v, *(arc_variable(graph, v, u) for u in graph.neighbors[v])], -1), -1


def arc_variable(graph: Graph, child: int, parent: int) -> int:
    tail, head = sorted((child, parent))
    edge = bisect_left(graph.heads, head, bisect_left(graph.tails, tail), bisect_left(graph.tails, tail + 1))
    return graph.n + 1 + len(graph.colors) + 2 * edge + (child > parent)


_clique = partial(clique_row, may_stay=2)
ROWS = {
    "loop": loop_row,
    "edge": _clique,
    "clique": _clique,
    "cycle": _cycle,
    "degree": _degree,
    "orient": _orient,
    "parent": _parent,
}

# A trace has the boundary vertices of each tree that holds more than one.
LABELS = 2


def edge_trace(u: int, u_label: int, v: int, v_label: int) -> Trace | None:
    return (u | v,) if u_label and v_label else ()


def merge_traces(first: Trace, second: Trace) -> Trace | None:
    trees = [*first]
    for tree in second:
        apart = []
        grown = tree
        for other in trees:
            if not (shared := other & tree):
                apart.append(other)
            elif shared & (shared - 1):
                return None
            else:
                grown |= other
        trees = [*apart, grown]
    return tuple(sorted(trees))


def forget_in_trace(trace: Trace, v: int, label: int) -> Trace | None:
    return tuple(sorted([rest for tree in trace if (rest := tree & ~v) & (rest - 1)]))
