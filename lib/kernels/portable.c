/* The kernels in plain C, for any dimension. */
#include "kernels/kernels.h"
#include "kernels/specialise.h"

#define KERNEL static
#define INLINE PK_INLINE
#define FOR_DIMENSION PK_WITH_AXES

enum { LANES = 1 };
typedef double lanes;
typedef bool choice;

#define all(value) ((double)(value))
#define load(from) (*(from))
#define store(to, value) (*(to) = (value))
#define larger pk_max
#define root sqrt
#define whole pk_round
#define above(a, b) ((a) > (b))
#define first_lanes(count) ((count) > 0)
#define pick(chosen, yes, no) ((chosen) ? (yes) : (no))
#define total(values) (values)
#define largest(values) (values)

INLINE void differences(size_t axes, const double *vectors, const uint32_t *first,
                        const uint32_t *second, lanes *out)
{
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        out[axis] = vectors[*first * axes + axis] - vectors[*second * axes + axis];
    }
}

INLINE size_t keep(choice chosen, const uint32_t *entries, uint32_t base, uint32_t *list)
{
    *list = base + *entries;
    return chosen;
}

#include "kernels/loops.inc"

const pk_kernels pk_portable_kernels = {"portable", separate, project, spring,
                                        multiply,   ascend,   scan};
