"""A core's integer program on SCIP, with lazy rows. This runs in a worker, and only there imports SCIP."""

import math
from array import array
from typing import Any

from fairsuite.engine import vectors
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.program import Program
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.model.arrays import Reals, reals
from fairsuite.workers.calls import Channel

_SETTINGS = {
    # Neither symmetry detection nor reasoning about components can see the lazy rows.
    "misc/usesymmetry": 0,
    "constraints/components/maxprerounds": 0,
    "misc/catchctrlc": False,
    # SCIP 10.0 can crash in the estimator that this switches off.
    "estimation/ssg/nmaxsubtrees": 1,
    # The rows are strong already, and long separation and strong branching cost more than they gain.
    "separating/maxroundsroot": 20,
    "separating/maxrounds": 1,
    "separating/aggregation/freq": -1,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/inititer": 20,
    "branching/relpscost/initcand": 10,
}


def solve(
    channel: Channel,
    core: Core,
    enabled: frozenset[str],
    seed: int,
    ceiling: int,
    sizes: tuple[int, int],
    nodes: int,
) -> tuple[int, bool]:
    """Send solutions and bounds. Returns the work, and whether more nodes would be of no use."""
    model = _Model(channel, core, Context(enabled=enabled, seed=seed), ceiling, sizes)
    try:
        model.scip.setParam("limits/totalnodes", nodes)
        model.scip.optimize()
        if model.failure is not None:
            raise model.failure
        if model.scip.getStatus() in ("optimal", "infeasible"):
            model.report(math.inf if model.scip.getStatus() == "infeasible" else model.scip.getDualbound())
        work = model.scip.getNLPIterations() * DEFAULTS.scip_pivot_work_per_column * len(model.variables)
        return work, model.scip.getStatus() != "totalnodelimit"
    finally:
        # The plugins refer to the model, and the garbage collector is late to see such a cycle.
        model.scip.free()


class _Model:
    def __init__(
        self, channel: Channel, core: Core, context: Context, ceiling: int, sizes: tuple[int, int]
    ) -> None:
        import pyscipopt

        self.channel, self.core, self.ceiling, self.floor = channel, core, ceiling, 0
        self.formulation = core.part("separation").Formulation(
            core, context, context.seed, core.m <= 4 * core.n
        )
        self.program = program = Program(core, self.formulation)
        self.library, self.scip = pyscipopt, pyscipopt.Model()
        self.failure: BaseException | None = None
        self.is_trusted = True
        self.scip.hideOutput()
        self.scip.setParams({**_SETTINGS, "randomization/randomseedshift": context.seed % 2**20})
        self.variables = [
            self.scip.addVar(vtype="C" if core.n <= j < program.first_padding else "I", ub=upper, obj=cost)
            for j, (upper, cost) in enumerate(zip(program.upper, program.costs, strict=True))
        ]
        for column, low, high in () if core.is_plain else program.box(*sizes):
            self.scip.addCons((low <= self.variables[column]) <= high)
        self.require(program.rows, program.equalities)
        self.require(self.formulation.violated_rows(reals(len(self.variables))))
        self.scip.setObjlimit(ceiling - core.offset + 0.5)
        _include_plugins(self)

    def require(self, rows: Rows, equalities: int = 0) -> None:
        for number, (terms, least) in enumerate(rows.each()):
            total = self.library.quicksum(factor * self.variables[column] for column, factor in terms)
            self.scip.addCons(total == least if number < equalities else total >= least)

    def cut(self, rows: Rows) -> None:
        for terms, least in rows.each():
            row = self.scip.createEmptyRowUnspec(lhs=least, rhs=None, local=False)
            for column, factor in terms:
                self.scip.addVarToRow(row, self.variables[column], factor)
            self.scip.addCut(row)
            self.scip.releaseRow(row)

    def values(self, solution: Any) -> Reals:
        return array("d", [self.scip.getSolVal(solution, variable) for variable in self.variables])

    def missed_rows(self, solution: Any) -> Rows | None:
        """None if the solution's vertices solve the problem."""
        chosen = vectors.between(self.values(solution), self.core.n, 0.5, 2.0)
        return (
            None if self.core.is_solution(chosen) else self.formulation.missed_rows(vectors.as_reals(chosen))
        )

    def report_solution(self) -> None:
        if (found := self.program.rounded(self.values(self.scip.getBestSol()))) is not None:
            self.channel.send(("solution", *found))
        else:
            self.is_trusted = False  # fair only within SCIP's tolerances

    def report(self, bound: float) -> None:
        """SCIP has looked only at values up to the ceiling."""
        least = math.ceil(min(max(bound, 0) * (1 - 1e-9) + self.core.offset, self.ceiling + 1) - 1e-3)
        if self.is_trusted and self.failure is None and least > self.floor:
            self.floor = least
            self.channel.send(("bound", least))

    def guarded(self, callback: Any, *arguments: Any) -> Any:
        """SCIP would swallow an exception from a callback, and go on without the rows that it was to give."""
        try:
            return {"result": callback(*arguments)}
        except BaseException as error:
            self.failure = error
            self.scip.interruptSolve()
            return {"result": self.library.SCIP_RESULT.INFEASIBLE}


def _include_plugins(owner: _Model) -> None:
    library = owner.library
    events, result = library.SCIP_EVENTTYPE, library.SCIP_RESULT

    def watch(event: Any) -> None:
        if event.getType() == events.BESTSOLFOUND:
            owner.report_solution()
        else:
            owner.report(owner.scip.getDualbound())
        if owner.channel.is_over():
            owner.scip.interruptSolve()

    def check(solution: Any) -> Any:
        return result.FEASIBLE if owner.missed_rows(solution) is None else result.INFEASIBLE

    def enforce() -> Any:
        if (rows := owner.missed_rows(None)) is None:
            return result.FEASIBLE
        owner.require(rows)
        return result.CONSADDED if rows.count else result.INFEASIBLE

    def separate() -> Any:
        owner.cut(rows := owner.formulation.violated_rows(owner.values(None)))
        return result.SEPARATED if rows.count else result.DIDNOTFIND

    class LazyRows(library.Conshdlr):  # type: ignore[name-defined,misc]
        def conscheck(self, constraints: Any, solution: Any, *_: Any) -> Any:
            return owner.guarded(check, solution)

        def consenfolp(self, *_: Any) -> Any:
            return owner.guarded(enforce)

        def consenfops(self, *_: Any) -> Any:
            """Added rows need not move a pseudo solution, so SCIP is told to branch."""
            return owner.guarded(check, None)

        def conssepalp(self, *_: Any) -> Any:
            return owner.guarded(separate)

        def conslock(self, constraint: Any, locktype: Any, down: int, up: int) -> None:
            for variable in owner.variables[: owner.core.n]:
                self.model.addVarLocksType(variable, locktype, down, up)

    handler, priorities = LazyRows(), {"sepapriority": 1000, "enfopriority": -10, "chckpriority": -9_999_999}
    owner.scip.includeConshdlr(handler, "lazy", "the problem's rows", sepafreq=1, **priorities)
    owner.scip.addPyCons(owner.scip.createCons(handler, "lazy", propagate=False))
    watched = [events.BESTSOLFOUND, events.LPSOLVED, events.NODESOLVED]
    owner.scip.attachEventHandlerCallback(lambda _, event: owner.guarded(watch, event), watched)
