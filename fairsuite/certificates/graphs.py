"""What models and provers ask of a graph: its 2-core, which holds all cycles, and how large it is."""

from collections.abc import Iterable

from fairsuite.model.graph import Graph


def links_in(graph: Graph) -> int:
    """The edges, or for hitting set half of the memberships, since an edge is a set of two."""
    return graph.m if graph.sets is None else len(graph.sets.members) // 2


def two_core(graph: Graph, vertices: Iterable[int]) -> dict[int, set[int]]:
    """What remains of the subgraph on `vertices` when leaves are plucked, as each vertex's neighbors."""
    kept = set(vertices)
    core = {v: kept.intersection(graph.neighbors[v]) for v in sorted(kept)}
    leaves = [v for v, near in core.items() if len(near) < 2]
    for leaf in leaves:
        for u in core.pop(leaf, ()):
            core[u].remove(leaf)
            if len(core[u]) == 1:
                leaves.append(u)
    return core
