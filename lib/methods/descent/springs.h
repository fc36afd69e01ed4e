/* Contacts as springs: the evaluation behind `auto`, the finishing pass and the searches. */
#ifndef PK_METHODS_DESCENT_SPRINGS_H
#define PK_METHODS_DESCENT_SPRINGS_H

#include "problem/problem.h"

typedef enum pk_spring_use {
    PK_SPRINGS_ALONE,  /* the contacts' forces and the objective are untouched */
    PK_SPRINGS_LOADED, /* on top of the multipliers, which sets the forces; and the objective */
    PK_SPRINGS_DRY     /* likewise, but the forces are not kept */
} pk_spring_use;

/* Writes the gradient to `imbalance`, over the lists as they are. Springs alone have the energy
   force_squares / (2 stiffness); their residuals have no `imbalance` or `load`, and the entries of
   pinned bodies are not zeroed. An error changes no force. `factors` is NULL, or by body: the
   stiffness of a loaded row is then multiplied by the factors of both its bodies, over its reach.
 */
packing_status pk_springs_evaluate(pk_problem *problem, const double *positions, pk_spring spring,
                                   const double *factors, pk_spring_use use,
                                   pk_residuals *residuals);

#endif
