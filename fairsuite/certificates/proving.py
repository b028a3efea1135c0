"""Choosing what to prove. `certify` runs this in a worker, while the solver looks for better witnesses."""

import math
import time
from importlib import import_module
from pathlib import Path

from fairsuite.certificates.attempt import AbandonedError, Attempt, Prover, best_value
from fairsuite.certificates.graphs import links_in
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

_PROVERS = {"vipr": ("vipr.prover", "ViprProver"), "drat": ("drat", "DratProver")}

# For a bound: the shares of the time for the first attempt, which aims at the optimum, for the first by a
# rough method, and for any later one.
_FIRST_SHARE = 0.2
_ROUGH_SHARE = 0.3
_LATER_SHARE = 0.1
# The rough method comes third, or second if the first attempt has not even an estimate. It comes first on
# such a graph, where writing and checking need much of the time.
_HUGE_EDGES = 50_000
# Checking a proof, or writing and checking a somewhat larger one, takes at most this many times its writing.
_CHECKING_FACTOR = 6
_SPARE_SHARE = 0.05


class _Aims:
    """The next bound to try, and for how long: first the optimum, and then by bisection."""

    def __init__(self, bound: int, seconds: float) -> None:
        self.bound = bound
        self._missed = bound
        self._all_seconds = seconds
        self._is_estimate = False
        self.turn = -1
        self._allow(_FIRST_SHARE)

    def begin_again(self, bound: int) -> None:
        self.bound = bound
        self._missed = bound
        self._is_estimate = False
        self._allow(_ROUGH_SHARE)

    def _allow(self, share: float) -> None:
        """The time runs on when a better witness makes the attempt begin again."""
        self.turn = self.turn + 1
        self.end = time.monotonic() + share * self._all_seconds

    def lower(self, proved: int, missed: int, estimate: int) -> None:
        """The prover's estimate is tried once. If that is missed too, it was no good."""
        self._is_estimate = not self._is_estimate and proved < estimate < missed
        self._missed = missed
        self.bound = estimate if self._is_estimate else (proved + missed + 1) // 2
        self._allow(_LATER_SHARE if missed > proved + 1 else math.inf)

    def raise_above(self, before: int, proved: int) -> None:
        if proved >= self._missed:
            self._missed = proved + 2 * (proved - before)
        self.bound = (proved + self._missed + 1) // 2
        self._is_estimate = False
        self._allow(_LATER_SHARE)


def prove(
    instance: Instance, run: Run, *, proof: str, folder: Path, stepwise: bool, portable: bool = False
) -> None:
    """Prove the best witness optimal, or that there is none. `stepwise` proves lower bounds on the way.

    Once `run` hears of a bound, its proof is complete, in the subfolder `proof_folder` of `folder`.
    """
    began = time.process_time()
    seconds = run.seconds_left
    deadline = run.deadline
    module, name = _PROVERS[proof]
    prover: Prover = getattr(import_module(f"fairsuite.certificates.{module}"), name)(instance, portable)
    everything = run.value_of(range(instance.graph.n))
    aims = _Aims(everything + 1, seconds if stepwise else math.inf)
    rough_turn = math.inf if not stepwise else 0 if links_in(instance.graph) >= _HUGE_EDGES else 2
    while run.lower_bound < (goal := int(min(best_value(run, folder), everything + 1))):
        if run.witness is not None and not instance.minimizes:
            return
        has_no_estimate = stepwise and aims.turn == 1 and not prover.estimate
        if (aims.turn == rough_turn or has_no_estimate) and prover.roughen():
            aims.begin_again(goal)
        bound = min(aims.bound, goal)
        try:
            prover.refute(Attempt(instance, run, folder, bound - 1, aims.end))
        except AbandonedError:
            if time.monotonic() > aims.end:
                aims.lower(int(run.lower_bound), bound, prover.estimate)
            continue
        start = time.monotonic()
        before = int(run.lower_bound)
        run.stats["version"] = _write(prover, proof_folder(folder, bound))
        run.stats["proving_cpu_seconds"] = round(time.process_time() - began, 3)
        run.prove(bound)
        aims.raise_above(before, bound)
        if stepwise:
            run.deadline = deadline - _SPARE_SHARE * seconds - _CHECKING_FACTOR * (time.monotonic() - start)


def proof_folder(folder: Path, bound: float) -> Path:
    return folder / f"bound-{int(bound)}"


def _write(prover: Prover, folder: Path) -> int:
    try:
        folder.mkdir()
        return prover.write(folder)
    except OSError as error:
        raise InputError(f"cannot write the certificate: {error.strerror}") from None
