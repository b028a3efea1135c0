"""What a skilled user would write instead of fairsuite: a direct model for a general solver.

    python benchmarks/peers.py {cpsat,highs,scip} INSTANCE.json SECONDS

Cycles are added lazily: by a constraint handler in SCIP, and by solving again in CP-SAT and HiGHS. HiGHS also
gets the edge-orientation relaxation of acyclicity. OCT is modeled as two disjoint independent sets, and a
fixed number has a variable for each demand that it may miss. The whole process is timed, so a peer imports
only its own solver, and nothing of fairsuite.
"""

import json
import math
import sys
import time
from collections import deque

import definitions


def short_cycles(adjacent, removed, deadline):
    """One short cycle near each vertex of the 2-core of G - removed; none only for a forest."""
    alive = [v not in removed for v in range(len(adjacent))]
    degree = [sum(alive[w] for w in near) for near in adjacent]
    stack = [v for v, d in enumerate(degree) if alive[v] and d < 2]
    while stack:
        v = stack.pop()
        if alive[v]:
            alive[v] = False
            for w in adjacent[v]:
                degree[w] -= 1
                if alive[w] and degree[w] < 2:
                    stack.append(w)
    found = set()
    for start in range(len(adjacent)):
        if found and time.monotonic() > deadline:
            break
        if alive[start]:
            found.add(_first_cycle(adjacent, alive, start))
    return [sorted(cycle) for cycle in found]


def _first_cycle(adjacent, alive, start):
    parent = {start: None}
    queue = deque([start])

    def to_root(v):
        path = []
        while v is not None:
            path.append(v)
            v = parent[v]
        return path

    while True:
        u = queue.popleft()
        for w in adjacent[u]:
            if not alive[w] or w == parent[u]:
                continue
            if w in parent:
                left = to_root(u)
                right = set(to_root(w))
                return frozenset(right.symmetric_difference(left) | {next(v for v in left if v in right)})
            parent[w] = u
            queue.append(w)


class Model:
    """Variables 0..n-1 choose vertices, variable n is the size, and further ones are binary."""

    def __init__(self, instance, seconds):
        self.deadline = time.monotonic() + seconds
        self.names = list(instance["vertices"])
        self.n = n = len(self.names)
        index = {name: v for v, name in enumerate(self.names)}
        pairs = {tuple(sorted((index[a], index[b]))) for a, b in instance.get("edges", ())}
        self.edges = sorted((u, v) for u, v in pairs if u != v)
        self.adjacent = [[] for _ in range(n)]
        for u, v in self.edges:
            self.adjacent[u].append(v)
            self.adjacent[v].append(u)
        self.lazy = instance["problem"] == "fvs"
        self.minimizes = definitions.minimizes(instance)
        self.rows = [({**dict.fromkeys(range(n), 1), n: -1}, 0, 0)]
        for color, a, b, low, high in definitions.rows(instance):
            terms = {index[v]: a for v, cs in instance["vertices"].items() if color in cs}
            self.rows.append(({**terms, n: b}, low, high))
        for key, value in (("required", 1), ("forbidden", 0)):
            self.rows += [({index[v]: 1}, value, value) for v in instance.get(key, ())]
        # The cost of each variable, the size and the further ones too.
        self.costs = [instance.get("costs", {}).get(v, 1) * self.minimizes for v in self.names] + [0]
        self.first_clauses = [[u] for u, v in pairs if u == v]
        if instance["problem"] in ("ds", "hs") or "choose" in instance:
            self.first_clauses = [sorted(map(index.get, demand)) for demand in definitions.demands(instance)]
            if "choose" in instance:
                self._allow_misses(instance)
        elif instance["problem"] == "oct":
            self.costs += [0] * (2 * n)
            left = n + 1
            right = 2 * n + 1
            self.rows += [({v: 1, left + v: 1, right + v: 1}, 1, 1) for v in range(n)]
            self.rows += [
                ({side + u: 1, side + v: 1}, None, 1) for u, v in self.edges for side in (left, right)
            ]
        else:
            self.first_clauses += self.missed(set()) if self.lazy else self.edges

    def _allow_misses(self, instance):
        """For a fixed number: each demand gets a variable that says it is missed, and only those cost."""
        size = instance["choose"]["size"]
        self.rows.append(({self.n: 1}, size, size))
        self.costs = [0] * (self.n + 1) + [1] * len(self.first_clauses)
        for miss, clause in enumerate(self.first_clauses, self.n + 1):
            clause.append(miss)
        for color, most in definitions.unreached_allowed(instance).items():
            people = enumerate(instance["vertices"].values(), self.n + 1)
            self.rows.append(({miss: 1 for miss, colors in people if color in colors}, None, most))

    @property
    def further(self):
        return len(self.costs) - self.n - 1

    def left(self):
        return max(0.01, self.deadline - time.monotonic())

    def missed(self, chosen):
        soon = min(self.deadline, time.monotonic() + 2)
        return short_cycles(self.adjacent, chosen, soon) if self.lazy else []

    def result(self, proved, chosen, bound):
        if chosen is None or self.missed(chosen):
            status = "unknown"
            solution = None
        else:
            status = "optimal" if proved and self.minimizes else "feasible"
            solution = [self.names[v] for v in sorted(chosen)]
        bound = math.ceil(max(0, bound) - 1e-6) if self.minimizes else None
        return {"status": status, "solution": solution, "lower_bound": bound}


