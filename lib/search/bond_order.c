/* Steinhardt, Nelson and Ronchetti's bond-orientational order, taken over all bonds at once. */
#include "search/bond_order.h"

#include "contacts/query.h"

enum { DEGREE = 6 };

/* Between the first shell of neighbours and the second, in a glass as in a close-packed crystal. */
static const double widest_bond = 0.2;

/* Sums over the bonds of the harmonics of degree 6, by their order m. */
typedef struct harmonics {
    size_t dimension;
    double bonds;
    double real[DEGREE + 1], imaginary[DEGREE + 1];
} harmonics;

static packing_status add_bond(void *context, const pk_contact *contact)
{
    harmonics *sums = context;
    if (contact->kind != PK_PAIR) {
        return PACKING_OK;
    }
    const double x = contact->normal[0];
    const double y = contact->normal[1];
    const double z = sums->dimension == 3 ? contact->normal[2] : 0;
    const double zz = z * z;
    /* The m-th derivative of the Legendre polynomial P6; times (x + iy)^m it is the harmonic. */
    const double derivatives[DEGREE + 1] = {(((231 * zz - 315) * zz + 105) * zz - 5) / 16,
                                            ((693 * zz - 630) * zz + 105) * z / 8,
                                            ((3465 * zz - 1890) * zz + 105) / 8,
                                            (3465 * zz - 945) * z / 2,
                                            (10395 * zz - 945) / 2,
                                            10395 * z,
                                            10395};
    double real = 1;
    double imaginary = 0;
    for (size_t m = 0; m <= DEGREE; m++) {
        sums->real[m] += derivatives[m] * real;
        sums->imaginary[m] += derivatives[m] * imaginary;
        const double next = real * x - imaginary * y;
        imaginary = real * y + imaginary * x;
        real = next;
    }
    sums->bonds++;
    return PACKING_OK;
}

packing_status pk_bond_order(const pk_world *world, const pk_sizes *sizes, double *order)
{
    harmonics sums = {.dimension = world->space.dimension};
    if ((sums.dimension == 2 || sums.dimension == 3) && !pk_turns(&world->spheres)) {
        PK_TRY(pk_query_near(world, sizes, widest_bond, add_bond, &sums));
    }
    if (sums.bonds == 0) {
        *order = NAN;
    } else if (sums.dimension == 2) {
        *order = hypot(sums.real[DEGREE], sums.imaginary[DEGREE]) / 10395 / sums.bonds;
    } else {
        double square = sums.real[0] * sums.real[0];
        double weight = 2; /* 2 (6 - m)! / (6 + m)!, as m and -m count alike */
        for (size_t m = 1; m <= DEGREE; m++) {
            weight /= (double)((DEGREE + m) * (DEGREE + 1 - m));
            square +=
                weight * (sums.real[m] * sums.real[m] + sums.imaginary[m] * sums.imaginary[m]);
        }
        *order = sqrt(square) / sums.bonds;
    }
    return PACKING_OK;
}
