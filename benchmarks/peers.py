"""Direct models for general solvers: `python benchmarks/peers.py {cpsat,highs,scip} INSTANCE SECONDS`.

Prints a result object. For FVS each solver gets the orientation rows and some short cycles, and is run again
with the cycles that its solution leaves. CP-SAT needs the extra `fairsuite[peers]`.
"""

import json
import math
import sys
import time
from dataclasses import dataclass, field

import fairsuite as fs
from fairsuite.model.quota import Quota
from fairsuite.oracles.ilp.cycles import triangles
from fairsuite.oracles.ilp.problems.fvs import missed_sets as short_cycles


@dataclass
class Program:
    """Minimize the sum of the first `costly` variables. Each row is Σ coefficient · variable ≥ least."""

    upper: list
    whole: int
    costly: int
    rows: list = field(default_factory=list)

    def hit(self, sets):
        self.rows += [(dict.fromkeys(members, 1), 1) for members in sets]


def formulate(instance):
    graph, quota, n = instance.graph, Quota.of(instance), instance.graph.n
    program = Program([1] * n + [quota.max_size], n + 1, n if instance.minimizes else 0)
    for sign in (1, -1):
        program.rows.append((dict.fromkeys(range(n), sign) | {n: -sign}, 0))
        limits = zip(
            *((quota.low, quota.low_share) if sign > 0 else (quota.high, quota.high_share)), strict=True
        )
        for color, (limit, share) in enumerate(limits):
            members = [v for v in range(n) if color in graph.vertex_colors[v]]
            program.rows.append((dict.fromkeys(members, sign), sign * limit))
            if 0 < share < 1 or (share == 1 and sign > 0):
                terms = dict.fromkeys(members, sign * share.denominator)
                program.rows.append((terms | {n: -sign * share.numerator}, 0))
    program.hit([v] for v in graph.loops)
    if instance.problem == "vc":
        program.hit(graph.edges())
        return program
    leaving = [[v] for v in range(n)]
    for u, v in graph.edges():
        arc = len(program.upper)
        program.upper += [1, 1]
        program.hit([(u, v, arc, arc + 1)])
        leaving[u].append(arc)
        leaving[v].append(arc + 1)
    program.rows += [(dict.fromkeys(arcs, -1), -1) for arcs in leaving]
    program.hit([*triangles(graph), *short_cycles(graph, ())])
    return program


def run_cpsat(program, seconds):
    """Like the others, return whether the search is complete, the best values or None, and the bound."""
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_int_var(0, upper, "") for upper in program.upper]
    for terms, least in program.rows:
        model.add(sum(a * x[j] for j, a in terms.items()) >= least)
    model.minimize(sum(x[: program.costly]))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds(), 8
    status = solver.solve(model)
    values = [*map(solver.value, x)] if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), values, solver.best_objective_bound


def run_highs(program, seconds):
    import highspy

    solver = highspy.Highs()
    solver.silent()
    for j, upper in enumerate(program.upper):
        solver.addCol(int(j < program.costly), 0, upper, 0, [], [])
        if j < program.whole:
            solver.setInteger(j)
    for terms, least in program.rows:
        solver.addRow(least, math.inf, len(terms), [*terms], [*terms.values()])
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", seconds())
    solver.run()
    ends, info = highspy.HighsModelStatus, solver.getInfo()
    values = solver.getSolution().col_value if info.primal_solution_status == 2 else None
    return solver.getModelStatus() in (ends.kOptimal, ends.kInfeasible), values, info.mip_dual_bound


def run_scip(program, seconds):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    x = [
        model.addVar(vtype="I" if j < program.whole else "C", ub=upper, obj=int(j < program.costly))
        for j, upper in enumerate(program.upper)
    ]
    for terms, least in program.rows:
        model.addCons(pyscipopt.quicksum(a * x[j] for j, a in terms.items()) >= least)
    model.setParam("limits/time", seconds())
    model.optimize()
    values = [*map(model.getVal, x)] if model.getNSols() else None
    return model.getStatus() in ("optimal", "infeasible"), values, model.getDualbound()


PEERS = {"cpsat": run_cpsat, "highs": run_highs, "scip": run_scip}


def solve(peer, path, limit):
    deadline = time.monotonic() + limit
    instance = fs.read_instance(path, on_note=lambda note: None)
    graph, program, bound = instance.graph, formulate(instance), 0
    while True:
        complete, values, proved = PEERS[peer](program, lambda: max(0.01, deadline - time.monotonic()))
        if complete and values is None:
            return {"status": "infeasible"}
        bound = math.ceil(max(bound, proved) - 1e-6)
        answer = {"status": "unknown", "lower_bound": bound if instance.minimizes else None}
        if values is None:
            return answer
        chosen = {v for v in range(graph.n) if values[v] > 0.5}
        cycles = [*short_cycles(graph, chosen)] if instance.problem == "fvs" else []
        if not cycles:
            status = "optimal" if complete and instance.minimizes else "feasible"
            return answer | {"status": status, "solution": [graph.names[v] for v in chosen]}
        if time.monotonic() > deadline:
            return answer
        program.hit(cycles)


if __name__ == "__main__":
    print(json.dumps(solve(sys.argv[1], sys.argv[2], float(sys.argv[3]))))
