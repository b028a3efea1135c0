"""Theorem 1's base case: a graph of paths and cycles has width at most 2, and goes to Theorem 3.

The paper links the components' nice decompositions by edges, which is not nice. Here each component starts
on the empty bag that the one before ends in.
"""

from collections.abc import Iterator

from fairsuite.decomposition.nice import Kind, NiceDecomposition, Node
from fairsuite.decomposition.tree import Check
from fairsuite.fpt.dp.count_sets import CountSpace, holds
from fairsuite.fpt.dp.problems.vc import CoverRecurrence
from fairsuite.fpt.dp.sweep import Sweep
from fairsuite.fpt.effort import Effort
from fairsuite.fpt.vc.residual import Residual


def cover_paths_and_cycles(residual: Residual, effort: Effort) -> list[int] | None:
    """A cover of what is left that spends exactly what is left of the budget, or None."""
    effort.count("base_cases")
    space = CountSpace(residual.budget, effort)
    nice = decompose_paths_and_cycles(residual, effort.check)
    sweep = Sweep(CoverRecurrence(nice, residual.graph.coloring, (), space, effort))
    index = space.index(residual.budget)
    return sweep.witness(index) if holds(sweep.counts, index) else None


def decompose_paths_and_cycles(residual: Residual, check: Check) -> NiceDecomposition:
    """The bag slides along each component. The first vertex of a cycle stays in it, in slot 2."""
    nodes = [Node(Kind.LEAF)]
    slots = {}
    for walk in _components(residual):
        first = walk[0]
        is_cycle = residual.degree[walk[0]] == 2
        slots[first] = 2 if is_cycle else 0
        nodes.append(Node(Kind.INTRODUCE, (first,)))
        for i in range(1, len(walk)):
            check()
            u = walk[i - 1]
            v = walk[i]
            slots[v] = i % 2
            nodes += Node(Kind.INTRODUCE, (v,)), Node(Kind.EDGE, (u, v))
            if i > 1 or not is_cycle:
                nodes.append(Node(Kind.FORGET, (u,)))
        if is_cycle:
            nodes += Node(Kind.EDGE, (walk[-1], first)), Node(Kind.FORGET, (first,))
        nodes.append(Node(Kind.FORGET, (walk[-1],)))
        check()
    return NiceDecomposition(nodes, slots)


def _components(residual: Residual) -> Iterator[list[int]]:
    """Each component's vertices in order. Paths come first, so that each is entered at an end."""
    degree = residual.degree
    neighbors = residual.graph.neighbors
    seen = [d < 0 for d in degree]
    for start_degree in (1, 2, 0):
        for start, d in enumerate(degree):
            if d == start_degree and not seen[start]:
                walk = [start]
                for v in walk:
                    seen[v] = True
                    for u in neighbors[v]:
                        if not seen[u]:
                            walk.append(u)
                            break
                yield walk
