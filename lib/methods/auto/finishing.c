#include "methods/auto/finishing.h"

#include "methods/auto/balance.h"
#include "methods/auto/separation.h"
#include "problem/certificate.h"

/* The margin of the separation, as shares of the overlap and of the tolerance. It may take this
   many steps, and this share of the iterations so far. */
static const double margin_per_overlap = 0.1, margin_per_tolerance = 0.125;
static const double separating_steps = 200, separating_share = 0.125;

typedef enum stage { SEPARATING, BALANCING, SPENT } stage;

typedef struct finishing {
    pk_separation separation; /* first, since the entries of descent.h are given the workspace */
    pk_balance balance;
    stage stage;
    double *origin;
} finishing;

static bool is_apart(const pk_problem *problem, const pk_residuals *residuals)
{
    return residuals->overlap <= PK_CLEARLY * problem->settings.overlap_tolerance;
}

static packing_status start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    finishing *own = workspace;
    PK_TRY(pk_contacts_attach(&problem->contacts, &own->origin, PK_STATE_VECTOR));
    pk_dense_copy(pk_problem_layout(problem), pk_positions(&problem->contacts), own->origin);
    pk_separation_begin(problem, &own->separation,
                        pk_min(margin_per_overlap * found->overlap,
                               margin_per_tolerance * problem->settings.tolerance),
                        false);
    own->stage = is_apart(problem, found) ? BALANCING : SEPARATING;
    own->balance.steps = 0;
    return PACKING_OK;
}

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    finishing *own = workspace;
    if (own->stage == SEPARATING) {
        PK_TRY(pk_separation_method.step(problem, &own->separation, report));
        report->accuracy =
            is_apart(problem, &report->residuals) ? PK_WORTH_MEASURING : PK_UNMEASURED;
        PK_TRY(own->separation.stall.steps <
                       separating_steps + separating_share * (double)problem->iterations
                   ? PACKING_OK
                   : PACKING_STALLED);
    } else {
        const bool possible = own->stage == BALANCING && !pk_problem_objective(problem)->zero;
        PK_TRY(possible ? pk_balance_step(problem, &own->balance, report) : PACKING_STALLED);
    }
    if (report->accuracy == PK_WORTH_MEASURING) {
        own->stage = own->stage == SEPARATING ? BALANCING : SPENT;
    }
    return PACKING_OK;
}

static void interrupt(void *workspace)
{
    pk_descent_interrupt(workspace);
    ((finishing *)workspace)->balance.steps = 0;
}

static void archive_finishing(pk_archive *archive, pk_problem *problem, void *workspace)
{
    finishing *own = workspace;
    pk_separation_method.archive(archive, problem, &own->separation);
    pk_archive_balance(archive, problem, &own->balance);
    pk_archive_number(archive, &own->stage, SPENT);
    pk_archive_vector(archive, &problem->contacts, &own->origin, PK_STATE_VECTOR);
}

void pk_finishing_abandon(pk_problem *problem, const void *workspace)
{
    pk_dense_copy(pk_problem_layout(problem), ((const finishing *)workspace)->origin,
                  pk_positions(&problem->contacts));
}

const pk_method pk_finishing_method = {
    sizeof(finishing), start, step, interrupt, archive_finishing, pk_descent_release,
    .separates = true};