INFEASIBLE = {"status": "infeasible", "solution": None, "lower_bound": None}


def cpsat(model):
    from ortools.sat.python import cp_model as cp

    program = cp.CpModel()
    x = [program.new_bool_var("") for _ in range(model.n)] + [program.new_int_var(0, model.n, "")]
    x += [program.new_bool_var("") for _ in range(model.further)]
    for terms, low, high in model.rows:
        total = cp.LinearExpr.weighted_sum([x[v] for v in terms], list(terms.values()))
        program.add_linear_constraint(
            total, -(10**15) if low is None else low, 10**15 if high is None else high
        )
    if model.minimizes:
        program.minimize(cp.LinearExpr.weighted_sum(x, model.costs))
    clauses = model.first_clauses
    bound = 0
    while True:
        for clause in clauses:
            program.add_bool_or([x[v] for v in clause])
        solver = cp.CpSolver()
        solver.parameters.num_workers = 8  # fewer leave out the LP-based workers
        solver.parameters.max_time_in_seconds = model.left()
        status = solver.solve(program)
        if status == cp.INFEASIBLE:
            return INFEASIBLE
        bound = max(bound, solver.best_objective_bound)
        chosen = None if status == cp.UNKNOWN else {v for v in range(model.n) if solver.value(x[v])}
        if status != cp.OPTIMAL or not (clauses := model.missed(chosen)):
            return model.result(status == cp.OPTIMAL, chosen, bound)


