"""Solving a program with HiGHS or CBC.

PuLP's own status is never read: version 3 calls a time-out with a solution "Optimal", and version 4 returns
an object that is true even when the program is infeasible. Each back end is asked directly.
"""

import math
import re
import shutil
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import pulp

from fairsuite.model.errors import SolverError
from fairsuite.model.run import Run
from fairsuite.oracles.ilp.program import Program

# CBC has called a feasible program infeasible when its time ran out, so it gets no limit below this,
_CBC_LEAST_SECONDS = 0.5
# and what it says after this part of its time proves nothing.
_CBC_TRUSTED_PART = 0.9
_CBC_FIRST_NODES = 100


@dataclass(frozen=True)
class Outcome:
    """A solution of the program, if there is one so far, and a lower bound, infinite if there is none."""

    chosen: set[int] | None = None
    bound: float = 0
    optimal: bool = False


Listener = Callable[[Outcome], None]


def solve_with_highs(program: Program, run: Run, listen: Listener | None) -> Outcome:
    events = highspy.cb.HighsCallbackType

    def hear(event: int, message: str, state: Any, reply: Any, extra: object) -> None:
        assert listen is not None
        chosen = None
        if event == int(events.kCallbackMipImprovingSolution):
            values = state.mip_solution
            chosen = {v for v, pick in enumerate(program.picks) if values[_column(pick)] > 0.5}
        listen(Outcome(chosen, _finite(state.mip_dual_bound)))

    program.problem.solve(
        pulp.HiGHS(
            msg=False,
            threads=1,
            timeLimit=None if run.seconds_left == math.inf else run.seconds_left,
            random_seed=run.seed,
            gapRel=0,  # by default it stops within 0.01%
            presolve="off",  # which has given false optima and a false "infeasible"
            callbackTuple=listen and (hear, None),
            callbacksToActivate=listen
            and [events.kCallbackMipImprovingSolution, events.kCallbackMipInterrupt],
            **({} if listen else _WITHOUT_HEURISTICS),
        )
    )
    highs = program.problem.solverModel
    statuses = highspy.HighsModelStatus
    status = highs.getModelStatus()
    info = highs.getInfo()
    if status == statuses.kInfeasible:
        return Outcome(bound=math.inf)
    if status == statuses.kOptimal:
        return Outcome(program.chosen(), _finite(info.mip_dual_bound), optimal=True)
    if status == statuses.kTimeLimit:
        found = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
        return Outcome(program.chosen() if found else None, _finite(info.mip_dual_bound))
    if status == statuses.kMemoryLimit:
        raise MemoryError
    raise SolverError(f"HiGHS failed: {highs.modelStatusToString(status)}")


# On a tiny program these take many times as long as the search.
_WITHOUT_HEURISTICS = {
    f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}


def _column(variable: Any) -> int:
    return int(variable.id if hasattr(variable, "id") else variable.index)


def _finite(bound: float) -> float:
    return bound if math.isfinite(bound) else 0


def solve_with_cbc(program: Program, run: Run, listen: Listener | None) -> Outcome:
    """CBC tells nothing until it ends, so for a listener it is run again and again with more nodes."""
    nodes = _CBC_FIRST_NODES
    while True:
        outcome = _run_cbc(program, run, nodes if listen else None)
        if listen is None or outcome.optimal or outcome.bound == math.inf:
            return outcome
        listen(outcome)
        run.check()
        nodes = min(8 * nodes, 2**31 - 1)


def _run_cbc(program: Program, run: Run, nodes: int | None) -> Outcome:
    seconds = 0.9 * run.seconds_left
    if seconds < _CBC_LEAST_SECONDS:
        seconds = math.inf
    with tempfile.TemporaryDirectory(prefix="fairsuite-") as folder:
        log = Path(folder, "log")
        cbc = pulp.COIN_CMD(
            path=shutil.which("cbc"),
            msg=False,
            logPath=str(log),
            timeLimit=None if seconds == math.inf else seconds,
            maxNodes=nodes,
            gapRel=0,
            options=[f"randomCbcSeed {run.seed + 1}"],  # 0 would mean the time of day
        )
        cbc.tmpDir = folder
        start = time.monotonic()
        try:
            program.problem.solve(cbc)
        except pulp.PulpSolverError as error:
            raise SolverError(f"CBC failed: {error}") from None
        in_time = time.monotonic() - start < _CBC_TRUSTED_PART * seconds
        return read_cbc_log(log.read_text(errors="replace"), program, in_time)


def read_cbc_log(log: str, program: Program, in_time: bool) -> Outcome:
    value = re.search(r"^Objective value:\s+(\S+)", log, re.MULTILINE)
    if value and in_time and "\nResult - Optimal solution found" in log:
        return Outcome(program.chosen(), float(value[1]), optimal=True)
    no = r"^(Result - .*infeasible|Problem is infeasible|Pre-processing says infeasible)"
    if re.search(no, log, re.MULTILINE):
        return Outcome(bound=math.inf if in_time else 0)
    bound = re.search(r"^Lower bound:\s+(\S+)", log, re.MULTILINE)
    if not (value or bound or not in_time):
        raise SolverError(f"CBC failed: {log[-300:]!r}")
    # The bound is printed with three decimals.
    return Outcome(program.chosen() if value else None, _finite(float(bound[1])) - 0.001 if bound else 0)


BACKENDS = {"highs": solve_with_highs, "cbc": solve_with_cbc}
