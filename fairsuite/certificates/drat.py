"""DRAT proofs: CaDiCaL refutes the checker's own encoding, with the cycles that it turned out to need."""

from pathlib import Path

from pysat.solvers import Cadical195

from fairsuite.certificates.graphs import light_cycles, two_core
from fairsuite.certificates.outcomes import SolutionExistsError
from fairsuite.checking.encoding import encode
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run


def write_proof(instance: Instance, max_size: int, folder: Path, run: Run) -> None:
    """Prove that no fair solution has at most `max_size` vertices."""
    cycles = _needed_cycles(instance, max_size, run) if instance.problem == Problem.FVS else []
    cnf = encode(instance, max_size, cycles)
    # A fresh solver, since one that takes clauses between calls may bring back some that it has deleted.
    with Cadical195(bootstrap_with=cnf.clauses(), with_proof=True) as solver:
        if solver.solve():
            raise SolutionExistsError(_chosen(solver.get_model(), instance))
        steps = solver.get_proof()
    files = {
        "formula.cnf": cnf.dimacs_lines(),
        "proof.drat": (f"{step}\n" for step in (*steps, *([] if steps[-1:] == ["0"] else ["0"]))),
    }
    if instance.problem == Problem.FVS:
        files["cycles.txt"] = (" ".join(str(v + 1) for v in cycle) + "\n" for cycle in cycles)
    for name, lines in files.items():
        with (folder / name).open("w", encoding="ascii", newline="") as file:
            file.writelines(lines)
    run.stats.update(cycles=len(cycles), steps=len(steps))


def _needed_cycles(instance: Instance, max_size: int, run: Run) -> list[list[int]]:
    graph = instance.graph
    cycles: list[list[int]] = []
    with Cadical195(bootstrap_with=encode(instance, max_size).clauses()) as solver:
        while solver.solve():
            run.check()
            chosen = _chosen(solver.get_model(), instance)
            core = two_core(graph, set(range(graph.n)) - chosen)
            if not core:
                raise SolutionExistsError(chosen)
            for cycle in light_cycles(core, [0.0] * graph.n, 1):
                cycles.append(cycle)
                solver.add_clause([v + 1 for v in cycle])
    return cycles


def _chosen(model: list[int], instance: Instance) -> set[int]:
    return {literal - 1 for literal in model if 0 < literal <= instance.graph.n}
