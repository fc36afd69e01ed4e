/** @file
 *  Parameters, by name. The rules in solver.h apply. */
#ifndef PACKING_PARAMETERS_H
#define PACKING_PARAMETERS_H

#include <packing/solver.h>

/** What values a parameter takes. */
typedef enum packing_parameter_kind {
    PACKING_PARAMETER_REAL = 0,    /**< A number. */
    PACKING_PARAMETER_INTEGER = 1, /**< A whole number. */
    PACKING_PARAMETER_CHOICE = 2   /**< A word; as a number, its place in the list from 0. */
} packing_parameter_kind;

/** A row of the parameter table. The library owns it, and may add fields at its end. */
typedef struct packing_parameter_info {
    const char *name;            /**< What the calls below take. */
    const char *help;            /**< One sentence. */
    const char *const *choices;  /**< The words of a choice, ending with NULL; or NULL. */
    double lowest;               /**< The least value allowed. */
    double highest;              /**< The greatest value allowed. */
    double initial;              /**< The default; NaN when it is chosen for the problem. */
    packing_parameter_kind kind; /**< What values it takes. */
    int above_lowest;            /**< 1 when `lowest` itself is not allowed. */
} packing_parameter_info;

/** The row at `index`, from 0; NULL past the last. Static, and safe on any thread. */
PACKING_API const packing_parameter_info *packing_describe_parameter(size_t index);

/** Sets a parameter. An unknown name or a value out of range gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_set_parameter(packing_solver *solver, const char *name,
                                                 double value);

/** Sets a parameter from a word, or from a number with a decimal point whatever the locale. "auto"
 *  hands a parameter that can be chosen for the problem back to the library. */
PACKING_API packing_status packing_set_parameter_text(packing_solver *solver, const char *name,
                                                      const char *value);

/** Reads a parameter. One that is chosen for the problem gives the value in use, and NaN before the
 *  first step or when the algorithm has no use for it. */
PACKING_API packing_status packing_get_parameter(const packing_solver *solver, const char *name,
                                                 double *value);

#endif
