"""VIPR proofs: by branch and cut, which outside checkers follow to the end, or else by tables or ranks."""

import math
import sys
import time
from contextlib import suppress
from pathlib import Path

from fairsuite.certificates.attempt import AbandonedError, Attempt
from fairsuite.certificates.vipr.cutting import BranchAndCut
from fairsuite.certificates.vipr.ordering import narrow_order
from fairsuite.certificates.vipr.pricing import BranchAndPrice
from fairsuite.certificates.vipr.ranks import RankSearch
from fairsuite.certificates.vipr.steps import ProofStep
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.certificates.vipr.writer import proof_steps, vipr_lines
from fairsuite.checking.caps import CapError
from fairsuite.checking.independence import MAX_VERTICES
from fairsuite.checking.problems import checks_for
from fairsuite.checking.rows import ARGUMENTS
from fairsuite.model.instance import Instance

# Branch and cut works alone for this long. Then it takes turns with another search, and the turns double.
FIRST_TURN_SECONDS = 1.0
SHORTEST_TURN_SECONDS = 5.0
# Outside checkers do not cover exchange either, so branch and cut does without it for this long.
UNREDUCED_SECONDS = 5.0
# On smaller graphs the simplex method gives the better bound.
LEAST_ROUGH_EDGES = 3000


class _ProvedError(Exception):
    """The other search has found the proof, which ends the branch and cut."""


class ViprProver:
    def __init__(self, instance: Instance) -> None:
        # The search goes a few calls deeper with each branch.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 20 * instance.graph.n))
        self._instance, self._cutting = instance, BranchAndCut(instance)
        self._turn, self._next_turn = FIRST_TURN_SECONDS, time.monotonic() + FIRST_TURN_SECONDS
        self._time_to_reduce = time.monotonic() + UNREDUCED_SECONDS
        self._order: list[int] | None = None
        self._other: BranchAndPrice | RankSearch | None = None
        self._contradiction = ProofStep({}, 0, "lin")

    @property
    def estimate(self) -> int:
        return self._cutting.estimate

    def roughen(self) -> bool:
        if isinstance(self._other, RankSearch):
            self._next_turn = math.inf  # it proves all or nothing
        if self._cutting.is_rough or self._instance.graph.m < LEAST_ROUGH_EDGES:
            return False
        self._cutting = BranchAndCut(self._instance, is_rough=True)
        self._next_turn = self._time_to_reduce = math.inf
        return True

    def refute(self, attempt: Attempt) -> None:
        def check() -> None:
            attempt.check()
            if time.monotonic() >= self._next_turn and self._take_turn(attempt):
                raise _ProvedError
            if time.monotonic() >= self._time_to_reduce:
                self._time_to_reduce = math.inf
                if self._cutting.reduce():
                    raise AbandonedError

        tree = self._cutting.tree
        with suppress(_ProvedError):
            tree.begin(attempt, check, self._cutting.reductions)
            self._contradiction = self._cutting.refute()
        attempt.run.stats["nodes"] = tree.nodes + (self._other.tree.nodes if self._other else 0)

    def _take_turn(self, attempt: Attempt) -> bool:
        """Give the other search its turn, and say whether that was enough."""
        if self._other is None:
            self._other = self._choose_other(attempt)
        if self._other is None:
            return False
        turn = attempt.within(max(2 * self._turn, SHORTEST_TURN_SECONDS))
        try:
            self._other.tree.begin(turn, turn.check)
            self._contradiction = self._other.refute()
        except AbandonedError:
            self._turn *= 2
            self._next_turn = time.monotonic() + self._turn
            attempt.check()
            return False
        return True

    def _choose_other(self, attempt: Attempt) -> BranchAndPrice | RankSearch | None:
        """None if there is none yet, or none at all."""
        instance = self._instance
        if self._order is None:
            self._order, seconds = narrow_order(instance, attempt.run)
            if self._order and seconds > self._turn:
                # The tables are built only once branch and cut has had as long as that takes.
                self._next_turn += seconds - self._turn
                return None
        if self._order:
            with suppress(CapError):
                return BranchAndPrice(ProofTree(instance, 0), self._order, attempt.run)
        if checks_for(instance.problem).LEAVES_NO_EDGE and instance.graph.n <= MAX_VERTICES:
            return RankSearch(ProofTree(instance, 0))
        self._next_turn = math.inf
        return None

    def write(self, folder: Path) -> int:
        steps = proof_steps(self._contradiction)
        with (folder / "proof.vipr").open("w", encoding="ascii", newline="") as file:
            file.writelines(f"{line}\n" for line in vipr_lines(self._cutting.tree.rows, steps))
        return 2 if any(step.reason.startswith(tuple(ARGUMENTS)) for step in steps) else 1
