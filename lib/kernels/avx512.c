/* The kernels on eight lanes. */
#include "kernels/kernels.h"

#ifdef PK_X86_KERNELS
#include "kernels/x86.h"

#define TARGET __attribute__((target("avx2,popcnt,avx512f,avx512vl,avx512dq")))
#define KERNEL static TARGET
#define INLINE PK_INLINE TARGET

enum { LANES = 8 };
typedef __m512d lanes;
typedef __mmask8 choice;

#define all _mm512_set1_pd
#define load _mm512_loadu_pd
#define store _mm512_storeu_pd
#define larger _mm512_max_pd
#define smaller _mm512_min_pd
#define root _mm512_sqrt_pd
#define whole(values) ((values) + all(0x1.8p52) - all(0x1.8p52))
#define above(a, b) _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ)
#define first_lanes(count) ((choice)((1U << pk_fewer(count, LANES)) - 1))
#define pick(chosen, yes, no) _mm512_mask_blend_pd(chosen, no, yes)
#define total _mm512_reduce_add_pd
#define largest _mm512_reduce_max_pd

INLINE void differences(size_t axes, const double *vectors, const uint32_t *first,
                        const uint32_t *second, lanes *out)
{
    __m256d low[3];
    __m256d high[3];
    pk_four_differences(axes, vectors, first, second, low);
    pk_four_differences(axes, vectors, first + 4, second + 4, high);
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        out[axis] = _mm512_insertf64x4(_mm512_castpd256_pd512(low[axis]), high[axis], 1);
    }
}

INLINE void quads(const double *base, size_t stride, const uint32_t *records, lanes *out)
{
    __m256d low[4];
    __m256d high[4];
    pk_four_quads(base, stride, records, low);
    pk_four_quads(base, stride, records + 4, high);
    for (size_t k = 0; k < 4; k++) {
        out[k] = _mm512_insertf64x4(_mm512_castpd256_pd512(low[k]), high[k], 1);
    }
}

INLINE size_t keep(choice chosen, const uint32_t *entries, uint32_t base, uint32_t *list)
{
    const __m256i values =
        _mm256_add_epi32(_mm256_loadu_si256((const void *)entries), _mm256_set1_epi32((int)base));
    /* Merging, not zeroing: the zeroing form waits for a false dependency on some processors. */
    _mm256_storeu_si256((void *)list, _mm256_mask_compress_epi32(values, chosen, values));
    return (size_t)__builtin_popcount(chosen);
}

#include "kernels/loops.inc"

const pk_kernels pk_avx512_kernels = TABLE("avx512");
#endif
