# cython: infer_types=True
"""Reductions for feedback vertex set. Edges may become double; a third would make no further cycle to hit."""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.parameters import REDUCTIONS

if cython.compiled:
    from cython.cimports.fairsuite.engine.presolve.reducer import Reducer
    from cython.cimports.fairsuite.engine.primitives import BARRED
    from cython.cimports.fairsuite.model.arrays import Bool, Void, i32
else:
    from fairsuite.engine.presolve.reducer import Reducer
    from fairsuite.engine.primitives import BARRED
    from fairsuite.model.arrays import Bool, Void, i32

PEEL = cython.declare(i32, REDUCTIONS.index("peel"))
DOMINATION = cython.declare(i32, REDUCTIONS.index("domination"))
BYPASS = cython.declare(i32, REDUCTIONS.index("bypass"))


@cython.final
@cython.cclass
class Reductions(Reducer):
    chain_steps: i32

    def __init__(self, core: Any, context: Context) -> None:
        Reducer.__init__(self, core, context)
        self.chain_steps = context.parameters.chain_steps

    @cython.cfunc
    @cython.nogil
    def reduce(self, v: i32) -> Void:
        if self.degree[v] <= 1 and self.is_on[PEEL]:
            # Taking a vertex on no cycle changes nothing but the counts.
            self.uses[PEEL] += 1
            self.set_aside(v)
        elif self.degree[v] == 2 and self.is_on[BYPASS]:
            self._bypass(v)
        elif self.is_on[DOMINATION] and (self.degree[v] == 3 or self.marks[v] & BARRED):
            self._dominate(v)

    @cython.cfunc
    @cython.nogil
    def _bypass(self, v: i32) -> Void:
        """Replace v of degree 2 by an edge, if it is barred or a vertex along its chain may replace it.

        Sound because that vertex is on every cycle through v. A solution can trade v for it, and if it has
        both, v is only padding.
        """
        self.refresh(v)
        a = self.neighbor(v, 0)
        b = self.neighbor(v, 1)
        if self.marks[v] & BARRED or self._chain_replaces(v, a) or self._chain_replaces(v, b):
            self.uses[BYPASS] += 1
            self.set_aside(v)
            if a == b:
                self.take(a)
            elif self.edges_between(a, b) < 2:
                self.add_edge(a, b)

    @cython.cfunc
    @cython.nogil
    def _chain_replaces(self, v: i32, u: i32) -> Bool:
        """Whether a vertex on the chain of degree 2 from v through u, or its end, may replace v."""
        behind = v
        for _ in range(self.chain_steps):
            if u == v or self.may_replace(u, v):
                return u != v
            if self.degree[u] != 2:
                return False
            self.refresh(u)
            ahead = self.neighbor(u, 0) + self.neighbor(u, 1) - behind
            behind = u
            u = ahead
        return False

    @cython.cfunc
    @cython.nogil
    def _dominate(self, v: i32) -> Void:
        """Take u at the other end of a double edge if v is barred, or has degree 3 and u may replace it.

        Sound because one of the two is needed, and in the second case every cycle through v passes u.
        """
        self.stamp += 1
        for at in range(self.refresh(v) if self.work < self.effort or self.degree[v] == 3 else 0):
            u = self.neighbor(v, at)
            if self.stamps[u] == self.stamp and (self.marks[v] & BARRED or self.may_replace(u, v)):
                self.uses[DOMINATION] += 1
                self.take(u)
                return
            self.stamps[u] = self.stamp
