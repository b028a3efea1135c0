from fairsuite.model.arrays cimport Flags, Ints, Void, i32, i64, u64

cdef class Walk:
    cdef Ints start, near, evicted
    cdef Flags marks, taken
    cdef i64 work
    cdef u64 clock

    cdef u64 random(self) noexcept nogil
    cdef i32 evictions(self, i32 v, i32 most) noexcept nogil
    cdef Void take(self, i32 v) noexcept nogil
    cdef Void release(self, i32 v) noexcept nogil
