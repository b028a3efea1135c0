"""The two sides into which the vertices outside an odd cycle transversal split."""

from collections.abc import Collection, Sequence

from fairsuite.model.graph import Graph


def two_sides(graph: Graph, chosen: Collection[int]) -> tuple[list[int], list[int]]:
    """Sorted vertices, with no edge within either side. `chosen` must leave no odd cycle.

    Each component can be turned either way. The most uneven go first, each with its larger part to the
    smaller side, so the sides come out about as even as they can.
    """
    is_placed = bytearray(graph.n)
    for v in chosen:
        is_placed[v] = 1
    neighbors = graph.neighbors_without(chosen)
    components = []
    for root in range(graph.n):
        if not is_placed[root]:
            is_placed[root] = 1
            components.append(_parts(neighbors, root, is_placed))
    smaller: list[int] = []
    larger: list[int] = []
    for few, many in sorted(components, key=lambda parts: len(parts[0]) - len(parts[1])):
        smaller += many
        larger += few
        if len(smaller) > len(larger):
            smaller, larger = larger, smaller
    return sorted(larger), sorted(smaller)


def _parts(neighbors: Sequence[Sequence[int]], root: int, is_placed: bytearray) -> list[list[int]]:
    """The even and the odd levels of a breadth-first search, the fewer first."""
    parts: list[list[int]] = [[], []]
    level = [root]
    while level:
        parts[0] += level
        parts.reverse()
        following = []
        for u in level:
            for v in neighbors[u]:
                if not is_placed[v]:
                    is_placed[v] = 1
                    following.append(v)
        level = following
    return sorted(parts, key=len)
