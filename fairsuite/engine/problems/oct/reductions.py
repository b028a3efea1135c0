# cython: infer_types=True
"""Reductions for odd cycle transversal."""

import cython

from fairsuite.engine.parameters import REDUCTIONS

if cython.compiled:
    from cython.cimports.fairsuite.engine.presolve.reducer import Reducer
    from cython.cimports.fairsuite.engine.primitives import BARRED
    from cython.cimports.fairsuite.model.arrays import Void, i32
else:
    from fairsuite.engine.presolve.reducer import Reducer
    from fairsuite.engine.primitives import BARRED
    from fairsuite.model.arrays import Void, i32

PEEL = cython.declare(i32, REDUCTIONS.index("peel"))
DOMINATION = cython.declare(i32, REDUCTIONS.index("domination"))
BYPASS = cython.declare(i32, REDUCTIONS.index("bypass"))


@cython.final
@cython.cclass
class Reductions(Reducer):
    @cython.cfunc
    @cython.nogil
    def reduce(self, v: i32) -> Void:
        if self.degree[v] <= 1 and self.is_on[PEEL]:
            # Taking a vertex on no cycle changes nothing but the counts.
            self.uses[PEEL] += 1
            self.set_aside(v)
        elif self.degree[v] == 2:
            self.refresh(v)
            a = self.neighbor(v, 0)
            b = self.neighbor(v, 1)
            if self.is_on[DOMINATION]:
                self._dominate(v, a, b)
            if self.is_on[BYPASS] and self.marks[v] & BARRED:
                self._bypass(v, a, b)
                if not self.gone[v]:
                    self._bypass(v, b, a)

    @cython.cfunc
    @cython.nogil
    def _dominate(self, v: i32, a: i32, b: i32) -> Void:
        """Bar v of degree 2 if a neighbor may replace it.

        Sound because that neighbor is on every cycle through v. A solution can trade v for it, and if it has
        both, v is only padding.
        """
        if not self.marks[v] & BARRED and (self.may_replace(a, v) or self.may_replace(b, v)):
            self.uses[DOMINATION] += 1
            self.bar(v)

    @cython.cfunc
    @cython.nogil
    def _bypass(self, v: i32, u: i32, a: i32) -> Void:
        """Replace two barred neighbors of degree 2 by an edge, which keeps the parity of every cycle."""
        if self.degree[u] == 2 and self.marks[u] & BARRED:
            self.refresh(u)
            b = self.neighbor(u, 0) + self.neighbor(u, 1) - v
            self.uses[BYPASS] += 1
            self.remove(v)
            self.remove(u)
            if a == b:
                self.take(a)
            elif not self.edges_between(a, b):
                self.add_edge(a, b)
