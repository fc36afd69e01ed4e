/* The kernels in plain C, for any dimension. */
#include "kernels/parts.h"
#include "kernels/single.h"
#include "kernels/specialise.h"

#include <string.h>

#define KERNEL static
#define INLINE PK_INLINE
#define FOR_DIMENSION PK_WITH_AXES
#define SINGLE_KERNELS pk_portable_scan, pk_portable_fix, pk_portable_repel, pk_portable_yield

enum { LANES = 1 };
typedef double lanes;
typedef uint64_t choice; /* all ones or all zeros */

#define all(value) ((double)(value))
#define load(from) (*(from))
#define store(to, value) (*(to) = (value))
#define larger(a, b) pick(above(a, b), a, b)
#define smaller pk_min
#define root sqrt
#define whole pk_round
#define above(a, b) (0 - (choice)((a) > (b)))
#define first_lanes(count) ((void)(count), UINT64_MAX)
#define total(values) (values)
#define largest(values) (values)

/* By bits: whether a pair pushes is too random for a branch. */
INLINE lanes pick(choice chosen, lanes yes, lanes no)
{
    union {
        double value;
        uint64_t bits;
    } picked = {yes}, other = {no};
    picked.bits = (picked.bits & chosen) | (other.bits & ~chosen);
    return picked.value;
}

INLINE void differences(size_t axes, const double *vectors, const uint32_t *first,
                        const uint32_t *second, lanes *out)
{
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        out[axis] = vectors[*first * axes + axis] - vectors[*second * axes + axis];
    }
}

INLINE void quads(const double *base, size_t stride, const uint32_t *records, lanes *out)
{
    memcpy(out, base + stride * *records, 4 * sizeof *out);
}

INLINE size_t keep(choice chosen, const uint32_t *entries, uint32_t base, uint32_t *list)
{
    *list = base + *entries;
    return chosen & 1;
}

#include "kernels/loops.inc"

const pk_kernels pk_portable_kernels = TABLE("portable");
