# cython: infer_types=True
"""The two sides into which the vertices outside an odd cycle transversal split."""

from collections.abc import Collection
from itertools import compress

import cython

from fairsuite.model.arrays import Array, flags, ints
from fairsuite.model.edges import neighbor_lists
from fairsuite.model.graph import Graph

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Flags, Ints
else:
    from fairsuite.model.arrays import Flags, Ints

TAKEN = 2


def parities(graph: Graph, chosen: Collection[int]) -> tuple[bytearray, Array]:
    """For each vertex the parity of its level in a breadth-first search, or TAKEN, and the search's root."""
    start: Ints
    near: Ints
    start, near = neighbor_lists(graph.n, graph.tails, graph.heads)
    found = flags(graph.n), ints(graph.n, -1)
    parity: Flags = found[0]
    root_of: Ints = found[1]
    reached: Ints = ints(graph.n)
    for taken in chosen:
        found[0][taken] = TAKEN
        found[1][taken] = taken
    for root in range(len(parity)):
        if root_of[root] < 0:
            root_of[root] = root
            reached[0] = root
            count = 1
            at = 0
            while at < count:
                u = reached[at]
                at += 1
                for arc in range(start[u], start[u + 1]):
                    v = near[arc]
                    if root_of[v] < 0:
                        root_of[v] = root
                        parity[v] = 1 - parity[u]
                        reached[count] = v
                        count += 1
    return found


def two_sides(graph: Graph, chosen: Collection[int]) -> tuple[list[int], list[int]]:
    """Sorted vertices, with no edge within either side, the more first. `chosen` must leave no odd cycle.

    Each component can be turned either way. The most uneven go first, each with its larger part to the
    smaller side, so the sides come out about as even as they can.
    """
    parity, root_of = parities(graph, chosen)
    kept = list(compress(range(graph.n), map(TAKEN.__ne__, parity)))
    surplus = [0] * graph.n
    for v in kept:
        surplus[root_of[v]] += 1 - 2 * parity[v]
    is_turned = flags(graph.n)
    lead = 0
    for root in sorted(compress(range(graph.n), surplus), key=lambda root: -abs(surplus[root])):
        is_turned[root] = lead * surplus[root] > 0
        lead += -surplus[root] if is_turned[root] else surplus[root]
    sides: tuple[list[int], list[int]] = [], []
    for v in kept:
        sides[parity[v] ^ is_turned[root_of[v]] ^ (lead < 0)].append(v)
    return sides
