#include "search/sizes.h"

#include "kernels/space.h"
#include "search/scatter.h"
#include "support/memory.h"

/* These keep a radius to the power of any dimension, and a ratio of two such, within a double. */
#define SMALLEST_RADIUS 1e-30
#define LARGEST_RADIUS 1e30
#define WIDEST_SIEVE_RATIO 1e12
#define LARGEST_SPREAD 10.0

static packing_status check_radius(double radius, const char *name, pk_error *error)
{
    if (!isfinite(radius) || radius < SMALLEST_RADIUS || radius > LARGEST_RADIUS) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "%s is %g; it must be from %g to %g", name,
                       radius, SMALLEST_RADIUS, LARGEST_RADIUS);
    }
    return PACKING_OK;
}

/* With `optional`, a bound of 0 is no bound. */
static packing_status check_bounds(const packing_sizes *sizes, bool optional, pk_error *error)
{
    if (!optional || sizes->lowest != 0) {
        PK_TRY(check_radius(sizes->lowest, "the lowest radius", error));
    }
    if (!optional || sizes->highest != 0) {
        PK_TRY(check_radius(sizes->highest, "the highest radius", error));
        if (sizes->lowest > sizes->highest) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "the lowest radius, %g, is above the highest, %g", sizes->lowest,
                           sizes->highest);
        }
    }
    return PACKING_OK;
}

static double normal_below(double deviate)
{
    return erfc(-deviate / sqrt(2)) / 2;
}

/* The part of the uncut normal or log-normal law that lies below `bound`, or `absent` if there is
   none. The normal law is always cut at 0. */
static double bell_below(const packing_sizes *sizes, double bound, double absent)
{
    const bool normal = sizes->law == PACKING_SIZES_NORMAL;
    if (bound == 0 && (!normal || absent == 1)) {
        return absent;
    }
    if (sizes->spread == 0) {
        return bound == sizes->radius ? absent : (double)(bound > sizes->radius);
    }
    return normal_below((normal ? bound - sizes->radius : log(bound / sizes->radius)) /
                        sizes->spread);
}

static packing_status check_bell(const packing_sizes *sizes, pk_error *error)
{
    PK_TRY(check_radius(sizes->radius, "the median radius", error));
    const double widest = LARGEST_SPREAD * (sizes->law == PACKING_SIZES_NORMAL ? sizes->radius : 1);
    if (!isfinite(sizes->spread) || sizes->spread < 0 || sizes->spread > widest) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the spread is %g; it must be from 0 to %g",
                       sizes->spread, widest);
    }
    PK_TRY(check_bounds(sizes, true, error));
    if (bell_below(sizes, sizes->highest, 1) - bell_below(sizes, sizes->lowest, 0) < 1e-6) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the cut-offs %g and %g leave next to nothing of a law with median %g",
                       sizes->lowest, sizes->highest, sizes->radius);
    }
    return PACKING_OK;
}

static packing_status check_table(const packing_sizes *sizes, pk_error *error)
{
    const bool has_shares = sizes->law != PACKING_SIZES_LIST;
    if (sizes->count == 0 || sizes->radii == NULL || (has_shares && sizes->shares == NULL)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the table of sizes is empty or NULL");
    }
    double total = 0;
    for (size_t k = 0; k < sizes->count; k++) {
        if (check_radius(sizes->radii[k], "", error) != PACKING_OK) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "radius %zu of the sizes is %g; it must be from %g to %g", k,
                           sizes->radii[k], SMALLEST_RADIUS, LARGEST_RADIUS);
        }
        const double share = has_shares ? sizes->shares[k] : 1;
        if (!isfinite(share) || share < 0) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "share %zu of the sizes is %g; it must be finite and 0 or more", k,
                           share);
        }
        total += share;
    }
    if (total == 0 || isinf(total)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the shares of the sizes add up to %g",
                       total);
    }
    return PACKING_OK;
}

static packing_status check_sieve(const packing_sizes *sizes, pk_error *error)
{
    PK_TRY(check_table(sizes, error));
    const size_t last = sizes->count - 1;
    for (size_t k = 1; k <= last; k++) {
        if (sizes->radii[k] <= sizes->radii[k - 1] || sizes->shares[k] < sizes->shares[k - 1]) {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                           "a sieve curve rises, but radius %g with share %g follows %g with %g",
                           sizes->radii[k], sizes->shares[k], sizes->radii[k - 1],
                           sizes->shares[k - 1]);
        }
    }
    if (fabs(sizes->shares[last] - 1) > 1e-9) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "a share of %g passes the coarsest sieve; add the size that all passes, "
                       "with share 1",
                       sizes->shares[last]);
    }
    if (sizes->radii[last] > WIDEST_SIEVE_RATIO * sizes->radii[0]) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the sieves span a ratio above %g",
                       WIDEST_SIEVE_RATIO);
    }
    return PACKING_OK;
}

