# cython: infer_types=True
"""The oriented LP (see `separation`), of which only clique rows are stored: the rest would take gigabytes.

The method is the primal-dual hybrid gradient, with restarts. Each variable stands beside its value at the
last restart, its anchor, toward which every step is pulled back (Halpern, 1967).
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp.clique_rounds import CliqueRounds
from fairsuite.model.arrays import extended, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import prefetch
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import prefetch
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64

_AHEAD = cython.declare(i32, 16)


@cython.final
@cython.cclass
class LargeLp:
    """`edges` has for each edge its two arcs and its row's dual, and then their anchors.

    `ends` has what an edge needs of a vertex, in one place: the vertex's value ahead, its row's dual, and the
    sums of its arcs ahead and of its other rows' duals. `own` has its value, and the two anchors. `factors`
    counts its rows. `clique_duals` has for each of `rows` its dual and that one's anchor.
    """

    values = cython.declare(object, visibility="readonly")
    step_work = cython.declare(i64, visibility="readonly")
    start: Ints
    first_edge: Ints
    heads: Ints
    kinds: Ints
    choosable: Flags
    costs: Reals
    edges: Reals
    ends: Reals
    own: Reals
    iterate: Reals
    factors: Ints
    rows: Rows
    clique_duals: Reals
    cliques: Any
    balance: f64
    work: i64

    def __init__(self, core: Any, context: Context) -> None:
        n: i32 = core.n
        near: Ints = core.near
        weights: Longs = core.weights
        unit: f64 = core.mean_weight
        self.start = core.start
        self.kinds = core.kinds
        self.choosable = core.choosable
        self.balance = context.parameters.large_balance
        self.first_edge = ints(n + 1)
        self.heads = ints(core.m + _AHEAD)
        self.costs = reals(n)
        self.edges = reals(6 * core.m)
        self.ends = reals(4 * n)
        self.own = reals(3 * n)
        self.values = reals(n)
        self.iterate = self.values
        self.step_work = 12 * core.m + 10 * n
        self.factors = ints(n)
        self.rows = Rows()
        self.clique_duals = reals(0)
        self.cliques = CliqueRounds(core, context, spared=2)
        self.work = 0
        edge = 0
        for v in range(n):
            for arc in range(self.start[v], self.start[v + 1]):
                if near[arc] < v:
                    self.heads[edge] = near[arc]
                    edge += 1
            self.first_edge[v + 1] = edge
            self.costs[v] = weights[v] / unit
            self.factors[v] = self.start[v + 1] - self.start[v] + 1

    def add_rows(self) -> int:
        """Add violated clique rows, if a round is due. Returns the work."""
        found: Rows = self.cliques.rows(self.values, self.work)
        if found.count:
            self.rows.extend(found)
            self.clique_duals = extended(self.clique_duals, "d", 2 * self.rows.count)
        self.step_work += 4 * found.end
        for at in range(found.end):
            self.factors[found.columns[at]] += 1
        return int(self.cliques.work)

    def step(self, prices: Reals, crowding: f64, back: f64, counts: Reals) -> None:
        """One step under prices on the kinds, pulled `back` toward the anchors; if that is 0, a restart.

        `crowding` bounds a vertex's factors in the caller's rows. `counts` gains each kind's values ahead.
        """
        self.work += self.step_work
        with cython.nogil:
            self._move_vertices(prices, crowding, back, counts)
            self._move_edges(back)
            self._move_cliques(back)
            for v in range(len(self.kinds)):
                dual = self.ends[4 * v + 1]
                degree = self.start[v + 1] - self.start[v]
                new: f64 = dual + self.balance * (self.ends[4 * v + 2] + self.ends[4 * v] - 1) / (degree + 1)
                new = max(new, 0.0)
                if back == 0:
                    self.own[3 * v + 2] = new
                    dual = new
                self.ends[4 * v + 1] = (1 - back) * (2 * new - dual) + back * self.own[3 * v + 2]

    @cython.cfunc
    @cython.nogil
    def _move_vertices(self, prices: Reals, crowding: f64, back: f64, counts: Reals) -> Void:
        for v in range(len(self.kinds)):
            pull = self.ends[4 * v + 3] - self.ends[4 * v + 1] - self.costs[v] - prices[self.kinds[v]]
            new: f64 = self.own[3 * v] + pull / self.balance / (self.factors[v] + crowding)
            new = min(max(new, 0.0), 1.0 * self.choosable[v])
            self.iterate[v] = new
            ahead = 2 * new - self.own[3 * v]
            self.ends[4 * v] = ahead
            counts[self.kinds[v]] += ahead
            self.ends[4 * v + 2] = 0.0
            self.ends[4 * v + 3] = 0.0
            if back == 0:
                self.own[3 * v + 1] = new
                ahead = new
            self.own[3 * v] = ahead + back * (self.own[3 * v + 1] - ahead)

    @cython.cfunc
    @cython.nogil
    def _move_edges(self, back: f64) -> Void:
        arc_step = 0.5 / self.balance
        dual_step = 0.25 * self.balance
        restarts: Bool = back == 0
        for v in range(len(self.kinds)):
            value = self.ends[4 * v]
            own_dual = self.ends[4 * v + 1]
            arcs = 0.0
            duals = 0.0
            for edge in range(self.first_edge[v], self.first_edge[v + 1]):
                prefetch(self.ends, 4 * cython.cast(i64, self.heads[edge + _AHEAD]))
                at: i64 = 6 * cython.cast(i64, edge)
                u: i64 = 4 * cython.cast(i64, self.heads[edge])
                out = self.edges[at]
                into = self.edges[at + 1]
                dual = self.edges[at + 2]
                new_out = _positive(out + arc_step * (dual - own_dual))
                new_into = _positive(into + arc_step * (dual - self.ends[u + 1]))
                out = 2 * new_out - out
                into = 2 * new_into - into
                arcs += out
                self.ends[u + 2] += into
                new_dual = _positive(dual + dual_step * (1 - value - self.ends[u] - out - into))
                dual = 2 * new_dual - dual
                if restarts:
                    self.edges[at + 3] = new_out
                    out = new_out
                    self.edges[at + 4] = new_into
                    into = new_into
                    self.edges[at + 5] = new_dual
                    dual = new_dual
                self.edges[at] = out + back * (self.edges[at + 3] - out)
                self.edges[at + 1] = into + back * (self.edges[at + 4] - into)
                dual += back * (self.edges[at + 5] - dual)
                self.edges[at + 2] = dual
                duals += dual
                self.ends[u + 3] += dual
            self.ends[4 * v + 2] += arcs
            self.ends[4 * v + 3] += duals

    @cython.cfunc
    @cython.nogil
    def _move_cliques(self, back: f64) -> Void:
        for row in range(self.rows.count):
            begin = self.rows.start[row]
            end = self.rows.start[row + 1]
            missing: f64 = self.rows.least[row]
            for at in range(begin, end):
                missing -= self.ends[4 * cython.cast(i64, self.rows.columns[at])]
            dual = self.clique_duals[2 * row]
            new = _positive(dual + self.balance * missing / (end - begin))
            if back == 0:
                self.clique_duals[2 * row + 1] = new
                dual = new
            dual = (1 - back) * (2 * new - dual) + back * self.clique_duals[2 * row + 1]
            self.clique_duals[2 * row] = dual
            for at in range(begin, end):
                self.ends[4 * cython.cast(i64, self.rows.columns[at]) + 3] += dual

    def bound(self, weights: Longs, unit: f64) -> int:
        """No solution weighs less, exactly. The duals of the last restart count in this unit.

        Sound by weak duality: an edge's dual is cut down to those of its ends, so no arc can gain anything.
        """
        n = len(self.kinds)
        most: f64 = 2.0**58 / (2.0 * len(self.heads) + 2.0 * self.rows.end + n + 1)
        duals: Longs = longs(n)
        sums: Longs = longs(n)
        total: i64 = 0
        with cython.nogil:
            for v in range(n):
                duals[v] = _whole(self.own[3 * v + 2] * unit, most)
            for v in range(n):
                for edge in range(self.first_edge[v], self.first_edge[v + 1]):
                    u = self.heads[edge]
                    dual: i64 = _whole(self.edges[6 * cython.cast(i64, edge) + 5] * unit, most)
                    dual = min(dual, duals[v], duals[u])
                    sums[v] += dual
                    sums[u] += dual
                    total += dual
            for row in range(self.rows.count):
                dual = _whole(self.clique_duals[2 * row + 1] * unit, most)
                total += dual * self.rows.least[row]
                for at in range(self.rows.start[row], self.rows.start[row + 1]):
                    sums[self.rows.columns[at]] += dual
            for v in range(n):
                total += min(weights[v] - sums[v] + duals[v], 0) * self.choosable[v] - duals[v]
        return total


@cython.cfunc
@cython.nogil
@cython.inline
def _positive(value: f64) -> f64:
    """The greater of the value and 0, without a branch, which the processor could not foresee."""
    return 0.5 * (value + abs(value))


@cython.cfunc
@cython.nogil
@cython.inline
def _whole(value: f64, most: f64) -> i64:
    return cython.cast(i64, value + 0.5) if 0 < value < most else 0
