#include "trial.h"
#include "solving.h"

const char *const algorithm_names[] = {"auto", "daha", "aha", "nap", "nav", NULL};
const char *const constraint_names[] = {"nonsmooth", "smooth", "cubic", NULL};

void trial_create(trial *drawn, int dimension)
{
    *drawn = (trial){.task = problem_create(dimension, MOST_SPHERES), .scale = 1};
    problem *task = &drawn->task;
    task->targets = filled(problem_coordinates(task), 0);
    task->mobilities = filled(MOST_SPHERES, 1);
    task->weights = filled(MOST_SPHERES, 1);
    task->groups = filled(MOST_SPHERES, 0);
    task->locks = filled(MOST_SPHERES, 0);
    task->custom = quartic_well();
    task->count = 0;
}

void trial_open(trial *drawn)
{
    problem *task = &drawn->task;
    for (size_t k = 0; k < task->wall_count; ++k) {
        packing_wall *wall = &task->walls[k];
        if (wall->shape == PACKING_DISTANCE) {
            drawn->ball = *wall;
            wall->distance = ball_distance;
            wall->user = &drawn->ball;
        }
    }
    memcpy(drawn->witness, task->positions, problem_coordinates(task) * sizeof(double));
    drawn->solver = problem_solver(task);
    trial_tell_method(drawn);
}

void trial_tell_method(trial *drawn)
{
    set_word(drawn->solver, "algorithm", algorithm_names[drawn->algorithm]);
    if (drawn->constraint == CUBIC) {
        const packing_constraint table = cubic_constraint();
        assert_ok(drawn->solver, packing_set_constraint(drawn->solver, &table));
    } else {
        set_word(drawn->solver, "constraint", constraint_names[drawn->constraint]);
    }
}

void trial_free(trial *drawn)
{
    finish(&drawn->task, drawn->solver);
    free(drawn->solid.vertices);
}

void trial_point(const trial *drawn, dice *random, double *point)
{
    for (int axis = 0; axis < drawn->task.dimension; ++axis) {
        const double x = dice_uniform(random, -0.5, 0.5) * drawn->side;
        point[axis] = x * drawn->scale + drawn->offset;
    }
}
