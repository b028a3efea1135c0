# The C forms of floats.py. The fixed length and the four sums let the compiler use vector instructions.

from libc.math cimport sqrt

from fairsuite.model.arrays cimport f64, i32

ctypedef float[::1] Floats

cdef extern from *:
    """
    #define RANK 128
    static inline float dot_at(const float *a, const float *b) {
        float sums[4] = {0, 0, 0, 0};
        for (int i = 0; i < RANK; i += 4)
            for (int j = 0; j < 4; j++) sums[j] += a[i + j] * b[i + j];
        return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
    static inline void add_at(float *__restrict a, float factor, const float *__restrict b) {
        for (int i = 0; i < RANK; i++) a[i] += factor * b[i];
    }
    static inline void scale_at(float *a, float factor) {
        for (int i = 0; i < RANK; i++) a[i] *= factor;
    }
    """
    enum: RANK
    float dot_at(float *a, float *b) noexcept nogil
    void add_at(float *a, float factor, float *b) noexcept nogil
    void scale_at(float *a, float factor) noexcept nogil

cdef inline f64 dot(Floats a, i32 u, Floats b, i32 v) noexcept nogil:
    return dot_at(&a[RANK * u], &b[RANK * v])

cdef inline void add(Floats a, i32 u, f64 factor, Floats b, i32 v) noexcept nogil:
    add_at(&a[RANK * u], factor, &b[RANK * v])

cdef inline void scale(Floats a, i32 u, f64 factor) noexcept nogil:
    scale_at(&a[RANK * u], factor)
