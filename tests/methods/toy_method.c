/* A whole method in one file: a heavy ball on the overlap, with a row kernel of its own. */
#include "methods/method.h"

static const double step_size = 0.2, inertia = 0.5, margin = 0.01;

typedef struct toy {
    double *velocity;
} toy;

static void push_apart(void *context, const pk_batch *rows, pk_totals *totals)
{
    (void)context;
    (void)totals;
    for (size_t k = 0; k < rows->count; ++k) {
        const double depth = -rows->gap[k];
        rows->push[k] = rows->bilateral ? depth : pk_max(depth + margin * rows->reach[k], 0);
    }
}

static packing_status start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    (void)found;
    return pk_contacts_attach_zeros(&problem->contacts, &((toy *)workspace)->velocity);
}

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    const toy *own = workspace;
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    double *x = pk_positions(contacts);
    pk_totals totals;
    PK_TRY(pk_contacts_update(contacts, &(pk_list_request){.at = x}));
    PK_TRY(pk_contacts_sweep(
        contacts, &(pk_sweep){x, .kernel = push_apart, .imbalance = problem->imbalance}, &totals));
    pk_contacts_mask(contacts, PK_PINS_AND_LOCKS, problem->imbalance);
    pk_dense_scale(layout, inertia, own->velocity);
    pk_dense_add(layout, own->velocity, -step_size, problem->imbalance, own->velocity);
    pk_dense_add(layout, x, 1, own->velocity, x);
    report->accuracy = PK_WORTH_MEASURING;
    return PACKING_OK;
}

static void archive_toy(pk_archive *archive, pk_problem *problem, void *workspace)
{
    pk_archive_vector(archive, &problem->contacts, &((toy *)workspace)->velocity, PK_STATE_VECTOR);
}

const pk_method pk_toy_method = {sizeof(toy), start, step, .archive = archive_toy};
