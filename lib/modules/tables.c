#include "modules/constraints.h"
#include "modules/objectives.h"

const pk_objective pk_custom_objective = {.from_host = true};
const pk_constraint pk_custom_constraint = {.from_host = true};

#define OBJECTIVE(name) &pk_##name##_objective,
const pk_objective *const pk_objectives[] = {PK_OBJECTIVES(OBJECTIVE)};

#define CONSTRAINT(name) &pk_##name##_constraint,
const pk_constraint *const pk_constraints[] = {PK_CONSTRAINTS(CONSTRAINT)};
