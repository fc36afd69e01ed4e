/* The kernels on four lanes. */
#include "kernels/kernels.h"

#ifdef PK_X86_KERNELS
#include "kernels/x86.h"

#define KERNEL static __attribute__((target("avx2,popcnt")))
#define INLINE PK_INLINE __attribute__((target("avx2,popcnt")))

enum { LANES = 4 };
typedef __m256d lanes;
typedef __m256d choice;

#define all _mm256_set1_pd
#define load _mm256_loadu_pd
#define store _mm256_storeu_pd
#define larger _mm256_max_pd
#define smaller _mm256_min_pd
#define quads pk_four_quads
#define root _mm256_sqrt_pd
#define whole(values) _mm256_round_pd(values, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
#define above(a, b) _mm256_cmp_pd(a, b, _CMP_GT_OQ)
#define pick(chosen, yes, no) _mm256_blendv_pd(no, yes, chosen)
#define differences pk_four_differences

INLINE choice first_lanes(size_t count)
{
    return _mm256_castsi256_pd(
        _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)count), _mm256_set_epi64x(3, 2, 1, 0)));
}

INLINE double total(lanes values)
{
    return (values[0] + values[2]) + (values[1] + values[3]);
}

INLINE double largest(lanes values)
{
    return pk_max(pk_max(values[0], values[2]), pk_max(values[1], values[3]));
}

INLINE size_t keep(choice chosen, const uint32_t *entries, uint32_t base, uint32_t *list)
{
    /* For each choice, the chosen lanes in order. */
    static const int32_t lanes_of[16][LANES] = {
        {0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
        {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    const unsigned bits = (unsigned)_mm256_movemask_pd(chosen);
    const __m128i values =
        _mm_add_epi32(_mm_loadu_si128((const void *)entries), _mm_set1_epi32((int)base));
    const __m128 packed =
        _mm_permutevar_ps(_mm_castsi128_ps(values), _mm_loadu_si128((const void *)lanes_of[bits]));
    _mm_storeu_si128((void *)list, _mm_castps_si128(packed));
    return (size_t)__builtin_popcount(bits);
}

#include "kernels/loops.inc"

const pk_kernels pk_avx2_kernels = TABLE("avx2");
#endif
