# cython: infer_types=True
"""A vertex can join the kept bipartite graph if its neighbors lie on one side of each component."""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import find_leader
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints
else:
    from fairsuite.engine.primitives import find_leader
    from fairsuite.model.arrays import Bool, Flags, Ints


def release(core: Any, order: Ints) -> bytearray:
    """In the union-find, 2v is the side of v and 2v + 1 the other; their leaders are such a pair too."""
    start: Ints = core.start
    near: Ints = core.near
    leader: Ints = ints(2 * core.n)
    seen_by: Ints = ints(2 * core.n, -1)
    result = flags(core.n, 1)
    taken: Flags = result
    for at in range(len(order)):
        fits: Bool
        v = order[at]
        fits = True
        for arc in range(start[v], start[v + 1]):
            if fits and not taken[near[arc]]:
                side = find_leader(leader, 2 * near[arc])
                fits = seen_by[side ^ 1] != v
                seen_by[side] = v
        if fits:
            leader[2 * v] = 2 * v
            leader[2 * v + 1] = 2 * v + 1
            for arc in range(start[v], start[v + 1]):
                if not taken[near[arc]]:
                    side = find_leader(leader, 2 * near[arc])
                    leader[side] = 2 * v + 1
                    leader[side ^ 1] = 2 * v
            taken[v] = 0
    return result
