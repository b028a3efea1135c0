# cython: infer_types=True
"""Between a set system and a dominating set core, in which each set is a barred vertex beside its members."""

from array import array
from typing import Any

import cython

from fairsuite.model.arrays import Array, ints
from fairsuite.model.edges import neighbor_lists

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import SATISFIED
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, i32
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import SATISFIED
    from fairsuite.model.arrays import Flags, Ints, i32


def incidence_lists(n: i32, set_start: Ints, members: Ints) -> tuple[Array, Array]:
    """The sorted neighbor lists of n vertices and then of their sets, given each set's sorted members."""
    sets: i32 = len(set_start) - 1
    entries: i32 = len(members)
    result = ints(n + sets + 1), ints(2 * entries)
    start: Ints = result[0]
    near: Ints = result[1]
    write: Ints = ints(n)
    for at in range(entries):
        start[members[at] + 1] += 1
    for v in range(n):
        write[v] = start[v]
        start[v + 1] += start[v]
    for j in range(sets):
        start[n + j + 1] = entries + set_start[j + 1]
        for at in range(set_start[j], set_start[j + 1]):
            near[entries + at] = members[at]
            near[write[members[at]]] = n + j
            write[members[at]] += 1
    return result


def count_pairs(set_start: Ints, sets: i32) -> int:
    """How many of the first sets have just two members."""
    pairs = 0
    for j in range(sets):
        pairs += set_start[j + 1] - set_start[j] == 2
    return pairs


def demand_rows(core: Any, usable: Flags) -> Any:
    """For each vertex that is yet to be dominated, a row of the usable vertices that would dominate it."""
    start: Ints = core.start
    near: Ints = core.near
    marks: Flags = core.marks
    count = 0
    entries = 0
    for v in range(len(marks)):
        if not marks[v] & SATISFIED:
            count += 1
            entries += start[v + 1] - start[v] + usable[v]
    rows: Rows = Rows(count, entries)
    for v in range(len(marks)):
        if not marks[v] & SATISFIED:
            if usable[v]:
                rows.put(v, 1)
            for arc in range(start[v], start[v + 1]):
                if usable[near[arc]]:
                    rows.put(near[arc], 1)
            rows.close(1)
    return rows


def pair_lists(n: i32, set_start: Ints, members: Ints, sets: i32) -> tuple[Array, Array]:
    """The neighbor lists of the graph whose edges are the sets with just two members, each edge once."""
    pairs = set()
    for j in range(sets):
        if set_start[j + 1] - set_start[j] == 2:
            u = members[set_start[j]]
            v = members[set_start[j] + 1]
            pairs.add((min(u, v), max(u, v)))
    return neighbor_lists(n, array("i", [u for u, _ in pairs]), array("i", [v for _, v in pairs]))
