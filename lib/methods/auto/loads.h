/* The typical force F near each body. Springs in proportion to it make light and heavy regions
   equally soft, so that neither waits for the other. */
#ifndef PK_METHODS_AUTO_LOADS_H
#define PK_METHODS_AUTO_LOADS_H

#include "methods/descent/descent.h"

typedef struct pk_loads {
    double mean, least;
    double *typical;          /* by body: F */
    double *total, *contacts; /* by body: of the forces, and of the rows that carry them */
} pk_loads;

/* Comes before the others, and attaches the descent's factors too. */
packing_status pk_loads_attach(pk_problem *problem, pk_loads *loads, pk_descent *descent);

/* Begins from one F for all, and measures once. */
void pk_loads_start(pk_problem *problem, pk_loads *loads, pk_descent *descent, double guess);

/* Moves F toward the present forces, and sets the descent's factors. The lists hold the forces. */
void pk_loads_measure(pk_problem *problem, pk_loads *loads, pk_descent *descent);

/* Lowers every F by up to this factor, but the mean not below the pull on a body. */
void pk_loads_lower(const pk_problem *problem, pk_loads *loads, double factor);

/* The pull on a body once it has arrived, however far away it starts. */
double pk_loads_pull(const pk_problem *problem);

#endif
