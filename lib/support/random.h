/* Seeded random numbers: Steele, Lea and Flood's SplitMix64. */
#ifndef PK_SUPPORT_RANDOM_H
#define PK_SUPPORT_RANDOM_H

#include <math.h>
#include <stdint.h>

#define PK_PI 3.14159265358979323846

typedef struct pk_random {
    uint64_t state;
} pk_random;

/* A bijection that spreads every input bit over the whole word; also serves as a hash. */
static inline uint64_t pk_mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* Streams of one seed are independent, so work can be shared out without changing the result. */
static inline pk_random pk_random_stream(uint64_t seed, uint64_t stream)
{
    return (pk_random){pk_mix(pk_mix(seed + 1) + stream)};
}

static inline uint64_t pk_random_bits(pk_random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return pk_mix(random->state);
}

/* In [0, 1). */
static inline double pk_random_uniform(pk_random *random)
{
    return (double)(pk_random_bits(random) >> 11) * 0x1p-53;
}

static inline double pk_random_gaussian(pk_random *random)
{
    const double length = sqrt(-2 * log(1 - pk_random_uniform(random)));
    return length * cos(2 * PK_PI * pk_random_uniform(random));
}

#endif
