/* Eight pairs at a time. Wider vectors would gain nothing, as the loads set the pace. */
#include "kernels/single.h"

#ifdef PK_X86_KERNELS
#include "kernels/x86.h"

#define KERNEL __attribute__((target("avx2,popcnt")))

enum { LANES = 8, VECTORS = PK_CHUNK / LANES };
/* Of blends and shuffles. */
enum { LAST_OF_QUAD = 0x8, FIRST_HALVES = 0x44, SECOND_HALVES = 0xee, ALL_LAST = 0xff };

/* For each choice of eight lanes, the numbers of the chosen ones in order, in four bits each. */
#define PUT(bits, lane, rest) ((rest) << 4 * ((bits) >> (lane)&1) | (lane) * ((bits) >> (lane)&1))
#define ONE(b) \
    PUT(b, 0, PUT(b, 1, PUT(b, 2, PUT(b, 3, PUT(b, 4, PUT(b, 5, PUT(b, 6, PUT(b, 7, 0U))))))))
#define FOUR(b) ONE(b), ONE((b) + 1), ONE((b) + 2), ONE((b) + 3)
#define SIXTEEN(b) FOUR(b), FOUR((b) + 4), FOUR((b) + 8), FOUR((b) + 12)
#define SIXTY_FOUR(b) SIXTEEN(b), SIXTEEN((b) + 16), SIXTEEN((b) + 32), SIXTEEN((b) + 48)
static const uint32_t chosen_lanes[] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128),
                                        SIXTY_FOUR(192)};

/* Appends the values whose bits are set to a list with room for eight, and returns their number. */
PK_AVX2_INLINE size_t keep_eight(unsigned bits, __m256i values, uint32_t *list)
{
    const __m256i lanes = _mm256_srlv_epi32(_mm256_set1_epi32((int)chosen_lanes[bits]),
                                            _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28));
    _mm256_storeu_si256((void *)list, _mm256_permutevar8x32_epi32(values, lanes));
    return (size_t)__builtin_popcount(bits);
}

PK_AVX2_INLINE size_t scan_in(size_t axes, pk_cloud cloud, const pk_run *restrict runs,
                              size_t run_count, uint32_t *restrict first, uint32_t *restrict second)
{
    size_t count = 0;
    for (const pk_run *run = runs; run < runs + run_count; run++) {
        const size_t seeker = run->seeker;
        const size_t begin = run->begin;
        __m256 squares[3];
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            const __m256i steps =
                _mm256_sub_epi32(_mm256_set1_epi32((int)cloud.centre[axis][seeker]),
                                 _mm256_loadu_si256((const void *)(cloud.centre[axis] + begin)));
            const __m256 offset = _mm256_cvtepi32_ps(steps) * cloud.step[axis];
            squares[axis] = offset * offset + (axis > 0 ? squares[axis - 1] : -_mm256_setzero_ps());
        }
        const __m256 reach = _mm256_loadu_ps(cloud.extent + begin) + cloud.extent[seeker];
        const unsigned near = (unsigned)_mm256_movemask_ps(
            _mm256_cmp_ps(squares[axes - 1], reach * reach, _CMP_LT_OQ));
        _mm256_storeu_si256((void *)(first + count), _mm256_set1_epi32((int)cloud.sphere[seeker]));
        count +=
            keep_eight(near & run->lanes, _mm256_loadu_si256((const void *)(cloud.sphere + begin)),
                       second + count);
    }
    return count;
}

KERNEL size_t pk_avx2_scan(const pk_cloud *cloud, const pk_run *runs, size_t run_count,
                           uint32_t *first, uint32_t *second)
{
    size_t count = 0;
    FOR_DIMENSION(cloud->dimension, count = scan_in(axes, *cloud, runs, run_count, first, second));
    return count;
}

KERNEL void pk_avx2_fix(size_t dimension, size_t count, const double *positions,
                        const double *radii, double padding, const double *per_lap,
                        pk_fixed *spheres)
{
    /* Adding this leaves the fraction of a lap in the low half of a double. */
    const __m256d shift = _mm256_set1_pd(0x1.8p20);
    const __m256d factors = _mm256_loadu_pd(per_lap);
    const __m256i low_halves = _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6);
    const __m256d used =
        _mm256_castsi256_pd(_mm256_setr_epi64x(-1, -1, dimension == 3 ? -1 : 0, 0));
    const __m256d paddings = _mm256_setr_pd(0, 0, 0, padding);
    for (size_t i = 0; i < count; i++) {
        const __m256d centre = _mm256_and_pd(_mm256_loadu_pd(positions + i * dimension), used);
        const __m256d laps =
            (_mm256_blend_pd(centre, _mm256_broadcast_sd(radii + i), LAST_OF_QUAD) + paddings) *
            factors;
        const __m256i words =
            _mm256_permutevar8x32_epi32(_mm256_castpd_si256(laps + shift), low_halves);
        _mm_store_si128((void *)&spheres[i], _mm256_castsi256_si128(words));
    }
}

