/* What the AVX2 and AVX-512 kernels share. */
#ifndef PK_KERNELS_X86_H
#define PK_KERNELS_X86_H

#include "kernels/specialise.h"

#include <immintrin.h>
#include <stdint.h>

#define PK_AVX2_INLINE PK_INLINE __attribute__((target("avx2")))

/* The dispatcher offers these kernels in 2D and 3D alone. */
#define FOR_DIMENSION(dimension, call) \
    do {                               \
        if ((dimension) == 3) {        \
            const size_t axes = 3;     \
            call;                      \
        } else {                       \
            const size_t axes = 2;     \
            call;                      \
        }                              \
    } while (0)

PK_AVX2_INLINE __m256d pk_difference_3d(const double *vectors, size_t first, size_t second)
{
    const __m256i xyz = _mm256_set_epi64x(0, -1, -1, -1);
    return _mm256_maskload_pd(vectors + 3 * first, xyz) -
           _mm256_maskload_pd(vectors + 3 * second, xyz);
}

PK_AVX2_INLINE __m256d pk_points_2d(const double *vectors, const uint32_t *spheres)
{
    return _mm256_loadu2_m128d(vectors + 2 * (size_t)spheres[2], vectors + 2 * (size_t)spheres[0]);
}

/* Four pairs. Whole points are loaded and transposed, which is faster than gathering by axis. */
PK_AVX2_INLINE void pk_four_differences(size_t axes, const double *vectors, const uint32_t *first,
                                        const uint32_t *second, __m256d *out)
{
    if (axes == 2) {
        const __m256d even = pk_points_2d(vectors, first) - pk_points_2d(vectors, second);
        const __m256d odd = pk_points_2d(vectors, first + 1) - pk_points_2d(vectors, second + 1);
        out[0] = _mm256_unpacklo_pd(even, odd);
        out[1] = _mm256_unpackhi_pd(even, odd);
        return;
    }
    const __m256d a = pk_difference_3d(vectors, first[0], second[0]);
    const __m256d b = pk_difference_3d(vectors, first[1], second[1]);
    const __m256d c = pk_difference_3d(vectors, first[2], second[2]);
    const __m256d d = pk_difference_3d(vectors, first[3], second[3]);
    const __m256d xz_ab = _mm256_unpacklo_pd(a, b);
    const __m256d xz_cd = _mm256_unpacklo_pd(c, d);
    out[0] = _mm256_permute2f128_pd(xz_ab, xz_cd, 0x20);
    out[1] = _mm256_permute2f128_pd(_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d), 0x20);
    out[2] = _mm256_permute2f128_pd(xz_ab, xz_cd, 0x31);
}

#endif