packing_status pk_radii_check(const packing_sizes *sizes, pk_error *error)
{
    switch (sizes->law) {
    case PACKING_SIZES_EQUAL:
        return check_radius(sizes->radius, "the radius", error);
    case PACKING_SIZES_UNIFORM:
        return check_bounds(sizes, false, error);
    case PACKING_SIZES_LOG_NORMAL:
    case PACKING_SIZES_NORMAL:
        return check_bell(sizes, error);
    case PACKING_SIZES_SIEVE:
        return check_sieve(sizes, error);
    case PACKING_SIZES_MIXTURE:
    case PACKING_SIZES_LIST:
        return check_table(sizes, error);
    }
    return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "%d is no law of sizes", (int)sizes->law);
}

static double middle_of_slice(size_t slice, size_t count)
{
    return ((double)slice + 0.5) / (double)count;
}

static void slice_mixture(const packing_sizes *sizes, size_t count, double *radii)
{
    double total = 0;
    for (size_t k = 0; k < sizes->count; k++) {
        total += sizes->shares[k];
    }
    size_t kind = 0;
    double below = sizes->shares[0];
    for (size_t i = 0; i < count; i++) {
        while (kind + 1 < sizes->count && below / total < middle_of_slice(i, count)) {
            below += sizes->shares[++kind];
        }
        radii[i] = sizes->radii[kind];
    }
}

/* Newton's method on the logarithm of the tail, which is concave, so that it converges from 0. */
static double normal_quantile(double below)
{
    const double tail = fmax(fmin(below, 1 - below), 1e-17);
    double deviate = 0;
    for (int round = 0; round < 50; round++) {
        const double reached = normal_below(deviate);
        const double density = exp(-deviate * deviate / 2) / sqrt(2 * PK_PI);
        const double change = log(tail / reached) * reached / density;
        deviate = fmax(deviate + change, -10);
        if (fabs(change) < 1e-9) {
            break;
        }
    }
    return below < 0.5 ? deviate : -deviate;
}

static void slice_bell(const packing_sizes *sizes, size_t count, double *radii)
{
    const double from = bell_below(sizes, sizes->lowest, 0);
    const double to = bell_below(sizes, sizes->highest, 1);
    for (size_t i = 0; i < count; i++) {
        const double deviate = normal_quantile(from + (to - from) * middle_of_slice(i, count));
        radii[i] = sizes->law == PACKING_SIZES_NORMAL
                       ? fmax(sizes->radius + sizes->spread * deviate, SMALLEST_RADIUS)
                       : sizes->radius * exp(sizes->spread * deviate);
    }
}

/* The grains that pass one sieve and not the next finer. Masses are in units of the finest grain's
   and spread evenly over their logarithm, so the number of grains is linear in 1 / mass. */
typedef struct sieve_class {
    double mass;
    double grains;
    double inverse_heaviest;
    double inverse_span;
    double log_span;
} sieve_class;

static sieve_class class_at(const packing_sizes *sizes, int dimension, size_t k)
{
    if (k == 0) {
        return (sieve_class){.mass = sizes->shares[0], .grains = sizes->shares[0]};
    }
    sieve_class grade = {.mass = sizes->shares[k] - sizes->shares[k - 1]};
    grade.log_span =
        dimension * log1p((sizes->radii[k] - sizes->radii[k - 1]) / sizes->radii[k - 1]);
    grade.inverse_heaviest = pow(sizes->radii[0] / sizes->radii[k], dimension);
    grade.inverse_span = grade.inverse_heaviest * expm1(grade.log_span);
    grade.grains = grade.mass * grade.inverse_span / grade.log_span;
    return grade;
}

/* The mass of `taken` grains of a class, after its `skipped` heaviest. */
static double mass_within(const sieve_class *grade, double skipped, double taken)
{
    if (taken <= 0 || grade->log_span == 0) {
        return taken;
    }
    const double step = grade->inverse_span / grade->grains;
    return grade->mass / grade->log_span *
           log1p(taken * step / (grade->inverse_heaviest + skipped * step));
}

/* A sphere has the mean mass of its slice, not the median: the few coarse grains hold most of the
   mass, and medians would lose much of it. */
