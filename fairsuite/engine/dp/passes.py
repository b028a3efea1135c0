# cython: infer_types=True
"""Passes over the arcs under integer weights, so that every bound is exact."""

from typing import Any

import cython

from fairsuite.model.arrays import Array, flags, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Longs, i32, i64
else:
    from fairsuite.model.arrays import Flags, Ints, Longs, i32, i64

_UNREACHED = cython.declare(i64, 2**61)


def cheapest(graph: Any, weights: Array) -> tuple[Array, bytearray]:
    """Each state's least weight, and a solution that has the root's."""
    made: Ints = graph.made
    left: Ints = graph.left
    right: Ints = graph.right
    n: i32 = len(weights)
    results = weights + longs(1) + longs(graph.start[len(graph.start) - 1] - n - 1, _UNREACHED), flags(n)
    inside: Longs = results[0]
    chosen: Flags = results[1]
    best_arc: Ints = ints(len(inside))
    stack: Ints = ints(2 * n + 3)
    with cython.nogil:
        for arc in range(len(made)):
            weight = inside[left[arc]] + inside[right[arc]]
            if weight < inside[made[arc]]:
                inside[made[arc]] = weight
                best_arc[made[arc]] = arc
        assert inside[len(inside) - 1] < _UNREACHED, "the core has a solution"
        stack[0] = len(inside) - 1
        top = 1
        while top:
            top -= 1
            state = stack[top]
            if state < n:
                assert not chosen[state], "a vertex is paid for only where it is forgotten"
                chosen[state] = 1
            elif state > n:
                stack[top] = left[best_arc[state]]
                stack[top + 1] = right[best_arc[state]]
                top += 2
    return results


def usable(graph: Any, inside: Longs, budget: i64) -> tuple[Array, Array]:
    """What each state may weigh in a solution within the budget, and such solutions' arcs, by state."""
    made: Ints = graph.made
    left: Ints = graph.left
    right: Ints = graph.right
    allowances = longs(len(inside), -_UNREACHED)
    allowance: Longs = allowances
    write: Ints = ints(len(inside) + 1)
    allowance[len(inside) - 1] = budget
    with cython.nogil:
        for arc in range(len(made) - 1, -1, -1):
            a = left[arc]
            b = right[arc]
            room = allowance[made[arc]]
            if room > -_UNREACHED and inside[a] + inside[b] <= room:
                write[made[arc] + 1] += 1
                allowance[a] = max(allowance[a], room - inside[b])
                allowance[b] = max(allowance[b], room - inside[a])
        for state in range(len(inside)):
            write[state + 1] += write[state]
    result = ints(write[len(inside)])
    arcs: Ints = result
    with cython.nogil:
        for arc in range(len(made)):
            room = allowance[made[arc]]
            if room > -_UNREACHED and inside[left[arc]] + inside[right[arc]] <= room:
                arcs[write[made[arc]]] = arc
                write[made[arc]] += 1
    return allowances, result
