"""The annealer's inner loop. Every state is a cover or a feedback set; only fairness is soft."""

import math
from typing import NamedTuple

from fairsuite.engine.core import Adjacency
from fairsuite.engine.native.arrays import Flags, Ints, Longs
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import random_below, random_unit
from fairsuite.engine.search.forest_moves import (
    NOBODY,
    TOO_MANY,
    Forest,
    attach,
    detach,
    forest_blocker,
    plant,
)
from fairsuite.engine.search.ledger import FOUND, SIZE, TARGET, Ledger, aim, book, meets_target, reprice

_MOVES_PER_REPRICING = 500
# Few vertices with more kept neighbors than this can return to a forest, so they are seldom tried.
_PROMISING_NEIGHBORS = 4
_PUSH_RARITY = 4


class Walk(NamedTuple):
    """`kept_near` counts a vertex's kept neighbors and `kept_sum` xors them, which names a single one."""

    graph: Adjacency
    kinds: Ints
    is_forest: int
    taken: Flags
    best: Flags
    kept_near: Ints
    kept_sum: Ints
    forest: Forest
    random: Longs


@compiled
def anneal(
    walk: Walk, ledger: Ledger, work: int, temperature: float, floor: int, ceiling: int, is_new: int
) -> int:
    """Walk at one temperature for about `work` steps. The smallest fair state goes to `walk.best`."""
    if is_new:
        _index(walk)
    aim(ledger, ceiling, floor)
    clock = walk.forest.clock
    end = clock[1] + work
    while clock[1] < end and ledger.totals[TARGET] >= floor:
        heat = temperature * reprice(ledger)
        clock[1] += _MOVES_PER_REPRICING
        for move in range(_MOVES_PER_REPRICING):
            if _move(walk, ledger, heat) or move == 0:
                _record_if_fair(walk, ledger, floor)
    return 0


@inlined
def _index(walk: Walk) -> None:
    graph = walk.graph
    for v in range(len(walk.taken)):
        walk.kept_near[v] = walk.kept_sum[v] = 0
        for arc in range(graph.start[v], graph.start[v + 1]):
            if not walk.taken[graph.near[arc]]:
                walk.kept_near[v] += 1
                walk.kept_sum[v] ^= graph.near[arc]
    if walk.is_forest:
        plant(graph, walk.taken, walk.forest)


@inlined
def _move(walk: Walk, ledger: Ledger, temperature: float) -> bool:
    """Try to take a random vertex, or to put it back, in exchange for another if need be."""
    v = random_below(walk.random, len(walk.taken))
    returning, leaving = NOBODY, v
    if walk.taken[v]:
        returning, leaving = v, _blocker(walk, v)
        if leaving == TOO_MANY:
            return len(ledger.counts) > 1 and _push_back(walk, ledger, v, temperature)
    energy = _book_exchange(walk, ledger, returning, leaving)
    if energy > 0 and (
        energy > 20 * temperature or random_unit(walk.random) > math.exp(-energy / temperature)
    ):
        _book_exchange(walk, ledger, leaving, returning)
        return False
    for step in range(2):
        u = returning if step else leaving
        if u != NOBODY:
            _flip(walk, u)
    return True


@inlined
def _push_back(walk: Walk, ledger: Ledger, v: int, temperature: float) -> bool:
    """Now and then, try to put v back by taking its kept neighbors; a forest can keep one.

    Under prices, one vertex may well be worth many.
    """
    if random_below(walk.random, _PUSH_RARITY):
        return False
    graph, evicted = walk.graph, walk.forest.path
    gain = -book(ledger, walk.kinds[v], -1)
    room = gain - temperature * math.log(random_unit(walk.random))
    count, may_spare = 0, walk.is_forest != 0
    for arc in range(graph.start[v], graph.start[v + 1]):
        u = graph.near[arc]
        if walk.taken[u] or (count > 0 and evicted[count - 1] == u):
            continue
        cost = book(ledger, walk.kinds[u], 1)
        if may_spare and cost > gain / 2:
            book(ledger, walk.kinds[u], -1)
            may_spare = False
            continue
        evicted[count], count, room = u, count + 1, room - cost
        if room < 0:
            break
    walk.forest.clock[1] += 4 + count
    if room < 0:
        book(ledger, walk.kinds[v], 1)
        for i in range(count):
            book(ledger, walk.kinds[evicted[i]], -1)
        return False
    for i in range(count + 1):
        _flip(walk, evicted[i] if i < count else v)
    return True


@inlined
def _blocker(walk: Walk, v: int) -> int:
    neighbors = walk.kept_near[v]
    if neighbors <= walk.is_forest:
        return NOBODY
    if not walk.is_forest:
        return int(walk.kept_sum[v]) if neighbors == 1 else TOO_MANY
    if neighbors > _PROMISING_NEIGHBORS and random_below(walk.random, neighbors * neighbors) > 3:
        return TOO_MANY
    walk.forest.clock[1] += walk.graph.start[v + 1] - walk.graph.start[v]
    return forest_blocker(walk.graph, walk.taken, walk.forest, v, walk.random)


@inlined
def _book_exchange(walk: Walk, ledger: Ledger, returning: int, leaving: int) -> float:
    energy = 0.0
    if returning != NOBODY:
        energy += book(ledger, walk.kinds[returning], -1)
    if leaving != NOBODY:
        energy += book(ledger, walk.kinds[leaving], 1)
    return energy


@inlined
def _flip(walk: Walk, v: int) -> None:
    graph = walk.graph
    change = 1 if walk.taken[v] else -1
    if walk.is_forest and walk.taken[v]:
        attach(graph, walk.taken, walk.forest, v)
    elif walk.is_forest:
        detach(graph, walk.forest, v)
    walk.taken[v] ^= 1
    walk.forest.clock[1] += graph.start[v + 1] - graph.start[v] >> 1
    for arc in range(graph.start[v], graph.start[v + 1]):
        walk.kept_near[graph.near[arc]] += change
        walk.kept_sum[graph.near[arc]] ^= v


@inlined
def _record_if_fair(walk: Walk, ledger: Ledger, floor: int) -> None:
    totals = ledger.totals
    if totals[SIZE] > totals[TARGET] or totals[TARGET] < floor:
        return
    target, is_fair = totals[TARGET], False
    if not ledger.pads:
        aim(ledger, max(totals[SIZE], floor), floor)
    while totals[TARGET] >= floor and meets_target(ledger):
        target, is_fair = totals[TARGET] - 1, True
        aim(ledger, target, floor)
    if is_fair:
        totals[FOUND] = 1
        for v in range(len(walk.taken)):
            walk.best[v] = walk.taken[v]
        walk.forest.clock[1] += len(walk.taken) >> 6
    elif not ledger.pads:
        aim(ledger, target, floor)
