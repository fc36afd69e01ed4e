/* What the AVX2 and AVX-512 kernels share. */
#ifndef PK_KERNELS_X86_H
#define PK_KERNELS_X86_H

#include "kernels/parts.h"
#include "kernels/single.h"
#include "kernels/specialise.h"

#include <immintrin.h>
#include <stdint.h>

#define PK_AVX2_INLINE PK_INLINE __attribute__((target("avx2")))

#define SINGLE_KERNELS pk_avx2_scan, pk_avx2_fix, pk_avx2_repel, pk_avx2_yield

/* The dispatcher offers these kernels in 2D and 3D alone. */
#define FOR_DIMENSION PK_IN_2D_OR_3D

/* Two neighbouring coordinates of the differences of pairs 0 and 2. */
PK_AVX2_INLINE __m256d pk_two_differences(size_t axes, const double *vectors, const uint32_t *first,
                                          const uint32_t *second)
{
    return _mm256_loadu2_m128d(vectors + axes * first[2], vectors + axes * first[0]) -
           _mm256_loadu2_m128d(vectors + axes * second[2], vectors + axes * second[0]);
}

/* Four pairs. Loading two coordinates at once and transposing is faster than gathering by axis. */
PK_AVX2_INLINE void pk_four_differences(size_t axes, const double *vectors, const uint32_t *first,
                                        const uint32_t *second, __m256d *out)
{
    const __m256d even = pk_two_differences(axes, vectors, first, second);
    const __m256d odd = pk_two_differences(axes, vectors, first + 1, second + 1);
    out[0] = _mm256_unpacklo_pd(even, odd);
    out[1] = _mm256_unpackhi_pd(even, odd);
    if (axes == 3) {
        out[2] = _mm256_unpackhi_pd(pk_two_differences(axes, vectors + 1, first, second),
                                    pk_two_differences(axes, vectors + 1, first + 1, second + 1));
    }
}

/* Four numbers from each of four records, transposed. */
PK_AVX2_INLINE void pk_four_quads(const double *base, size_t stride, const uint32_t *records,
                                  __m256d *out)
{
    for (size_t half = 0; half < 4; half += 2) {
        const double *from = base + half;
        const __m256d even =
            _mm256_loadu2_m128d(from + stride * records[2], from + stride * records[0]);
        const __m256d odd =
            _mm256_loadu2_m128d(from + stride * records[3], from + stride * records[1]);
        out[half] = _mm256_unpacklo_pd(even, odd);
        out[half + 1] = _mm256_unpackhi_pd(even, odd);
    }
}

#endif