def highs(model):
    import highspy
    import numpy as np

    solver = highspy.Highs()
    n = model.n
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    whole = n + 1 + model.further
    solver.addVars(whole, np.zeros(whole), np.array([1.0] * n + [n] + [1.0] * model.further))
    solver.changeColsIntegrality(whole, np.arange(whole, dtype=np.int32), np.ones(whole, dtype=np.uint8))
    solver.changeColsCost(whole, np.arange(whole, dtype=np.int32), np.array(model.costs, float))

    def add(rows):
        starts = np.cumsum([0] + [len(terms) for terms, _, _ in rows], dtype=np.int32)
        solver.addRows(
            len(rows),
            np.array([-math.inf if low is None else low for _, low, _ in rows], float),
            np.array([math.inf if high is None else high for _, _, high in rows], float),
            starts[-1],
            starts[:-1],
            np.array([v for terms, _, _ in rows for v in terms], np.int32),
            np.array([a for terms, _, _ in rows for a in terms.values()], float),
        )

    add(model.rows)
    if model.lazy:
        arcs = 2 * len(model.edges)
        solver.addVars(arcs, np.zeros(arcs), np.ones(arcs))
        outgoing = [{v: 1} for v in range(n)]
        oriented = []
        for arc, (u, v) in zip(range(n + 1, n + 1 + arcs, 2), model.edges, strict=True):
            oriented.append(({u: 1, v: 1, arc: 1, arc + 1: 1}, 1, None))
            outgoing[u][arc] = outgoing[v][arc + 1] = 1
        add(oriented + [(terms, None, 1) for terms in outgoing])
    clauses = model.first_clauses
    bound = 0
    while True:
        add([(dict.fromkeys(clause, 1), 1, None) for clause in clauses])
        solver.setOptionValue("time_limit", model.left())
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return INFEASIBLE
        proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        bound = max(bound, solver.getInfo().mip_dual_bound)
        values = solver.getSolution().col_value
        chosen = (
            {v for v in range(n) if values[v] > 0.5} if solver.getInfo().primal_solution_status == 2 else None
        )
        if not proved or time.monotonic() > model.deadline or not (clauses := model.missed(chosen)):
            return model.result(proved, chosen, bound)


def scip(model):
    import pyscipopt
    from pyscipopt import SCIP_RESULT, Conshdlr, quicksum

    program = pyscipopt.Model()
    program.hideOutput()
    x = [program.addVar(vtype="B", obj=cost) for cost in model.costs[: model.n]]
    x.append(program.addVar(vtype="I", ub=model.n))
    x += [program.addVar(vtype="B", obj=cost) for cost in model.costs[model.n + 1 :]]
    for terms, low, high in model.rows:
        total = quicksum(a * x[v] for v, a in terms.items())
        if low is not None:
            program.addCons(total >= low)
        if high is not None:
            program.addCons(total <= high)

    def require(clauses):
        for clause in clauses:
            program.addCons(quicksum(x[v] for v in clause) >= 1)
        return clauses

    def chosen_in(solution):
        return {v for v in range(model.n) if program.getSolVal(solution, x[v]) > 0.5}

    class Acyclic(Conshdlr):
        def conscheck(self, constraints, solution, *_):
            cyclic = short_cycles(model.adjacent, chosen_in(solution), 0)
            return {"result": SCIP_RESULT.INFEASIBLE if cyclic else SCIP_RESULT.FEASIBLE}

        def consenfolp(self, *_):
            added = require(model.missed(chosen_in(None)))
            return {"result": SCIP_RESULT.CONSADDED if added else SCIP_RESULT.FEASIBLE}

        consenfops = consenfolp

        def conslock(self, constraint, locktype, down, up):
            for variable in x[: model.n]:
                program.addVarLocksType(variable, locktype, down, up)

    require(model.first_clauses)
    if model.lazy:
        handler = Acyclic()
        program.includeConshdlr(
            handler, "acyclic", "no cycle is left", enfopriority=-10, chckpriority=-9999999
        )
        program.addPyCons(program.createCons(handler, "acyclic"))
        program.setParam("misc/usesymmetry", 0)  # symmetry detection cannot see the lazy rows
    program.setParam("limits/time", model.left())
    program.optimize()
    if program.getStatus() == "infeasible":
        return INFEASIBLE
    chosen = chosen_in(program.getBestSol()) if program.getNSols() else None
    return model.result(program.getStatus() == "optimal", chosen, program.getDualbound())


PEERS = {"cpsat": cpsat, "highs": highs, "scip": scip}

if __name__ == "__main__":
    peer, path, seconds = sys.argv[1:]
    with open(path, encoding="utf-8") as file:  # noqa: PTH123  importing pathlib would be timed
        print(json.dumps(PEERS[peer](Model(json.load(file), float(seconds)))))
