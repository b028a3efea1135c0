# cython: infer_types=True
"""Local rows: whatever holds for all solutions of a small, narrow subgraph, and so for those of the core.

After Applegate, Bixby, Chvátal and Cook, "TSP cuts which do not conform to the template paradigm" (2001).
"""

from array import array
from typing import Any

import cython

from fairsuite.engine import subgraphs
from fairsuite.engine.context import Context
from fairsuite.engine.dp.ordering import Elimination
from fairsuite.engine.dp.states import StateBuilder
from fairsuite.engine.lp.fenchel import Fenchel
from fairsuite.model.arrays import ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import below, scatter, uniform
    from cython.cimports.fairsuite.model.arrays import Ints, Reals, i32, i64, u64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import below, scatter, uniform
    from fairsuite.model.arrays import Ints, Reals, i32, i64, u64


@cython.final
@cython.cclass
class LocalCuts:
    """The search for local rows, for a problem whose solutions solve every induced subgraph too.

    While a subgraph grows, each of the `candidates` has `ties` to it, which count more the less the member at
    their other end is taken. A member has ties below 0.
    """

    work = cython.declare(i64, visibility="readonly")
    found = cython.declare(i64, visibility="readonly")
    core: Any
    context: Any
    start: Ints
    near: Ints
    candidates: Ints
    ties: Reals
    clock: u64

    def __init__(self, core: Any, seed: int, context: Context) -> None:
        self.core = core
        self.context = context
        self.start = core.start
        self.near = core.near
        self.candidates = ints(core.n)
        self.ties = reals(core.n)
        self.clock = seed << 32
        self.work = 0
        self.found = 0

    def rows(self, values: Reals, most_work: i64) -> Rows:
        """Violated rows from subgraphs around the fractional vertices, from about so much work."""
        parameters = self.context.parameters
        n: i32 = self.core.n
        most_rows = min(n, most_work // parameters.local_setup_work + 1)
        rows = Rows(most_rows, 64 * most_rows)
        last = self.work + most_work
        uses: Ints = ints(n)
        most_uses: i32 = parameters.local_uses
        smallest, largest = [min(size, 64) for size in parameters.local_sizes]
        for _ in range(2 * n):
            self.clock += 1
            v = below(scatter(self.clock), n)
            if 0.05 < values[v] < 0.95 and uses[v] < most_uses:
                if self.work >= last or not rows.has_room(64) or self.context.stop.look():
                    break
                members = self._grown(
                    v, values, smallest + below(scatter(~self.clock), largest - smallest + 1)
                )
                while (graph := self._states(members)) is None and len(members) > 3:
                    del members[3 * len(members) // 4 :]
                for u in members:
                    uses[u] += 1
                if graph is not None:
                    ordered = array("i", sorted(members))
                    finder = Fenchel(graph, ordered, values, parameters.local_margin, self.clock)
                    finder.add_row(
                        rows, parameters.local_pivots * len(members), parameters.largest_local_factor
                    )
                    self.work += finder.work
        self.found += rows.count
        return rows

    def _grown(self, v: i32, values: Reals, size: i32) -> list[int]:
        """A subgraph from v, by the vertices that are most tied in, most left out, and fractional."""
        members: list[int] = []
        count = 0
        first = v
        while v >= 0 and len(members) < size:
            members.append(v)
            self.ties[v] = -1e18
            for arc in range(self.start[v], self.start[v + 1]):
                u = self.near[arc]
                if values[u] < 0.98:
                    if self.ties[u] == 0:
                        self.candidates[count] = u
                        count += 1
                    self.ties[u] += 1.3 - values[v]
            self.work += 4 * (self.start[v + 1] - self.start[v] + count)
            v = -1
            best_score = 0.0
            for at in range(count):
                u = self.candidates[at]
                self.clock += 1
                worth = 1.3 - values[u] + 0.5 * (values[u] > 0.02)
                score = self.ties[u] * worth * (1 + 0.3 * uniform(scatter(self.clock)))
                if score > best_score:
                    best_score = score
                    v = u
        self.ties[first] = 0.0
        for at in range(count):
            self.ties[self.candidates[at]] = 0.0
        return members

    def _states(self, members: list[int]) -> Any:
        """All states of the DP on these vertices, in ascending order; None if there are too many."""
        context = self.context
        most_arcs = context.parameters.most_local_arcs
        part = subgraphs.induced(self.core, array("i", sorted(members)))
        codec = part.part("states").States()
        elimination = Elimination(part, codec.slots - 1, 0, 0.0)
        ordering = elimination.run(codec.growth, most_arcs, context.stop)
        self.work += context.parameters.local_setup_work + elimination.work + self.core.n // 4
        if ordering is None:
            return None
        builder = StateBuilder(part, ordering, codec, context, is_weighed=False)
        fits = True
        while fits and builder.done <= part.n:
            fits = builder.build(context.parameters.slice_work, most_arcs)
        self.work += builder.work
        return builder.graph() if fits else None
