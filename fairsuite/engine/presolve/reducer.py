# cython: infer_types=True
"""A graph that reductions can change, and the way back from what they leave. Each problem adds its rules."""

from array import array
from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.parameters import REDUCTIONS
from fairsuite.model.arrays import Array, flags, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import BARRED
else:
    from fairsuite.engine.primitives import BARRED
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, i32, i64

PEEL = cython.declare(i32, REDUCTIONS.index("peel"))


class Reducer:
    """The neighbors of v are the `length[v]` entries of `lists` from `begin[v]`, some of which may be gone.

    A vertex that is `gone` may be `taken`. One that is `spare` was barred here, and becomes padding. `queue`
    is a ring of the `waiting` vertices whose surroundings have changed. `log` has the decisions that were put
    off, which `lift` makes in reverse. `stamps` and `scratch` are for the rules' own use.

    A rule runs if `is_on`, and counts itself in `uses`. Rules that scan far are left out once `work` passes
    `effort`.
    """

    def __init__(self, core: Any, context: Context) -> None:
        parameters = context.parameters
        self.parameters = parameters
        self.stop = context.stop
        n = len(core.marks)
        self.n = n
        self.begin = core.start[:]
        self.top = len(core.near)
        self.lists = core.near + ints(len(core.near) + 2048)
        self.length = ints(n)
        self.room = ints(n)
        self.degree = ints(n)
        for v in range(self.n):
            self.length[v] = self.begin[v + 1] - self.begin[v]
            self.room[v] = self.length[v]
            self.degree[v] = self.length[v]
        self.kinds = core.kinds
        self.weights = core.weights[:]
        self.marks = bytearray(core.marks)
        self.gone = flags(n)
        self.taken = flags(n)
        self.spare = flags(n)
        self.queue = ints(n)
        self.queued = flags(n)
        self.changed = flags(n)
        self.head = 0
        self.waiting = 0
        self.stamps = ints(n)
        self.stamp = 0
        self.scratch = ints(n + 1)
        self.log = ints(len(core.near) + 6 * n + 64)
        self.logged = 0
        self.limits = core.fairness.limits
        self.exchanges = bytearray(core.fairness.exchanges)
        self.per_kind = core.taken[:]
        self.counts = self.limits.by_color(core.taken)
        self.offset = core.offset
        self.is_plain = core.is_plain
        self.is_infeasible = False
        self.is_on = bytearray([rule in context.enabled for rule in REDUCTIONS])
        self.uses = longs(len(REDUCTIONS))
        self.work = 0
        self.effort = parameters.presolve_work_per_edge * (n + core.m) + parameters.presolve_work

    def reduce(self, v: i32) -> Void:
        """Apply the quick rules at a vertex whose surroundings have changed."""

    def reduce_further(self, v: i32) -> Void:
        """Apply the slow rules, once no quick one applies anywhere."""

    def on_take(self, v: i32) -> Void:
        """What else follows from taking v."""

    def on_bar(self, v: i32) -> Void:
        """What else follows if v is barred from the start. It is called before any rule."""

    def needs_edge(self, u: i32, v: i32) -> Bool:
        """Whether the core that is left must have this edge."""
        return True

    def may_replace(self, newcomer: i32, v: i32) -> Bool:
        """Whether trading v for the newcomer leaves every fair set fair, and no dearer."""
        if self.marks[newcomer] & BARRED or self.weights[newcomer] > self.weights[v]:
            return False
        gained: i32 = self.kinds[newcomer]
        lost: i32 = self.kinds[v]
        kinds: i32 = self.limits.kinds
        return self.exchanges[gained * kinds + lost] != 0 if len(self.exchanges) else gained == lost

    def refresh(self, v: i32) -> i32:
        """Drop the neighbors that are gone from the list of v, and return how many are left."""
        begin = self.begin[v]
        count = 0
        self.work += self.length[v]
        if self.length[v] != self.degree[v]:
            for at in range(begin, begin + self.length[v]):
                if not self.gone[self.lists[at]]:
                    self.lists[begin + count] = self.lists[at]
                    count += 1
            self.length[v] = count
        return self.length[v]

    def neighbor(self, v: i32, at: i32) -> i32:
        u: i32 = self.lists[self.begin[v] + at]
        return u

    def edges_between(self, u: i32, v: i32) -> i32:
        if self.degree[u] > self.degree[v]:
            u, v = v, u
        count: i32 = 0
        for at in range(self.refresh(u)):
            count += self.neighbor(u, at) == v
        return count

    def stamp_closed(self, v: i32) -> Void:
        """Give a new stamp to v and its neighbors."""
        self.stamp += 1
        self.stamps[v] = self.stamp
        for at in range(self.refresh(v)):
            self.stamps[self.neighbor(v, at)] = self.stamp

    def has_room(self, entries: i64) -> Bool:
        """Whether lists of this total length, with what is added to them, can move, or be logged."""
        return self.top + 4 * entries + 16 <= len(self.lists) and self.logged + entries + 8 <= len(self.log)

    def add_edge(self, u: i32, v: i32) -> Void:
        """Add an edge, for which `has_room` was asked."""
        self._append(u, v)
        self._append(v, u)

    def _append(self, u: i32, v: i32) -> Void:
        if self.length[u] == self.room[u] and self.refresh(u) == self.room[u]:
            for at in range(self.length[u]):
                self.lists[self.top + at] = self.neighbor(u, at)
            self.begin[u] = self.top
            self.room[u] = 2 * self.length[u] + 1
            self.top += self.room[u]
        self.lists[self.begin[u] + self.length[u]] = v
        self.length[u] += 1
        self.degree[u] += 1
        self.push(u)

    def push(self, v: i32) -> Void:
        """Have the quick rules look at v again."""
        if not self.queued[v] and not self.gone[v]:
            self.queued[v] = 1
            self.queue[(self.head + self.waiting) % self.n] = v
            self.waiting += 1

    def push_closed(self, v: i32) -> Void:
        self.push(v)
        for at in range(self.refresh(v)):
            self.push(self.neighbor(v, at))

    def remove(self, v: i32) -> Void:
        """Remove v from the graph. The list of v stays as it is, so a caller may go on reading it."""
        count = self.refresh(v)
        assert count == self.degree[v], "the degree counts the neighbors that are left"
        self.gone[v] = 1
        for at in range(count):
            u = self.neighbor(v, at)
            self.degree[u] -= 1
            self.push(u)

    def count_as_taken(self, v: i32) -> Void:
        """Add the weight and the kind of v to what every solution has."""
        kind = self.kinds[v]
        self.offset += self.weights[v]
        self.per_kind[kind] += 1
        if not self.is_plain:
            for at in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
                self.counts[self.limits.kind_colors[at]] += 1

    def take(self, v: i32) -> Void:
        """Put v into every solution. If v is barred, there is none."""
        if self.marks[v] & BARRED:
            self.is_infeasible = True
        elif not self.gone[v]:
            self.taken[v] = 1
            self.count_as_taken(v)
            self.remove(v)
            self.on_take(v)

    def bar(self, v: i32) -> Void:
        """From now on v is taken only as padding."""
        if not self.marks[v] & BARRED:
            self.marks[v] |= BARRED
            self.spare[v] = 1

    def set_aside(self, v: i32) -> Void:
        """Remove a vertex that no solution needs, and keep it as padding."""
        self.bar(v)
        self.remove(v)

    def note(self, v: i32) -> Void:
        """Log a vertex for the next `decide_later`."""
        assert self.logged < len(self.log), "`has_room` was asked"
        self.log[self.logged] = v
        self.logged += 1

    def decide_later(self, v: i32, noted: i32) -> Void:
        """A solution leaves out v if it takes all of the vertices just noted, and else takes it."""
        self.note(noted)
        self.note(v)

    def run(self, required: Flags, barred: Flags) -> None:
        """Take and bar these vertices, and apply the rules until none applies."""
        with cython.nogil:
            for v in range(len(required)):
                if required[v]:
                    self.take(v)
            for v in range(len(barred)):
                if barred[v] and not self.gone[v]:
                    self.bar(v)
            for v in range(self.n):
                if self.marks[v] & BARRED and not self.gone[v]:
                    self.on_bar(v)
            for v in range(self.n):
                self.push(v)
            while self.waiting and not self.is_infeasible and not self.stop.is_due():
                self._drain()
                for v in range(self.n):
                    if (
                        self.changed[v]
                        and not self.gone[v]
                        and self.work < self.effort
                        and not self.stop.is_due()
                    ):
                        self.changed[v] = 0
                        self.reduce_further(v)
                self.work += self.n

    def _drain(self) -> Void:
        """Apply the quick rules until the queue is empty."""
        while self.waiting and not self.is_infeasible and not self.stop.is_due():
            v = self.queue[self.head]
            self.head = (self.head + 1) % self.n
            self.waiting -= 1
            self.queued[v] = 0
            self.changed[v] = 1
            if self.gone[v]:
                continue
            # With no rule, a vertex that costs nothing can be in any solution.
            if self.is_plain and self.weights[v] == 0 and not self.marks[v] & BARRED and self.is_on[PEEL]:
                self.take(v)
            else:
                self.reduce(v)

    def remainder(self) -> tuple[Array, dict[str, Any], bytearray]:
        """The vertices that are left, the fields of their core, and the vertices that became padding."""
        kept = array("i", [v for v in range(self.n) if not self.gone[v]])
        n = len(kept)
        if n > self.parameters.least_sorted_vertices:
            # Most edges end in the few vertices of high degree, which side by side stay in the cache.
            kept = array("i", sorted(kept, key=[-int.bit_length(d) for d in self.degree].__getitem__))
        fields: dict[str, Any] = {
            "start": ints(n + 1),
            "marks": flags(n),
            "weights": longs(n),
            "kinds": ints(n),
        }
        origin: Ints = kept
        start: Ints = fields["start"]
        marks: Flags = fields["marks"]
        weights: Longs = fields["weights"]
        kinds: Ints = fields["kinds"]
        for new in range(len(origin)):
            v = origin[new]
            self.stamps[v] = new
            self.scratch[new] = start[new]
            start[new + 1] = start[new]
            marks[new] = self.marks[v]
            weights[new] = self.weights[v]
            kinds[new] = self.kinds[v]
            for at in range(self.refresh(v)):
                start[new + 1] += self.needs_edge(v, self.neighbor(v, at))
        fields["near"] = ints(start[len(origin)])
        near: Ints = fields["near"]
        for new in range(len(origin)):
            v = origin[new]
            for at in range(self.length[v]):
                u = self.neighbor(v, at)
                if self.needs_edge(v, u):
                    near[self.scratch[self.stamps[u]]] = new
                    self.scratch[self.stamps[u]] += 1
        self.lists = ints(0)
        return (
            kept,
            {**fields, "taken": array("q", self.per_kind), "offset": self.offset},
            bytearray(self.spare),
        )

    def lift(self, origin: Ints, chosen: Flags) -> bytearray:
        """The solution, without padding, that one of the remainder stands for."""
        result = bytearray(self.taken)
        solution: Flags = result
        for new in range(len(origin)):
            solution[origin[new]] = chosen[new]
        end = self.logged
        while end:
            v = self.log[end - 1]
            begin = end - 2 - self.log[end - 2]
            solution[v] = 0
            for at in range(begin, end - 2):
                solution[v] |= not solution[self.log[at]]
            end = begin
        return result
