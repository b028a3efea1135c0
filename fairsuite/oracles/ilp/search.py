"""Solve the program, add the cycles that its solution leaves, and solve it again.

HiGHS cannot take rows during its search. Each round solves a relaxation, so each round's bound holds.
"""

import math
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from fairsuite.model.errors import SolverError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.quota import Quota
from fairsuite.model.run import Run
from fairsuite.oracles.ilp.backends import BACKENDS, Finding, Listener
from fairsuite.oracles.ilp.cycles import Cycle, break_cycles, short_cycles, triangles
from fairsuite.oracles.ilp.program import Program

_TOLERANCE = 1e-4
_CYCLES_PER_SOLUTION = 2_000


class Search:
    def __init__(self, instance: Instance, run: Run, backend: str, formulation: str, tiny: bool) -> None:
        self._instance, self._run, self._backend, self._tiny = instance, run, BACKENDS[backend], tiny
        self._graph, self._quota = instance.graph, Quota.of(instance)
        self._lazy = instance.problem == Problem.FVS and formulation == "lazy"
        self._known: set[Cycle] = set()
        self._waiting: list[Cycle] = []
        run.stats.update(rounds=0, cycles=0)

    def settle(self) -> None:
        self._repair(set())
        program = self._first_program()
        while not self._settled():
            self._run.check()
            program.hit(self._waiting)
            self._waiting = []
            self._run.stats.update(rounds=self._run.stats["rounds"] + 1, cycles=len(self._known))
            finding = self._solve(program, None if self._tiny else self._hear)
            self._hear(finding)
            if self._settled() or not finding.optimal:
                return
            if finding.chosen is None or not self._waiting:
                raise SolverError("the ILP's optimum does not hold in exact arithmetic; use another solver")
            self._repair(finding.chosen)

    def _first_program(self) -> Program:
        program = Program(self._graph, self._quota, self._instance.minimizes)
        program.hit([v] for v in self._graph.loops)
        if self._instance.problem == Problem.VC:
            program.hit(self._graph.edges())
        elif self._lazy:
            self._note(triangles(self._graph))
            self._note(self._cycles_left(set(self._graph.loops)))
        else:
            program.forbid_cycles()
        return program

    def _solve(self, program: Program, listen: Listener | None) -> Finding:
        # HiGHS fixes its number of threads once for each thread that calls it, and the caller may use it too.
        # Waiting here on Ctrl-C also lets a CBC process end before we do.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(self._backend, program, self._run, listen).result()

    def _settled(self) -> bool:
        witness, bound = self._run.witness, self._run.lower_bound
        if witness is None:
            return bound == math.inf
        return not self._instance.minimizes or bound >= len(witness)

    def _hear(self, finding: Finding) -> None:
        if (chosen := finding.chosen) is not None:
            if self._lazy:
                self._note(self._cycles_left(chosen))
            if self._is_solution(chosen):
                self._run.offer(chosen)
        if finding.bound == math.inf:
            self._run.prove_infeasible()
        elif self._instance.minimizes:
            self._run.prove(math.ceil(finding.bound - _TOLERANCE))

    def _is_solution(self, chosen: set[int]) -> bool:
        """In exact arithmetic, since the back end's rows hold only within a tolerance."""
        graph = self._graph
        if not (self._quota.allows(len(chosen), graph.counts(chosen)) and chosen.issuperset(graph.loops)):
            return False
        if self._instance.problem == Problem.VC:
            return all(u in chosen or v in chosen for u, v in graph.edges())
        return next(short_cycles(graph, chosen), None) is None

    def _repair(self, chosen: set[int]) -> None:
        """A good witness may come late. To have one sooner, complete `chosen` greedily and then pad it."""
        if self._tiny or self._run.seconds_left == 0:
            return
        complete = _cover_edges if self._instance.problem == Problem.VC else break_cycles
        padding = Program(self._graph, self._quota, self._instance.minimizes)
        padding.hit([v] for v in sorted(complete(self._graph, chosen.union(self._graph.loops))))
        padded = self._solve(padding, None).chosen
        if padded is not None and self._is_solution(padded):
            self._run.offer(padded)

    def _cycles_left(self, chosen: set[int]) -> list[Cycle]:
        return list(islice(short_cycles(self._graph, chosen), _CYCLES_PER_SOLUTION))

    def _note(self, cycles: list[Cycle]) -> None:
        for cycle in cycles:
            if cycle not in self._known:
                self._known.add(cycle)
                self._waiting.append(cycle)


def _cover_edges(graph: Graph, chosen: Collection[int]) -> set[int]:
    """`chosen`, and the neighbors of each vertex that is left out, lowest degree first."""
    cover = set(chosen)
    for v in sorted(range(graph.n), key=lambda v: len(graph.neighbors[v])):
        if v not in cover:
            cover.update(graph.neighbors[v])
    return cover
