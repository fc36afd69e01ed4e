/* The links that leave no play, in a time step: fixed ones, and those as short as their spheres.

   They are taken out of the rows and solved directly, as stiff springs in the bodies' own matrix.
   Newton's method on the true lengths makes up for the springs' give, so that redundant links do no
   harm. A taut link also resists turning, by force / length: its geometric stiffness. */
#ifndef PK_CONTACTS_LINKAGE_H
#define PK_CONTACTS_LINKAGE_H

#include "kernels/cholesky.h"
#include "kernels/space.h"

typedef struct pk_contacts pk_contacts;

typedef struct pk_bond {
    uint32_t slot[2];
    uint32_t node[2]; /* PK_NONE at a pinned end */
    uint32_t edge;
    double least, most;   /* what the link allows */
    double length;        /* held: the nearest of those to the length at the origin */
    double stretch;       /* beyond `length`, as last measured */
    double mobility;      /* of both ends together */
    double along, across; /* the stiffnesses in the matrix, as force per velocity */
} pk_bond;

typedef struct pk_linkage {
    pk_bond *bonds; /* in the order of their rows */
    double *bond_vectors, *node_vectors;
    uint32_t *slots; /* by node */
    size_t count, capacity, bond_vector_capacity, node_vector_capacity, slot_capacity;
    pk_cholesky matrix;
    double dt;
    bool adopted;        /* the velocities are no longer those of the forces */
    double least_cosine; /* of the angles by which the bonds turn, as last measured */
    double band;         /* a link with a narrower relative range is a bond; below 0 if none is */
} pk_linkage;

/* Finds the bonds among the rows, which are linearised at `origin`, and starts them without force.
   A mesh that would take too long to factor is left to the rows. False without memory. */
bool pk_linkage_begin(pk_contacts *contacts, const double *origin, double dt, double band);

/* Takes them out of the rows again, after a new list. */
void pk_linkage_mute_rows(pk_contacts *contacts);

/* Adds what the bonds do to the velocities that all other forces gave, to first order. */
void pk_linkage_respond(pk_contacts *contacts, double *velocity);

/* Takes these velocities as the bonds' own answer, from which to correct. */
void pk_linkage_adopt(pk_contacts *contacts, const double *velocity);

typedef struct pk_correction {
    unsigned steps;       /* of Newton's method */
    double error;         /* the relative one that is left */
    const pk_bond *worst; /* has it */
} pk_correction;

/* Corrects the velocities until no length is off by more than `goal`, in at most so many steps. */
pk_correction pk_linkage_correct(pk_contacts *contacts, double *velocity, double goal,
                                 unsigned most_steps);

/* As last measured: the cosine of the widest angle by which a bond turns; above 1 without bonds. */
double pk_linkage_turn(const pk_contacts *contacts);

/* The bond under the greatest force, which it writes; NULL without bonds. */
const pk_bond *pk_linkage_most_strained(const pk_contacts *contacts, double *force);

/* The widest relative gap that a bond's force crosses, as last measured. */
double pk_linkage_widest_gap(const pk_contacts *contacts);

/* Gives the rows the bonds' forces, and the directions in which those act. */
void pk_linkage_end(pk_contacts *contacts);

void pk_linkage_release(pk_linkage *linkage);

#endif
