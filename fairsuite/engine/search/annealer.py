"""Running the annealer on a core: where it starts, how it cools, and what it reports."""

import random

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import Core, PaddedCore
from fairsuite.engine.native.arrays import Flags, flags, ints, longs
from fairsuite.engine.native.tools import random_state
from fairsuite.engine.search.annealing import Walk, anneal
from fairsuite.engine.search.forest_moves import Forest, keep_greedily
from fairsuite.engine.search.ledger import FOUND, new_ledger
from fairsuite.model.problem import Problem

NAME = "local_search"

_HOT, _COLD = 0.25, 0.08
_STAGES = 12
# A call of the inner loop lasts some hundredths of a second, and then the board is looked at.
_WORK_PER_CALL = 4_000_000


def greedy_solution(core: Core) -> Flags:
    """A minimal solution that keeps the vertices of low degree."""
    taken, order = flags(core.n, 1), np.argsort(core.degrees, kind="stable").astype(np.int32)
    keep_greedily(core.adjacency, order, core.problem == Problem.FVS, taken, ints(core.n), ints(core.n, -1))
    return taken


class Annealer:
    """A walk that goes on from call to call. With overlapping colors, the padding is part of it."""

    def __init__(self, core: Core, board: Board, start: Flags) -> None:
        self.padded, self.board = PaddedCore(core, 0 if core.fairness.disjoint else board.ceiling), board
        n = self.padded.n
        self.ledger = new_ledger(core.fairness, core.taken + core.per_kind(core.kinds[start != 0]))
        self.walk = Walk(
            self.padded.adjacency,
            self.padded.kinds,
            core.problem == Problem.FVS,
            np.concatenate([start, flags(n - core.n)]),
            flags(n),
            ints(n),
            ints(n),
            Forest(ints(n), longs(n), longs(2), ints(n)),
            random_state(board.run.seed),
        )
        self.is_new, self.random = True, random.Random(board.run.seed)

    def cool(self, work: int) -> None:
        """Heat up and cool down once, in about `work` steps."""
        for temperature in 1 / np.linspace(1 / _HOT, 1 / _COLD, _STAGES):
            self._hold(temperature, work // _STAGES)

    def _ceiling(self) -> int:
        """With overlapping colors a size may have no fair set though a smaller has, so the aim varies."""
        floor, ceiling = self.board.floor, self.board.ceiling
        if self.ledger.pads:
            return ceiling
        return min(ceiling, self.board.fairness.least_size(self.random.randint(min(floor, ceiling), ceiling)))

    def _hold(self, temperature: float, work: int) -> None:
        """Walk at one temperature."""
        board, walk = self.board, self.walk
        while work > 0 and len(walk.taken):
            board.check()
            share = min(work, _WORK_PER_CALL + 8 * len(walk.taken))
            anneal(walk, self.ledger, share, temperature, board.floor, self._ceiling(), self.is_new)
            board.count("local_search_steps", share)
            self.is_new, work = False, work - share
            if self.ledger.totals[FOUND]:
                self.ledger.totals[FOUND] = 0
                offer = self.padded.offer_lean if self.ledger.pads else self.padded.offer_fair
                offer(board, walk.best, NAME)
