/* The part of a sweep that differs where bodies turn.

   Rows act on *twists*: a body's velocity, then its angular velocity times its arm, then a 0. A
   sweep with positions turns the quaternions' rates into those and the torques back. The linearised
   sweeps of a time step do not: that step's velocities are twists. */
#ifndef PK_CONTACTS_TURNING_SWEEP_H
#define PK_CONTACTS_TURNING_SWEEP_H

#include "contacts/operator.h"

/* Before the rows of a sweep with positions. Returns the velocity as twists, if it has one. */
const double *pk_turning_begin_sweep(const pk_contacts *contacts, const pk_sweep *sweep);

/* After them. */
void pk_turning_end_sweep(const pk_contacts *contacts, const pk_sweep *sweep);

/* The sweep's velocity is twists, and the block's imbalance is zeroed. */
void pk_turning_sweep_block(const pk_contacts *contacts, const pk_sweep *sweep, bool linearising,
                            pk_pair_block *block, size_t end, pk_totals *totals);

/* The next batch, measured at the poses. `distance` is a column for it to use. */
pk_batch pk_turning_batch(const pk_contacts *contacts, const pk_pair_block *block, size_t at,
                          size_t end, pk_touches *touches, double *distance);

/* rate = J twists, for the rows of J in `row`. */
void pk_turning_project(size_t dimension, const double *twists, const pk_batch *pairs,
                        pk_column *row, double *rate);

#endif
