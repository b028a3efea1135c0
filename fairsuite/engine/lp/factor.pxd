cimport cython

from fairsuite.engine.lp.markowitz cimport Markowitz
from fairsuite.model.arrays cimport Bool, Ints, Reals, Void, Words, f64, i32, i64, u64

@cython.final
cdef class Factor:
    cdef Markowitz lu
    cdef i32 m, count, updates
    cdef i64 work, update_work, own_work
    cdef Ints begin, target, index, eta_start, eta_index, eta_place, touched
    cdef Reals entry, dense, value, eta_value, eta_pivot, cross
    cdef Words bits
    cdef Bool is_dense
    cdef f64 typical_count

    cdef Void arrange(self) noexcept nogil
    cdef Void add(self, i32 place, f64 amount) noexcept nogil
    cdef Void _foresee(self) noexcept nogil
    cdef Void _sweep(self, i32 part) noexcept nogil
    cdef Void _gather(self) noexcept nogil
    cdef Void forward(self) noexcept nogil
    cdef Void backward(self) noexcept nogil
    cdef Void inverse_row(self, i32 place) noexcept nogil
    cdef Bool can_update(self) noexcept nogil
    cdef Void update(self, i32 place, f64 pivot) noexcept nogil
