cimport cython

from fairsuite.model.arrays cimport Bool, Flags, Ints, Longs, Reals, Void, Words, f64, i32, i64, u64

@cython.final
cdef class Rows:
    cdef readonly Ints start, columns, factors
    cdef readonly Longs least
    cdef readonly i32 count
    cdef i32 end
    cdef Words seen

    cdef Bool has_room(self, i64 entries) noexcept nogil
    cdef Void put(self, i32 column, i32 factor) noexcept nogil
    cdef Void close(self, i64 least) noexcept nogil
    cdef Bool close_if_new(self, i64 least) noexcept nogil
    cdef Void cancel(self) noexcept nogil
    cdef f64 surplus(self, i32 row, Reals values) noexcept nogil
