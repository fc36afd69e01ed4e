#include "problem/undo.h"

void pk_undo_begin(pk_problem *problem)
{
    pk_undo *undo = &problem->undo;
    undo->iterations = problem->iterations;
    undo->evaluations = problem->contacts.evaluations;
    undo->draws = problem->draws;
    undo->peak_gradient = problem->peak_gradient;
    undo->in_use = problem->in_use;
    undo->outcome = problem->outcome;
    undo->has_snapshot = false;
}

packing_status pk_undo_keep_forces(pk_problem *problem)
{
    pk_undo *undo = &problem->undo;
    PK_TRY(undo->has_snapshot ? PACKING_OK
                              : pk_snapshot_take_forces(&undo->snapshot, &problem->contacts));
    undo->has_snapshot = true;
    return PACKING_OK;
}

packing_status pk_undo_keep_positions(pk_problem *problem)
{
    PK_TRY(pk_undo_keep_forces(problem));
    return pk_snapshot_take_positions(&problem->undo.snapshot, &problem->contacts);
}

packing_status pk_undo_set_arms(pk_problem *problem, bool for_time_step)
{
    PK_TRY(pk_contacts_turn(&problem->contacts) ? pk_undo_keep_positions(problem) : PACKING_OK);
    pk_contacts_set_arms(&problem->contacts, for_time_step);
    return PACKING_OK;
}

void pk_undo_forces(pk_problem *problem)
{
    pk_undo *undo = &problem->undo;
    problem->outcome.failed = undo->outcome.failed;
    if (undo->has_snapshot) {
        pk_snapshot_restore(&undo->snapshot, &problem->contacts);
        undo->has_snapshot = false;
    }
}

void pk_undo_end(pk_problem *problem, packing_status status, bool wholly)
{
    pk_undo *undo = &problem->undo;
    if (status < 0) {
        problem->iterations = undo->iterations;
        problem->contacts.evaluations = undo->evaluations;
        problem->draws = undo->draws;
        problem->peak_gradient = undo->peak_gradient;
        problem->in_use = undo->in_use;
        problem->outcome = undo->outcome;
        if (wholly && undo->has_snapshot) {
            pk_snapshot_restore(&undo->snapshot, &problem->contacts);
        }
        pk_contacts_drop_broken_lists(&problem->contacts);
    }
    /* A large problem cannot spare a copy of its positions for the rest of the solve. */
    if (undo->snapshot.has_positions || undo->oversized) {
        undo->oversized = false;
        pk_snapshot_release(&undo->snapshot);
    }
}
