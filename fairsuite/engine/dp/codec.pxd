from fairsuite.model.arrays cimport Bool, Words, i32, u64

cdef class Codec:
    cdef readonly i32 bits, labels, slots
    cdef readonly double growth, pruned_growth
    cdef Words near, doubled

    cdef u64 label(self, i32 slot, i32 which, i32 mark) noexcept nogil
    cdef u64 shared(self, u64 code) noexcept nogil
    cdef u64 join(self, u64 left, u64 right) noexcept nogil
    cdef u64 lacks(self, u64 code, u64 other) noexcept nogil
    cdef Bool is_viable(self, u64 code, u64 slots) noexcept nogil
    cdef u64 forget(self, u64 code, i32 slot, u64 bag) noexcept nogil
