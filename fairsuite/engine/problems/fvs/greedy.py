# cython: infer_types=True
"""A vertex can join the kept forest if its edges lead to different trees."""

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
    start: Ints = core.start
    near: Ints = core.near
    leader: Ints = ints(core.n)
    seen_by: Ints = ints(core.n, -1)
    result = flags(core.n, 1)
    taken: Flags = result
    for at in range(len(order)):
        fits: Bool
        v = order[at]
        fits = True
        for arc in range(start[v], start[v + 1]):
            if fits and not taken[near[arc]]:
                tree = find_leader(leader, near[arc])
                fits = seen_by[tree] != v
                seen_by[tree] = v
        if fits:
            leader[v] = v
            for arc in range(start[v], start[v + 1]):
                if not taken[near[arc]]:
                    leader[find_leader(leader, near[arc])] = v
            taken[v] = 0
    return result
