"""VIPR proofs: by branch and cut, which outside checkers follow to the end, or else by branch and price."""

import math
import sys
import time
from contextlib import suppress
from pathlib import Path

from fairsuite.certificates.attempt import AbandonedError, Attempt
from fairsuite.certificates.vipr.cutting import BranchAndCut
from fairsuite.certificates.vipr.ordering import narrow_order
from fairsuite.certificates.vipr.pricing import BranchAndPrice
from fairsuite.certificates.vipr.steps import ProofStep
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.certificates.vipr.writer import proof_steps, vipr_lines
from fairsuite.checking.caps import CapError
from fairsuite.checking.rows import ARGUMENTS
from fairsuite.model.instance import Instance

# Branch and cut works alone for this long. Then the two take turns, each twice as long as the last.
FIRST_TURN_SECONDS = 1.0
SHORTEST_PRICING_SECONDS = 3.0
# Outside checkers do not cover exchange either, so branch and cut does without it for this long.
UNREDUCED_SECONDS = 5.0


class _PricedError(Exception):
    """Branch and price has found the proof, which ends the branch and cut."""


class ViprProver:
    def __init__(self, instance: Instance) -> None:
        # The search goes a few calls deeper with each branch.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 20 * instance.graph.n))
        self._instance, self._cutting = instance, BranchAndCut(instance)
        self._turn, self._next_turn = FIRST_TURN_SECONDS, time.monotonic() + FIRST_TURN_SECONDS
        self._time_to_reduce = time.monotonic() + UNREDUCED_SECONDS
        self._order: list[int] | None = None
        self._pricing: BranchAndPrice | None = None
        self._contradiction = ProofStep({}, 0, "lin")

    @property
    def estimate(self) -> int:
        return self._cutting.estimate

    def refute(self, attempt: Attempt) -> None:
        def check() -> None:
            attempt.check()
            if time.monotonic() >= self._next_turn and self._price(attempt):
                raise _PricedError
            if time.monotonic() >= self._time_to_reduce:
                self._time_to_reduce = math.inf
                if self._cutting.reduce():
                    raise AbandonedError

        tree = self._cutting.tree
        with suppress(_PricedError):
            tree.begin(attempt, check, self._cutting.reductions)
            self._contradiction = self._cutting.refute()
        attempt.run.stats["nodes"] = tree.nodes + (self._pricing.tree.nodes if self._pricing else 0)

    def _price(self, attempt: Attempt) -> bool:
        """Give branch and price its turn, and say whether that was enough."""
        if self._order is None:
            self._order, seconds = narrow_order(self._instance, attempt.run)
            # The tables are built only once branch and cut has had as long as that takes.
            self._next_turn += max(seconds - self._turn, 0) if self._order else math.inf
            if time.monotonic() < self._next_turn:
                return False
        try:
            self._pricing = self._pricing or BranchAndPrice(
                ProofTree(self._instance, 0), self._order, attempt.run
            )
        except CapError:
            self._next_turn = math.inf
            return False
        turn = attempt.within(max(2 * self._turn, SHORTEST_PRICING_SECONDS))
        try:
            self._pricing.tree.begin(turn, turn.check)
            self._contradiction = self._pricing.refute()
        except AbandonedError:
            attempt.check()
            self._turn *= 2
            self._next_turn = time.monotonic() + self._turn
            return False
        return True

    def write(self, folder: Path) -> int:
        steps = proof_steps(self._contradiction)
        with (folder / "proof.vipr").open("w", encoding="ascii", newline="") as file:
            file.writelines(f"{line}\n" for line in vipr_lines(self._cutting.tree.rows, steps))
        return 2 if any(step.reason.startswith(tuple(ARGUMENTS)) for step in steps) else 1
