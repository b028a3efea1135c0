"""The exact finish on SCIP. It starts warm: with the LP's active rows, and only sizes that beat the witness.

SCIP works in floating point. Its witnesses are checked exactly, but its bounds are taken on trust.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pyscipopt as scip
from pyscipopt.scip import Expr, ExprCons, Term

from fairsuite.engine.board import Board
from fairsuite.engine.linear.relaxation import Relaxation
from fairsuite.engine.linear.rows import Rows
from fairsuite.engine.native.arrays import Floats

NAME = "branch_and_cut"

_BOUND_TOLERANCE = 1e-3
_RESULT = scip.SCIP_RESULT
_EVENTS = scip.SCIP_EVENTTYPE
_SETTINGS = {
    # Symmetry detection cannot see the lazy rows.
    "misc/usesymmetry": 0,
    "misc/catchctrlc": False,
    # The rows are strong already, and long separation and strong branching cost more than they gain.
    "separating/maxroundsroot": 10,
    "separating/maxrounds": 1,
    "separating/aggregation/freq": -1,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/inititer": 20,
    "branching/relpscost/initcand": 10,
}


def branch_and_cut(relaxation: Relaxation, rows: Rows, board: Board, node_limit: int = -1) -> None:
    """Settle the board, unless the time or the nodes run out."""
    board.check()
    model = _Model(relaxation, board)
    try:
        model.require(rows)
        model.program.setParam("limits/totalnodes", node_limit)
        model.solve()
    finally:
        model.free()
    board.check()


class _Model:
    def __init__(self, relaxation: Relaxation, board: Board) -> None:
        self.relaxation, self.core, self.board = relaxation, relaxation.core, board
        self.program = program = scip.Model()
        program.hideOutput()
        program.setParams({**_SETTINGS, "randomization/randomseedshift": board.run.seed})
        program.setHeuristics(scip.SCIP_PARAMSETTING.OFF)
        self.taken = [program.addVar(vtype="B", obj=1) for _ in range(self.core.n)]
        self.variables = self.taken + [program.addVar(ub=1) for _ in range(self.core.n, relaxation.columns)]
        self.terms = [Term(variable) for variable in self.variables]
        self.padding = [program.addVar(vtype="I", ub=spare, obj=1) for spare in self.core.spare.tolist()]
        self.already_taken = int(self.core.taken.sum())
        self.ceiling = board.ceiling
        self.failure: BaseException | None = None
        self.is_trusted = True
        self._require_fairness()
        program.setObjlimit(self.ceiling - self.already_taken + 0.5)
        program.includeEventhdlr(_Watcher(self), "board", "exchanges witnesses and bounds")
        handler = _LazyRows(self)
        program.includeConshdlr(
            handler,
            "lazy",
            "cycles and cliques",
            sepapriority=1000,
            sepafreq=1,
            enfopriority=-10,
            chckpriority=-9_999_999,
        )
        program.addPyCons(program.createCons(handler, "lazy", propagate=False))

    def _require_fairness(self) -> None:
        program, fairness, quota = self.program, self.core.fairness, self.core.fairness.quota
        floor = self.board.floor
        per_kind = [pad + taken for pad, taken in zip(self.padding, self.core.taken.tolist(), strict=True)]
        for variable, kind in zip(self.taken, self.core.kinds.tolist(), strict=True):
            per_kind[kind] += variable
        # The box only grows with the size, so its corners at the floor and the ceiling hold for all between.
        low, high = quota.box(floor)[0], quota.box(self.ceiling)[1]
        if fairness.is_plain:
            return
        size = program.addVar(vtype="I", lb=min(floor, self.ceiling), ub=self.ceiling)
        program.addCons(scip.quicksum(per_kind) == size)
        program.chgVarBranchPriority(size, 1)
        for c, (least, most) in enumerate(zip(quota.low_share, quota.high_share, strict=True)):
            count = program.addVar(vtype="I", lb=low[c], ub=max(low[c], high[c]))
            members = [k for k, colors in zip(per_kind, fairness.kind_colors, strict=True) if c in colors]
            program.addCons(scip.quicksum(members) == count)
            program.addCons(least.denominator * count >= least.numerator * size)
            program.addCons(most.denominator * count <= most.numerator * size)

    def require(self, rows: Rows) -> None:
        for columns, coefficients, least in _each(rows):
            total = Expr(dict(zip(map(self.terms.__getitem__, columns), coefficients, strict=True)))
            self.program.addCons(ExprCons(total, lhs=least))

    def cut(self, rows: Rows) -> None:
        program = self.program
        for columns, coefficients, least in _each(rows):
            row = program.createEmptyRowUnspec(lhs=least, rhs=None, local=False)
            program.cacheRowExtensions(row)
            for column, coefficient in zip(columns, coefficients, strict=True):
                program.addVarToRow(row, self.variables[column], coefficient)
            program.flushRowExtensions(row)
            program.addCut(row)
            program.addPoolCut(row)
            program.releaseRow(row)

    def values(self, solution: Any, variables: list[Any]) -> Floats:
        return np.array([self.program.getSolVal(solution, variable) for variable in variables], np.float64)

    def remaining_cycles(self, solution: Any) -> Rows:
        taken = self.values(solution, self.taken).round()
        return self.relaxation.cycle_rows(taken)

    def report_solution(self) -> None:
        solution, core = self.program.getBestSol(), self.core
        chosen = self.values(solution, self.taken).round().astype(np.uint8)
        padding = self.values(solution, self.padding).round().astype(np.int64)
        counts = (core.taken + core.per_kind(core.kinds[chosen != 0]) + padding).tolist()
        if core.fairness.quota.allows(sum(counts), core.fairness.color_counts(counts)):
            core.offer(self.board, chosen, NAME, padding)
        else:
            self.is_trusted = False  # fair only within SCIP's tolerances

    def report_bound(self, bound: float) -> None:
        if self.is_trusted and self.failure is None and bound > 0:
            # SCIP has looked only at sizes up to the ceiling.
            least = math.ceil(min(bound + self.already_taken, self.board.ceiling + 1) - _BOUND_TOLERANCE)
            self.board.prove(least, NAME)

    def solve(self) -> None:
        program = self.program
        program.setParam("limits/time", min(self.board.run.seconds_left, 1e9))
        program.optimizeNogil()
        self.board.count("branch_and_cut_nodes", program.getNTotalNodes())
        if self.failure is not None:
            raise self.failure
        if program.getStatus() == "optimal":
            self.report_solution()
            self.report_bound(program.getObjVal())
        elif program.getStatus() == "infeasible":
            self.report_bound(math.inf)

    def free(self) -> None:
        """The plugins refer to the model and to us, and the garbage collector is late to see such a cycle."""
        self.program.free()
        vars(self).clear()

    def fail(self, error: BaseException) -> None:
        """SCIP would swallow an exception from a callback, and go on without the rows that it was to give."""
        self.failure = error
        self.program.interruptSolve()


def _each(rows: Rows) -> Iterator[tuple[list[int], list[int], int]]:
    columns, coefficients = rows.columns.tolist(), rows.coefficients.tolist()
    for (begin, end), least in zip(pairwise(rows.start.tolist()), rows.least.tolist(), strict=True):
        yield columns[begin:end], coefficients[begin:end], least


class _Watcher(scip.Eventhdlr):  # type: ignore[misc]
    def __init__(self, owner: _Model) -> None:
        self.owner = owner

    def eventinit(self) -> None:
        for event in (
            _EVENTS.BESTSOLFOUND,
            _EVENTS.LPSOLVED,
            _EVENTS.FIRSTLPSOLVED,
            _EVENTS.NODESOLVED,
            _EVENTS.PRESOLVEROUND,
        ):
            self.model.catchEvent(event, self)

    def eventexec(self, event: Any) -> None:
        owner, board = self.owner, self.owner.board
        try:
            if event.getType() == _EVENTS.BESTSOLFOUND:
                owner.report_solution()
            elif event.getType() != _EVENTS.PRESOLVEROUND:
                owner.report_bound(self.model.getDualbound())
                if board.ceiling < owner.ceiling:
                    owner.ceiling = board.ceiling
                    self.model.setObjlimit(owner.ceiling - owner.already_taken + 0.5)
            board.check()
        except BaseException as error:
            owner.fail(error)


class _LazyRows(scip.Conshdlr):  # type: ignore[misc]
    """Cuts off fractional points, and for FVS refuses every solution that leaves a cycle."""

    def __init__(self, owner: _Model) -> None:
        self.owner = owner

    def _answer(self, find_rows: Any, use_rows: Any, if_any: Any, if_none: Any) -> dict[str, Any]:
        try:
            rows = find_rows()
            use_rows(rows)
        except BaseException as error:
            self.owner.fail(error)
            return {"result": _RESULT.INFEASIBLE if if_any == _RESULT.INFEASIBLE else _RESULT.CUTOFF}
        return {"result": if_any if len(rows.least) else if_none}

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        if not self.owner.relaxation.is_forest:
            return {"result": _RESULT.FEASIBLE}
        return self._answer(
            lambda: self.owner.remaining_cycles(solution), len, _RESULT.INFEASIBLE, _RESULT.FEASIBLE
        )

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        owner = self.owner
        if not owner.relaxation.is_forest:
            return {"result": _RESULT.FEASIBLE}
        return self._answer(
            lambda: owner.remaining_cycles(None), owner.require, _RESULT.CONSADDED, _RESULT.FEASIBLE
        )

    consenfops = consenfolp

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        owner = self.owner
        return self._answer(
            lambda: owner.relaxation.violated_rows(owner.values(None, owner.variables)),
            owner.cut,
            _RESULT.SEPARATED,
            _RESULT.DIDNOTFIND,
        )

    def conslock(self, constraint: Any, locktype: Any, down: int, up: int) -> None:
        if self.owner.relaxation.is_forest:
            for variable in self.owner.taken:
                self.model.addVarLocksType(variable, locktype, down, up)
