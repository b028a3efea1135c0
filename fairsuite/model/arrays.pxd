# The C types behind the names of arrays.py.

ctypedef int i32
ctypedef long long i64
ctypedef unsigned long long u64
ctypedef double f64
ctypedef bint Bool
ctypedef void Void
ctypedef int[::1] Ints
ctypedef long long[::1] Longs
ctypedef unsigned long long[::1] Words
ctypedef double[::1] Reals
ctypedef unsigned char[::1] Flags
