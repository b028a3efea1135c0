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


def least_fill_order(graph: Graph, vertices: Iterable[int]) -> list[int]:
    """An elimination order of a small subgraph: next comes the vertex whose neighbors lack fewest edges."""
    kept = set(vertices)
    near = {v: kept.intersection(graph.neighbors[v]) for v in sorted(kept)}
    order = []
    while near:
        order.append(v := min(near, key=lambda v: sum(len(near[v] - near[u]) for u in near[v])))
        bag = near.pop(v)
        for u in bag:
            near[u] = (near[u] | bag) - {u, v}
    return order
