"""VIPR proofs: by branch and cut, which takes turns with the methods that may do better."""

import math
import sys
import time
from contextlib import suppress
from pathlib import Path

from fairsuite.certificates.attempt import AbandonedError, Attempt
from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.certificates.graphs import links_in
from fairsuite.certificates.vipr.cutting import BranchAndCut
from fairsuite.certificates.vipr.methods import Methods
from fairsuite.certificates.vipr.writer import proof_steps, vipr_lines
from fairsuite.checking.rows import ARGUMENTS
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

# Branch and cut works alone for this long. Then it takes turns with other methods, and the turns double.
FIRST_TURN_SECONDS = 1.0
SHORTEST_TURN_SECONDS = 5.0
# The method by which the solver won gets at least this many times the solver's seconds.
_WINNER_FACTOR = 10
# viprchk takes exchange rows on trust, so branch and cut does without it for this long.
UNREDUCED_SECONDS = 5.0
# On smaller graphs the simplex method gives the better bound.
LEAST_ROUGH_EDGES = 3000


class _ProvedError(Exception):
    """Another method has found the proof, which ends the branch and cut."""


class ViprProver:
    def __init__(self, instance: Instance, portable: bool) -> None:
        # The search goes a few calls deeper with each branch.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 20 * instance.graph.n))
        self._instance = instance
        self._portable = portable
        self._cutting = BranchAndCut(instance)
        self._methods = Methods(instance, portable)
        self._turn = FIRST_TURN_SECONDS
        self._next_turn = time.monotonic() + FIRST_TURN_SECONDS
        self._time_to_reduce = math.inf if portable else time.monotonic() + UNREDUCED_SECONDS
        self._contradiction = ProofStep({}, 0, "lin")

    @property
    def estimate(self) -> int:
        return self._cutting.estimate

    def roughen(self) -> bool:
        self._methods.drop("search")  # it proves all or nothing
        if self._cutting.is_rough or links_in(self._instance.graph) < LEAST_ROUGH_EDGES:
            return False
        self._cutting = self._methods.rough
        self._cutting.may_use_tables = False  # a large graph would need too many
        self._next_turn = math.inf
        self._time_to_reduce = math.inf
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
            attempt.run.stats["proved_by"] = "first_order" if self._cutting.is_rough else "simplex"
        attempt.run.stats["nodes"] = tree.nodes

    def _take_turn(self, attempt: Attempt) -> bool:
        """Give another method its turn, and say whether that was enough."""
        methods = self._methods
        start = time.monotonic()
        before = attempt.win
        self._cutting.may_use_tables = not self._portable
        if (chosen := methods.choose(attempt)) is None:
            self._next_turn = time.monotonic() + FIRST_TURN_SECONDS / 4
            return False
        name, method = chosen
        if isinstance(method, BranchAndCut):
            method.may_use_tables = not self._portable

        def check() -> None:
            attempt.check()
            seconds = max(2 * self._turn, SHORTEST_TURN_SECONDS)
            if attempt.win is not None and (wanted := methods.like(attempt.win)) == name:
                seconds = max(seconds, _WINNER_FACTOR * attempt.win.seconds)
            elif attempt.win is not None and wanted and before is None:
                seconds = 0
            elif attempt.win is not None and wanted == "simplex":
                seconds = self._turn
            if time.monotonic() > start + seconds:
                raise AbandonedError

        try:
            method.tree.begin(attempt, check)
            self._contradiction = method.refute()
        except AbandonedError:
            attempt.check()
            if attempt.win == before:
                methods.turns[name] += 1
                self._turn *= 2
                self._next_turn = time.monotonic() + self._turn
            return False
        attempt.run.stats["proved_by"] = name
        return True

    def write(self, folder: Path) -> int:
        steps = proof_steps(self._contradiction)
        with (folder / "proof.vipr").open("w", encoding="ascii", newline="") as file:
            file.writelines(f"{line}\n" for line in vipr_lines(self._cutting.tree.rows, steps))
        if self._instance.problem == Problem.DS and any(step.reason.startswith("search") for step in steps):
            return 3
        return 2 if any(step.reason.startswith(tuple(ARGUMENTS)) for step in steps) else 1
