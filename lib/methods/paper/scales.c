/* Measures the scales from the contacts as they are. */
#include "methods/paper/paper.h"
#include "problem/objective.h"

#include <string.h>

/* Contacts change fast at first, and then slowly. */
enum { EARLY_STEPS = 100, LATE_INTERVAL = 32 };

/* Times the objective's stiffness: a load beyond this has blown up. The weight keeps sums finite.
 */
static const double greatest_load = 1e30, greatest_weight = 1e50;

static void count_contacts(void *context, const pk_batch *rows, pk_totals *totals)
{
    const pk_paper *paper = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        if (rows->bilateral || rows->force[k] > 0 || rows->gap[k] < 0) {
            /* A phi that is steeper than usual, as that of S is far apart, counts as several. */
            const double usual = rows->multiplier[k] * paper->unit_slope;
            const double steepness =
                usual > 0 ? pk_clamp(rows->force[k] / usual, 1, greatest_weight) : 1;
            const double weight =
                pk_max(pk_row_weight(rows, k, 0), pk_row_weight(rows, k, rows->second != NULL));
            pk_tally(rows, k, steepness * steepness * weight, paper->degrees);
            pk_tally(rows, k, fabs(rows->force[k]) / rows->reach[k], paper->loads);
        }
    }
}

static packing_status find_busiest(pk_problem *problem, pk_paper *paper, const double *at)
{
    pk_contacts *contacts = &problem->contacts;
    const size_t count = pk_problem_layout(problem).count;
    pk_totals totals;
    PK_TRY(pk_contacts_update(contacts, &(pk_list_request){.at = at, .forces = true}));
    PK_TRY(pk_contacts_attach(contacts, &paper->degrees, PK_WORK_SCALARS));
    PK_TRY(pk_contacts_attach(contacts, &paper->loads, PK_WORK_SCALARS));
    memset(paper->degrees, 0, count * sizeof(double));
    memset(paper->loads, 0, count * sizeof(double));
    const pk_sweep sweep = {at,    NULL,           count_contacts,
                            paper, .serial = true, .scope = pk_contacts_narrow_scope(contacts)};
    PK_TRY(pk_contacts_sweep(contacts, &sweep, &totals));
    paper->degree = 1;
    paper->load = 0;
    for (size_t body = 0; body < count; body++) {
        paper->degree = pk_max(paper->degree, paper->degrees[body]);
        paper->load = pk_max(paper->load, paper->loads[body]);
    }
    return PACKING_OK;
}

packing_status pk_paper_scales(pk_problem *problem, pk_paper *paper, const double *at, bool often,
                               pk_scales *scales)
{
    const bool open = pk_paper_is_open(problem);
    const bool due = often || paper->degree == 0 || paper->stall.steps < EARLY_STEPS ||
                     fmod(paper->stall.steps, LATE_INTERVAL) == 0;
    if (!paper->evaluated) {
        pk_contacts_widen(&problem->contacts);
    }
    PK_TRY(open && due ? find_busiest(problem, paper, at) : PACKING_OK);
    const double per_contact = pk_max(2 / (double)pk_problem_sizes(problem)->dimension, 1);
    *scales = (pk_scales){pk_objective_stiffness(problem), paper->load,
                          pk_max(paper->degree * per_contact, 2) + 1,
                          paper->unit_slope * paper->unit_slope};
    if (scales->load > greatest_load * scales->own) {
        return PK_FAIL(problem->error, PACKING_DIVERGED,
                       "the forces grew without bound: choose the algorithm auto");
    }
    const double limit = problem->in_use.max_iterations;
    problem->in_use = problem->settings;
    problem->in_use.max_iterations = limit;
    return PACKING_OK;
}