PK_AVX2_INLINE double total(__m256 values)
{
    const __m128 four = _mm256_castps256_ps128(values) + _mm256_extractf128_ps(values, 1);
    return (double)((four[0] + four[2]) + (four[1] + four[3]));
}

PK_AVX2_INLINE double largest(__m256 values)
{
    __m128 four = _mm_max_ps(_mm256_castps256_ps128(values), _mm256_extractf128_ps(values, 1));
    four = _mm_max_ps(four, _mm_movehl_ps(four, four));
    return (double)_mm_max_ps(four, _mm_movehdup_ps(four))[0];
}

/* What `repel` keeps of a batch. The vectors hold the pairs in the order that transposing leaves.
 */
typedef struct measured {
    __m256 square[VECTORS], reach[VECTORS], stiffness[VECTORS], closeness[VECTORS];
    pk_quad offset[PK_CHUNK];
    float weight[PK_CHUNK], ordered_stiffness[PK_CHUNK];
    uint32_t active[PK_CHUNK + LANES];
} measured;

PK_AVX2_INLINE __m256i two_spheres(const pk_fixed *spheres, const uint32_t *slots)
{
    return _mm256_loadu2_m128i((const void *)&spheres[slots[1]], (const void *)&spheres[slots[0]]);
}

/* Of four pairs: their x and y, their z, and the radii of the first and the second spheres. */
typedef struct halves {
    __m256 low, high;
    __m256i first, second;
} halves;

PK_AVX2_INLINE halves four_pairs(const pk_fixed *spheres, __m256 step, const uint32_t *first,
                                 const uint32_t *second, pk_quad *offsets)
{
    const __m256i firsts[] = {two_spheres(spheres, first), two_spheres(spheres, first + 2)};
    const __m256i seconds[] = {two_spheres(spheres, second), two_spheres(spheres, second + 2)};
    const __m256 a = _mm256_cvtepi32_ps(_mm256_sub_epi32(firsts[0], seconds[0])) * step;
    const __m256 b = _mm256_cvtepi32_ps(_mm256_sub_epi32(firsts[1], seconds[1])) * step;
    _mm256_storeu_ps(offsets[0].value, a);
    _mm256_storeu_ps(offsets[2].value, b);
    return (halves){_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b),
                    _mm256_unpackhi_epi32(firsts[0], firsts[1]),
                    _mm256_unpackhi_epi32(seconds[0], seconds[1])};
}

PK_AVX2_INLINE void measure(pk_repulsion with, pk_batch pairs, measured *restrict out)
{
    const __m256 step = _mm256_broadcast_ps((const void *)&with.step);
    const float radius_step = with.step.value[PK_QUAD - 1];
    for (size_t k = 0; k < pairs.count; k += LANES) {
        const halves a =
            four_pairs(with.spheres, step, pairs.first + k, pairs.second + k, out->offset + k);
        const halves b = four_pairs(with.spheres, step, pairs.first + k + 4, pairs.second + k + 4,
                                    out->offset + k + 4);
        const __m256 x = _mm256_shuffle_ps(a.low, b.low, FIRST_HALVES);
        const __m256 y = _mm256_shuffle_ps(a.low, b.low, SECOND_HALVES);
        const __m256 z = _mm256_shuffle_ps(a.high, b.high, FIRST_HALVES);
        const __m256i first = _mm256_unpackhi_epi64(a.first, b.first);
        const __m256i second = _mm256_unpackhi_epi64(a.second, b.second);
        out->square[k / LANES] = (x * x + y * y) + z * z;
        out->reach[k / LANES] = _mm256_cvtepi32_ps(_mm256_add_epi32(first, second)) * radius_step;
        out->stiffness[k / LANES] =
            _mm256_max_ps(_mm256_cvtepi32_ps(_mm256_min_epi32(first, second)) * (2 * radius_step),
                          _mm256_set1_ps(with.least_stiffness));
    }
}

PK_AVX2_INLINE void scatter(pk_batch pairs, const measured *batch, size_t count, pk_push_sums *to)
{
    const __m128 signs = _mm_setr_ps(-0.0F, -0.0F, -0.0F, 0);
    pk_push_sums sums = *to;
    __m128 *by_sphere = (void *)sums.by_sphere;
    const size_t size = sums.end - sums.begin;
    for (size_t next = 0; next < count; next++) {
        const size_t k = batch->active[next];
        const size_t second = pairs.second[k];
        const __m128 push = _mm_blend_ps(_mm_load_ps(batch->offset[k].value) * batch->weight[k],
                                         _mm_set1_ps(batch->ordered_stiffness[k]), LAST_OF_QUAD);
        by_sphere[pairs.first[k]] += push;
        if (second - sums.begin < size) {
            by_sphere[second] += _mm_xor_ps(push, signs);
        } else {
            _mm_store_ps(sums.outbox[sums.sent].value, _mm_xor_ps(push, signs));
            sums.addressees[sums.sent++] = (uint32_t)second;
        }
    }
    to->sent = sums.sent;
}

