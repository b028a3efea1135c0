"""The 2-core, which holds all cycles."""

from collections.abc import Iterable

from fairsuite.model.graph import Graph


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
