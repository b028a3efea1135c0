from fairsuite.model.arrays cimport Flags, Ints, Longs, Reals, f64, i32

cdef class Propagation:
    cdef readonly object values
    cdef Ints start, near, opposite, kinds
    cdef Flags marks, is_fixed
    cdef Reals costs, messages, fields, taken

    cdef f64 odds(self, f64 exponent) noexcept nogil
    cdef f64 update(self, i32 v, f64 gain, f64 rate) noexcept nogil
