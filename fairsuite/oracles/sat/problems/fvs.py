"""Feedback Vertex Set: all at once by parents and levels, or cycle by cycle."""

from collections.abc import Collection, Iterator

from fairsuite.model.graph import Graph
from fairsuite.oracles.sat.clauses import Formula

_VISITS_PER_VERTEX = 50


def encode(formula: Formula, graph: Graph) -> None:
    """What is left is a forest exactly if each edge can point from a child to its one parent, with the
    parent on a lower level. Levels are binary numbers, so this takes O(m log n) clauses.
    """
    # Rooted at its center, a tree has no vertex more than n/2 levels deep.
    levels = [[formula.fresh() for _ in range((graph.n // 2).bit_length())] for _ in range(graph.n)]
    parents: list[list[int]] = [[] for _ in range(graph.n)]
    for u, v in graph.edges():
        for child, parent in ((u, v), (v, u)):
            parents[child].append(formula.fresh())
            _imply_less(formula, parents[child][-1], levels[parent], levels[child])
        formula.clauses.append([u + 1, v + 1, parents[u][-1], parents[v][-1]])
    for v, arcs in enumerate(parents):
        formula.at_most([v + 1, *arcs], 1)


def _imply_less(formula: Formula, condition: int, small: list[int], large: list[int]) -> None:
    """If `condition`, then `small` < `large`, both with their highest bit first."""
    for a, b in zip(small[:-1], large[:-1], strict=True):
        decided_later = formula.fresh()
        formula.clauses += [
            [-condition, -a, b],
            [-condition, -a, decided_later],
            [-condition, b, decided_later],
        ]
        condition = decided_later
    formula.clauses += [[-condition, -small[-1]], [-condition, large[-1]]]


def cycle_clauses(graph: Graph, chosen: Collection[int]) -> Iterator[list[int]]:
    """Clauses against short cycles that `chosen` leaves; at least one, unless it leaves none."""
    done = set(chosen)
    effort = 0
    seen = set[frozenset[int]]()
    for root in range(graph.n):
        if root in done:
            continue
        parent = {root: root}
        closing = _grow_tree(graph, chosen, parent)
        if closing is None:
            done.update(parent)
            continue
        cycle = frozenset(_tree_path(parent, *closing))
        done.update(cycle)
        if cycle not in seen:
            seen.add(cycle)
            yield [v + 1 for v in sorted(cycle)]
        effort += len(parent)
        if effort > _VISITS_PER_VERTEX * graph.n:
            return


def _grow_tree(graph: Graph, chosen: Collection[int], parent: dict[int, int]) -> tuple[int, int] | None:
    """Extend `parent` breadth first, up to the first edge that closes a cycle."""
    queue = list(parent)
    for u in queue:
        for v in graph.neighbors[u]:
            if v not in chosen and v != parent[u]:
                if v in parent:
                    return u, v
                parent[v] = u
                queue.append(v)
    return None


def _tree_path(parent: dict[int, int], u: int, v: int) -> set[int]:
    above_u = [u]
    while parent[above_u[-1]] != above_u[-1]:
        above_u.append(parent[above_u[-1]])
    steps = {w: step for step, w in enumerate(above_u)}
    path = set()
    while v not in steps:
        path.add(v)
        v = parent[v]
    return path.union(above_u[: steps[v] + 1])
