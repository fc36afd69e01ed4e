#include "methods/ascent.h"

/* A fit to random contacts: base + slope * rows / dimension. */
static const double eigenvalue_base = 0.6, eigenvalue_slope = 0.7;

/* A step is too long where the curvature exceeds what was allowed by the first factor. It shrinks
   to allow for the second, and by at most the third. */
static const double excess_curvature = 1.25, allowed_curvature = 1.1, least_shrinkage = 0.1;

/* The momentum is k / (k + this). Nesterov's 3 is too cautious for a warm step's few iterations. */
static const double momentum_lag = 1.7;

double pk_ascent_crowding(double rows, size_t dimension)
{
    return pk_max(1, eigenvalue_base + rows * (eigenvalue_slope / (double)dimension));
}

/* At full momentum, step * eigenvalue is stable below 4 / (3 - 2 heaviness). */
double pk_ascent_stride(const pk_ascent *ascent)
{
    return 3 / (3 - 2 * ascent->heaviness);
}

/* O'Donoghue and Candes: momentum starts again when it has carried past the top. */
void pk_ascent_adapt(pk_ascent *ascent, const pk_totals *totals, double most_momentum)
{
    const double curvature = totals->sum[PK_CURVATURE];
    const double allowed = pk_ascent_stride(ascent) * totals->sum[PK_CURVATURE_ALLOWED];
    const bool too_long = curvature > excess_curvature * allowed;
    if (too_long) {
        ascent->step_factor *= pk_max(allowed_curvature * allowed / curvature, least_shrinkage);
    }
    ascent->run = too_long || totals->sum[PK_ASCENT] < 0 ? 0 : ascent->run;
    ascent->momentum = pk_min(ascent->run / (ascent->run + momentum_lag), most_momentum);
    ascent->run++;
}
