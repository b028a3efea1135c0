"""Passes over the arcs under integer weights, so that every bound is exact."""

from fairsuite.engine.native.arrays import Flags, Ints, Longs
from fairsuite.engine.native.functions import compiled
from fairsuite.engine.tables.states import Arcs

_UNREACHED = 2**61


@compiled
def cheapest(arcs: Arcs, inside: Longs, best_arc: Ints, chosen: Flags, stack: Ints) -> int:
    """From the vertices' weights at the start of `inside`, fill in each state's least weight.

    Returns the root's, and marks a solution of that weight in `chosen`.
    """
    n = len(chosen)
    for state in range(n + 1, len(inside)):
        inside[state] = _UNREACHED
    for arc in range(len(arcs.made)):
        weight = inside[arcs.left[arc]] + inside[arcs.right[arc]]
        if weight < inside[arcs.made[arc]]:
            inside[arcs.made[arc]], best_arc[arcs.made[arc]] = weight, arc
    stack[0], top = len(inside) - 1, 1
    while top:
        top -= 1
        state = stack[top]
        if state < n:
            chosen[state] = 1
        elif state > n:
            stack[top], stack[top + 1] = arcs.left[best_arc[state]], arcs.right[best_arc[state]]
            top += 2
    return int(inside[len(inside) - 1])


@compiled
def usable(arcs: Arcs, inside: Longs, allowance: Longs, most: int, is_usable: Flags) -> int:
    """Mark the arcs of solutions that weigh at most `most`, and find how much each state may weigh in one."""
    for state in range(len(allowance)):
        allowance[state] = -_UNREACHED
    allowance[len(allowance) - 1] = most
    for arc in range(len(arcs.made) - 1, -1, -1):
        left, right, room = arcs.left[arc], arcs.right[arc], allowance[arcs.made[arc]]
        if room > -_UNREACHED and inside[left] + inside[right] <= room:
            is_usable[arc] = 1
            allowance[left] = max(allowance[left], room - inside[right])
            allowance[right] = max(allowance[right], room - inside[left])
    return 0
