# cython: infer_types=True
"""Components, and other selections of a core's vertices that follow its edges."""

from dataclasses import replace
from typing import Any

import cython

from fairsuite.model.arrays import Array, flags, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Longs, i32
else:
    from fairsuite.model.arrays import Flags, Ints, Longs, i32


def components(core: Any, first: i32 = 0) -> tuple[Array, list[int]]:
    """The vertices in breadth-first order from `first`, and where each component ends in that order."""
    start: Ints = core.start
    near: Ints = core.near
    n: i32 = core.n
    result = ints(n)
    ends = []
    order: Ints = result
    seen: Flags = flags(n)
    done = 0
    reached = 0
    for step in range(n):
        root = (first + step) % n
        if not seen[root]:
            seen[root] = 1
            order[reached] = root
            reached = reached + 1
            while done < reached:
                v = order[done]
                done = done + 1
                for arc in range(start[v], start[v + 1]):
                    if not seen[near[arc]]:
                        seen[near[arc]] = 1
                        order[reached] = near[arc]
                        reached = reached + 1
            ends.append(reached)
    return result, ends


def induced(core: Any, members: Ints) -> Any:
    """The subgraph on these sorted vertices, as a core with no offset and one kind."""
    start: Ints = core.start
    near: Ints = core.near
    marks: Flags = core.marks
    weights: Longs = core.weights
    n = len(members)
    # A member's new number, plus 1.
    renamed: Ints = ints(len(marks))
    fields: dict[str, Any] = {"start": ints(n + 1), "marks": flags(n), "weights": longs(n), "kinds": ints(n)}
    new_start: Ints = fields["start"]
    new_marks: Flags = fields["marks"]
    new_weights: Longs = fields["weights"]
    arcs = 0
    for at in range(n):
        v = members[at]
        renamed[v] = at + 1
        new_marks[at] = marks[v]
        new_weights[at] = weights[v]
        arcs += start[v + 1] - start[v]
    lists = ints(arcs)
    new_near: Ints = lists
    arcs = 0
    for at in range(n):
        for arc in range(start[members[at]], start[members[at] + 1]):
            if renamed[near[arc]]:
                new_near[arcs] = renamed[near[arc]] - 1
                arcs += 1
        new_start[at + 1] = arcs
    return replace(core, offset=0, near=lists[:arcs], **fields)


def copy_to(whole: Flags, members: Ints, part: Flags) -> None:
    for at in range(len(members)):
        whole[members[at]] = part[at]


def kept_neighbors(core: Any, chosen: Flags) -> Array:
    """How many neighbors of each vertex are not chosen."""
    start: Ints = core.start
    near: Ints = core.near
    result = ints(len(chosen))
    kept: Ints = result
    for v in range(len(chosen)):
        for arc in range(start[v], start[v + 1]):
            kept[v] += not chosen[near[arc]]
    return result


def arc_tails(core: Any) -> Array:
    """The vertex in whose list each entry of `near` stands."""
    start: Ints = core.start
    result = ints(len(core.near))
    tails: Ints = result
    for v in range(len(start) - 1):
        for arc in range(start[v], start[v + 1]):
            tails[arc] = v
    return result
