# cython: infer_types=True
"""A vertex can leave a cover if all its neighbors are in it."""

from typing import Any

import cython

from fairsuite.model.arrays import flags

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Flags, Ints
else:
    from fairsuite.model.arrays import Flags, Ints


def release(core: Any, order: Ints) -> bytearray:
    start: Ints = core.start
    near: Ints = core.near
    result = flags(core.n, 1)
    taken: Flags = result
    for at in range(len(order)):
        v = order[at]
        arc = start[v]
        while arc < start[v + 1] and taken[near[arc]]:
            arc += 1
        taken[v] = arc < start[v + 1]
    return result