static void slice_sieve(const packing_sizes *sizes, int dimension, size_t count, double *radii)
{
    if (count == 0) {
        return;
    }
    double slice = 0;
    for (size_t k = 0; k < sizes->count; k++) {
        slice += class_at(sizes, dimension, k).grains / (double)count;
    }
    size_t k = sizes->count - 1;
    sieve_class grade = class_at(sizes, dimension, k);
    double skipped = 0;
    for (size_t i = 0; i < count; i++) {
        double wanted = slice;
        double mass = 0;
        while (k > 0 && skipped + wanted > grade.grains) {
            const double rest = fmax(grade.grains - skipped, 0);
            mass += mass_within(&grade, skipped, rest);
            wanted -= rest;
            skipped = 0;
            grade = class_at(sizes, dimension, --k);
        }
        mass += mass_within(&grade, skipped, wanted);
        skipped += wanted;
        radii[i] = sizes->radii[0] * pow(fmax(mass / slice, 1), 1.0 / dimension);
    }
}

static void shuffle(pk_random *random, size_t count, double *radii)
{
    for (size_t left = count; left > 1; left--) {
        const size_t chosen = pk_random_index(random, left);
        const double radius = radii[chosen];
        radii[chosen] = radii[left - 1];
        radii[left - 1] = radius;
    }
}

void pk_radii_draw(const packing_sizes *sizes, int dimension, pk_random *random, size_t count,
                   double *radii)
{
    switch (sizes->law) {
    case PACKING_SIZES_EQUAL:
        for (size_t i = 0; i < count; i++) {
            radii[i] = sizes->radius;
        }
        return;
    case PACKING_SIZES_LIST:
        for (size_t i = 0; i < count; i++) {
            radii[i] = sizes->radii[i % sizes->count];
        }
        return;
    case PACKING_SIZES_UNIFORM:
        for (size_t i = 0; i < count; i++) {
            radii[i] = sizes->lowest + (sizes->highest - sizes->lowest) * middle_of_slice(i, count);
        }
        break;
    case PACKING_SIZES_MIXTURE:
        slice_mixture(sizes, count, radii);
        break;
    case PACKING_SIZES_LOG_NORMAL:
    case PACKING_SIZES_NORMAL:
        slice_bell(sizes, count, radii);
        break;
    case PACKING_SIZES_SIEVE:
        slice_sieve(sizes, dimension, count, radii);
        break;
    }
    shuffle(random, count, radii);
}

double pk_radii_volume(size_t dimension, size_t count, const double *radii, double unit)
{
    long double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (long double)pk_power(radii[i] / unit, dimension);
    }
    return (double)sum * pk_ball_volume(dimension);
}

typedef struct weighing {
    const packing_sizes *sizes;
    size_t dimension;
    double unit;
    bool failed;
} weighing;

/* Infinite without memory. */
static double volume_of(weighing *with, size_t count)
{
    double *radii = with->failed ? NULL : pk_allocate(count, sizeof *radii);
    with->failed = radii == NULL;
    if (with->failed) {
        return INFINITY;
    }
    pk_radii_draw(with->sizes, (int)with->dimension, &(pk_random){0}, count, radii);
    const double volume = pk_radii_volume(with->dimension, count, radii, with->unit);
    pk_free(radii);
    return volume;
}

packing_status pk_radii_count(const packing_sizes *sizes, size_t dimension, double unit,
                              double volume, size_t *count, pk_error *error)
{
    enum { SAMPLE = 1000, STRIDE_GROWTH = 4 };
    weighing with = {sizes, dimension, unit, false};
    const size_t sample = sizes->law == PACKING_SIZES_LIST ? sizes->count : SAMPLE;
    const double guess = pk_ratio(volume, volume_of(&with, sample)) * (double)sample;
    if (guess >= INT32_MAX) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the container would hold %.3g spheres, and the limit is %d; are the sizes "
                       "in its unit?",
                       guess, INT32_MAX);
    }
    /* Brackets the answer by growing strides from the guess, then bisects. */
    size_t fewer = (size_t)guess;
    size_t more = fewer + 1;
    for (size_t stride = 1; fewer > 0 && volume_of(&with, fewer) > volume;
         stride *= STRIDE_GROWTH) {
        more = fewer;
        fewer = fewer > stride ? fewer - stride : 0;
    }
    for (size_t stride = 1; volume_of(&with, more) < volume; stride *= STRIDE_GROWTH) {
        fewer = more;
        more += stride;
    }
    while (more - fewer > 1) {
        const size_t middle = fewer + (more - fewer) / 2;
        *(volume_of(&with, middle) > volume ? &more : &fewer) = middle;
    }
    *count =
        fewer > 0 && volume_of(&with, fewer) + volume_of(&with, more) >= 2 * volume ? fewer : more;
    return with.failed ? PK_NO_MEMORY(error, "the radii") : PACKING_OK;
}

double pk_radii_unit(const packing_sizes *sizes, size_t dimension)
{
    double radius = 0;
    pk_radii_draw(sizes, (int)dimension, &(pk_random){0}, 1, &radius);
    return 2 * radius;
}
