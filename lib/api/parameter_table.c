#include "api/parameter_table.h"

#include "methods/method.h"

#include <string.h>

#define WORD(name) #name,
static const char *const algorithms[] = {PK_ALGORITHMS(WORD) NULL};
static const char *const constraints[] = {PK_CONSTRAINTS(WORD) NULL};
static const char *const objectives[] = {PK_OBJECTIVES(WORD) NULL};

#define ROW(name, kind, words, above, lowest, highest, initial, effect, help)                     \
    {                                                                                             \
        {#name, help, words, lowest, highest, initial, kind, above}, offsetof(pk_settings, name), \
            effect                                                                                \
    }
#define CHOICE(name, words, count, effect, help) \
    ROW(name, PACKING_PARAMETER_CHOICE, words, 0, 0, (count)-1, 0, effect, help)
#define REAL(name, ...) ROW(name, PACKING_PARAMETER_REAL, NULL, 0, __VA_ARGS__)
#define POSITIVE(name, ...) ROW(name, PACKING_PARAMETER_REAL, NULL, 1, 0, __VA_ARGS__)
#define INTEGER(name, ...) ROW(name, PACKING_PARAMETER_INTEGER, NULL, 0, __VA_ARGS__)
#define CHOSEN ((double)NAN)
#define ENDLESS ((double)INFINITY)

static const pk_parameter table[] = {
    CHOICE(algorithm, algorithms, PK_ALGORITHM_COUNT, PK_RESTART,
           "The method: auto is the fastest for the problem, and the others are the paper's."),
    CHOICE(constraint, constraints, PK_CONSTRAINT_COUNT, PK_RESTART,
           "The function that keeps pairs apart: the paper's NS or S, or the host's own."),
    CHOICE(objective, objectives, PK_OBJECTIVE_COUNT, PK_NEW_OBJECTIVE,
           "What a run minimises: the paper's W, the squared distance to the targets, nothing, the "
           "energy in a uniform field, or the host's own."),
    REAL(diameter, 0, 1e50, 1, PK_NEW_RADII, "The size of the spheres that were given no radius."),
    REAL(tolerance, 0, 1, 1e-3, PK_RECERTIFY,
         "The largest residual of a certified result; 0 turns the certificate and the finishing "
         "pass off."),
    REAL(overlap_tolerance, 0, 1, 1e-9, PK_RECERTIFY,
         "The largest relative overlap of a certified result."),
    REAL(step_tolerance, 0, 1, 0, PK_NO_EFFECT,
         "The paper's epsilon: stop when a step is this small beside the positions; 0 is off."),
    POSITIVE(alpha, 1e50, CHOSEN, PK_REEVALUATE, "The paper's step size for the positions."),
    POSITIVE(beta, 1e50, CHOSEN, PK_REEVALUATE, "The paper's step size for the multipliers."),
    REAL(gamma, 0, 1e50, CHOSEN, PK_REEVALUATE,
         "The weight of DAHA's stiffening term; with alpha and beta set, the root of their "
         "product."),
    POSITIVE(tau, 1e50, CHOSEN, PK_REEVALUATE, "The time step of NAV."),
    REAL(damping, 0, 1e50, 2, PK_REEVALUATE, "The paper's c, for DAHA."),
    INTEGER(inner_iterations, 1, 0x1p53, CHOSEN, PK_NO_EFFECT,
            "The most inner iterations of NAP and NAV for each linearisation."),
    REAL(inner_tolerance, 0, 1, CHOSEN, PK_NO_EFFECT,
         "The relative step that ends an inner loop of NAP or NAV; 0 always runs the full count."),
    INTEGER(max_iterations, 1, 0x1p53, CHOSEN, PK_NO_EFFECT, "The most iterations in one solve."),
    POSITIVE(max_seconds, ENDLESS, ENDLESS, PK_NO_EFFECT,
             "The most time that one solve spends inside the library."),
    INTEGER(
        threads, 0, 4096, 1, PK_NO_EFFECT,
        "The threads to use, with 0 for every core; the result has the same bits at any count."),
    INTEGER(seed, 0, 0x1p53, 0, PK_NO_EFFECT,
            "Decides how ties are broken, and how the searches go."),
    REAL(
        contact_gap, 0, 1, 1e-6, PK_NO_EFFECT,
        "The widest relative gap at which spheres without a force between them count as touching."),
    INTEGER(lattice_start, 0, 1, 1, PK_NO_EFFECT,
            "With 0, auto never lays a cluster of equal spheres on a lattice."),
    INTEGER(move_pinned, 0, 1, 0, PK_NO_EFFECT,
            "With 1, a pinned sphere follows the wish that a time step is given for it, whatever "
            "is in its way."),
    REAL(clearance, 0, 1e50, 0, PK_NEW_RADII,
         "The least room between the surfaces of two spheres."),
    REAL(wall_clearance, 0, 1e50, 0, PK_NEW_RADII,
         "The least room between a sphere's surface and a wall."),
};

const pk_parameter *pk_parameter_at(size_t index)
{
    return index < sizeof table / sizeof *table ? &table[index] : NULL;
}

const pk_parameter *pk_parameter_named(const char *name)
{
    size_t index = 0;
    while (pk_parameter_at(index) != NULL && strcmp(table[index].info.name, name) != 0) {
        index++;
    }
    return pk_parameter_at(index);
}

bool pk_parameter_allows(const pk_parameter *parameter, double value)
{
    const packing_parameter_info *info = &parameter->info;
    if (isnan(value) || value < info->lowest || value > info->highest) {
        return false;
    }
    /* What may not be 0 may not be so near it that its square or its inverse is out of range. */
    if (value < 1e-50 && (info->above_lowest || (value > 0 && parameter->effect == PK_NEW_RADII))) {
        return false;
    }
    return info->kind == PACKING_PARAMETER_REAL || value == floor(value);
}

double pk_parameter_read(const pk_parameter *parameter, const pk_settings *settings)
{
    const void *field = (const char *)settings + parameter->offset;
    return parameter->info.choices != NULL ? *(const unsigned *)field : *(const double *)field;
}

void pk_parameter_write(const pk_parameter *parameter, pk_settings *settings, double value)
{
    void *field = (char *)settings + parameter->offset;
    if (parameter->info.choices != NULL) {
        *(unsigned *)field = (unsigned)value;
    } else {
        *(double *)field = value;
    }
}

void pk_settings_reset(pk_settings *settings)
{
    for (size_t index = 0; pk_parameter_at(index) != NULL; index++) {
        pk_parameter_write(&table[index], settings, table[index].info.initial);
    }
}
