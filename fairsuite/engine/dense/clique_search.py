"""Deciding one size after another, from the floor up, by the search for an independent set."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import Core
from fairsuite.engine.dense import branching
from fairsuite.engine.dense.clique_cover import Cover
from fairsuite.engine.native.arrays import Ints, Longs, flags, ints, longs

NAME = "clique_search"

_NODES_PER_CALL = 10_000


def clique_search(core: Core, board: Board) -> Iterator[None]:
    """For VC with disjoint colors. Yields every few hundredths of a second."""
    # The sign bit of each word stays unused.
    rank = np.argsort(_search_order(core))
    place, words = rank + rank // 63, core.n // 63 + 1
    room = 64 * words
    near = _bit_sets(room, words, place[np.r_[core.tails, core.heads]], place[np.r_[core.heads, core.tails]])
    kinds = ints(room)
    kinds[place] = core.kinds
    kind_sets = _bit_sets(len(core.spare), words, core.kinds, place)
    cover = Cover(
        words,
        near,
        longs(words),
        longs(words),
        longs(words),
        ints(room),
        longs(room * words),
        ints(room),
        ints(room),
        ints(room),
        ints(room),
        ints(room),
    )
    while True:
        board.check()
        size = board.floor
        total, least, most = _to_keep(core, size)
        tree = branching.Tree(
            longs((room + 1) * words), longs((room + 1) * words), ints(room), longs(len(least)), longs(2)
        )
        tree.candidates[:words] = np.bitwise_or.reduce(kind_sets.reshape(-1, words), axis=0)
        outcome = branching.PAUSED if (least <= most).all() and total <= most.sum() else branching.EXHAUSTED
        while outcome == branching.PAUSED and board.floor == size:
            board.check()
            before = int(tree.totals[branching.NODES])
            wanted = branching.Wanted(total, least, most, kinds, kind_sets)
            outcome = branching.explore(cover, wanted, tree, before + _NODES_PER_CALL)
            board.count("clique_search_nodes", tree.totals[branching.NODES] - before)
            if outcome == branching.PAUSED:
                yield
        if outcome == branching.FOUND:
            taken = flags(room, 1)
            taken[tree.path[:total]] = 0
            core.offer(board, taken[place], NAME)
        elif outcome == branching.EXHAUSTED:
            board.prove(size + 1, NAME)


def _to_keep(core: Core, size: int) -> tuple[int, Longs, Longs]:
    """How many of the core's vertices to keep, so that the rest can be padded to a fair set of this size.

    Taken counts t can be padded if t ≤ high and Σ max(t, low) ≤ size. So vertices kept beyond what brings a
    kind down to its lower limit are of no use.
    """
    low, high = (np.array(limits, np.int64) for limits in core.fairness.quota.box(size))
    in_core = core.per_kind(core.kinds)
    all_taken = core.taken + in_core
    least, most = np.maximum(all_taken - high, 0), np.clip(all_taken - low, 0, in_core)
    return int(max(np.maximum(all_taken, low).sum() - size, least.sum())), least, most


def _search_order(core: Core) -> Ints:
    """Last comes a vertex of largest degree, before it one of largest degree in the rest, and so on."""
    start, near = core.adjacency
    degrees, order = core.degrees.astype(np.float64), ints(core.n)
    for position in reversed(range(core.n)):
        v = order[position] = degrees.argmax()
        degrees[v] = -np.inf
        degrees[near[start[v] : start[v + 1]]] -= 1
    return order


def _bit_sets(count: int, words: int, owners: Any, members: Any) -> Longs:
    sets = longs(count * words)
    np.bitwise_or.at(sets, owners * words + members // 64, np.left_shift(1, members % 64))
    return sets
