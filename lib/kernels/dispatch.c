#include "kernels/kernels.h"

const pk_kernels *pk_kernels_at(size_t dimension, size_t rank)
{
    if (rank == 0) {
        return &pk_portable_kernels;
    }
#ifdef PK_X86_KERNELS
    if ((dimension == 2 || dimension == 3) && __builtin_cpu_supports("avx2")) {
        if (rank == 1) {
            return &pk_avx2_kernels;
        }
        if (rank == 2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
            __builtin_cpu_supports("avx512dq")) {
            return &pk_avx512_kernels;
        }
    }
#else
    (void)dimension;
#endif
    return NULL;
}

const pk_kernels *pk_kernels_fastest(size_t dimension)
{
    size_t rank = 0;
    while (pk_kernels_at(dimension, rank + 1) != NULL) {
        rank++;
    }
    return pk_kernels_at(dimension, rank);
}
