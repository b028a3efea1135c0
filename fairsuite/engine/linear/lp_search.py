"""Branch and bound on the first-order LP, at fixed prices.

Its nodes are far cheaper than SCIP's on the large oriented model, and every one is pruned in exact
arithmetic. It has no general cuts, so it suits a gap of a few vertices.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.linear.lp_bound import LpBound
from fairsuite.engine.native.arrays import Flags
from fairsuite.engine.prices import Offer

NAME = "lp_search"

_ROUNDS_PER_NODE = 6
# A node is given up once it would take more than this many rounds like the last to prune it.
_PATIENCE = 3
_FRACTIONAL = 0.05


def lp_search(bound: LpBound, board: Board) -> Iterator[None]:
    """Yields after each node. Needs disjoint colors, with which a lean solution's best padding is known."""
    core, lp = bound.lp.relaxation.core, bound.lp
    bound.converge(0.01)
    while bound.reprice():
        bound.converge(0.01)
    offer = bound.market.tightest(board.ceiling)
    weights = (bound.market.kind_vectors @ offer.prices)[core.kinds]
    pending = [(lp.lower.copy(), lp.upper.copy())]
    while pending:
        yield
        board.check()
        board.count("lp_search_nodes")
        lp.lower, lp.upper = pending.pop()
        counts = core.taken + core.per_kind(core.kinds[lp.lower[: core.n] != 0])
        if core.fairness.least_size(board.floor, counts.tolist()) > board.ceiling:
            continue
        slack = _slack(bound, weights, _most_weight(bound, offer, board))
        if slack < 0:
            continue
        # Moving a variable off its cheaper end would cost its reduced cost, which there is no room for.
        is_free = lp.lower < lp.upper
        lp.upper[is_free & (lp.reduced_costs > slack)] = 0
        lp.lower[is_free & (-lp.reduced_costs > slack)] = 1
        taken = np.clip(lp.values, lp.lower, lp.upper)[: core.n]
        if (np.minimum(taken, 1 - taken) < _FRACTIONAL).all():
            chosen = taken.round().astype(np.uint8)
            if lp.relaxation.is_solution(chosen):
                core.offer(board, chosen, NAME)
        pending += _children(bound, taken)
    board.prove(board.ceiling + 1, NAME)


def _most_weight(bound: LpBound, offer: Offer, board: Board) -> int:
    """The most that the core's part of a fair solution can weigh, at any size still of interest."""
    market, core = bound.market, bound.lp.relaxation.core
    weights = market.kind_vectors @ offer.prices
    sizes = range(min(board.floor, board.ceiling), board.ceiling + 1)
    least_outside = int(weights @ core.taken + np.minimum(weights, 0) @ core.spare)
    return max(market.dearest(offer.prices, size) for size in sizes) - least_outside


def _slack(bound: LpBound, weights: Any, most: int) -> int:
    """How far the node's proved bound stays below `most`."""
    slack = most - bound.lp.improve(weights, 1)
    for _ in range(_ROUNDS_PER_NODE):
        if slack < 0:
            break
        bound.lp.separate()
        before, slack = slack, most - bound.lp.improve(weights, 2)
        if _PATIENCE * (before - slack) < slack:
            break
    return slack


def _children(bound: LpBound, taken: Any) -> list[tuple[Flags, Flags]]:
    """Branch on a vertex that is undecided and has many kept neighbors. Keeping it is tried first."""
    lp, core, kept = bound.lp, bound.lp.relaxation.core, 1 - taken
    is_free = (lp.lower < lp.upper)[: core.n]
    if not is_free.any():
        return []
    kept_near = np.bincount(core.tails, kept[core.heads], core.n) + np.bincount(
        core.heads, kept[core.tails], core.n
    )
    v = np.where(is_free, taken * kept * kept_near, -1).argmax()
    raised, lowered = lp.lower.copy(), lp.upper.copy()
    raised[v], lowered[v] = 1, 0
    return [(raised, lp.upper), (lp.lower, lowered)]
