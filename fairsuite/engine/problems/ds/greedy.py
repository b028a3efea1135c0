# cython: infer_types=True
"""A vertex can leave a dominating set if all that it dominates has another dominator."""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import SATISFIED
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints
else:
    from fairsuite.engine.primitives import SATISFIED
    from fairsuite.model.arrays import Bool, Flags, Ints


def release(core: Any, order: Ints) -> bytearray:
    start: Ints = core.start
    near: Ints = core.near
    marks: Flags = core.marks
    others: Ints = ints(core.n)
    result = flags(core.n, 1)
    taken: Flags = result
    for v in range(len(marks)):
        others[v] = start[v + 1] - start[v] + (1 if marks[v] & SATISFIED else 0)
    for at in range(len(order)):
        v = order[at]
        is_spare: Bool = others[v] > 0
        for arc in range(start[v], start[v + 1]):
            is_spare = is_spare and others[near[arc]] > 0
        if is_spare:
            taken[v] = 0
            others[v] -= 1
            for arc in range(start[v], start[v + 1]):
                others[near[arc]] -= 1
    return result
