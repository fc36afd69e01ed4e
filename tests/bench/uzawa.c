#include "uzawa.h"
#include "measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Stability needs less than 2 over the largest eigenvalue of the contact matrix, which is up to 6
   in a packed crowd. */
static const double ascent = 0.33;
/* Pairs with a wider gap cannot meet in one step; the checker would tell if they did. */
static const double reach = 0.15;
enum { PAIRS_PER_DISC = 4 };

typedef struct near_pair {
    uint32_t first, second;
    double normal[2];
    double gap;
    double inverse_contact; /* 1 over the sum of the radii */
    double force;
} near_pair;

static size_t list_pairs(const problem *task, const double *positions, near_pair *pairs)
{
    size_t count = 0;
    for (uint32_t i = 0; i < task->count; ++i) {
        for (uint32_t j = i + 1; j < task->count; ++j) {
            const double x = positions[2 * i] - positions[2 * j];
            const double y = positions[2 * i + 1] - positions[2 * j + 1];
            const double contact = task->radii[i] + task->radii[j];
            if (x * x + y * y < (contact + reach) * (contact + reach)) {
                if (count == PAIRS_PER_DISC * task->count) {
                    give_up("uzawa", "the discs overlap heavily");
                }
                const double d = hypot(x, y);
                pairs[count++] = (near_pair){i, j, {x / d, y / d}, d - contact, 1 / contact, 0};
            }
        }
    }
    return count;
}

static void recall_forces(const uzawa *self, near_pair *pairs, size_t count)
{
    const packing_contact *end = self->contacts + self->contact_count;
    const packing_contact *group = self->contacts;
    for (near_pair *pair = pairs; pair < pairs + count; ++pair) {
        while (group < end && group->first < pair->first) {
            ++group;
        }
        for (const packing_contact *old = group; old < end && old->first == pair->first; ++old) {
            pair->force = old->second == pair->second ? old->force : pair->force;
        }
    }
}

static void keep_forces(uzawa *self, const near_pair *pairs, size_t count)
{
    free(self->contacts);
    self->contacts = allocate_zeroed(count, sizeof *self->contacts);
    self->contact_count = 0;
    for (const near_pair *pair = pairs; pair < pairs + count; ++pair) {
        if (pair->force > 0) {
            self->contacts[self->contact_count++] =
                (packing_contact){.kind = PACKING_CONTACT_PAIR,
                                  .first = pair->first,
                                  .second = pair->second,
                                  .force = pair->force,
                                  .normal = {pair->normal[0], pair->normal[1]}};
        }
    }
}

static void add_forces(const near_pair *pairs, size_t count, double *velocities)
{
    for (const near_pair *pair = pairs; pair < pairs + count; ++pair) {
        for (int axis = 0; axis < 2; ++axis) {
            velocities[2 * pair->first + axis] += pair->force * pair->normal[axis];
            velocities[2 * pair->second + axis] -= pair->force * pair->normal[axis];
        }
    }
}

static double gap_after(const near_pair *pair, const double *velocities)
{
    const double *u = velocities + 2 * pair->first;
    const double *v = velocities + 2 * pair->second;
    return pair->gap + pair->normal[0] * (u[0] - v[0]) + pair->normal[1] * (u[1] - v[1]);
}

/* Stops at the first pair that fails, so it costs little until the end. */
static bool converged(const problem *task, const near_pair *pairs, size_t count,
                      const double *velocities)
{
    for (const near_pair *pair = pairs; pair < pairs + count; ++pair) {
        const double gap = gap_after(pair, velocities) * pair->inverse_contact;
        if (!(gap >= -task->overlap_tolerance) || (pair->force > 0 && gap > task->tolerance)) {
            return false;
        }
    }
    return true;
}

bool uzawa_advance(uzawa *self, const problem *task, const double *wishes, double most_seconds,
                   double *positions)
{
    const size_t size = problem_coordinates(task);
    near_pair *pairs = allocate_zeroed(PAIRS_PER_DISC * task->count, sizeof *pairs);
    const size_t count = list_pairs(task, positions, pairs);
    recall_forces(self, pairs, count);
    double *velocities = filled(size, 0);

    const double began = wall_seconds();
    bool done = false;
    while (!done && wall_seconds() - began < most_seconds) {
        ++self->iterations;
        memcpy(velocities, wishes, size * sizeof *velocities);
        add_forces(pairs, count, velocities);
        done = converged(task, pairs, count, velocities);
        for (near_pair *pair = pairs; pair < pairs + count && !done; ++pair) {
            const double force = pair->force - ascent * gap_after(pair, velocities);
            pair->force = (force + fabs(force)) / 2; /* no branch to mispredict */
        }
    }
    self->seconds += wall_seconds() - began;

    for (size_t k = 0; k < size; ++k) {
        positions[k] += velocities[k];
    }
    keep_forces(self, pairs, count);
    free(velocities);
    free(pairs);
    return done;
}
