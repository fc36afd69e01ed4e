/* Lets the compiler make one copy of a loop for each common dimension. */
#ifndef PK_KERNELS_SPECIALISE_H
#define PK_KERNELS_SPECIALISE_H

#include <stddef.h>

#if defined(__GNUC__)
#define PK_INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 3")
#else
#define PK_INLINE static inline
#define UNROLL
#endif

/* Runs `call`, in which `axes` is the dimension: a constant when that is 2 or 3. */
#define PK_WITH_AXES(dimension, call)        \
    do {                                     \
        if ((dimension) == 3) {              \
            const size_t axes = 3;           \
            call;                            \
        } else if ((dimension) == 2) {       \
            const size_t axes = 2;           \
            call;                            \
        } else {                             \
            const size_t axes = (dimension); \
            call;                            \
        }                                    \
    } while (0)

/* The same for what exists in 2D and 3D alone. */
#define PK_IN_2D_OR_3D(dimension, call) \
    do {                                \
        if ((dimension) == 3) {         \
            const size_t axes = 3;      \
            call;                       \
        } else {                        \
            const size_t axes = 2;      \
            call;                       \
        }                               \
    } while (0)

#endif
