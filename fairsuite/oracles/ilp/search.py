"""Solve the program, add the cycles that its solution leaves, and solve it again; and so for each digit.

HiGHS cannot take rows during its search. Each round solves a relaxation, so each round's bound holds.
"""

import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from fairsuite.model.errors import SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.run import Run
from fairsuite.oracles.ilp import problems
from fairsuite.oracles.ilp.backends import BACKENDS, Listener, Outcome
from fairsuite.oracles.ilp.objective import Objective
from fairsuite.oracles.ilp.problems import VertexSet
from fairsuite.oracles.ilp.program import Program

_CYCLES_PER_SOLUTION = 2_000
_INEXACT = "the ILP's answer does not hold in exact arithmetic; use the solver sat"


class Search:
    def __init__(self, instance: Instance, run: Run, backend: str, formulation: str, tiny: bool) -> None:
        self._instance = instance
        self._run = run
        self._backend = BACKENDS[backend]
        self._tiny = tiny
        self._graph = instance.graph
        self._quota = Quota.of(instance)
        self._weights = instance.weights or [int(instance.minimizes)] * instance.graph.n
        self._forced = {*instance.required, *(instance.graph.loops if instance.problem.loop_forces else ())}
        module = instance.problem.module_in(problems.__name__)
        self._problem: problems.Formulation = module
        self._lazy = (
            module if formulation == "lazy" and isinstance(module, problems.LazyFormulation) else None
        )
        self._known: set[VertexSet] = set()
        self._waiting: list[VertexSet] = []
        self._program, self._objective = self._program_holding(self._forced)
        # The bound on the objective's rounded value, and the least one of a solution.
        self._least = 0
        self._best = math.inf
        run.stats.update(rounds=0, cycles=0)

    def settle(self) -> None:
        if not all(self._graph.sets or ()):  # PuLP takes no row without a variable
            self._run.prove_infeasible()
            return
        self._repair(set())
        if self._lazy:
            self._note(self._lazy.first_sets(self._graph))
            self._note_cycles_left(self._forced)
        else:
            self._problem.add_rows(self._program, self._graph)
        while not self._settled():
            self._run.check()
            if self._least >= self._best:
                self._objective.refine(self._least, int(self._run.value))
                self._least = 0
                self._best = math.inf
            self._program.hit(self._waiting)
            self._waiting = []
            self._run.stats.update(rounds=self._run.stats["rounds"] + 1, cycles=len(self._known))
            outcome = self._solve(self._program, None if self._tiny else self._hear)
            self._hear(outcome)
            if self._settled() or not outcome.optimal:
                return
            if self._least < self._best:
                if outcome.chosen is None or not self._waiting:
                    raise SolverError(_INEXACT)
                self._repair(outcome.chosen)

    def _program_holding(self, vertices: set[int]) -> tuple[Program, Objective]:
        program = Program(self._instance, self._quota)
        program.hit([v] for v in sorted(vertices))
        return program, Objective(program, self._weights)

    def _solve(self, program: Program, listen: Listener | None) -> Outcome:
        # HiGHS fixes its number of threads once for each thread that calls it, and the caller may use it too.
        # Waiting here on Ctrl-C also lets a CBC process end before we do.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(self._backend, program, self._run, listen).result()

    def _settled(self) -> bool:
        if self._run.witness is None:
            return self._run.lower_bound == math.inf
        return not self._instance.minimizes or self._run.lower_bound >= self._run.value

    def _hear(self, outcome: Outcome) -> None:
        if outcome.chosen is not None:
            if self._lazy:
                self._note_cycles_left(outcome.chosen)
            self._offer_if_solution(outcome.chosen)
        if outcome.bound == math.inf:
            self._run.prove_infeasible()
        else:
            self._least = max(self._least, self._objective.rounded_bound(outcome.bound))
            self._run.prove(self._least * self._objective.unit)

    def _offer_if_solution(self, chosen: set[int]) -> None:
        """In exact arithmetic, since the back end's rows hold only within a tolerance."""
        if (
            self._quota.allows(len(chosen), self._graph.counts(chosen))
            and chosen >= self._forced
            and chosen.isdisjoint(self._instance.forbidden)
            and next(self._problem.missed_sets(self._graph, chosen), None) is None
        ):
            self._run.offer(chosen)
            self._best = min(self._best, self._objective.rounded_value(chosen))

    def _repair(self, chosen: set[int]) -> None:
        """A good witness may come late. To have one sooner, complete `chosen` greedily and then pad it."""
        if self._tiny or self._run.seconds_left == 0:
            return
        graph = self._graph
        forbidden = set(self._instance.forbidden)
        order = sorted(
            range(graph.n),
            key=lambda v: (v in forbidden, self._run.value_of([v]) / (len(graph.neighbors[v]) + 1)),
        )
        padding, _ = self._program_holding(self._problem.complete(graph, chosen | self._forced, order))
        if (padded := self._solve(padding, None).chosen) is not None:
            self._offer_if_solution(padded)

    def _note_cycles_left(self, chosen: set[int]) -> None:
        self._note(islice(self._problem.missed_sets(self._graph, chosen), _CYCLES_PER_SOLUTION))

    def _note(self, cycles: Iterable[VertexSet]) -> None:
        for cycle in cycles:
            if cycle not in self._known:
                self._known.add(cycle)
                self._waiting.append(cycle)
