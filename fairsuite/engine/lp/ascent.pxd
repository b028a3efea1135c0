cimport cython

from fairsuite.engine.lp.packed cimport PackedLp
from fairsuite.engine.stop cimport Stop
from fairsuite.model.arrays cimport Bool, Ints, Reals, Void, f64, i32, i64

@cython.final
cdef class DualAscent:
    cdef PackedLp lp
    cdef Stop stop
    cdef f64 objective, balance
    cdef i64 work
    cdef i32 steps, busy_count
    cdef Ints busy
    cdef Reals values, duals, state, center, mean_value, mean_shift, dual, curvature, mean_dual, best

    cdef i64 new_work(self) noexcept nogil
    cdef Void _set_reaches(self) noexcept nogil
    cdef Void widen(self) noexcept nogil
    cdef Void narrow(self, i32 j, f64 lower, f64 upper) noexcept nogil
    cdef Void begin(self) noexcept nogil
    cdef inline f64 _within(self, i64 place, f64 value) noexcept nogil
    cdef Void advance(self, i32 steps) noexcept nogil
    cdef Void _set_duals(self, Bool is_full) noexcept nogil
    cdef f64 _present_curvature(self, i32 row) noexcept nogil
    cdef Void _move_centers(self) noexcept nogil
    cdef Void _look(self) noexcept nogil
    cdef Void rebalance(self) noexcept nogil
    cdef Void store(self, Reals values, Reals duals) noexcept nogil
