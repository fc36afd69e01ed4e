#include "methods/timestep/state.h"

#include "problem/feasibility.h"

double pk_timestep_move(const pk_problem *problem, const pk_timestep *step, const double *velocity)
{
    return step->dual.ascent.dt * pk_contacts_longest_move(&problem->contacts, velocity) /
           pk_problem_sizes(problem)->unit;
}

pk_list_request pk_timestep_rows(const pk_timestep *step, const double *velocity)
{
    return (pk_list_request){step->origin, velocity, step->dual.ascent.dt, .forces = true};
}

packing_status pk_timestep_list(pk_problem *problem, pk_timestep *step, pk_list_request request)
{
    pk_contacts *contacts = &problem->contacts;
    pk_drives_place(contacts, 0);
    PK_TRY(pk_contacts_update(contacts, &request));
    PK_TRY(pk_problem_check_conflict(problem));
    PK_TRY(pk_contacts_linearise(contacts, step->origin, &step->first_overlap));
    pk_contacts_merge_linked_pairs(contacts);
    return PACKING_OK;
}

pk_path pk_timestep_follow(const pk_problem *problem, const pk_timestep *step, double share)
{
    const pk_path path = {step->origin, step->dual.velocity, share * step->dual.ascent.dt,
                          step->origins > 0};
    pk_contacts_follow(&problem->contacts, &path);
    pk_contacts_hold(&problem->contacts, step->pins_move ? PK_LOCKS_ALONE : PK_PINS_AND_LOCKS);
    pk_drives_place(&problem->contacts, path.dt);
    return path;
}

packing_status pk_timestep_arrive(pk_problem *problem, pk_timestep *step,
                                  pk_certificate certificate)
{
    pk_contacts *contacts = &problem->contacts;
    pk_contacts_accept(contacts);
    const packing_status status = step->forced || pk_drives_are_moving(contacts)
                                      ? pk_problem_check_driven(problem, &certificate.overlap)
                                      : PACKING_OK;
    if (status != PACKING_OK) {
        pk_contacts_accept(contacts);
        return status;
    }
    pk_linkage_end(contacts);
    pk_drives_end(contacts, true);
    if (step->pins_move) {
        pk_contacts_invalidate(contacts);
    }
    pk_contacts_anchor(contacts, &step->origin);
    problem->outcome.certificate = certificate;
    problem->outcome.measured = true;
    return PACKING_OK;
}
