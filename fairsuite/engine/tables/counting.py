"""The DP with counts, on the arcs that pricing has left.

Each state keeps the count vectors that are within its allowance of weight, and at most `beam` of them: those
nearest to where a fair solution is expected. If no state had more, the search was complete.
"""

from typing import NamedTuple

from fairsuite.engine.native.arrays import Flags, Floats, Ints, Longs
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import heap_drop, heap_push, scatter
from fairsuite.engine.tables.states import Arcs, Tables

NEXT_ARC, ENTRIES, WORK, CUT_SHORT = range(4)
OUT_OF_ROOM = -1


class Entries(NamedTuple):
    """State s has the entries from `begin[s]` to `end[s]`, each made of a `left` and a `right` one."""

    begin: Ints
    end: Ints
    counts: Ints
    weight: Longs
    left: Ints
    right: Ints


class Goal(NamedTuple):
    """Vectors have a count per color and then the size. `expected` has one for each state's table."""

    allowance: Longs
    low: Longs
    high: Longs
    table_of: Ints
    expected: Floats


class Sieve(NamedTuple):
    """Scratch space for one state's candidates."""

    seen: Ints
    places: Ints
    keys: Floats
    items: Ints
    survives: Flags


@compiled
def expect(tables: Tables, per_vertex: Floats, expected: Floats, width: int) -> int:
    """Sum the vertices' vectors over the subtree of each table."""
    for table in range(1, len(tables.start) - 1):
        left, right, v = tables.left[table], tables.right[table], tables.vertex[table]
        for c in range(width):
            own = per_vertex[v * width + c] if v >= 0 else expected[right * width + c]
            expected[table * width + c] = expected[left * width + c] + own
    return 0


@compiled
def combine(
    arcs: Arcs, goal: Goal, beam: int, entries: Entries, sieve: Sieve, totals: Longs, work_limit: int
) -> int:
    """Go on through `arcs`, which are sorted by the state that they make."""
    while totals[NEXT_ARC] < len(arcs.made) and totals[WORK] < work_limit:
        arc = totals[NEXT_ARC]
        state, first = arcs.made[arc], totals[ENTRIES]
        end = first
        while arc < len(arcs.made) and arcs.made[arc] == state:
            left, right = arcs.left[arc], arcs.right[arc]
            for a in range(entries.begin[left], entries.end[left]):
                totals[WORK] += entries.end[right] - entries.begin[right]
                for b in range(entries.begin[right], entries.end[right]):
                    if entries.weight[a] + entries.weight[b] <= goal.allowance[state]:
                        if end == len(entries.weight) or end - first == len(sieve.places):
                            return OUT_OF_ROOM
                        end += _add(goal, entries, sieve, state, a, b, first, end)
            arc += 1
        for i in range(end - first):
            sieve.seen[sieve.places[i]] = 0
        if end - first > beam:
            _keep_nearest(goal, beam, entries, sieve, state, first, end)
            end, totals[CUT_SHORT] = first + beam, 1
        entries.begin[state], entries.end[state] = first, end
        totals[NEXT_ARC], totals[ENTRIES] = arc, end
    return 0


@inlined
def _add(goal: Goal, entries: Entries, sieve: Sieve, state: int, a: int, b: int, first: int, new: int) -> int:
    """Write the sum of two entries at `new`, and return 1 if it is within the limits and no repeat."""
    width, counts, key = len(goal.high), entries.counts, 0
    is_root = state == len(goal.allowance) - 1
    for c in range(width):
        total = counts[a * width + c] + counts[b * width + c]
        if total > goal.high[c] or (is_root and total < goal.low[c]):
            return 0
        counts[new * width + c] = total
        key = (key * 1021 + total) & (2**50 - 1)
    place = scatter(key) & (len(sieve.seen) - 1)
    while sieve.seen[place]:
        c, old = 0, sieve.seen[place]
        while c < width and counts[old * width + c] == counts[new * width + c]:
            c += 1
        if c == width:
            return 0
        place = (place + 1) & (len(sieve.seen) - 1)
    sieve.seen[place], sieve.places[new - first] = new, place
    entries.weight[new], entries.left[new], entries.right[new] = entries.weight[a] + entries.weight[b], a, b
    return 1


@inlined
def _keep_nearest(
    goal: Goal, beam: int, entries: Entries, sieve: Sieve, state: int, first: int, end: int
) -> None:
    width, size = len(goal.high), 0
    for entry in range(first, end):
        distance = 0.0
        for c in range(width):
            off = entries.counts[entry * width + c] - goal.expected[goal.table_of[state] * width + c]
            distance += off * off
        sieve.survives[entry - first] = 1
        size = heap_push(sieve.keys, sieve.items, size, -distance, entry - first)
        if size > beam:
            sieve.survives[sieve.items[0]] = 0
            size = heap_drop(sieve.keys, sieve.items, size)
    new = first
    for entry in range(first, end):
        if sieve.survives[entry - first]:
            for c in range(width):
                entries.counts[new * width + c] = entries.counts[entry * width + c]
            entries.weight[new] = entries.weight[entry]
            entries.left[new], entries.right[new] = entries.left[entry], entries.right[entry]
            new += 1
