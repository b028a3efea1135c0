"""A ledger that calls a solver for what it cannot look up or count."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from fairsuite.auditing.analysis.counting import first_size, pad
from fairsuite.auditing.analysis.ledger import Bound, Fact, Ledger, Witness
from fairsuite.auditing.analysis.limits import Limits
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.errors import SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds
from fairsuite.model.run import Run, Stopped
from fairsuite.running.registry import find_solver
from fairsuite.running.solve import conclude

_PADDING_CANDIDATES = 8
# Checking and noting a running solve's progress may take one part in so many of its time.
_PROGRESS_COST = 20


class Inquiry(Ledger):
    """Each new fact is also passed to `keep`, at once."""

    def __init__(
        self, instance: Instance, run: Run, solver: str, keep: Callable[[Fact], None], may_solve: bool = True
    ) -> None:
        super().__init__(instance.graph)
        self._plain = instance.with_rule(Bounds())
        self._run, self._solver, self._keep = run, find_solver(solver), keep
        self._stage_ends = self._seconds_each = math.inf
        self._steps = (self._count, self._solve) if may_solve else (self._count,)
        run.stats["solves"] = 0

    def allot(self, part: float, solves: int) -> None:
        seconds = part * self._run.seconds_left
        self._stage_ends, self._seconds_each = time.monotonic() + seconds, seconds / solves

    def pursue(self, limits: Limits, cap: int, enough: int) -> None:
        for step in self._steps:
            self._run.check()
            low, best = self.known(limits)
            if low > cap or (best is not None and best.size <= max(low, enough)):
                return
            step(limits, cap, enough, int(low), best)

    def _count(self, limits: Limits, cap: int, enough: int, low: int, best: Witness | None) -> None:
        graph = self.graph
        if (size := first_size(graph, limits, low)) > low:
            self._learn(Bound(limits, size))
        if size > cap:
            return
        bases = sorted(self.witnesses, key=lambda witness: witness.size)[:_PADDING_CANDIDATES]
        sizes = [first_size(graph, limits, max(int(size), base.size), base.counts) for base in bases]
        if (size := min(sizes)) < (cap + 1 if best is None else best.size):
            padded = pad(graph, limits, bases[sizes.index(size)].vertices, int(size))
            if padded is not None:
                self._learn_witness(padded)

    def _solve(self, limits: Limits, cap: int, enough: int, low: int, best: Witness | None) -> None:
        start = time.monotonic()
        if (seconds := min(self._seconds_each, self._stage_ends - start)) <= 0:
            return
        instance = limits.instance(self._plain, cap)
        seen = tuple(best.vertices) if best is not None and best.size <= cap else None
        next_note = 0.0

        def note(run: Run) -> None:
            nonlocal seen, low
            bound, witness = run.lower_bound, run.witness
            if witness is not seen and witness is not None:
                self._learn_witness(seen := witness)
            # A solver that was told of the cap says nothing of larger solutions.
            if (proved := math.ceil(min(bound, cap + 1))) > low:
                self._learn(Bound(limits, low := proved))

        def hear(run: Run) -> None:
            nonlocal next_note
            size, now = math.inf if run.witness is None else len(run.witness), time.monotonic()
            if run.lower_bound > cap or size <= max(run.lower_bound, enough):
                run.deadline = now
            elif now >= next_note:
                # This may run inside a solver's callback. A wrong witness is refused again below.
                with suppress(SolverError):
                    note(run)
                next_note = now + _PROGRESS_COST * (time.monotonic() - now)

        run = Run(seconds, self._run.seed, self._run.threads, hear)
        run.witness, run.value, run.lower_bound = seen, math.inf if seen is None else len(seen), low
        self._run.stats["solves"] += 1
        try:
            with suppress(Stopped):
                self._solver.module.solve(instance, run)
        finally:
            conclude(instance, run, self._solver.name, start, "")
            note(run)

    def _learn_witness(self, vertices: Sequence[int]) -> None:
        chosen = set(vertices).intersection(range(self.graph.n))
        if not (verdict := verify_vertices(self._plain, chosen)):
            raise SolverError(f"{self._solver.name} returned a wrong witness: {verdict}")
        self._learn(Witness.of(self.graph, chosen))

    def _learn(self, fact: Fact) -> None:
        self.record(fact)
        self._keep(fact)
