"""One question to a SAT solver: is there a solution with its size, counts and cost in given ranges?

Each question gets a new solver and no assumptions, so that every back end can take it.
"""

import math
import random
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import islice
from typing import Any, Literal, NamedTuple

from pysat.solvers import Solver

from fairsuite.model.instance import Instance
from fairsuite.model.run import Run, Stopped
from fairsuite.oracles.sat import problems
from fairsuite.oracles.sat.adders import add_up, limit_sum
from fairsuite.oracles.sat.clauses import Formula

Answer = set[int] | Literal["no", "undecided"]

# A call holds the interpreter's lock, so the search is cut into slices of this many conflicts.
_SLICE = 10_000
# What a round of new cycles counts for against a budget of conflicts.
_ROUND = 50
_CYCLES_PER_ROUND = 5_000
# Kissat aborts the process when it is used a second time.
_SINGLE_USE = ("kissat404",)


class Question(NamedTuple):
    """`low` and `high` limit the colors' counts. Without costs, `sizes` already keeps to `most_value`."""

    sizes: range
    low: Sequence[int]
    high: Sequence[int]
    most_value: int


class Asker:
    """Keeps the graph's clauses, and the cycles found so far, from one question to the next."""

    def __init__(self, instance: Instance, run: Run, backend: str, encoding: str, formulation: str) -> None:
        graph = instance.graph
        self._graph = graph
        self._run = run
        self._backend = backend
        self._encoding = encoding
        self._instance = instance
        module = instance.problem.module_in(problems.__name__)
        self._problem: problems.Encoding = module
        self._lazy = module if formulation == "lazy" and isinstance(module, problems.LazyEncoding) else None
        self._structure: Formula | None = None
        self._cost_bits: list[int] = []
        # Few back ends take a seed. It sets the order in which vertices are counted instead.
        order = list(range(graph.n))
        if run.seed:
            random.Random(run.seed).shuffle(order)
        self._everyone = [v + 1 for v in order]
        self._members: list[list[int]] = [[] for _ in graph.colors]
        for v in order:
            for c in graph.vertex_colors[v]:
                self._members[c].append(v + 1)
        # On the main thread PySAT takes over Ctrl-C, turns it into an error and leaves the signal blocked.
        self._thread = ThreadPoolExecutor(1)
        self._abandoned = False
        run.stats.update(sat_calls=0, cycles=0)

    def __enter__(self) -> "Asker":
        return self

    def __exit__(self, *exception: object) -> None:
        self._abandoned = True
        self._thread.shutdown()

    def ask(self, question: Question, conflicts: float) -> Answer:
        """A solution, "no", or "undecided" once about `conflicts` conflicts are spent."""
        return self._thread.submit(self._ask, question, conflicts).result()

    def _ask(self, question: Question, conflicts: float) -> Answer:
        sizes, low, high, most_value = question
        if self._structure is None:
            self._structure = self._encode_graph()
        limits = Formula(self._structure.top, self._encoding)
        for members, least, most in zip(self._members, low, high, strict=True):
            limits.between(members, least, most)
        # Limits on the size that the colors' limits imply are left out.
        least = sizes[0] if sizes[0] > max(low, default=0) else 0
        limits.between(self._everyone, least, sizes[-1] if sizes[-1] < sum(high) else self._graph.n)
        limit_sum(limits, self._cost_bits, most_value)
        return self._search(self._structure.clauses, limits.clauses, conflicts)

    def _encode_graph(self) -> Formula:
        instance = self._instance
        graph = self._graph
        formula = Formula(self._graph.n, self._encoding)
        formula.clauses += [[v + 1] for v in graph.loops if instance.problem.loop_forces]
        formula.clauses += [[v + 1] for v in instance.required] + [[-v - 1] for v in instance.forbidden]
        if self._lazy:
            formula.clauses += self._new_cycles(set())
        else:
            self._problem.encode(formula, graph)
        if instance.weights is not None:
            self._cost_bits = add_up(formula, instance.weights)
        return formula

    def _search(self, structure: list[list[int]], limits: list[list[int]], conflicts: float) -> Answer:
        single_use = self._backend in _SINGLE_USE
        solver = None
        with ExitStack() as in_use:
            while conflicts > 0:
                if self._abandoned:
                    raise Stopped
                self._run.check()
                if solver is None or single_use:
                    in_use.close()
                    solver = in_use.enter_context(Solver(name=self._backend))
                    # A back end may crash on a formula without variables.
                    for clause in ([self._graph.n + 1, -self._graph.n - 1], *structure, *limits):
                        solver.add_clause(clause)
                budget = conflicts if single_use else min(conflicts, _SLICE)
                satisfiable = self._call(solver, budget)
                if satisfiable is None:
                    conflicts = 0 if single_use else conflicts - budget
                    continue
                if not satisfiable:
                    return "no"
                chosen = {literal - 1 for literal in solver.get_model()[: self._graph.n] if literal > 0}
                cycles = self._new_cycles(chosen)
                if not cycles:
                    return chosen
                structure += cycles
                if not single_use:
                    solver.append_formula(cycles)
                conflicts -= _ROUND
        return "undecided"

    def _call(self, solver: Any, conflicts: float) -> bool | None:
        self._run.stats["sat_calls"] += 1
        if conflicts == math.inf:
            return bool(solver.solve())
        solver.conf_budget(int(conflicts))
        satisfiable: bool | None = solver.solve_limited()
        return satisfiable

    def _new_cycles(self, chosen: set[int]) -> list[list[int]]:
        if self._lazy is None:
            return []
        cycles = list(islice(self._lazy.cycle_clauses(self._graph, chosen), _CYCLES_PER_ROUND))
        self._run.stats["cycles"] += len(cycles)
        return cycles
