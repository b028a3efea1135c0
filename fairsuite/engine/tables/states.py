"""The DP's states and steps, built once.

Every step is an arc that makes a state from two others. State v < n stands for taking vertex v, and state n
for nothing, so a solution is a tree of arcs, and its vertices are that tree's leaves. Arcs come in an order
in which a state is complete before it is used, and the last state is the root.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fairsuite.engine.core import Adjacency
from fairsuite.engine.native.arrays import Ints, Longs, ints, longs
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import first_at_least, scatter
from fairsuite.engine.tables.codes import (
    IMPOSSIBLE,
    each_alone,
    forgotten,
    joined,
    kept_bits,
    slot_bit,
    with_edge,
)
from fairsuite.engine.tables.ordering import Ordering

_STATES, _ARCS, _TABLES, _WORK, _DONE, _OWN_EDGES, _BAG_EDGES, _ROOT = range(8)
_FULL = -1
_WORK_PER_CALL = 3_000_000
_WORK_PER_ARC = 4


class Arcs(NamedTuple):
    made: Ints
    left: Ints
    right: Ints


class Tables(NamedTuple):
    """Table i has the states from `start[i]` on. It joins two tables, or forgets a vertex of the left."""

    start: Ints
    left: Ints
    right: Ints
    vertex: Ints


class StateGraph(NamedTuple):
    arcs: Arcs
    tables: Tables


class _Builder(NamedTuple):
    is_forest: int
    arcs: Arcs
    tables: Tables
    totals: Longs
    codes: Longs
    scope_bits: Longs
    slot: Ints
    position: Ints
    waiting: Ints
    next_waiting: Ints
    edge_a: Ints
    edge_b: Ints
    seen: Ints
    bucket: Ints
    next_in_bucket: Ints


def build_states(
    graph: Adjacency, ordering: Ordering, is_forest: bool, most_arcs: int, check: Callable[[], None]
) -> StateGraph | None:
    """None if it takes more than `most_arcs` arcs."""
    n = len(ordering.order)
    tables = Tables(ints(2 * n + 2), ints(2 * n + 1), ints(2 * n + 1), ints(2 * n + 1, -1))
    tables.start[:2] = n, n + 1
    table_room = 1 << max(6, (most_arcs // 4).bit_length())
    builder = _Builder(
        is_forest,
        Arcs(ints(most_arcs), ints(most_arcs), ints(most_arcs)),
        tables,
        np.array([n + 1, 0, 1, 0, 0, 0, 0, 0], np.int64),
        longs(n + 1 + most_arcs),
        longs(2 * n + 1),
        ints(n),
        np.argsort(ordering.order).astype(np.int32),
        ints(n),
        ints(2 * n + 1),
        ints(4096),
        ints(4096),
        ints(table_room),
        ints(table_room),
        ints(table_room),
    )
    totals = builder.totals
    while totals[_DONE] < n:
        check()
        if extend(graph, ordering, builder, totals[_WORK] + _WORK_PER_CALL) == _FULL:
            return None
    made, left, right = (column[: totals[_ARCS]] for column in builder.arcs)
    return StateGraph(Arcs(made, left, right), tables._replace(start=tables.start[: totals[_TABLES] + 1]))


@compiled
def extend(graph: Adjacency, ordering: Ordering, builder: _Builder, work_limit: int) -> int:
    """Go on eliminating vertices. A table waits at the next vertex of its scope; table 0 is the empty one."""
    totals = builder.totals
    if totals[_DONE] == 0:
        _assign_slots(ordering, builder.slot)
    while totals[_DONE] < len(ordering.order) and totals[_WORK] < work_limit:
        step = totals[_DONE]
        v, table = ordering.order[step], builder.waiting[step]
        bag_bits = _list_bag(graph, ordering, builder, step)
        other = builder.next_waiting[table]
        while other and table != _FULL:
            table, other = _join(builder, table, other), builder.next_waiting[other]
        table = _FULL if table == _FULL else _forget(builder, table, v, bag_bits)
        if table == _FULL:
            return _FULL
        parent = len(ordering.order)
        for at in range(ordering.start[step], ordering.start[step + 1]):
            parent = min(parent, builder.position[ordering.scope[at]])
        if parent < len(ordering.order):
            builder.next_waiting[table], builder.waiting[parent] = builder.waiting[parent], table
        else:
            totals[_ROOT] = _join(builder, totals[_ROOT], table) if totals[_ROOT] else table
            if totals[_ROOT] == _FULL:
                return _FULL
        totals[_DONE] += 1
    return 0


@inlined
def _assign_slots(ordering: Ordering, slot: Ints) -> None:
    for step in range(len(ordering.order) - 1, -1, -1):
        used = free = 0
        for at in range(ordering.start[step], ordering.start[step + 1]):
            used |= 1 << slot[ordering.scope[at]]
        while used >> free & 1:
            free += 1
        slot[ordering.order[step]] = free


@inlined
def _list_bag(graph: Adjacency, ordering: Ordering, builder: _Builder, step: int) -> int:
    """List the edges in the bag by their slots, first those of the vertex that goes, and return its slots."""
    begin, end, edges, bits = ordering.start[step], ordering.start[step + 1], 0, 0
    for i in range(end, begin - 1, -1):
        u = ordering.order[step] if i == end else ordering.scope[i]
        bits |= slot_bit(builder.slot[u], builder.is_forest)
        for j in range(begin, i):
            w = ordering.scope[j]
            arc = first_at_least(graph.near, graph.start[u], graph.start[u + 1], w)
            while arc < graph.start[u + 1] and graph.near[arc] == w:
                builder.edge_a[edges], builder.edge_b[edges] = builder.slot[u], builder.slot[w]
                edges, arc = edges + 1, arc + 1
        if i == end:
            builder.totals[_OWN_EDGES] = edges
    builder.totals[_BAG_EDGES] = edges
    return bits


@inlined
def _with_edges(builder: _Builder, code: int, begin: int, end: int) -> int:
    for edge in range(begin, end):
        if code != IMPOSSIBLE:
            code = with_edge(code, builder.edge_a[edge], builder.edge_b[edge], builder.is_forest)
    return code


@inlined
def _hash_mask(builder: _Builder, entries: int) -> int:
    """A hash table no larger than it must be stays in the processor's cache."""
    size = 16
    while size < 2 * entries and size < len(builder.seen):
        size *= 2
    return size - 1


