# cython: infer_types=True
"""Maximum coverage, recognized in a core: the form that `model/translation` gives a fixed number."""

from typing import Any, NamedTuple

import cython

from fairsuite.model.arrays import Array, flags, ints

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import BARRED, SATISFIED
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Longs, i32
else:
    from fairsuite.engine.primitives import BARRED, SATISFIED
    from fairsuite.model.arrays import Flags, Ints, Longs, i32

# What the vertices of a kind are, as bits.
_PEOPLE = cython.declare(i32, 1)
_FURTHER = cython.declare(i32, 2)


class Coverage(NamedTuple):
    """Every fair solution has just `size` more people, who weigh nothing, from `people` and the padding.

    Any other vertex that can be taken meets one demand only, and stands for missing it. `further[j]` is that
    vertex for the demand j, or -1 if the demand must not be missed. The rule is one box. People share no
    color with further vertices, whose colors have upper limits only.
    """

    people: Array
    demands: Array
    further: Array
    size: int


def coverage_of(core: Any) -> Coverage | None:
    """The core as maximum coverage, or None if it has another form."""
    if core.fairness.limits.has_shares:
        return None
    start: Ints = core.start
    near: Ints = core.near
    marks: Flags = core.marks
    kinds: Ints = core.kinds
    weights: Longs = core.weights
    arrays = ints(core.n), ints(core.n), ints(core.n, -1)
    people: Ints = arrays[0]
    demands: Ints = arrays[1]
    further: Ints = arrays[2]
    all_roles = _roles_in_padding(core)
    roles: Flags = all_roles
    people_count = 0
    demand_count = 0
    for v in range(len(marks)):
        if marks[v] == 0:
            return None
        if marks[v] == BARRED:
            demands[demand_count] = v
            demand_count += 1
        elif marks[v] == SATISFIED and weights[v] == 0:
            people[people_count] = v
            people_count += 1
            roles[kinds[v]] |= _PEOPLE
        elif marks[v] == SATISFIED:
            roles[kinds[v]] |= _FURTHER
            for arc in range(start[v], start[v + 1]):
                if arc > start[v] or further[near[arc]] >= 0:
                    return None
                further[near[arc]] = v
    size = _fixed_size(core, all_roles)
    if size is None:
        return None
    return Coverage(arrays[0][:people_count], arrays[1][:demand_count], arrays[2], size)


def _roles_in_padding(core: Any) -> bytearray:
    start, weights = core.padding
    roles = flags(len(core.taken))
    for kind in range(len(roles)):
        if start[kind] < start[kind + 1]:
            roles[kind] = _PEOPLE * (weights[start[kind]] == 0) | _FURTHER * (
                weights[start[kind + 1] - 1] > 0
            )
    return roles


def _fixed_size(core: Any, roles: bytearray) -> int | None:
    """How many people are yet to be chosen, if the rule fixes that and suits coverage otherwise."""
    limits = core.fairness.limits
    taken = limits.by_color(core.taken)
    kinds = list(zip(core.fairness.kind_colors, roles, strict=True))
    of_people = [set(colors) for colors, role in kinds if role & _PEOPLE]
    of_further = {c for colors, role in kinds if role & _FURTHER for c in colors}
    if not of_people or not all(map(of_further.isdisjoint, of_people)):
        return None
    if any(limits.low[c] > taken[c] for c in of_further):
        return None
    for c in sorted(set.intersection(*of_people)):
        if limits.low[c] == limits.high[c] >= taken[c]:
            return int(limits.low[c] - taken[c])
    return None
