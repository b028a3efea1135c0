from fairsuite.engine.limits cimport Limits
from fairsuite.engine.stop cimport Stop
from fairsuite.model.arrays cimport Bool, Flags, Ints, Longs, Void, i32, i64

cdef class Reducer:
    cdef Ints begin, length, room, lists, degree, kinds, queue, stamps, scratch, log
    cdef Longs weights, counts, per_kind
    cdef Flags gone, taken, spare, marks, queued, changed, exchanges, is_on
    cdef Stop stop
    cdef object parameters
    cdef Limits limits
    cdef i32 n, top, head, waiting, stamp, logged
    cdef i64 effort
    cdef Bool is_plain
    cdef readonly Longs uses
    cdef readonly i64 offset, work
    cdef readonly Bool is_infeasible

    cdef Void reduce(self, i32 v) noexcept nogil
    cdef Void reduce_further(self, i32 v) noexcept nogil
    cdef Void on_take(self, i32 v) noexcept nogil
    cdef Void on_bar(self, i32 v) noexcept nogil
    cdef Bool needs_edge(self, i32 u, i32 v) noexcept nogil
    cdef Bool may_replace(self, i32 newcomer, i32 v) noexcept nogil
    cdef i32 refresh(self, i32 v) noexcept nogil
    cdef i32 neighbor(self, i32 v, i32 at) noexcept nogil
    cdef i32 edges_between(self, i32 u, i32 v) noexcept nogil
    cdef Void stamp_closed(self, i32 v) noexcept nogil
    cdef Bool has_room(self, i64 entries) noexcept nogil
    cdef Void add_edge(self, i32 u, i32 v) noexcept nogil
    cdef Void _append(self, i32 u, i32 v) noexcept nogil
    cdef Void push(self, i32 v) noexcept nogil
    cdef Void push_closed(self, i32 v) noexcept nogil
    cdef Void remove(self, i32 v) noexcept nogil
    cdef Void count_as_taken(self, i32 v) noexcept nogil
    cdef Void take(self, i32 v) noexcept nogil
    cdef Void bar(self, i32 v) noexcept nogil
    cdef Void set_aside(self, i32 v) noexcept nogil
    cdef Void note(self, i32 v) noexcept nogil
    cdef Void decide_later(self, i32 v, i32 noted) noexcept nogil
    cdef Void _drain(self) noexcept nogil
