# cython: infer_types=True
"""Reductions for dominating set, as a set cover: a vertex may offer to dominate, and may demand it.

After Weihe, "Covering trains by stations or the power of data reduction" (1998).
"""

import cython

from fairsuite.engine.parameters import REDUCTIONS

if cython.compiled:
    from cython.cimports.fairsuite.engine.presolve.reducer import Reducer
    from cython.cimports.fairsuite.engine.primitives import BARRED, SATISFIED, first_at_least
    from cython.cimports.fairsuite.model.arrays import Bool, Void, i32
else:
    from fairsuite.engine.presolve.reducer import Reducer
    from fairsuite.engine.primitives import BARRED, SATISFIED, first_at_least
    from fairsuite.model.arrays import Bool, Void, i32

PEEL = cython.declare(i32, REDUCTIONS.index("peel"))
DOMINATION = cython.declare(i32, REDUCTIONS.index("domination"))
# Up to this degree a vertex is looked at even when presolve has used up its effort.
_QUICK_DEGREE = cython.declare(i32, 4)


@cython.final
@cython.cclass
class Reductions(Reducer):
    @cython.cfunc
    @cython.nogil
    def on_take(self, v: i32) -> Void:
        for at in range(self.length[v]):
            self._satisfy(self.neighbor(v, at))

    @cython.cfunc
    @cython.nogil
    def _satisfy(self, v: i32) -> Void:
        if not self.marks[v] & SATISFIED:
            self.marks[v] |= SATISFIED
            self.push_closed(v)

    @cython.cfunc
    @cython.nogil
    def needs_edge(self, u: i32, v: i32) -> Bool:
        return self._serves(u, v) or self._serves(v, u)

    @cython.cfunc
    @cython.nogil
    def _serves(self, u: i32, v: i32) -> Bool:
        return not self.marks[u] & BARRED and not self.marks[v] & SATISFIED

    @cython.cfunc
    @cython.nogil
    def _collect(self, v: i32, unless: i32) -> i32:
        """List in `scratch` the vertices of v's closed neighborhood that lack a mark, and return how many.

        One of least degree comes first.
        """
        count = 0
        for at in range(-1, self.refresh(v)):
            u = v if at < 0 else self.neighbor(v, at)
            if not self.marks[u] & unless:
                self.scratch[count] = u
                if self.degree[u] < self.degree[self.scratch[0]]:
                    self.scratch[count] = self.scratch[0]
                    self.scratch[0] = u
                count += 1
        return count

    @cython.cfunc
    @cython.nogil
    def _holds(self, u: i32, count: i32) -> Bool:
        """Whether the closed neighborhood of u has all the listed vertices, given that it has the first.

        No rule adds an edge, so the lists stay sorted. The vertex that is missing moves to the front, since
        it is likely to be missing next time too. Most tests thus end after a look or two, however dense the
        core.
        """
        self.work += 1
        if self.degree[u] + 1 < count:
            return False
        assert not self.gone[u]
        end = self.begin[u] + self.length[u]
        for at in range(1, count):
            wanted = self.scratch[at]
            place = first_at_least(self.lists, self.begin[u], end, wanted)
            self.work += 4
            if wanted != u and (place == end or self.lists[place] != wanted):
                self.scratch[at] = self.scratch[1]
                self.scratch[1] = wanted
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def reduce(self, v: i32) -> Void:
        if self.work > self.effort and self.degree[v] > _QUICK_DEGREE:
            return
        if not self.marks[v] & SATISFIED:
            self._reduce_demand(v)
        if not self.gone[v] and not self.marks[v] & BARRED:
            self._reduce_offer(v)
        if not self.gone[v] and self.marks[v] == BARRED | SATISFIED:
            self.remove(v)

    @cython.cfunc
    @cython.nogil
    def _reduce_demand(self, v: i32) -> Void:
        """Take the only vertex that can dominate v, or drop the demand of one that they all dominate too.

        Sound because neither changes the set of solutions.
        """
        count = self._collect(v, BARRED)
        rarest = self.scratch[0]
        if count == 0:
            self.is_infeasible = True
        elif count == 1 and self.is_on[PEEL]:
            self.uses[PEEL] += 1
            self.take(rarest)
        elif self.is_on[DOMINATION] and self.work < self.effort:
            for at in range(-1, self.refresh(rarest)):
                u = rarest if at < 0 else self.neighbor(rarest, at)
                if u != v and not self.marks[u] & SATISFIED and self._holds(u, count):
                    self.uses[DOMINATION] += 1
                    self._satisfy(u)

    @cython.cfunc
    @cython.nogil
    def _reduce_offer(self, v: i32) -> Void:
        """Bar v if it meets no demand, or if a vertex that may replace it meets all the same.

        Sound because a solution can trade v for that vertex, and if it has both, v is only padding.
        """
        count = self._collect(v, SATISFIED)
        rarest = self.scratch[0]
        rule = -1
        if count == 0:
            rule = PEEL
        elif self.is_on[DOMINATION] and self.work < self.effort:
            for at in range(-1, self.refresh(rarest)):
                u = rarest if at < 0 else self.neighbor(rarest, at)
                if rule < 0 and u != v and self.may_replace(u, v) and self._holds(u, count):
                    rule = DOMINATION
        if rule >= 0 and self.is_on[rule]:
            self.uses[rule] += 1
            self.bar(v)
            self.push_closed(v)

    @cython.cfunc
    @cython.nogil
    def reduce_further(self, v: i32) -> Void:
        """Take v if it may replace a partner whose every demand is met by v or by another partner.

        A partner of v is a vertex that alone can meet a demand in v's place. Sound because a solution without
        v has all partners, and so can trade that one for v. Among pairs, this is vertex cover's domination.
        """
        if self.marks[v] & BARRED or not self.is_on[DOMINATION]:
            return
        self.stamp += 1
        self.stamps[v] = self.stamp
        for at in range(-1, self.refresh(v)):
            partner = self._partner(v, at)
            if partner >= 0:
                self.stamps[partner] = self.stamp
        for at in range(-1, self.length[v]):
            partner = self._partner(v, at)
            if partner >= 0 and self.may_replace(v, partner) and self._is_needless_beside_stamped(partner):
                self.uses[DOMINATION] += 1
                self.take(v)
                return

    @cython.cfunc
    @cython.nogil
    def _partner(self, v: i32, at: i32) -> i32:
        """The only other vertex that can meet the demand at this place of v's closed neighborhood, or -1."""
        demand = v if at < 0 else self.neighbor(v, at)
        if self.marks[demand] & SATISFIED or self.degree[demand] > 2 or self._collect(demand, BARRED) != 2:
            return -1
        return self.scratch[0] + self.scratch[1] - v

    @cython.cfunc
    @cython.nogil
    def _is_needless_beside_stamped(self, v: i32) -> Bool:
        """Whether each demand that v meets has a stamped vertex other than v."""
        for at in range(-1, self.refresh(v)):
            demand = v if at < 0 else self.neighbor(v, at)
            is_met: Bool = self.marks[demand] & SATISFIED != 0
            for place in range(-1, -1 if is_met else self.refresh(demand)):
                u = demand if place < 0 else self.neighbor(demand, place)
                is_met = is_met or (u != v and self.stamps[u] == self.stamp)
            if not is_met:
                return False
        return True
