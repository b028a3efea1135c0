"""The DP for the narrow part of a graph that is wide as a whole: a search of a very large neighborhood.

Where elimination gets stuck, some vertices are fixed as a known solution has them, until the rest is narrow.
The rest is then solved with the rule. That gives witnesses only: its bounds hold just for the neighborhood.
"""

import contextlib
from collections.abc import Container
from itertools import islice

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import Core, PaddedCore
from fairsuite.engine.native.arrays import Flags, flags
from fairsuite.engine.presolve.peeling import set_aside_harmless
from fairsuite.engine.presolve.pipeline import reduced
from fairsuite.engine.tables.ordering import Orderer
from fairsuite.engine.tables.priced_tables import PricedTables, narrow_states
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run, Stopped

NAME = "neighborhoods"

_WIDEST = {Problem.VC: 14, Problem.FVS: 7}
_FIXED_SHARE = 0.4
_MOST_ARCS = 8_000_000
_COUNTING_STEPS = 5


def search_neighborhood(
    peeled: Core, solution: Flags, board: Board, enabled: Container[str], salt: int
) -> None:
    """`solution` solves the plain problem on `peeled`, and need not be fair."""
    in_solution = flags(len(peeled.whole_kinds))
    in_solution[peeled.origin] = solution
    core = reduced(_narrowed(peeled, in_solution, board, salt), enabled, board.check)
    run = Run(None, board.run.seed + salt)
    run.witness, run.lower_bound = board.run.witness, board.floor
    local = Board(board.fairness, run, board.minimizes, parent=board)
    with contextlib.suppress(Stopped):
        padded = PaddedCore(core, local.ceiling)
        if (states := narrow_states(padded, local, _MOST_ARCS)) is not None:
            for _ in islice(PricedTables(padded, local, states).steps(), _COUNTING_STEPS):
                pass
    if run.witness is not None:
        board.offer(run.witness, NAME)


def _narrowed(core: Core, in_solution: Flags, board: Board, salt: int) -> Core:
    random = np.random.default_rng([board.run.seed, salt])
    while True:
        board.check()
        orderer = Orderer(core.adjacency, _WIDEST[core.problem], 2.0, int(random.integers(2**31)))
        stuck = orderer.try_once()
        if not stuck.any():
            return core
        taken = in_solution[core.origin] != 0
        # What the solution keeps is narrow by itself, so while any vertex is stuck, some taken one is left.
        candidates = np.flatnonzero(stuck & taken if (stuck & taken).any() else taken)
        if len(candidates) == 0:
            return core
        fixed = flags(core.n)
        fixed[random.permutation(candidates)[: int(len(candidates) * _FIXED_SHARE) + 1]] = 1
        core = set_aside_harmless(core.without(fixed))
