#include "cell.h"

/* What is left of a vector across two of the edges, which may be zero. */
static point across_others(const cell *self, int axis, point vector)
{
    const point first = self->edges[(axis + 1) % SCENE_AXES];
    const point second = without(self->edges[(axis + 2) % SCENE_AXES], first);
    return without(without(vector, first), second);
}

cell cell_of(int dimension, const picture_frame *source)
{
    cell self = {.origin = source->origin ? to_point(dimension, source->origin) : (point){{0}}};
    for (int axis = 0; axis < dimension; axis++) {
        self.edges[axis] = to_point(dimension, source->edges + axis * dimension);
    }
    /* From the last, so that an axis which the scene lacks gets its own direction. */
    for (int axis = SCENE_AXES; axis-- > 0;) {
        self.open[axis] = dot(self.edges[axis], self.edges[axis]) == 0;
        point best = {{0}};
        for (int k = 0; self.open[axis] && k < SCENE_AXES; k++) {
            point trial = {{0}};
            trial.at[(axis + k) % SCENE_AXES] = 1;
            trial = across_others(&self, axis, trial);
            best = dot(trial, trial) > dot(best, best) ? trial : best;
        }
        self.edges[axis] = self.open[axis] ? unit_vector(best) : self.edges[axis];
    }
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        self.duals[axis] = dual_of(across_others(&self, axis, self.edges[axis]));
    }
    return self;
}

double cell_share(const cell *self, int axis, point p)
{
    return dot(self->duals[axis], moved(p, -1, self->origin));
}

/* Each dual lies across the shorter periods. Rounding by the longest first then finds the nearest
 * image of a neighbour, however far a cell is sheared. */
void cell_set_periods(const picture *scene, const picture_frame *source, scene_frame *frame)
{
    point periods[SCENE_AXES] = {{{0}}};
    for (int axis = 0; source->periodic && axis < scene->dimension; axis++) {
        if (source->periodic[axis] && source->edges) {
            periods[axis] = to_point(scene->dimension, source->edges + axis * scene->dimension);
        } else if (source->periodic[axis]) {
            periods[axis].at[axis] = source->upper[axis] - source->lower[axis];
        }
    }
    point heights[SCENE_AXES];
    for (int k = SCENE_AXES; k-- > 0;) {
        for (int other = 0; other < k; other++) {
            if (dot(periods[other], periods[other]) < dot(periods[k], periods[k])) {
                const point shorter = periods[other];
                periods[other] = periods[k];
                periods[k] = shorter;
            }
        }
        heights[k] = periods[k];
        for (int shorter = SCENE_AXES - 1; shorter > k; shorter--) {
            heights[k] = without(heights[k], heights[shorter]);
        }
        for (int axis = 0; axis < SCENE_AXES; axis++) {
            frame->periods[k][axis] = (float)(periods[k].at[axis] / scene->unit);
            frame->duals[k][axis] = (float)(dual_of(heights[k]).at[axis] * scene->unit);
        }
    }
}