/* Several short loops, as the processor cannot overlap the turns of one long one. */
KERNEL void pk_avx2_repel(const pk_repulsion *repulsion, const pk_batch *pairs, pk_push_sums *sums,
                          pk_totals *totals)
{
    const size_t vectors = (pairs->count + LANES - 1) / LANES;
    const __m256i in_order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    __m256i places = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
    measured batch;
    measure(*repulsion, *pairs, &batch);
    if (pairs->count % LANES > 0) {
        const __m256i real =
            _mm256_cmpgt_epi32(_mm256_set1_epi32((int)(pairs->count % LANES)), places);
        batch.reach[vectors - 1] =
            _mm256_and_ps(batch.reach[vectors - 1], _mm256_castsi256_ps(real));
    }
    for (size_t k = 0; k < vectors; k++) {
        batch.closeness[k] = batch.reach[k] / _mm256_sqrt_ps(batch.square[k] + PK_LEAST_SQUARE);
    }
    const float inflation = repulsion->inflation;
    const __m256 zero = _mm256_setzero_ps();
    __m256 energy = zero;
    __m256 closest = zero;
    size_t count = 0;
    for (size_t k = 0; k < vectors; k++) {
        const __m256 strain = _mm256_max_ps(batch.closeness[k] * inflation - 1, zero);
        const __m256 weight = strain * batch.stiffness[k];
        _mm256_storeu_ps(batch.weight + k * LANES, _mm256_permutevar8x32_ps(weight, in_order));
        _mm256_storeu_ps(batch.ordered_stiffness + k * LANES,
                         _mm256_permutevar8x32_ps(batch.stiffness[k], in_order));
        count += keep_eight((unsigned)_mm256_movemask_ps(_mm256_cmp_ps(strain, zero, _CMP_GT_OQ)),
                            places, batch.active + count);
        places = _mm256_add_epi32(places, _mm256_set1_epi32(LANES));
        energy += strain * batch.square[k] * weight;
        closest = _mm256_max_ps(closest, batch.closeness[k]);
    }
    totals->sum[PK_FORCE_SQUARES] += total(energy);
    totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], largest(closest));
    scatter(*pairs, &batch, count, sums);
}

/* Packs two quads. What is too much is overwritten by the next. */
PK_AVX2_INLINE void store_two(size_t axes, __m256 quads, float *to)
{
    const __m256i packed = axes == 3 ? _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0)
                                     : _mm256_setr_epi32(0, 1, 4, 5, 0, 0, 0, 0);
    _mm256_storeu_ps(to, _mm256_permutevar8x32_ps(quads, packed));
}

PK_AVX2_INLINE void yield_in(size_t axes, pk_repulsion with, size_t count, const pk_quad *pushes,
                             float drag, float *moves, float *kept)
{
    const __m256 least = _mm256_set1_ps(with.least_stiffness);
    const float diameter_step = 2 * with.step.value[PK_QUAD - 1];
    for (size_t i = 0; i < count; i += 2) {
        const __m256 push = _mm256_loadu_ps(pushes[i].value);
        const __m256 sum = _mm256_permute_ps(push, ALL_LAST);
        const __m256i radius =
            _mm256_shuffle_epi32(_mm256_loadu_si256((const void *)&with.spheres[i]), ALL_LAST);
        const __m256 own = _mm256_min_ps(_mm256_cvtepi32_ps(radius) * diameter_step, sum);
        const __m256 move = push / _mm256_max_ps(PK_PAIR_FIRMNESS * _mm256_max_ps(own, least),
                                                 sum * (PK_CROWD_FIRMNESS / (float)axes));
        const __m256 factor = _mm256_blendv_ps(_mm256_set1_ps(drag), _mm256_set1_ps(1),
                                               _mm256_cmp_ps(sum, _mm256_setzero_ps(), _CMP_GT_OQ));
        store_two(axes, move, moves + i * axes);
        store_two(axes, factor, kept + i * axes);
    }
}

KERNEL void pk_avx2_yield(const pk_repulsion *repulsion, size_t dimension, size_t count,
                          const pk_quad *pushes, pk_brake brake, float *moves, float *velocity)
{
    _Alignas(64) float kept[PK_QUAD_TILE * PK_QUAD];
    FOR_DIMENSION(dimension, yield_in(axes, *repulsion, count, pushes, brake.drag, moves, kept));
    for (size_t k = 0; k < count * dimension; k++) {
        velocity[k] = pk_braked(velocity[k] * kept[k], brake.top);
    }
}
#endif