@inlined
def _add_arc(builder: _Builder, code: int, left: int, right: int, mask: int, unchecked_edge: int) -> bool:
    """False if there is no room. A state is dropped if the bag's edges that are still to come rule it out."""
    totals = builder.totals
    first = builder.tables.start[totals[_TABLES]]
    place = scatter(code) & mask
    while builder.seen[place] >= first and builder.codes[builder.seen[place]] != code:
        place = (place + 1) & mask
    arc = totals[_ARCS]
    if arc == len(builder.arcs.made) or 4 * (totals[_STATES] - first) > 3 * mask:
        return False
    if builder.seen[place] < first:
        if _with_edges(builder, code, unchecked_edge, totals[_BAG_EDGES]) == IMPOSSIBLE:
            return True
        builder.seen[place], builder.codes[totals[_STATES]] = totals[_STATES], code
        totals[_STATES] += 1
    builder.arcs.made[arc], builder.arcs.left[arc], builder.arcs.right[arc] = builder.seen[place], left, right
    totals[_ARCS] += 1
    return True


@inlined
def _close_table(builder: _Builder, left: int, right: int, vertex: int, scope_bits: int) -> int:
    tables, table = builder.tables, builder.totals[_TABLES]
    tables.left[table], tables.right[table], tables.vertex[table] = left, right, vertex
    tables.start[table + 1], builder.scope_bits[table] = builder.totals[_STATES], scope_bits
    builder.totals[_TABLES] += 1
    return int(table)


@inlined
def _spend(builder: _Builder, work: int) -> bool:
    builder.totals[_WORK] += work
    return bool(builder.totals[_WORK] <= _WORK_PER_ARC * len(builder.arcs.made))


@inlined
def _join(builder: _Builder, left: int, right: int) -> int:
    start, codes, is_forest = builder.tables.start, builder.codes, builder.is_forest
    common = builder.scope_bits[left] & builder.scope_bits[right]
    buckets = _hash_mask(builder, start[right + 1] - start[right])
    for place in range(buckets + 1):
        builder.bucket[place] = 0
    for b in range(start[right], start[right + 1]):
        place = scatter(kept_bits(codes[b], is_forest) & common) & buckets
        builder.next_in_bucket[b - start[right]], builder.bucket[place] = builder.bucket[place], b
    pairs = 0
    for a in range(start[left], start[left + 1]):
        b, before = builder.bucket[scatter(kept_bits(codes[a], is_forest) & common) & buckets], pairs
        while b:
            b, pairs = builder.next_in_bucket[b - start[right]], pairs + 1
        if not _spend(builder, pairs - before):
            return _FULL
    mask = _hash_mask(builder, pairs)
    for a in range(start[left], start[left + 1]):
        shared = kept_bits(codes[a], is_forest) & common
        b = builder.bucket[scatter(shared) & buckets]
        while b:
            if kept_bits(codes[b], is_forest) & common == shared:
                code = joined(codes[a], codes[b], is_forest)
                if code != IMPOSSIBLE and not _add_arc(builder, code, a, b, mask, 0):
                    return _FULL
            b = builder.next_in_bucket[b - start[right]]
    return _close_table(builder, left, right, -1, builder.scope_bits[left] | builder.scope_bits[right])


@inlined
def _forget(builder: _Builder, table: int, v: int, bag_bits: int) -> int:
    """Bring in the rest of the bag in every way, add the edges of v, and forget it."""
    start, is_forest, own_edges = builder.tables.start, builder.is_forest, builder.totals[_OWN_EDGES]
    new_bits, own_bit = bag_bits & ~builder.scope_bits[table], slot_bit(builder.slot[v], is_forest)
    ways, rest = 1, new_bits
    while rest and ways < 2**31:
        ways, rest = 2 * ways, rest & (rest - 1)
    if not _spend(builder, ways * (start[table + 1] - start[table])):
        return _FULL
    mask = _hash_mask(builder, ways * (start[table + 1] - start[table]))
    for a in range(start[table], start[table + 1]):
        subset = 0
        for _ in range(ways):
            code = _with_edges(builder, builder.codes[a] | each_alone(subset, is_forest), 0, own_edges)
            if code != IMPOSSIBLE:
                leaf = len(builder.slot) if kept_bits(code, is_forest) & own_bit else v
                if not _add_arc(
                    builder, forgotten(code, builder.slot[v], is_forest), a, leaf, mask, own_edges
                ):
                    return _FULL
            subset = (subset - new_bits) & new_bits
    return _close_table(builder, table, 0, v, bag_bits ^ own_bit)
