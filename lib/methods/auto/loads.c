#include "methods/auto/loads.h"

#include "problem/objective.h"

#include <string.h>

/* A measurement moves F this far toward a body's own forces, from the F at both ends of its
   contacts, which spreads it over neighbours. Without a contact, F fades by the second share. */
static const double own_share = 0.3, fading = 0.1;

/* F is at least these shares of the pull, and of the objective's change over a diameter. */
static const double least_pull = 0.2, least_change = 0.1;

/* A body keeps its full step up to this many contacts of the mean size for each axis. */
static const double usual_contacts = 3;

typedef struct tallying {
    const pk_loads *loads;
    double *springs; /* by body: the sum of 1 / reach */
} tallying;

double pk_loads_pull(const pk_problem *problem)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    return pk_min(pk_objective_pull(problem),
                  pk_objective_stiffness(problem) * sizes->unit * sizes->breadth);
}

packing_status pk_loads_attach(pk_problem *problem, pk_loads *loads, pk_descent *descent)
{
    PK_TRY(pk_contacts_attach(&problem->contacts, &descent->factors, PK_STATE_SCALARS));
    PK_TRY(pk_contacts_attach(&problem->contacts, &descent->firmness, PK_STATE_SCALARS));
    PK_TRY(pk_contacts_attach(&problem->contacts, &loads->typical, PK_STATE_SCALARS));
    PK_TRY(pk_contacts_attach(&problem->contacts, &loads->total, PK_WORK_SCALARS));
    return pk_contacts_attach(&problem->contacts, &loads->contacts, PK_WORK_SCALARS);
}

void pk_loads_start(pk_problem *problem, pk_loads *loads, pk_descent *descent, double guess)
{
    for (size_t body = 0; body < pk_problem_layout(problem).count; body++) {
        loads->typical[body] = guess;
    }
    loads->least = least_change * pk_objective_stiffness(problem) * pk_problem_sizes(problem)->unit;
    pk_loads_measure(problem, loads, descent);
}

static void tally_forces(void *context, const pk_batch *rows, pk_totals *totals)
{
    const tallying *with = context;
    const pk_loads *loads = with->loads;
    const uint32_t *partners = pk_partners(rows);
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        if (rows->force[k] != 0) {
            const double before =
                (loads->typical[rows->first[k]] + loads->typical[partners[k]]) / 2;
            pk_tally(rows, k, before + own_share * (fabs(rows->force[k]) - before), loads->total);
            pk_tally(rows, k, 1, loads->contacts);
            pk_tally(rows, k, 1 / rows->reach[k], with->springs);
        }
    }
}

void pk_loads_measure(pk_problem *problem, pk_loads *loads, pk_descent *descent)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const size_t count = pk_problem_layout(problem).count;
    const double least = pk_max(least_pull * pk_loads_pull(problem), loads->least);
    const double per_spring = sizes->unit / (usual_contacts * (double)sizes->dimension);
    double *typical = loads->typical;
    memset(loads->total, 0, count * sizeof(double));
    memset(loads->contacts, 0, count * sizeof(double));
    memset(descent->firmness, 0, count * sizeof(double));
    pk_contacts_sweep_in_place(&problem->contacts,
                               (pk_sweep){.kernel = tally_forces,
                                          .context = &(tallying){loads, descent->firmness},
                                          .serial = true});
    loads->mean = 0;
    for (size_t body = 0; body < count; body++) {
        typical[body] =
            pk_max(loads->contacts[body] > 0 ? loads->total[body] / loads->contacts[body]
                                             : (1 - fading) * typical[body],
                   least);
        loads->mean += typical[body] / (double)count;
    }
    for (size_t body = 0; body < count; body++) {
        descent->factors[body] = sqrt(typical[body] / loads->mean);
        descent->firmness[body] =
            typical[body] / loads->mean * pk_max(descent->firmness[body] * per_spring, 1);
    }
}

void pk_loads_lower(const pk_problem *problem, pk_loads *loads, double factor)
{
    const double share = loads->mean * factor > 1 / PK_LARGEST
                             ? pk_clamp(pk_ratio(pk_loads_pull(problem), loads->mean), factor, 1)
                             : 1;
    for (size_t body = 0; body < pk_problem_layout(problem).count; body++) {
        loads->typical[body] *= share;
    }
    loads->least *= share;
    loads->mean *= share;
}
